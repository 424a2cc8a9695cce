// §8.1 and §8.2: the names and binding points of textures and samplers.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { TextureObject } from '../../model/pixels/texture.js';
import { fail, forEachIndependently } from '../../model/rule.js';
import { failEnum, requireBelow } from '../../model/rules/common.js';
import { textureRules as rules } from '../../model/rules/texture.js';
import { requireTarget } from './select.js';
import { newSampler, obtainSampler, requireUnits } from './units.js';

const unitCount = ({ limits }: Context): number => limits.MAX_COMBINED_TEXTURE_IMAGE_UNITS;

export function genTextures(context: Context, n: number): number[] {
  return context.group.textures.generate(n);
}

export function createTextures(context: Context, target: number, n: number): number[] {
  const kind = requireTarget(target);
  return context.group.textures.create(context, n, (_, name) => new TextureObject(context, name, kind));
}

export function deleteTextures(context: Context, n: number, textures: ArrayLike<number>): void {
  context.group.textures.delete(context, n, textures);
}

export function isTexture(context: Context, texture: number): boolean {
  return context.group.textures.find(texture) !== null;
}

export function activeTexture(context: Context, texture: number): void {
  const unit = texture - GL.TEXTURE0;
  if (unit < 0 || unit >= unitCount(context))
    failEnum(`texture unit (TEXTURE0 plus 0 to ${unitCount(context) - 1})`, texture);
  context.textures.activeUnit = unit;
}

export function bindTexture(context: Context, target: number, name: number): void {
  const kind = requireTarget(target);
  const names = context.group.textures;
  if (context.behaviors.bindsUnusedNames) names.claim(name);
  const texture =
    name === 0 ? null : (names.find(name) ?? names.obtain(context, name, () => new TextureObject(context, name, kind)));
  if (texture !== null && texture.target !== kind) fail(rules.targetIsFixed, { texture, target });
  context.textures.bind(context.textures.activeUnit, kind, texture);
}

function bindToUnit(context: Context, unit: number, name: number): void {
  if (name === 0) return context.textures.unbindAll(unit);
  const texture = context.group.textures.require(name);
  context.textures.bind(unit, texture.target, texture);
}

export function bindTextureUnit(context: Context, unit: number, texture: number): void {
  requireBelow('unit', unit, unitCount(context), 'MAX_COMBINED_TEXTURE_IMAGE_UNITS');
  bindToUnit(context, unit, texture);
}

export function bindTextures(context: Context, first: number, count: number, textures: ArrayLike<number> | null): void {
  requireUnits(context, first, count, 'MAX_COMBINED_TEXTURE_IMAGE_UNITS');
  forEachIndependently(count, (index) => bindToUnit(context, first + index, textures ? textures[index] >>> 0 : 0));
}

export function genSamplers(context: Context, count: number): number[] {
  return context.group.samplers.generate(count);
}

export function createSamplers(context: Context, n: number): number[] {
  return context.group.samplers.create(context, n, newSampler);
}

export function deleteSamplers(context: Context, count: number, samplers: ArrayLike<number>): void {
  context.group.samplers.delete(context, count, samplers);
}

/** Unlike other kinds, a sampler name gets its object from this query too. */
export function isSampler(context: Context, sampler: number): boolean {
  if (!context.group.samplers.isInUse(sampler)) return false;
  obtainSampler(context, sampler);
  return true;
}

export function bindSampler(context: Context, unit: number, sampler: number): void {
  requireBelow('unit', unit, unitCount(context), 'MAX_COMBINED_TEXTURE_IMAGE_UNITS');
  context.textures.bindSampler(unit, sampler === 0 ? null : obtainSampler(context, sampler));
}

export function bindSamplers(context: Context, first: number, count: number, samplers: ArrayLike<number> | null): void {
  requireUnits(context, first, count, 'MAX_COMBINED_TEXTURE_IMAGE_UNITS');
  forEachIndependently(count, (index) => bindSampler(context, first + index, samplers ? samplers[index] >>> 0 : 0));
}
