/** §5.9: the operators. */
import type { Builder } from '../../../ir/builder.js';
import type { Value } from '../../../ir/ir.js';
import type { Base } from '../../types.js';
import { multiplyWide } from '../library/integer.js';
import { fromDouble, toDouble } from './conversions.js';

export function constant(b: Builder, value: number | bigint): Value {
  const word = (shift: bigint): Value => b.int(Number(BigInt.asIntN(32, BigInt(value) >> shift)));
  return b.pair(word(0n), word(32n));
}

/** A comparison that holds is -1, which serves as the carry or the borrow. */
function add(b: Builder, { args: x }: Value, { args: y }: Value): Value {
  const low = b.iadd(x[0], y[0]);
  return b.pair(low, b.isub(b.iadd(x[1], y[1]), b.ult(low, x[0])));
}

function subtract(b: Builder, { args: x }: Value, { args: y }: Value): Value {
  return b.pair(b.isub(x[0], y[0]), b.iadd(b.isub(x[1], y[1]), b.ult(x[0], y[0])));
}

function multiply(b: Builder, { args: x }: Value, { args: y }: Value): Value {
  const [high, low] = multiplyWide(b, x[0], y[0]);
  return b.pair(low, b.iadd(high, b.iadd(b.imul(x[0], y[1]), b.imul(x[1], y[0]))));
}

function less(b: Builder, { args: x }: Value, { args: y }: Value, signed: boolean): Value {
  return b.select(b.ieq(x[1], y[1]), b.ult(x[0], y[0]), signed ? b.slt(x[1], y[1]) : b.ult(x[1], y[1]));
}

function equal(b: Builder, { args: x }: Value, { args: y }: Value): Value {
  return b.and(b.ieq(x[0], y[0]), b.ieq(x[1], y[1]));
}

function bitwise(b: Builder, name: 'and' | 'or' | 'xor', { args: x }: Value, { args: y }: Value): Value {
  return b.pair(b[name](x[0], y[0]), b[name](x[1], y[1]));
}

const isNegative = (b: Builder, x: Value): Value => b.sshr(x.args[1], 31);

function negateIf(b: Builder, condition: Value, x: Value): Value {
  const mask = b.pair(condition, condition);
  return subtract(b, bitwise(b, 'xor', x, mask), mask);
}

export const absolute = (b: Builder, x: Value): Value => negateIf(b, isNegative(b, x), x);

/** Further below 1 than the four roundings of an estimate can make up for. */
const UNDERESTIMATE = 1 - 1 / 0x4000000000000;

/**
 * A quotient of doubles has 49 bits right. A second one, of what that leaves, is short by at most 1.
 * Division by zero saturates, and 0 / 0 is 0.
 */
function divideUnsigned(b: Builder, x: Value, y: Value): Value {
  const divisor = toDouble(b, y, false);
  const estimate = (dividend: Value): Value =>
    fromDouble(b, b.fmul(b.fdiv(toDouble(b, dividend, false), divisor), UNDERESTIMATE), false);
  const left = (quotient: Value): Value => subtract(b, x, multiply(b, quotient, y));
  const first = estimate(x);
  const second = add(b, first, estimate(left(first)));
  const quotient = b.select(less(b, left(second), y, false), second, add(b, second, constant(b, 1)));
  return b.select(equal(b, y, constant(b, 0)), first, quotient);
}

function divide(b: Builder, x: Value, y: Value, signed: boolean): Value {
  if (!signed) return divideUnsigned(b, x, y);
  const magnitude = divideUnsigned(b, absolute(b, x), absolute(b, y));
  const negates = b.xor(isNegative(b, x), isNegative(b, y));
  const limit = b.pair(b.not(negates), b.xor(negates, 0x7fffffff));
  return b.select(isNegative(b, magnitude), limit, negateIf(b, negates, magnitude));
}

/** Shifts use the low six bits of the count. What crosses between the words goes in two steps, as 32 is no shift. */
function shiftLeft(b: Builder, { args: [low, high] }: Value, count: Value): Value {
  const crossing = b.ushr(b.ushr(low, 1), b.not(count));
  const near = b.pair(b.shl(low, count), b.or(b.shl(high, count), crossing));
  return b.select(b.ieq(b.and(count, 32), 0), near, b.pair(b.int(0), near.args[0]));
}

function shiftRight(b: Builder, x: Value, count: Value, signed: boolean): Value {
  const [low, high] = x.args;
  const crossing = b.shl(b.shl(high, 1), b.not(count));
  const near = b.pair(b.or(b.ushr(low, count), crossing), signed ? b.sshr(high, count) : b.ushr(high, count));
  return b.select(b.ieq(b.and(count, 32), 0), near, b.pair(near.args[1], signed ? isNegative(b, x) : b.int(0)));
}

/** The count of a shift is one word. */
// prettier-ignore
export function operation(b: Builder, operator: string, kind: Base, x: Value, y: Value): Value {
  const signed = kind === 'int64_t';
  switch (operator) {
    case '+': return add(b, x, y);
    case '-': return subtract(b, x, y);
    case '*': return multiply(b, x, y);
    case '/': return divide(b, x, y, signed);
    case '%': return subtract(b, x, multiply(b, divide(b, x, y, signed), y));
    case '<': return less(b, x, y, signed);
    case '>': return less(b, y, x, signed);
    case '<=': return b.not(less(b, y, x, signed));
    case '>=': return b.not(less(b, x, y, signed));
    case '==': return equal(b, x, y);
    case '!=': return b.not(equal(b, x, y));
    case '<<': return shiftLeft(b, x, y);
    case '>>': return shiftRight(b, x, y, signed);
    default: return bitwise(b, operator === '&' ? 'and' : operator === '|' ? 'or' : 'xor', x, y);
  }
}

export function unaryOperation(b: Builder, operator: string, x: Value): Value {
  return operator === '-' ? subtract(b, constant(b, 0), x) : bitwise(b, 'xor', x, constant(b, -1));
}
