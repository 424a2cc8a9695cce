/** §18.2.3: obtaining pixels from the read framebuffer, for `readPixels` and the `copyTex*` commands. */
import * as GL from '../../../generated/constants.js';
import type { Rectangle } from '../../device/types.js';
import type { Aspect } from '../../formats/client.js';
import { convertPixels, type Conversion } from '../../formats/convert.js';
import { shiftBox, type Extent, type PixelBox } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { Image } from '../../model/pixels/image.js';
import { fail } from '../../model/rule.js';
import { framebufferRules as rules } from '../../model/rules/framebuffer.js';
import { enumName } from '../../registry/enum-names.js';
import { intersect, requireComplete } from '../framebuffers/select.js';
import { resolve } from './read-surface.js';

export type ReadArea = Rectangle;

/** The image that holds an aspect; for `depth-stencil`, the depth image and then the stencil image. */
export function requireReadImages(context: Context, aspect: Aspect): Image[] {
  const framebuffer = context.framebuffers.read.object;
  const { samples } = requireComplete(context, framebuffer);
  if (samples > 0 && framebuffer.name !== 0) fail(rules.readMultisample, { framebuffer });
  if (framebuffer.name !== 0) context.history.sinceDraw.readOffscreen = true;
  const missing = (what: string): never => fail(rules.nothingToRead, { framebuffer, what });
  const { readBuffer } = framebuffer;
  if (aspect === 'color') {
    const image = framebuffer.colorImage(readBuffer);
    return [image ?? missing(`image at its read buffer, ${readBuffer === GL.NONE ? 'NONE' : enumName(readBuffer)},`)];
  }
  const depth = aspect === 'stencil' ? [] : [framebuffer.depthImage ?? missing('depth buffer')];
  return aspect === 'depth' ? depth : [...depth, framebuffer.stencilImage ?? missing('stencil buffer')];
}

/** Reads `area` into `target` and tells which part was written: pixels outside the images are skipped. */
export function readInto(
  context: Context,
  images: readonly Image[],
  area: ReadArea,
  target: PixelBox,
  conversion?: Conversion,
): [PixelBox, Extent] {
  const inside = images.reduce((cut, { texels }) => intersect(cut, { x: 0, y: 0, ...texels.extent }), area);
  const extent = { width: inside.width, height: inside.height, depth: 1 };
  const written = shiftBox(target, inside.x - area.x, inside.y - area.y, 0);
  if (inside.width === 0 || inside.height === 0) return [written, { ...extent, height: 0 }];
  // Only the default framebuffer is read while multisampled. Its depth and stencil are those of sample 0.
  const { surface } = context.framebuffers.defaultRead;
  images.forEach((image, index) => {
    const aspect = target.layout.color.length > 0 ? 'color' : target.layout.depth && index === 0 ? 'depth' : 'stencil';
    const reader = context.command.startsWith('read') ? 'program' : 'copy';
    context.sanitizer?.readingTexels(image, { ...inside, z: 0, depth: 1 }, reader, 'framebuffer', aspect);
    const source = shiftBox(
      resolve(context.deviceSettings, surface, image, inside).pixels('read'),
      inside.x,
      inside.y,
      0,
    );
    // The stencil image may have depths of its own, which must not replace those just read.
    const layout = index === 0 ? source.layout : { ...source.layout, depth: undefined };
    const stored = { ...source, layout };
    const read = context.profile.imageHook?.read(context, stored, target.layout, extent) ?? stored;
    convertPixels(read, written, extent, conversion);
  });
  return [written, extent];
}
