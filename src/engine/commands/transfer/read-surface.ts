/** Reading a surface as a window system or a tool does, whatever state a context is in. */
import * as GL from '../../../generated/constants.js';
import { getDevice } from '../../device/index.js';
import type { Rectangle, Settings } from '../../device/types.js';
import { clientLayout } from '../../formats/client.js';
import { convertPixels } from '../../formats/convert.js';
import { flipRows, scratchBox } from '../../formats/pixel-box.js';
import type { Image } from '../../model/pixels/image.js';
import type { Surface } from '../../model/pixels/surface.js';
import { surfaceOf } from '../device-surface.js';

/** A multisample color image of the surface is resolved within `area`. Any other image is given back as it is. */
export function resolve(settings: Settings, surface: Surface | null, image: Image, area: Rectangle): Image {
  if (!surface?.resolved || (image !== surface.back && image !== surface.front)) return image;
  const corners = [area.x, area.y, area.x + area.width, area.y + area.height] as const;
  getDevice().blit({
    settings,
    source: surfaceOf(image),
    from: corners,
    destination: surfaceOf(surface.resolved),
    to: corners,
    aspect: 'color',
    filter: 'nearest',
    scissor: null,
  });
  return surface.resolved;
}

/** RGBA bytes, top row first. */
export interface SurfacePicture {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

export function readSurface(settings: Settings, surface: Surface, image = surface.back): SurfacePicture {
  const { width, height } = surface.config;
  const extent = { width, height, depth: 1 };
  const box = scratchBox(clientLayout(GL.RGBA, GL.UNSIGNED_BYTE)!, extent);
  if (width * height > 0) {
    const source = resolve(settings, surface, image, { x: 0, y: 0, width, height });
    convertPixels(source.pixels('read'), flipRows(box, height), extent);
  }
  return { width, height, data: box.bytes };
}
