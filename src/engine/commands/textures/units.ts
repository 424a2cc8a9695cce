import type { Context } from '../../model/context.js';
import { SamplerObject } from '../../model/pixels/sampler.js';
import { fail } from '../../model/rule.js';
import { requireNonNegative } from '../../model/rules/common.js';
import { textureRules } from '../../model/rules/texture.js';

/** The range of a multi-bind. */
export function requireUnits(
  { limits }: Context,
  first: number,
  count: number,
  source: 'MAX_COMBINED_TEXTURE_IMAGE_UNITS' | 'MAX_IMAGE_UNITS',
): void {
  const limit = limits[source];
  requireNonNegative('count', count);
  if (first + count > limit) fail(textureRules.unitsPastLimit, { first, count, limit, source });
}

export function newSampler(context: Context, name: number): SamplerObject {
  return new SamplerObject(context, name);
}

/** §8.2: any use of a name from `genSamplers` gives it its object. */
export function obtainSampler(context: Context, name: number): SamplerObject {
  return context.group.samplers.obtain(context, name, newSampler);
}
