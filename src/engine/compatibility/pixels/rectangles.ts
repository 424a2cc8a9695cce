// §14.8, §18.1 and §18.3: bitmaps, and drawing and copying rectangles of pixels.
import {
  DEPTH_STENCIL_TO_BGRA_NV,
  DEPTH_STENCIL_TO_RGBA_NV,
} from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import { intersect, requireComplete } from '../../commands/framebuffers/select.js';
import { requireExtent } from '../../commands/textures/select.js';
import { requireScratch, requireUpload, unpackPixels } from '../../commands/transfer/client-memory.js';
import { readInto, requireReadImages } from '../../commands/transfer/read-source.js';
import type { Rectangle } from '../../device/types.js';
import { clientLayout, type Aspect } from '../../formats/client.js';
import { convertPixels } from '../../formats/convert.js';
import { isIntegerColor } from '../../formats/format.js';
import { shiftBox, type Extent, type PixelBox } from '../../formats/pixel-box.js';
import type { PixelLayout } from '../../formats/pixel-layout.js';
import type { Context } from '../../model/context.js';
import type { Image } from '../../model/pixels/image.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import type { Pixels } from '../../model/values.js';
import type { Bodies } from '../body.js';
import type { Vector } from '../fixed-function/matrix.js';
import { stateOf } from '../state.js';
import { unpackBits } from './bits.js';
import { copyAs, FLOAT_COLORS, floatsOf, wideDepthStencil } from './conversion.js';
import { cover, eachPixel, type Coverage } from './coverage.js';
import { plainTargets, storeColors } from './direct.js';
import { drawFragments, pointState } from './fragments.js';
import { pixelRules as rules } from './rules.js';

/** Changes an area of every sample of an image, through a tightly packed copy in `layout`. */
export function editImage(image: Image, area: Rectangle, layout: PixelLayout, edit: (copy: PixelBox) => void): void {
  const extent = { width: area.width, height: area.height, depth: 1 };
  for (let sample = 0; sample < Math.max(1, image.samples); sample++) {
    const stored = shiftBox(image.pixels('write', sample), area.x, area.y, 0);
    const copy = copyAs(layout, stored, extent);
    edit(copy);
    convertPixels(copy, stored, extent);
  }
}

/** Stencil indices, and depths that come with them, pass no test but the scissor's. */
function storeDirectly(context: Context, source: PixelBox, width: number, coverage: Coverage): void {
  const { depthImage, stencilImage } = context.framebuffers.draw.object;
  const words = new Uint32Array(source.bytes.buffer);
  const store = (image: Image, layout: PixelLayout, word: number, mask: number): void =>
    editImage(image, coverage, layout, ({ bytes }) => {
      const stored = new Uint32Array(bytes.buffer);
      let at = word;
      eachPixel(coverage, (_x, _y, column, row) => {
        stored[at] = (stored[at] & ~mask) | (words[(row * width + column) * 2 + word] & mask);
        at += 2;
      });
    });
  if (source.layout.depth && context.fragment.depthMask) store(depthImage!, wideDepthStencil({ depth: true }), 0, -1);
  store(stencilImage!, wideDepthStencil({ stencil: true }), 1, context.fragment.front.writeMask);
}

/** The layout in which pixels of this kind are drawn. Fails if the draw framebuffer has no place for them. */
function requireDrawable(context: Context, aspect: Aspect): PixelLayout {
  const framebuffer = context.framebuffers.draw.object;
  requireComplete(context, framebuffer);
  const [depth, stencil] = [aspect.includes('depth'), aspect.includes('stencil')];
  if (depth && !framebuffer.depthImage) fail(rules.missingBuffer, { buffer: 'depth' });
  if (stencil && !framebuffer.stencilImage) fail(rules.missingBuffer, { buffer: 'stencil' });
  return aspect === 'color' ? FLOAT_COLORS : wideDepthStencil({ depth, stencil });
}

/** `skipped` counts the columns and rows that were cut from the left and the bottom. */
function drawRectangle(
  context: Context,
  token: number,
  extent: Extent,
  layout: PixelLayout,
  fetch: () => PixelBox,
  skipped: Vector = [0, 0],
): void {
  const { raster, zoom } = stateOf(context).pixels;
  const coverage = cover(
    context,
    token,
    skipped.map((count, axis) => raster.position[axis] + count * zoom[axis]),
    zoom,
    extent,
  );
  if (!coverage) return;
  const given = fetch();
  const state = layout.stencil ? null : pointState(context);
  const targets = layout === FLOAT_COLORS && plainTargets(context, state!, given);
  if (targets) return targets.forEach((image) => storeColors(context, image, given, extent, coverage));
  const source = copyAs(layout, given, extent);
  if (!state) return storeDirectly(context, source, extent.width, coverage);
  const values = floatsOf(source);
  drawFragments(context, state, coverage.width * coverage.height, (emit) =>
    eachPixel(coverage, (x, y, column, row) => {
      const pixel = row * extent.width + column;
      if (source.layout.depth) emit(x, y, values[pixel * 2], raster.color, 0);
      else emit(x, y, raster.position[2], values, pixel * 4);
    }),
  );
}

function drawPixels(
  context: Context,
  width: number,
  height: number,
  format: number,
  type: number,
  pixels: Pixels,
): void {
  const extent = { width, height, depth: 1 };
  requireExtent(extent);
  const transfer = requireUpload(context, format, type);
  if (transfer.layout.format.integer) fail(rules.integerColors);
  const layout = requireDrawable(context, transfer.layout.format.aspect);
  const source = unpackPixels(context, transfer, extent, 2, pixels, false);
  if (source) drawRectangle(context, GL.DRAW_PIXEL_TOKEN, extent, layout, () => source);
}

const COPIED = new Map<number, Aspect>([
  [GL.COLOR, 'color'],
  [GL.DEPTH, 'depth'],
  [GL.STENCIL, 'stencil'],
  [GL.DEPTH_STENCIL, 'depth-stencil'],
  [DEPTH_STENCIL_TO_RGBA_NV, 'depth-stencil'],
  [DEPTH_STENCIL_TO_BGRA_NV, 'depth-stencil'],
]);

/** NV_copy_depth_to_color packs depth and stencil into a word, which it then takes for four colors. */
const COLOR_ORDERS: Readonly<Record<number, number | undefined>> = {
  [DEPTH_STENCIL_TO_RGBA_NV]: GL.RGBA,
  [DEPTH_STENCIL_TO_BGRA_NV]: GL.BGRA,
};

function copyPixels(context: Context, x: number, y: number, width: number, height: number, type: number): void {
  requireExtent({ width, height, depth: 1 });
  const aspect = COPIED.get(type) ?? failEnum('type', type, [...COPIED.keys()]);
  const order = COLOR_ORDERS[type];
  const layout = requireDrawable(context, order ? 'color' : aspect);
  const images = requireReadImages(context, aspect);
  if (isIntegerColor(images[0].format)) fail(rules.integerColors);
  const area = intersect({ x, y, width, height }, { x: 0, y: 0, ...images[0].texels.extent });
  const extent = { width: area.width, height: area.height, depth: 1 };
  const fetch = (): PixelBox => {
    const box = requireScratch(order ? clientLayout(GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8)! : layout, extent);
    readInto(context, images, area, box);
    return order ? { ...box, layout: clientLayout(order, GL.UNSIGNED_INT_8_8_8_8)! } : box;
  };
  drawRectangle(context, GL.COPY_PIXEL_TOKEN, extent, layout, fetch, [area.x - x, area.y - y]);
}

/** A raster position that was meant to be whole may have been rounded to just below. */
const ROUNDING_ALLOWANCE = 1 / 1024;

function bitmap(
  context: Context,
  width: number,
  height: number,
  xOrigin: number,
  yOrigin: number,
  xMove: number,
  yMove: number,
  data: Pixels,
): void {
  const extent = { width, height, depth: 1 };
  requireExtent(extent);
  const { pixels } = stateOf(context);
  const { position, color, isValid } = pixels.raster;
  const corner = [xOrigin, yOrigin].map((origin, axis) => Math.floor(position[axis] - origin + ROUNDING_ALLOWANCE));
  const coverage = cover(context, GL.BITMAP_TOKEN, corner, [1, 1], extent);
  const isSet = unpackBits(context, width, height, data, true);
  if (coverage && isSet) {
    drawFragments(context, pointState(context), coverage.width * coverage.height, (emit) =>
      eachPixel(coverage, (x, y, column, row) => isSet(column, row) && emit(x, y, position[2], color, 0)),
    );
  }
  if (isValid)
    pixels.raster = {
      ...pixels.raster,
      position: [position[0] + xMove, position[1] + yMove, position[2], position[3]],
    };
}

export const RECTANGLE_BODIES: Bodies = { bitmap, copyPixels, drawPixels };
