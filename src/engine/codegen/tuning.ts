/**
 * A kernel is first compiled to be small, since most run only briefly. One that has done much work is compiled again,
 * *tuned*: larger and faster, with the same results.
 */
import { Limit } from '../abi/records.js';
import type { Shader } from '../ir/shader.js';
import { factsOf } from './shader-facts.js';

/** About as long as it takes to compile again. Tests lower it. */
export const tuning = { afterLookups: 1_500_000 };

const LOOKUPS_IN_A_LOOP = 8;

export function quadsWorthTuning(shader: Shader): number {
  const { lookups, hasLoops } = factsOf(shader);
  if (lookups === 0) return Infinity;
  return Math.min(Limit.mostHeat, tuning.afterLookups / (hasLoops ? Math.max(lookups, LOOKUPS_IN_A_LOOP) : lookups));
}
