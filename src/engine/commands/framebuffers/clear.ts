// §17.4.3: clearing buffers.
import * as GL from '../../../generated/constants.js';
import type { Rectangle } from '../../device/types.js';
import type { Format } from '../../formats/format.js';
import { componentOf } from '../../formats/layout.js';
import { encodeColor, encodeDepthStencil, maskOf } from '../../formats/texel.js';
import type { Context } from '../../model/context.js';
import type { Framebuffer } from '../../model/pixels/framebuffer.js';
import type { Image } from '../../model/pixels/image.js';
import { requireLength } from '../../model/rule.js';
import { requireBelow, requireEnum, requireKnownBits, requireNonNegative } from '../../model/rules/common.js';
import { framebufferRules } from '../../model/rules/framebuffer.js';
import { reportUndefined } from '../../model/rules/undefined-behavior.js';
import { deviceOf } from '../device-of.js';
import { surfaceOf, withoutSrgb } from '../device-surface.js';
import { isRenderingSuppressed } from '../queries/conditional.js';
import { BUFFER_BITS, namedFramebuffer, requireComplete, writableArea } from './select.js';

type Scalar = Format['scalar'];

interface Clear {
  /** `index` is the one draw buffer to clear; without it all are cleared. */
  readonly color?: { readonly values: readonly number[]; readonly scalar: Scalar; readonly index?: number };
  readonly depth?: number;
  readonly stencil?: number;
}

interface Fill {
  readonly image: Image;
  readonly texel: Uint8Array;
  readonly mask: Uint8Array;
}

const CLEAR_COMMANDS = { float: 'clearBufferfv', int: 'clearBufferiv', uint: 'clearBufferuiv' };

const WORD_ARRAYS = { float: Float32Array, int: Int32Array, uint: Uint32Array };

/** Mesa clears with the bits that it was given, whatever the buffer holds. */
function reinterpret(values: readonly number[], from: Scalar, to: Scalar): number[] {
  return [...new WORD_ARRAYS[to](new WORD_ARRAYS[from](values).buffer)];
}

function colorFills(context: Context, framebuffer: Framebuffer, color: NonNullable<Clear['color']>): Fill[] {
  const { colorMasks, srgbWrites } = context.fragment;
  return framebuffer.drawBuffers.flatMap((buffer, index) => {
    const images = (color.index ?? index) === index ? framebuffer.drawnImages(buffer) : [];
    const [image] = images;
    if (!image) return [];
    const { layout, scalar } = image.format;
    if (scalar !== color.scalar) {
      reportUndefined(context, framebufferRules.clearMismatch, { index, image, command: CLEAR_COMMANDS[scalar] });
      if (!context.settings.lenient) return [];
    }
    const values = scalar === color.scalar ? color.values : reinterpret(color.values, color.scalar, scalar);
    const written = layout.color.filter((_, channel) => (colorMasks[index] >> componentOf(layout, channel)) & 1);
    const texel = encodeColor(srgbWrites ? layout : withoutSrgb(layout), values);
    return written.length > 0 ? images.map((each) => ({ image: each, texel, mask: maskOf(layout, written) })) : [];
  });
}

function depthStencilFills(context: Context, framebuffer: Framebuffer, { depth, stencil }: Clear): Fill[] {
  const stencilBits = context.fragment.front.writeMask & 0xff;
  const depthImage = depth !== undefined && context.fragment.depthMask ? framebuffer.depthImage : undefined;
  const stencilImage = stencil !== undefined && stencilBits !== 0 ? framebuffer.stencilImage : undefined;
  const fill = (image: Image, withDepth: boolean, withStencil: boolean): Fill => {
    const { layout } = image.format;
    const mask = maskOf(layout, [...(withDepth ? [layout.depth!] : []), ...(withStencil ? [layout.stencil!] : [])]);
    if (withStencil) mask[layout.stencil!.offset >> 3] = stencilBits;
    return { image, texel: encodeDepthStencil(layout, depth ?? 0, stencil ?? 0), mask };
  };
  const together =
    depthImage && stencilImage?.overlaps(depthImage) && stencilImage.layers === 1 && depthImage.layers === 1;
  if (together) return [fill(depthImage, true, true)];
  return [
    ...(depthImage ? [fill(depthImage, true, false)] : []),
    ...(stencilImage ? [fill(stencilImage, false, true)] : []),
  ];
}

const coversAll = (area: Rectangle | null, { width, height }: Image): boolean =>
  area?.width === width && area.height === height;

/** For `whyBlack`, which would otherwise advise a clear that the program has already asked for. */
function noteHindrances(context: Context, framebuffer: Framebuffer, clear: Clear, area: Rectangle | null): void {
  const { fragment, raster, history } = context;
  for (const aspect of ['depth', 'stencil'] as const) {
    const image = aspect === 'depth' ? framebuffer.depthImage : framebuffer.stencilImage;
    const store = image?.texels.stored?.store;
    if (clear[aspect] === undefined || !store) continue;
    const isMasked = aspect === 'depth' ? !fragment.depthMask : (fragment.front.writeMask & 0xff) === 0;
    const by = isMasked
      ? (`${aspect}Mask` as const)
      : raster.scissorTests & 1 && !coversAll(area, image)
        ? 'scissor'
        : null;
    const { frame } = history;
    const setter = by ? frame.lastChange((key) => String(key).startsWith(by), frame.drawCount) : undefined;
    if (by) frame.hinderedClears[aspect].set(store, { ...frame.origin(context), by, setter });
    else frame.hinderedClears[aspect].delete(store);
  }
}

function perform(context: Context, framebuffer: Framebuffer, clear: Clear): void {
  const area = writableArea(context, requireComplete(context, framebuffer));
  const colors = clear.color ? colorFills(context, framebuffer, clear.color) : [];
  context.sanitizer?.clearing(framebuffer, clear);
  noteHindrances(context, framebuffer, clear, area);
  if (area === null || context.raster.discard || isRenderingSuppressed(context)) return;
  for (const { image, texel, mask } of [...colors, ...depthStencilFills(context, framebuffer, clear)]) {
    const surface = surfaceOf(image);
    deviceOf(context).clear(context.deviceSettings, surface, area, texel, mask);
    context.history.sinceDraw.cleared.add(surface.store);
    context.history.frame.clearedAt.set(surface.store, context.history.frame.drawCount);
  }
  if (framebuffer.name === 0 && colors.length > 0 && coversAll(area, colors[0].image)) context.history.startFrame();
}

export function clear(context: Context, mask: number): void {
  requireKnownBits('mask', mask, BUFFER_BITS);
  const { clearColor, clearScalar, clearDepth, clearStencil } = context.fragment;
  perform(context, context.framebuffers.draw.object, {
    color: mask & GL.COLOR_BUFFER_BIT ? { values: clearColor, scalar: clearScalar } : undefined,
    depth: mask & GL.DEPTH_BUFFER_BIT ? clearDepth : undefined,
    stencil: mask & GL.STENCIL_BUFFER_BIT ? clearStencil : undefined,
  });
}

function requireDrawBuffer(context: Context, buffer: number, index: number): void {
  requireNonNegative('drawbuffer', index);
  if (buffer === GL.COLOR) requireBelow('drawbuffer', index, context.limits.MAX_DRAW_BUFFERS, 'MAX_DRAW_BUFFERS');
  else requireBelow('drawbuffer', index, 1);
}

type BufferClear = [buffer: number, drawBuffer: number, value: ArrayLike<number>];

function clearOne(
  context: Context,
  framebuffer: Framebuffer,
  scalar: Scalar,
  [buffer, index, value]: BufferClear,
): void {
  requireEnum('buffer', buffer, [GL.COLOR, ...{ float: [GL.DEPTH], int: [GL.STENCIL], uint: [] }[scalar]]);
  requireDrawBuffer(context, buffer, index);
  if (buffer !== GL.COLOR)
    return perform(context, framebuffer, buffer === GL.DEPTH ? { depth: value[0] } : { stencil: value[0] });
  requireLength(value, 4, 'value');
  const values = [0, 1, 2, 3].map((at) =>
    scalar === 'float' ? Math.fround(value[at]) : scalar === 'int' ? value[at] | 0 : value[at] >>> 0,
  );
  perform(context, framebuffer, { color: { values, scalar, index } });
}

function bufferClearer(scalar: Scalar): (context: Context, ...parameters: BufferClear) => void {
  return (context, ...parameters) => clearOne(context, context.framebuffers.draw.object, scalar, parameters);
}

function namedBufferClearer(
  scalar: Scalar,
): (context: Context, framebuffer: number, ...parameters: BufferClear) => void {
  return (context, framebuffer, ...parameters) =>
    clearOne(context, namedFramebuffer(context, framebuffer), scalar, parameters);
}

export const clearBufferfv = bufferClearer('float');
export const clearBufferiv = bufferClearer('int');
export const clearBufferuiv = bufferClearer('uint');
export const clearNamedFramebufferfv = namedBufferClearer('float');
export const clearNamedFramebufferiv = namedBufferClearer('int');
export const clearNamedFramebufferuiv = namedBufferClearer('uint');

type DepthStencilClear = [buffer: number, drawBuffer: number, depth: number, stencil: number];

function clearBoth(
  context: Context,
  framebuffer: Framebuffer,
  [buffer, index, depth, stencil]: DepthStencilClear,
): void {
  requireEnum('buffer', buffer, [GL.DEPTH_STENCIL]);
  requireDrawBuffer(context, buffer, index);
  perform(context, framebuffer, { depth, stencil });
}

export function clearBufferfi(context: Context, ...parameters: DepthStencilClear): void {
  clearBoth(context, context.framebuffers.draw.object, parameters);
}

export function clearNamedFramebufferfi(context: Context, framebuffer: number, ...parameters: DepthStencilClear): void {
  clearBoth(context, namedFramebuffer(context, framebuffer), parameters);
}
