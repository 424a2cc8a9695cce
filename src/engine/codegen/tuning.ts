/**
 * A kernel is first compiled to be small, since most run only briefly. One that has done much work is compiled again,
 * *tuned*: larger and faster, with the same results. It runs slowly until V8 has optimised it, so it must stand to gain.
 */
import { Limit } from '../abi/records.js';
import type { Shader } from '../ir/shader.js';
import { suitsFixedPoint } from './sampling/fixed-point.js';
import type { ImageType, TextureKey } from './sampling/key.js';
import { factsOf } from './shader-facts.js';

type Textures = readonly (TextureKey | null)[];

/** About as long as it takes to compile again. Tests lower it. */
export const tuning = { afterLookups: 1_500_000 };

const LOOKUPS_IN_A_LOOP = 8;

/** Whether `interior.ts` can filter it. */
export function hasShortPath(type: ImageType, key: TextureKey): boolean {
  const isLinear = key.minFilter === 'linear' || key.magFilter === 'linear';
  return isLinear && type.dimension !== 'cube' && !key.anisotropic && !suitsFixedPoint(type, key);
}

/** Most of such a shader waits for a result before it: in the arithmetic of a loop, or on the way to a texel. */
export function wantsMoreSets(shader: Shader, textures: Textures): boolean {
  const { lookups, hasLoops, hasLookupsInLoops, size } = factsOf(shader);
  // A loop of filtered lookups has work enough side by side, but one of single texels has not.
  const readsSingly = textures.some((key) => key?.minFilter === 'nearest' && key.magFilter === 'nearest');
  if (shader.stage !== 'fragment' || (hasLookupsInLoops && !readsSingly)) return false;
  return hasLoops ? size < 1000 : lookups > 0 && lookups <= 2 && size < 120;
}

export function quadsWorthTuning(shader: Shader, textures: Textures): number {
  const { lookups, hasLoops } = factsOf(shader);
  const gains =
    wantsMoreSets(shader, textures) || textures.some((key, index) => key && hasShortPath(shader.samplers[index], key));
  if (!gains) return Infinity;
  return Math.min(Limit.mostHeat, tuning.afterLookups / (hasLoops ? Math.max(lookups, LOOKUPS_IN_A_LOOP) : lookups));
}
