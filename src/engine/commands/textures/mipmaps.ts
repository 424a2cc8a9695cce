// §8.14.4: making the smaller levels from the base level.
import { getDevice } from '../../device/index.js';
import { downsample, halvesQuickly } from '../../formats/downsample.js';
import { isEmpty, wholeRegion } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import { sameExtent, type Image } from '../../model/pixels/image.js';
import { whyNotBaseComplete } from '../../model/pixels/texture-completeness.js';
import { levelExtent, TARGET_3D } from '../../model/pixels/texture-target.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { fail } from '../../model/rule.js';
import { textureRules } from '../../model/rules/texture.js';
import { surfaceOf } from '../device-surface.js';
import { requireEncoder } from './edit.js';
import { boundTexture, namedTexture, type TargetFilter } from './select.js';

const hasMipmaps: TargetFilter = (target) => target.mipmaps;

function blitLayers(context: Context, above: Image, below: Image): void {
  for (let layer = 0; layer < above.layers; layer++) {
    const source = surfaceOf(above.withLayers(layer, 1));
    const destination = surfaceOf(below.withLayers(layer, 1));
    getDevice().blit({
      settings: context.deviceSettings,
      source,
      from: [0, 0, source.width, source.height],
      destination,
      to: [0, 0, destination.width, destination.height],
      aspect: 'color',
      filter: 'linear',
      scissor: null,
    });
  }
}

function reduce(context: Context, texture: TextureObject, above: Image, below: Image): void {
  const { aspect, scalar, renderable, layout } = above.format;
  const drawable = aspect === 'color' && scalar === 'float' && renderable && texture.target !== TARGET_3D;
  const halves = halvesQuickly(above, below, layout);
  if (drawable && !halves) return blitLayers(context, above, below);
  const [source, target] = [above.pixels('read'), below.pixels('write')];
  if (halves)
    getDevice().halve({ settings: context.deviceSettings, source, target, extent: below, srgb: !!layout.srgb });
  else downsample(source, above, target, below, layout);
  below.pixelsChanged(wholeRegion(below));
}

export function generateLevels(context: Context, texture: TextureObject): void {
  const { firstLevel, lastLevel, target } = texture;
  const reason = whyNotBaseComplete(texture);
  if (reason && target.cube) fail(textureRules.noImage, { texture, reason });
  const base = texture.image(firstLevel);
  if (!base || isEmpty(base)) return;
  requireEncoder(base);
  const extents = Array.from({ length: lastLevel - firstLevel }, (_, step) => levelExtent(target, base, step + 1));
  const inPlace = extents.every((extent, step) => {
    const image = texture.image(firstLevel + step + 1);
    return image?.format === base.format && sameExtent(image, extent);
  });
  if (!inPlace) texture.defineLevels(firstLevel + 1, extents, base, false);
  for (let level = firstLevel; level < lastLevel; level++) {
    reduce(context, texture, texture.image(level)!, texture.image(level + 1)!);
  }
}

export function generateMipmap(context: Context, target: number): void {
  generateLevels(context, boundTexture(context, target, hasMipmaps));
}

export function generateTextureMipmap(context: Context, texture: number): void {
  generateLevels(context, namedTexture(context, texture, hasMipmaps));
}
