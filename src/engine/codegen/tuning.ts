/**
 * A kernel is first compiled to be small, since most run only briefly. One that has done much work is compiled again,
 * *tuned*: larger and faster, with the same results.
 */
import { Limit } from '../abi/records.js';
import type { Shader } from '../ir/shader.js';
import { factsOf, type ShaderFacts } from './shader-facts.js';

/** About as long as it takes to compile again. Tests lower it. */
export const tuning = { afterLookups: 1_500_000 };

const LOOKUPS_IN_A_LOOP = 8;

/** Each turn of such a shader's loops waits for the one before, so it gains most from more sets of lanes. */
export const isMostlyLoops = ({ lookups, hasLoops, size }: ShaderFacts): boolean =>
  lookups === 0 && hasLoops && size < 1000;

export function quadsWorthTuning(shader: Shader): number {
  const facts = factsOf(shader);
  const { lookups, hasLoops } = facts;
  if (lookups === 0 && !(shader.stage === 'fragment' && isMostlyLoops(facts))) return Infinity;
  return Math.min(Limit.mostHeat, tuning.afterLookups / (hasLoops ? Math.max(lookups, LOOKUPS_IN_A_LOOP) : lookups));
}
