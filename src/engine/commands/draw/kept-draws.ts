/** What `whyBlack` needs in order to repeat a draw after others have followed it. */
import type { DrawCall, DrawState, StageProgram, UniformStorage } from '../../device/types.js';
import type { ImageDeclaration } from '../../ir/shader.js';
import type { Store } from '../../memory/store.js';
import type { Context } from '../../model/context.js';
import type { FrameDraw } from '../../model/frame-log.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import type { DrawProgram } from './executable.js';
import type { DrawHook } from './hook.js';
import { targetOf, textureSnapshot } from './texture-snapshot.js';
import type { DrawCache } from './validation.js';

/** Larger default blocks are not copied, and their draws can be repeated only until they change. */
const MOST_COPIED_WORDS = 4096;

export interface KeptDraw extends FrameDraw {
  readonly state: DrawState;
  readonly program: DrawProgram;
  readonly call: DrawCall;
  /** As they were, by the storage that they were copied from. */
  readonly uniforms: Map<UniformStorage, UniformStorage>;
  /** The sum of the revisions of all that it read. */
  readonly revisions: number;
  /** For each sampler that had nothing to read: what was bound, and why that was of no use. */
  readonly unusable: Map<ImageDeclaration, { texture: TextureObject; reason: string }> | null;
}

export function revisionsRead({ vertexInput, resources }: DrawState, call: DrawCall): number {
  let sum = 0;
  const add = (user: { store: Store | null } | null): number => (sum += user?.store?.revision ?? 0);
  vertexInput.arrays.forEach(add);
  for (const { textures, buffers } of Object.values(resources)) {
    for (const binding of textures) add(binding && binding.levels[0]);
    buffers.forEach(add);
  }
  return sum + (call.indices?.revision ?? 0);
}

/** Call just after the draw. */
export function keepDraw(context: Context, cache: DrawCache): void {
  const { frame } = context.history;
  const hook = context.drawHook as DrawHook | null;
  // Fixed function has drawn nothing, or nothing that can be repeated.
  if (context.behaviors.hasQuads && !hook?.lastDraw) return;
  const { state, call } = hook?.lastDraw ?? (cache as { state: DrawState; call: DrawCall });
  const previous = frame.draws.at(-1) as KeptDraw | undefined;
  const uniforms: KeptDraw['uniforms'] = new Map();
  let unusable: KeptDraw['unusable'] = null;
  for (const stage of cache.program!.stages) {
    const { shader, uniforms: own }: StageProgram = state.executable[stage]!;
    const known = uniforms.get(own) ?? previous?.uniforms?.get(own);
    const words = (): Int32Array => (own.words.length > MOST_COPIED_WORDS ? own.words : own.words.slice());
    uniforms.set(own, known?.version === own.version ? known : { words: words(), version: own.version });
    state.resources[stage]!.textures.forEach((binding, index) => {
      if (binding) return;
      const declaration = shader.samplers[index];
      const unit = own.words[declaration.unitWord];
      const texture = context.textures.bound(targetOf(declaration), unit);
      const { reason } = textureSnapshot(context, texture, context.textures.sampler(unit));
      (unusable ??= new Map()).set(declaration, { texture, reason });
    });
  }
  const { command, site, draws } = frame.origin(context);
  const kept: KeptDraw = {
    command,
    site,
    draws: draws - 1,
    isToWindow: context.framebuffers.draw.target!.name === 0,
    state,
    program: cache.program!,
    call: { ...call },
    uniforms,
    revisions: revisionsRead(state, call),
    unusable,
  };
  frame.add(kept);
}
