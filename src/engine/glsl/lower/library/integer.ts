/** §8.8: integer functions. */
import type { Builder } from '../../../ir/builder.js';
import type { Value } from '../../../ir/ir.js';
import { each, eachPair, type Library } from './implementation.js';

/** The high and low words of an unsigned product, from products of 16-bit halves. */
export function multiplyWide(b: Builder, x: Value, y: Value): [Value, Value] {
  const [xLow, xHigh, yLow, yHigh] = [b.and(x, 0xffff), b.ushr(x, 16), b.and(y, 0xffff), b.ushr(y, 16)];
  const first = b.iadd(b.imul(xHigh, yLow), b.ushr(b.imul(xLow, yLow), 16));
  const second = b.iadd(b.imul(xLow, yHigh), b.and(first, 0xffff));
  return [b.iadd(b.imul(xHigh, yHigh), b.iadd(b.ushr(first, 16), b.ushr(second, 16))), b.imul(x, y)];
}

function multiplyWideSigned(b: Builder, x: Value, y: Value): [Value, Value] {
  const [high, low] = multiplyWide(b, x, y);
  return [b.isub(high, b.iadd(b.and(b.sshr(x, 31), y), b.and(b.sshr(y, 31), x))), low];
}

/** The lowest `count` bits, for a count from 0 to 32. */
function lowBits(b: Builder, count: Value): Value {
  return b.and(b.ushr(-1, b.isub(32, count)), b.ine(count, 0));
}

function extract(b: Builder, x: Value, offset: Value, count: Value, kind: string): Value {
  if (kind === 'uint') return b.and(b.ushr(x, offset), lowBits(b, count));
  const spare = b.isub(32, count);
  return b.and(b.sshr(b.shl(x, b.isub(spare, offset)), spare), b.ine(count, 0));
}

const ALTERNATING_MASKS = [0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff];

function reverse(b: Builder, x: Value): Value {
  return ALTERNATING_MASKS.reduce(
    (value, mask, level) => b.or(b.and(b.ushr(value, 1 << level), mask), b.shl(b.and(value, mask), 1 << level)),
    x,
  );
}

function countBits(b: Builder, x: Value): Value {
  const bytes = ALTERNATING_MASKS.slice(0, 3).reduce(
    (value, mask, level) => b.iadd(b.and(value, mask), b.and(b.ushr(value, 1 << level), mask)),
    x,
  );
  return b.ushr(b.imul(bytes, 0x01010101), 24);
}

/** Reads the exponent of the value as a float. Clearing the bit below each set bit keeps that from rounding up. */
function highestBit(b: Builder, x: Value): Value {
  const exponent = b.isub(b.ushr(b.uintToFloat(b.andNot(x, b.ushr(x, 1))), 23), 127);
  return b.smax(exponent, -1);
}

export const INTEGER_FUNCTIONS: Library = {
  uaddCarry: eachPair((b, x, y) => [b.iadd(x, y), b.and(b.ult(b.iadd(x, y), x), 1)]),
  usubBorrow: eachPair((b, x, y) => [b.isub(x, y), b.and(b.ult(x, y), 1)]),
  umulExtended: eachPair(multiplyWide),
  imulExtended: eachPair(multiplyWideSigned),
  bitfieldExtract: each(extract),
  bitfieldInsert: (b, [base, insert, [offset], [count]]) => {
    const mask = b.shl(lowBits(b, count), offset);
    return base.map((value, index) => b.or(b.andNot(value, mask), b.and(b.shl(insert[index], offset), mask)));
  },
  bitfieldReverse: each(reverse),
  bitCount: each(countBits),
  findLSB: each((b, x) => highestBit(b, b.and(x, b.ineg(x)))),
  findMSB: each((b, x, _, __, kind) => highestBit(b, kind === 'int' ? b.xor(x, b.sshr(x, 31)) : x)),
};
