/** Checks the reads that no shader's code makes: those of the fixed stages, of copies, and of the program itself. */
import * as GL from '../../generated/constants.js';
import { DRAW_STAGES } from '../device/linkage.js';
import type { DrawCall, DrawState, Rectangle, StageProgram, StageResources, Surface } from '../device/types.js';
import type { Store } from '../memory/store.js';
import type { Context } from '../model/context.js';
import { enumName } from '../registry/enum-names.js';
import type { BarrierBit, Barriers } from './memory/barriers.js';
import { unsetBytes, wasWrittenSince } from './memory/bytes.js';
import { attributeRanges, indexRange, type ByteRange } from './memory/ranges.js';
import type { Shadows } from './memory/shadow.js';
import { DEPTH, findUnset, setTexels, STENCIL } from './memory/texels.js';
import type { Reporter } from './reporter.js';
import { findings } from './rules.js';
import { stageOf } from './stages.js';
import { isBufferSurface } from './watching.js';

/** The pixels that a draw can reach, at most. */
function reachOf({ raster, target }: DrawState): Rectangle {
  const [{ scissor, ...viewport }] = raster.viewports;
  const boxes = [viewport, { x: 0, y: 0, ...target }, ...(scissor ? [scissor] : [])];
  const [x, y] = [Math.max(...boxes.map((box) => box.x)), Math.max(...boxes.map((box) => box.y))].map(Math.floor);
  const [right, top] = [
    Math.min(...boxes.map((box) => box.x + box.width)),
    Math.min(...boxes.map((box) => box.y + box.height)),
  ];
  return { x, y, width: Math.ceil(right) - x, height: Math.ceil(top) - y };
}

export class Reads {
  constructor(
    private readonly context: Context,
    private readonly reporter: Reporter,
    private readonly shadows: Shadows,
    private readonly barriers: Barriers,
  ) {}

  private mayBeStale(store: Store, bit: BarrierBit): boolean {
    const shadow = this.shadows.find(store);
    return (
      shadow !== undefined && shadow.era === this.barriers.era && shadow.lastStamp >= this.barriers.firstUncovered(bit)
    );
  }

  /** The range is of the store's `writer` plane, which for a buffer is the same as the store's own. */
  needsBarrier({ store, start, end }: ByteRange, bit: BarrierBit, how: string): void {
    if (!this.mayBeStale(store, bit)) return;
    const shadow = this.shadows.of(store);
    if (!wasWrittenSince(shadow, this.barriers.firstUncovered(bit), start, end)) return;
    const owner = this.reporter.ownerOf(store);
    const what = `${owner}, which ${shadow.lastWriter}, is read ${how}`;
    this.reporter.once(findings.missingBarrier, `${owner} ${bit}`, { what, detail: bit });
  }

  texelsNeedBarrier(surface: Surface, bit: BarrierBit, how: string): void {
    const { store, offset, layout, layers, layerPitch, width } = surface;
    if (!this.mayBeStale(store, bit)) return;
    const scale = isBufferSurface(surface) ? 1 : 4 / layout.bytes;
    const bytes = isBufferSurface(surface) ? width * layout.bytes : layers * layerPitch;
    this.needsBarrier({ store, start: offset * scale, end: (offset + bytes) * scale }, bit, how);
  }

  /** Padding and spare room are often read back with the rest, so with `wholly` only a range with nothing in it counts. */
  needsBytes({ store, start, end }: ByteRange, what: string, wholly: boolean): void {
    const shadow = this.shadows.find(store);
    if (!shadow?.hasUnset() || start >= end) return;
    const unset = unsetBytes(shadow, start, end);
    if (unset !== true && (unset === false || !(wholly ? unset.every(Boolean) : unset.some(Boolean)))) return;
    const owner = this.reporter.ownerOf(store);
    const effect = `, from byte ${start + (unset === true ? 0 : unset.findIndex(Boolean))} on`;
    this.reporter.once(findings.undefinedBuffer, `${owner} ${what}`, { what, detail: owner, effect });
  }

  /** Gives whether any were undefined. */
  needsTexels(surface: Surface, area: Rectangle, channels: number, what: string): boolean {
    const shadow = this.shadows.find(surface.store);
    const texel = shadow && findUnset(shadow, surface, area, channels, this.context.deviceSettings);
    if (!texel) return false;
    const owner = this.reporter.ownerOf(surface.store);
    this.reporter.once(findings.undefinedImage, `${owner} ${channels === DEPTH}`, {
      what,
      detail: owner,
      effect: `, as at (${texel.join(', ')})`,
    });
    return true;
  }

  ofStage({ shader, uniforms }: StageProgram, { textures, images, buffers }: StageResources): void {
    images.forEach((surface, index) => {
      const { name, unitWord } = shader.images[index];
      const { access } = this.context.textures.imageUnit(uniforms.words[unitWord]).state;
      const { readImages, writtenImages } = stageOf(shader);
      const isWrong =
        access === GL.READ_ONLY ? writtenImages.has(index) : access === GL.WRITE_ONLY && readImages.has(index);
      const what = `${access === GL.READ_ONLY ? 'writes' : 'reads'} the image ${name}`;
      if (surface && isWrong) this.reporter.once(findings.imageAccess, what, { what, detail: enumName(access) });
    });
    if (!this.barriers.hasWrites) return;
    textures.forEach((binding, index) => {
      for (const level of binding?.levels.slice(0, binding.sampler.mipFilter === 'none' ? 1 : undefined) ?? [])
        this.texelsNeedBarrier(
          level,
          'TEXTURE_FETCH_BARRIER_BIT',
          `through the sampler ${shader.samplers[index].name}`,
        );
    });
    buffers.forEach((range, index) => {
      const { kind, size } = shader.buffers[index];
      if (range && kind === 'uniformBlock')
        this.needsBarrier(
          { store: range.store, start: range.offset, end: range.offset + size },
          'UNIFORM_BARRIER_BIT',
          'as a uniform block',
        );
    });
  }

  ofDraw(state: DrawState, call: DrawCall): void {
    const { executable, resources, target, fragment, raster } = state;
    for (const name of DRAW_STAGES) if (executable[name]) this.ofStage(executable[name], resources[name]!);
    const indices = indexRange(call);
    if (indices) this.needsBytes(indices, 'the list of indices', false);
    if (this.barriers.hasWrites) {
      const bit = 'VERTEX_ATTRIB_ARRAY_BARRIER_BIT';
      for (const range of attributeRanges(state, call, (store) => this.mayBeStale(store, bit)))
        this.needsBarrier(range, bit, 'as vertices');
      if (indices) this.needsBarrier(indices, 'ELEMENT_ARRAY_BARRIER_BIT', 'as indices');
      for (const surface of raster.discard ? [] : target.colors)
        if (surface) this.texelsNeedBarrier(surface, 'FRAMEBUFFER_BARRIER_BIT', 'as a draw buffer');
    }
    if (raster.discard) return;
    const { depth, stencil } = fragment;
    if (depth && target.depth) this.tests(state, target.depth, DEPTH, [depth.compare], depth.write);
    if (stencil && target.stencil)
      this.tests(state, target.stencil, STENCIL, [stencil.front.compare, stencil.back.compare], true);
  }

  /** Which pixels a draw covers is not known here, so it must find its first and last pixel and its middle undefined. */
  private tests(state: DrawState, surface: Surface, channel: number, comparisons: string[], writes: boolean): void {
    const shadow = this.shadows.find(surface.store);
    if (!shadow?.hasUnset(channel)) return;
    const area = reachOf(state);
    if (area.width <= 0 || area.height <= 0) return;
    const points = [0, 0.5, 1].map((share) => ({
      x: area.x + Math.floor(share * (area.width - 1)),
      y: area.y + Math.floor(share * (area.height - 1)),
      width: 1,
      height: 1,
    }));
    const first = { ...surface, layers: 1 };
    const isUnset = points.filter((point) => findUnset(shadow, first, point, channel, state.settings));
    if (isUnset.length === 0) return;
    if (isUnset.length === points.length && comparisons.some((compare) => compare !== 'always' && compare !== 'never'))
      this.needsTexels(first, points[1], channel, `the ${channel === DEPTH ? 'depth' : 'stencil'} test`);
    if (writes) setTexels(shadow, surface, area, channel, false, state.settings);
  }
}
