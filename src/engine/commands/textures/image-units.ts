// §8.26: binding a level of a texture for image loads and stores.
import * as GL from '../../../generated/constants.js';
import { isEmpty } from '../../formats/pixel-box.js';
import { sizedFormat } from '../../formats/table.js';
import type { Context } from '../../model/context.js';
import { UNBOUND_IMAGE } from '../../model/pixels/texture-units.js';
import { fail, forEachIndependently } from '../../model/rule.js';
import { requireBelow, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { textureRules as rules } from '../../model/rules/texture.js';
import { requireUnits } from './units.js';

export function bindImageTexture(
  context: Context,
  unit: number,
  name: number,
  level: number,
  layered: boolean,
  layer: number,
  access: number,
  format: number,
): void {
  requireBelow('unit', unit, context.limits.MAX_IMAGE_UNITS, 'MAX_IMAGE_UNITS');
  requireNonNegative('level', level);
  requireNonNegative('layer', layer);
  requireEnum('access', access, [GL.READ_ONLY, GL.WRITE_ONLY, GL.READ_WRITE]);
  if (!sizedFormat(format)?.imageClass) fail(rules.notAnImageFormat, { internalFormat: format });
  const texture = name === 0 ? null : context.group.textures.requireValue(name);
  context.textures.imageUnit(unit).bind(texture, { level, layered, layer, access, format });
}

function bindWholeImage(context: Context, unit: number, name: number): void {
  if (name === 0) return context.textures.imageUnit(unit).bind(null, UNBOUND_IMAGE);
  const texture = context.group.textures.require(name);
  const image = texture.image(0, 0);
  const format = texture.bufferView?.format ?? (image && !isEmpty(image) ? image.format : undefined);
  if (!format?.imageClass) fail(rules.unfitForImageUnit, { texture });
  const state = { level: 0, layered: true, layer: 0, access: GL.READ_WRITE, format: format.internalFormat };
  context.textures.imageUnit(unit).bind(texture, state);
}

export function bindImageTextures(
  context: Context,
  first: number,
  count: number,
  textures: ArrayLike<number> | null,
): void {
  requireUnits(context, first, count, 'MAX_IMAGE_UNITS');
  forEachIndependently(count, (index) => bindWholeImage(context, first + index, textures ? textures[index] >>> 0 : 0));
}
