// §8.4.4, §8.4.5 and §18.2: what happens to pixels between the program and an image, beyond a change of layout.
import * as GL from '../../../generated/constants.js';
import { clamp } from '../../commands/pipeline-state/update.js';
import { requireScratch } from '../../commands/transfer/client-memory.js';
import { clientLayout, type ClientFormat, type ClientLayout } from '../../formats/client.js';
import { convertPixels } from '../../formats/convert.js';
import type { Extent, PixelBox } from '../../formats/pixel-box.js';
import { isInteger, type PixelLayout } from '../../formats/pixel-layout.js';
import type { Context } from '../../model/context.js';
import { stateOf } from '../state.js';
import { BIASES, PLAIN_TRANSFER, SCALES, type PixelState } from './state.js';

export const FLOAT_COLORS = clientLayout(GL.RGBA, GL.FLOAT)!;

/** Two words: a float for the depth and an integer for the index, of which only those that `like` has are used. */
export function wideDepthStencil(like: { depth?: unknown; stencil?: unknown }): PixelLayout {
  return {
    bytes: 8,
    color: [],
    depth: like.depth ? { offset: 0, bits: 32, encoding: 'float' } : undefined,
    stencil: like.stencil ? { offset: 32, bits: 32, encoding: 'uint' } : undefined,
  };
}

/** A tightly packed copy. */
export function copyAs(layout: PixelLayout, pixels: PixelBox, extent: Extent): PixelBox {
  const box = requireScratch(layout, extent);
  convertPixels(pixels, box, extent);
  return box;
}

export const floatsOf = ({ bytes }: PixelBox): Float32Array => new Float32Array(bytes.buffer);

function transferColors({ transfer, maps }: PixelState, values: Float32Array): void {
  for (let component = 0; component < 4; component++) {
    const [scale, bias] = [transfer[SCALES[component]], transfer[BIASES[component]]];
    const map = transfer[GL.MAP_COLOR] ? maps[GL.PIXEL_MAP_R_TO_R + component] : null;
    for (let at = component; at < values.length; at += 4) {
      const value = values[at] * scale + bias;
      values[at] = map ? map[Math.round(clamp(value || 0, 0, 1) * (map.length - 1))] : value;
    }
  }
}

function shiftIndex({ transfer }: PixelState, index: number): number {
  return Math.floor(index * 2 ** transfer[GL.INDEX_SHIFT]) + transfer[GL.INDEX_OFFSET];
}

const lookUp = (map: readonly number[], index: number): number => map[index & (map.length - 1)];

/** `indices` are tightly packed floats. Scale, bias and `MAP_COLOR` do not apply to the colours that they name. */
export function colorsOfIndices(context: Context, indices: PixelBox, extent: Extent): PixelBox {
  const state = stateOf(context).pixels;
  const box = requireScratch(FLOAT_COLORS, extent);
  const colors = floatsOf(box);
  floatsOf(indices).forEach((given, pixel) => {
    const index = shiftIndex(state, given);
    for (let component = 0; component < 4; component++)
      colors[pixel * 4 + component] = lookUp(state.maps[GL.PIXEL_MAP_I_TO_R + component], index);
  });
  return box;
}

function transferDepthStencil(state: PixelState, box: PixelBox): void {
  const { transfer, maps } = state;
  const [depths, indices] = [floatsOf(box), new Uint32Array(box.bytes.buffer)];
  for (let at = 0; at < depths.length; at += 2) {
    depths[at] = depths[at] * transfer[GL.DEPTH_SCALE] + transfer[GL.DEPTH_BIAS];
    const index = shiftIndex(state, indices[at + 1]);
    indices[at + 1] = transfer[GL.MAP_STENCIL] ? lookUp(maps[GL.PIXEL_MAP_S_TO_S], index) : index;
  }
}

const COLOR_MODES = [...SCALES, ...BIASES, GL.MAP_COLOR];
const DEPTH_MODES = [GL.DEPTH_SCALE, GL.DEPTH_BIAS];
const STENCIL_MODES = [GL.INDEX_SHIFT, GL.INDEX_OFFSET, GL.MAP_STENCIL];

/** The pixel transfer operations, which leave integer colours alone. */
function transferred(context: Context, pixels: PixelBox, extent: Extent): PixelBox {
  const state = stateOf(context).pixels;
  if (state.transfer === PLAIN_TRANSFER) return pixels;
  const isSet = (modes: number[]): boolean => modes.some((pname) => state.transfer[pname] !== PLAIN_TRANSFER[pname]);
  const { layout } = pixels;
  if ((layout.depth && isSet(DEPTH_MODES)) || (layout.stencil && isSet(STENCIL_MODES))) {
    const box = copyAs(wideDepthStencil(layout), pixels, extent);
    transferDepthStencil(state, box);
    return box;
  }
  if (!layout.color.some((channel) => channel && !isInteger(channel)) || !isSet(COLOR_MODES)) return pixels;
  const box = copyAs(FLOAT_COLORS, pixels, extent);
  transferColors(state, floatsOf(box));
  return box;
}

const isLuminance = (format?: ClientFormat): boolean => !!format?.legacy && format.components[0] === 0;

export function unpacked(context: Context, pixels: PixelBox, format: ClientFormat, extent: Extent): PixelBox {
  if (!isLuminance(format)) return transferred(context, pixels, extent);
  const [gray, , , alpha] = pixels.layout.color;
  return transferred(
    context,
    { ...pixels, layout: { bytes: pixels.layout.bytes, color: [gray, gray, gray, alpha] } },
    extent,
  );
}

export function read(context: Context, stored: PixelBox, target: PixelLayout, extent: Extent): PixelBox {
  const pixels = transferred(context, stored, extent);
  if (!isLuminance((target as Partial<ClientLayout>).format)) return pixels;
  const first = pixels.layout.color.find(Boolean)!;
  const box = copyAs(
    isInteger(first)
      ? clientLayout(GL.RGBA_INTEGER, first.encoding === 'sint' ? GL.INT : GL.UNSIGNED_INT)!
      : FLOAT_COLORS,
    pixels,
    extent,
  );
  const values = isInteger(first) ? new Int32Array(box.bytes.buffer) : floatsOf(box);
  for (let at = 0; at < values.length; at += 4) values[at] += values[at + 1] + values[at + 2];
  return box;
}
