/** ARB_shader_ballot. A sub-group is the four invocations that run together. */
import type { Builder } from '../../../ir/builder.js';
import type { Value } from '../../../ir/ir.js';

const SUB_GROUP_SIZE = 4;

function byLane(b: Builder, value: (lane: number) => number): Value {
  const two = (lane: number): Value => b.shuffleLanes(b.int(value(lane)), b.int(value(lane + 1)), 0, 4, 0, 4);
  return b.shuffleLanes(two(0), two(2), 0, 1, 4, 5);
}

/** Gives every invocation the bits that are set in any of them. */
function gather(b: Builder, bits: Value): Value {
  const pairs = b.or(bits, b.shuffleLanes(bits, bits, 1, 0, 3, 2));
  return b.or(pairs, b.shuffleLanes(pairs, pairs, 2, 3, 0, 1));
}

const MASKS: Record<string, (own: number) => number> = {
  Eq: (own) => own,
  Ge: (own) => (1 << SUB_GROUP_SIZE) - own,
  Gt: (own) => (1 << SUB_GROUP_SIZE) - 2 * own,
  Le: (own) => 2 * own - 1,
  Lt: (own) => own - 1,
};

/** A word of `gl_SubGroupSizeARB` or its kin. */
export function subGroupVariable(b: Builder, name: string, word: number): Value {
  if (name === 'gl_SubGroupSizeARB') return b.int(SUB_GROUP_SIZE);
  if (name === 'gl_SubGroupInvocationARB') return byLane(b, (lane) => lane);
  const mask = MASKS[name.slice('gl_SubGroup'.length, -'MaskARB'.length)];
  return word > 0 ? b.int(0) : byLane(b, (lane) => mask(1 << lane));
}

export function ballotFunction(b: Builder, name: string, [values, index]: Value[][]): Value[] {
  const ownBit = byLane(b, (lane) => 1 << lane);
  const ballot = (vote: Value): Value => gather(b, b.and(b.and(vote, b.executionMask()), ownBit));
  if (name === 'ballot') return [b.pair(ballot(values[0]), b.int(0))];
  const active = ballot(b.bool(true));
  const isSource = b.and(b.executionMask(), b.ieq(ownBit, index ? b.shl(1, index[0]) : b.and(active, b.ineg(active))));
  return values.map((value) => gather(b, b.and(value, isSource)));
}
