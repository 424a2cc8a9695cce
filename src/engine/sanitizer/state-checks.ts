/** State that makes a command do nothing, or something that only some drivers do. */
import * as GL from '../../generated/constants.js';
import { factsOf } from '../codegen/shader-facts.js';
import { rasterizedPrimitive } from '../commands/draw/primitives.js';
import { misspeltUniforms } from '../commands/programs/misspellings.js';
import type { DrawCall, DrawState, StageProgram, StageResources } from '../device/types.js';
import type { Context } from '../model/context.js';
import type { Framebuffer } from '../model/pixels/framebuffer.js';
import type { ProgramImage } from '../model/program-image.js';
import type { Sanitizing } from '../model/sanitizing.js';
import type { Reporter } from './reporter.js';
import { findings } from './rules.js';
import { isBufferSurface } from './watching.js';

const COARSEST_ALIGNMENT = 256;
const ALIGNMENTS = {
  uniformBlock: ['UNIFORM_BUFFER_OFFSET_ALIGNMENT', GL.UNIFORM_BUFFER_OFFSET_ALIGNMENT],
  storageBlock: ['SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT', GL.SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT],
  texture: ['TEXTURE_BUFFER_OFFSET_ALIGNMENT', GL.TEXTURE_BUFFER_OFFSET_ALIGNMENT],
} as const;

/** A cube is the most that a pass over a picture draws. */
const MOST_VERTICES_OF_A_PASS = 36;

export class StateChecks {
  /** The limits that the program has asked for, and so is taken to respect. */
  readonly queried = new Set<unknown>();
  /** The target of the last draw, until the program calls `viewport`, if the viewport was just its size. */
  filled: DrawState['target'] | null = null;
  private readonly spellChecked = new WeakMap<object, number>();

  constructor(
    private readonly context: Context,
    private readonly reporter: Reporter,
  ) {}

  offset(kind: keyof typeof ALIGNMENTS, offset: number, owner: () => string): void {
    const [limit, pname] = ALIGNMENTS[kind];
    if (offset % COARSEST_ALIGNMENT === 0 || this.queried.has(pname)) return;
    const what = `a range of ${owner()} is bound at offset ${offset}`;
    this.reporter.once(findings.offsetAlignment, `${owner()} ${limit}`, { what, detail: limit });
  }

  /** After a call that may have bound ranges. */
  ranges(): void {
    const { indexedUniform, indexedShaderStorage } = this.context.buffers;
    for (const { offset, target } of indexedUniform) if (offset) this.offset('uniformBlock', offset, () => `${target}`);
    for (const { offset, target } of indexedShaderStorage)
      if (offset) this.offset('storageBlock', offset, () => `${target}`);
  }

  stage({ uniforms, shader }: StageProgram, { textures }: StageResources): void {
    for (const binding of textures) {
      const level = binding?.levels[0];
      if (level && isBufferSurface(level))
        this.offset('texture', level.offset, () => this.reporter.ownerOf(level.store));
    }
    const image = (uniforms as ProgramImage).original;
    if (!image?.missedNames || this.spellChecked.get(image) === image.missedNames.size) return;
    this.spellChecked.set(image, image.missedNames.size);
    for (const { name, nearest, isLikely, site } of misspeltUniforms(image)) {
      const what = `${this.context.programs.activeAt(shader.stage)} has no uniform ${JSON.stringify(name)}`;
      const place = site?.ownFrame ? ` (it was asked for at ${site.ownFrame})` : '';
      if (isLikely) this.reporter.once(findings.unknownUniform, what, { what, place, detail: JSON.stringify(nearest) });
    }
  }

  clear(framebuffer: Framebuffer, { color, depth, stencil }: Parameters<Sanitizing['clearing']>[1]): void {
    const { raster, fragment } = this.context;
    const masked = (buffer: string, why: string, fix: string): void => {
      const what = `the clear did nothing to ${buffer}${framebuffer}, because ${why}`;
      this.reporter.once(findings.maskedClear, what, { what, detail: `Call ${fix} before it.` });
    };
    if (raster.discard) return masked('', 'RASTERIZER_DISCARD is still on', 'disable(RASTERIZER_DISCARD)');
    if (depth !== undefined && framebuffer.depthImage && !fragment.depthMask)
      masked('the depth buffer of ', 'depthMask(false) is still in force', 'depthMask(true)');
    if (stencil !== undefined && framebuffer.stencilImage && (fragment.front.writeMask & 0xff) === 0)
      masked('the stencil buffer of ', 'stencilMask(0) is still in force', 'stencilMask(0xff)');
    const cleared = framebuffer.drawBuffers.flatMap((buffer, index) =>
      color && (color.index ?? index) === index && framebuffer.colorImage(buffer) ? index : [],
    );
    if (cleared.length > 0 && cleared.every((index) => fragment.colorMasks[index] === 0))
      masked('the colors of ', 'colorMask has turned every channel off', 'colorMask(true, true, true, true)');
  }

  draw(state: DrawState, call: DrawCall): void {
    const { executable, raster, fragment, target } = state;
    if (
      raster.lineWidth > 1 &&
      !this.queried.has(GL.ALIASED_LINE_WIDTH_RANGE) &&
      rasterizedPrimitive(executable, call.mode) === GL.LINES
    )
      this.reporter.once(findings.wideLine, '', { what: `${raster.lineWidth}` });
    if (raster.discard || raster.cull === 'both' || fragment.colors[0]?.mask === 0) this.pointless(state, call);
    if (raster.discard) return;
    this.viewport(state);
    const { depth, stencil } = fragment;
    const testsDepth = depth !== null && depth.compare !== 'always';
    const testsStencil = stencil !== null && (stencil.front.compare !== 'always' || stencil.back.compare !== 'always');
    if (!((testsDepth && !target.depth) || (testsStencil && !target.stencil))) return;
    // Filters run with whatever test was left on, and are none the worse for it.
    const isPass =
      call.count * call.instances <= MOST_VERTICES_OF_A_PASS && !!executable.fragment?.shader.samplers.length;
    const detail = `${this.context.framebuffers.draw.object}`;
    const what = testsDepth && !target.depth ? 'depth' : 'stencil';
    if (!isPass || what === 'stencil') this.reporter.once(findings.missingAttachment, what + detail, { what, detail });
  }

  private viewport({ raster, target }: DrawState): void {
    const { filled } = this;
    const [{ x, y, width, height, scissor }] = raster.viewports;
    this.filled = x === 0 && y === 0 && width === target.width && height === target.height ? target : null;
    if (!filled || scissor || width !== filled.width || height !== filled.height) return;
    if (width >= target.width && height >= target.height) return;
    const framebuffer = `${this.context.framebuffers.draw.object}`;
    const what = `the draw reaches only part of ${framebuffer}, because the viewport is still the ${width}×${height} of the framebuffer before it`;
    this.reporter.once(findings.leftoverState, framebuffer, {
      what,
      detail: `Call viewport(0, 0, ${target.width}, ${target.height}) before it.`,
    });
  }

  private pointless({ executable, raster, fragment, target, feedback, counters }: DrawState, call: DrawCall): void {
    const stages = Object.values(executable) as StageProgram[];
    if (feedback || counters || stages.some(({ shader }) => factsOf(shader).hasEffects)) return;
    const tell = (why: string, fix: string): void =>
      this.reporter.once(findings.leftoverState, why, {
        what: `the draw does nothing, because ${why}`,
        detail: `Call ${fix} before it.`,
      });
    if (raster.discard)
      return tell('RASTERIZER_DISCARD is still on, and nothing is being recorded', 'disable(RASTERIZER_DISCARD)');
    if (raster.cull === 'both' && rasterizedPrimitive(executable, call.mode) === GL.TRIANGLES)
      return tell('cullFace is FRONT_AND_BACK', 'cullFace(BACK)');
    const writesOthers = (fragment.depth?.write && target.depth) || (fragment.stencil && target.stencil);
    if (!writesOthers && target.colors.some(Boolean) && fragment.colors.every(({ mask }) => mask === 0))
      tell(
        'colorMask has turned every channel off, and it writes no depth or stencil',
        'colorMask(true, true, true, true)',
      );
  }
}
