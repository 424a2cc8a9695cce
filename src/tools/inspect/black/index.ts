// Follows the last draw down the pipeline, by repeating it in a laboratory, to where its color was lost.
import { surfaceOf } from '../../../engine/commands/device-surface.js';
import type { DrawHook } from '../../../engine/commands/draw/hook.js';
import type { DrawCache } from '../../../engine/commands/draw/validation.js';
import type { Surface } from '../../../engine/device/types.js';
import type { Context } from '../../../engine/model/context.js';
import type { ProgramObject, ShaderObject } from '../../../engine/model/program.js';
import { because, type Cause } from './cause.js';
import { FragmentInquiry, withoutHindrances } from './fragments.js';
import { whyNothingCovered } from './geometry.js';
import { bytesOfSurface, isFreed, Laboratory, readsFreedMemory } from './laboratory.js';
import { culprits, type Scene } from './suspects.js';
import { Texels } from './texels.js';

function buildFailures({ group }: Context): string {
  const logs = [...group.objects].flatMap((object) => {
    const result = object.kind === 'shader' ? (object as ShaderObject).compilation?.result : undefined;
    if (result?.ok === false) return `${object} did not compile: ${result.log.trim()}`;
    const program = object as ProgramObject;
    if (object.kind !== 'program' || program.linkStatus) return [];
    return program.log ? `${program} did not link: ${program.log.trim()}` : `${program} has not been linked.`;
  });
  return logs.map((log) => `\n${log}`).join('');
}

function screenOf({ framebuffers }: Context): Surface | null {
  const { surface } = framebuffers.default;
  return surface && surfaceOf(surface.back);
}

function isScreenBlank(context: Context, test: 'isFlat' | 'isBlack'): boolean {
  const screen = screenOf(context);
  return screen !== null && new Texels(screen)[test](bytesOfSurface(screen));
}

function examine(scene: Scene, cache: DrawCache, drawBuffer: number): Cause[] {
  const { context, state, laboratory } = scene;
  const { counts } = laboratory.run(state);
  if (laboratory.runaway)
    return [because('endless-loop', `The loop at ${laboratory.runaway} never ends, so the draw was abandoned.`)];
  if (counts.samplesRasterized === 0) return whyNothingCovered(scene);
  if (counts.samplesPassed === 0) {
    const found = culprits(scene, (changed) => String(laboratory.run(changed).counts.samplesPassed > 0));
    return [because('discarded', 'The fragment shader discards every fragment.'), ...found];
  }
  const surface = state.target.colors[drawBuffer];
  if (!surface)
    return [
      because(
        'no-color-buffer',
        'The draw had no color buffer: the draw buffer is NONE, or nothing is attached there. Bind the right framebuffer, and check drawBuffers.',
      ),
    ];
  const causes = new FragmentInquiry(scene, cache.state!.fragment, surface, drawBuffer).causes();
  const isUnseen = surface.store !== screenOf(context)?.store && !context.history.aftermath?.readOffscreen;
  if (causes.length > 0 || !isUnseen || !isScreenBlank(context, 'isFlat')) return causes;
  return [
    because(
      'offscreen',
      'The draw worked, but went to a framebuffer object, and nothing has reached the default framebuffer. Bind that before the last pass, or blit to it.',
    ),
  ];
}

export function whyBlack(context: Context): Cause[] {
  const causes = followLastDraw(context);
  const hook = context.drawHook as DrawHook | null;
  const suspicions = causes.length > 0 && hook?.lastDraw ? hook.suspicions() : [];
  return [...causes, ...suspicions.map((message) => because('fixed-function', message))];
}

function followLastDraw(context: Context): Cause[] {
  if (context.lostReason !== null) {
    const reason = context.profile.api === 'WebGL' ? 'the WebGL context is lost' : context.lostReason;
    return [because('context-lost', `Nothing can be drawn: ${reason}.`)];
  }
  const failure = context.history.aftermath?.failedDraw;
  if (failure) return [because('draw-error', `The last draw failed with ${failure.message}${buildFailures(context)}`)];
  const cache = context.drawCache as DrawCache | null;
  if (cache === null)
    return isScreenBlank(context, 'isFlat') ? [because('no-draw', 'No draw call has been made in this context.')] : [];
  const hook = context.drawHook as DrawHook | null;
  const { state, program, call } = { ...cache, ...hook?.lastDraw };
  if (!state || !program)
    return [
      because(
        'no-program',
        `No program was in use at the draw. Call useProgram with a linked program.${buildFailures(context)}`,
      ),
    ];
  if (call.count === 0 || call.instances === 0) {
    const what = call.count === 0 ? 'vertex count' : 'instance count';
    return call.drawId > 0 ? [] : [because('empty-draw', `The draw's ${what} is 0.`)];
  }
  if (context.history.aftermath?.suppressed)
    return [
      because('conditional-rendering', 'Conditional rendering skipped the draw, because its query counted no samples.'),
    ];
  if (context.history.aftermath?.overBudget)
    return [
      because(
        'over-budget',
        `The draw of ${call.count} vertices in ${call.instances} instances was skipped, because it passes drawBudget.`,
      ),
    ];
  if (hook && !hook.lastDraw)
    return [
      because(
        'fixed-function',
        'The draw had no positions. Call vertexPointer, and enableClientState with VERTEX_ARRAY.',
      ),
    ];
  if (state.raster.discard)
    return [
      because(
        'rasterizer-discard',
        'RASTERIZER_DISCARD is enabled, so primitives are dropped before they become fragments.',
      ),
    ];
  const drawBuffer = Math.max(0, state.target.colors.findIndex(Boolean));
  const isTargetGone = isFreed(state.target.colors[drawBuffer]?.store);
  if (isTargetGone || readsFreedMemory(state, call)) {
    if (!isScreenBlank(context, 'isBlack') || context.history.aftermath?.readOffscreen) return [];
    return isTargetGone
      ? [
          because(
            'cleared',
            'The color buffer was resized or deleted after the draw. Setting the size of a canvas clears it.',
          ),
        ]
      : [
          because(
            'inputs-freed',
            'A buffer or texture of the draw has since been freed, so it cannot be examined. Call whyBlack before cleaning up.',
          ),
        ];
  }
  // With other uniforms a repeat is another draw, so it cannot speak against a picture that is there.
  const color = state.target.colors[drawBuffer];
  const areUniformsNewer = cache.uniformVersion !== state.executable.vertex.uniforms.version;
  if (areUniformsNewer && color && !new Texels(color).isFlat(bytesOfSurface(color))) return [];
  const laboratory = new Laboratory({ ...call }, drawBuffer);
  try {
    return examine({ context, state: withoutHindrances(state), program, laboratory }, cache, drawBuffer);
  } finally {
    laboratory.close();
  }
}
