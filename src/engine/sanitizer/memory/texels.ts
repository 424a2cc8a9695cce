/**
 * The planes of an image have four bytes for each texel. In the `unset` plane they are its four channels, or its depth
 * and its stencil, so that the device can filter, blend, clear and blit the plane along with the image.
 */
import * as GL from '../../../generated/constants.js';
import { getDevice } from '../../device/index.js';
import type { Device, Rectangle, Settings, Surface } from '../../device/types.js';
import type { TexelLayout } from '../../formats/layout.js';
import { surfaceShape } from '../../formats/shape.js';
import { sizedFormat } from '../../formats/table.js';
import type { Plane } from '../shader/variant.js';
import { wordsOf, type Shadow } from './shadow.js';

export const [DEPTH, STENCIL] = [1, 2];

export const sharesLayout = (): TexelLayout => sizedFormat(GL.RGBA8)!.layout;
export const wordsLayout = (): TexelLayout => sizedFormat(GL.R32UI)!.layout;

export function channelsOf({ color, depth, stencil }: TexelLayout, aspect?: string): number {
  if (aspect === 'depth' || aspect === 'stencil') return aspect === 'depth' ? DEPTH : STENCIL;
  return ((1 << color.length) - 1) | (depth ? DEPTH : 0) | (stencil ? STENCIL : 0);
}

const bytesOf = (channels: number): Uint8Array => Uint8Array.from([1, 2, 4, 8], (bit) => (channels & bit ? 255 : 0));
const layerCount = ({ store, layerPitch }: Surface): number => Math.floor(store.byteLength / layerPitch);

/** A recording takes in all the work that comes with its context's settings, so a plane's goes with a copy. */
const fill: Device['clear'] = ({ threads, loopBudget }, ...rest) =>
  getDevice().clear({ threads, loopBudget, onRunaway() {} }, ...rest);

/** The same layers of a plane; `null` if there is no room for it. */
export function texelPlane(shadow: Shadow, name: Plane, surface: Surface, settings: Settings): Surface | null {
  const { width, height, samples } = surface;
  const layout = name === 'unset' ? sharesLayout() : wordsLayout();
  const layers = layerCount(surface);
  const shape = surfaceShape(layout, width, height, layers, samples);
  const store = shadow.plane(name, shape.byteLength);
  const channels = name === 'unset' ? shadow.unsetChannels & channelsOf(surface.layout) : 0;
  if (name === 'unset') shadow.unsetChannels = 0;
  if (!store) return null;
  const plane = {
    ...surface,
    ...shape,
    layout,
    store,
    offset: (surface.offset / surface.layerPitch) * shape.layerPitch,
  };
  if (channels)
    fill(settings, { ...plane, offset: 0, layers }, { x: 0, y: 0, width, height }, bytesOf(channels), bytesOf(15));
  return plane;
}

export function setTexels(
  shadow: Shadow,
  surface: Surface,
  area: Rectangle,
  given: number,
  isUnset: boolean,
  settings: Settings,
): void {
  const all = channelsOf(surface.layout);
  // A view may have more channels than this format does.
  const channels = (given & all) === all && !isUnset ? 15 : given & all;
  const coversLayers =
    area.x <= 0 && area.y <= 0 && area.x + area.width >= surface.width && area.y + area.height >= surface.height;
  const isWhole = coversLayers && surface.layers === layerCount(surface);
  if (isWhole && (channels & all) === all) shadow.drop('unset');
  if (!shadow.planes.unset) {
    const next = isUnset ? shadow.unsetChannels | channels : shadow.unsetChannels & ~channels;
    if (isWhole) shadow.unsetChannels = next;
    if ((next & all) === (shadow.unsetChannels & all)) return;
  }
  const plane = texelPlane(shadow, 'unset', surface, settings);
  if (plane) fill(settings, plane, area, bytesOf(isUnset ? 15 : 0), bytesOf(channels));
  if (isUnset) shadow.rescan();
}

/** The first texel of the area, in any layer, that has one of these channels undefined. */
export function findUnset(
  shadow: Shadow,
  surface: Surface,
  area: Rectangle,
  channels: number,
  settings: Settings,
): [x: number, y: number] | null {
  const [left, bottom] = [Math.max(area.x, 0), Math.max(area.y, 0)];
  const [right, top] = [Math.min(area.x + area.width, surface.width), Math.min(area.y + area.height, surface.height)];
  if (left >= right || bottom >= top || !shadow.hasUnset(channels)) return null;
  if (!shadow.planes.unset) return [left, bottom];
  const plane = texelPlane(shadow, 'unset', surface, settings)!;
  const words = wordsOf(plane.store);
  // The top bits of each byte: blending leaves a trace of what it has all but covered.
  const mask = new Uint32Array(bytesOf(channels).buffer)[0] & 0xf8f8f8f8;
  for (let layer = 0; layer < plane.layers; layer++) {
    for (let y = bottom; y < top; y++) {
      const row = (plane.offset + layer * plane.layerPitch + y * plane.rowPitch) / 4;
      for (let x = left; x < right; x++) if (words[row + x] & mask) return [x, y];
    }
  }
  return null;
}
