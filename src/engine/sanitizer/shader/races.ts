/**
 * Finds reads and writes that nothing orders. Beside each word or texel lie the stamps of its last writer and of its first
 * reader. A stamp tells the command, the invocation, and how many barriers that had passed; its lowest bit marks an atomic.
 */
import type { Variable } from '../../ir/builder.js';
import type { Value } from '../../ir/ir.js';
import type { ShaderBuilder } from '../../ir/shader-builder.js';

/** Stamps are this far apart from one invocation to the next. */
export const STAMPS_PER_INVOCATION = 16;
/** A buffer's stamp counts barriers this far. Beyond it, accesses within a group are taken to be ordered. */
const LAST_PHASE = 7;

export interface Clock {
  readonly stamp: Value;
  /** Whether a stamp is that of this command, or for shared memory of this stretch between barriers. */
  isRecent(stamp: Value): Value;
  /** Whether it is another invocation's, which nothing orders with this one. */
  isConcurrent(stamp: Value): Value;
}

export function sharedClock(b: ShaderBuilder, phase: Variable): Clock {
  const stretch = b.iadd(b.get(phase), 1);
  const stamp = b.or(b.shl(stretch, 11), b.shl(b.systemValue('localInvocationIndex'), 1));
  const isRecent = (other: Value): Value => b.ieq(b.ushr(other, 11), stretch);
  return { stamp, isRecent, isConcurrent: (other) => b.and(isRecent(other), b.ult(1, b.xor(other, stamp))) };
}

/** Work groups can order their accesses with atomics, so a shader that has any is checked only within each group. */
export function dispatchClock(
  b: ShaderBuilder,
  phase: Variable,
  first: Value,
  invocation: Value,
  groupSize: number,
  hasAtomics: boolean,
): Clock {
  const own = b.iadd(first, b.imul(invocation, STAMPS_PER_INVOCATION));
  const phaseBits = b.shl(b.umin(b.get(phase), LAST_PHASE), 1);
  const groupStart = b.isub(own, b.imul(b.systemValue('localInvocationIndex'), STAMPS_PER_INVOCATION));
  const isRecent = (other: Value): Value => b.ule(first, other);
  const isConcurrent = (other: Value): Value => {
    const isInGroup = b.ult(b.isub(other, groupStart), groupSize * STAMPS_PER_INVOCATION);
    // An atomic's stamp never matches, as it is usual to peek at what others update atomically.
    const isInPhase = b.and(b.ieq(b.and(other, 15), phaseBits), b.ine(phaseBits, 2 * LAST_PHASE));
    const isAnother = b.and(isRecent(other), b.ule(STAMPS_PER_INVOCATION, b.xor(other, own)));
    return b.and(isAnother, b.select(isInGroup, isInPhase, b.bool(!hasAtomics)));
  };
  return { stamp: b.or(own, phaseBits), isRecent, isConcurrent };
}

/** The invocations of a draw are not told apart. */
export function drawClock(b: ShaderBuilder, first: Value): Clock {
  return { stamp: first, isRecent: (other) => b.ule(first, other), isConcurrent: () => b.bool(false) };
}
