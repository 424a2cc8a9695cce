// §8.18: textures that show part of another's storage.
import * as GL from '../../../generated/constants.js';
import { viewCompatible } from '../../formats/format.js';
import type { Context } from '../../model/context.js';
import {
  findTextureTarget,
  TARGET_CUBE,
  TARGET_RECTANGLE,
  type TextureTarget,
} from '../../model/pixels/texture-target.js';
import { TextureObject, type ViewRange } from '../../model/pixels/texture.js';
import { fail } from '../../model/rule.js';
import { textureRules as rules } from '../../model/rules/texture.js';
import { enumName } from '../../registry/enum-names.js';
import { findFormat } from './define.js';

/** Table 8.21: a view's layers must be of the same kind as the original's. */
function canView(original: TextureTarget, view: TextureTarget): boolean {
  if (view.target === GL.TEXTURE_BUFFER || (view.cube && !original.layered)) return false;
  const sameRectangle = (original === TARGET_RECTANGLE) === (view === TARGET_RECTANGLE);
  return original.shrinking === view.shrinking && original.multisample === view.multisample && sameRectangle;
}

function requireRange(original: TextureObject, target: TextureTarget, asked: ViewRange): ViewRange {
  const { minLevel, minLayer } = asked;
  const { view } = original;
  if (minLevel >= view.levels)
    fail(rules.viewRange, { parameter: 'minlevel', value: minLevel, needed: `below ${view.levels}` });
  if (minLayer >= view.layers)
    fail(rules.viewRange, { parameter: 'minlayer', value: minLayer, needed: `below ${view.layers}` });
  const levels = Math.min(asked.levels, view.levels - minLevel);
  const layers = Math.min(asked.layers, view.layers - minLayer);
  const wrongLayers = (value: number, needed: string): never =>
    fail(rules.viewRange, { parameter: 'the number of layers', value, needed });
  if (target === TARGET_CUBE && layers !== 6) wrongLayers(layers, '6');
  if (target.cube && layers % 6 !== 0) wrongLayers(layers, 'a multiple of 6');
  if (!target.cube && !target.arrayed && asked.layers !== 1) wrongLayers(asked.layers, '1');
  return { minLevel, levels, minLayer, layers };
}

export function textureView(
  context: Context,
  name: number,
  target: number,
  originalName: number,
  internalFormat: number,
  minLevel: number,
  levels: number,
  minLayer: number,
  layers: number,
): void {
  const names = context.group.textures;
  if (name === 0) fail(rules.viewRange, { parameter: 'texture', value: 0, needed: 'a name from genTextures' });
  if (!names.isInUse(name)) names.failMissing(name);
  const existing = names.find(name);
  if (existing) fail(rules.viewNameInUse, { texture: existing });
  const texture = names.requireValue(originalName);
  if (!texture.immutable) fail(rules.viewOfMutable, { texture });
  const kind = findTextureTarget(target);
  if (!kind || !canView(texture.target, kind)) {
    fail(rules.viewIncompatible, { texture, is: texture.target.name, as: enumName(target) });
  }
  const base = texture.image(0, 0)!;
  const is = String(base);
  const format = findFormat(context, internalFormat);
  if (format?.internalFormat !== internalFormat || !viewCompatible(base.format, format))
    fail(rules.viewIncompatible, { texture, is, as: enumName(internalFormat) });
  const range = requireRange(texture, kind, { minLevel, levels, minLayer, layers });
  if (kind.cube && base.width !== base.height) fail(rules.viewIncompatible, { texture, is, as: 'square cube faces' });
  if (range.levels === 0 || range.layers === 0)
    fail(rules.viewIncompatible, { texture, is, as: 'no levels or no layers' });

  for (let level = 0; level < range.levels; level++) texture.image(minLevel + level, 0)!.texels.viewAs(format);
  const view = names.obtain(context, name, () => new TextureObject(context, name, kind));
  const { samples, fixedSampleLocations } = base;
  view.becomeView(context, texture, { format, internalFormat, samples, fixedSampleLocations }, range);
}
