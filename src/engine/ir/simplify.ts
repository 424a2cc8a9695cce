/** Rewrite rules that the builder applies as it records. Each keeps the result, short of NaN and the sign of zero. */
import { bitsToFloat, floatToBits } from './bits.js';
import type { Builder } from './builder.js';
import { isConstant, type Value } from './ir.js';
import type { ArithmeticName } from './operations.js';

/** The constant of a commutative operation is always its second argument. */
type Rule = (builder: Builder, a: Value, b: Value, c: Value) => Value | null;

const ONE = 0x3f800000;
const MINUS_ONE = 0xbf800000 | 0;

const is = (value: Value, bits: number): boolean => value.immediate === bits && isConstant(value);
const made = (value: Value, name: ArithmeticName): boolean => value.operation.name === name;
const isPowerOfTwo = (value: Value): boolean =>
  isConstant(value) && value.immediate > 0 && (value.immediate & (value.immediate - 1)) === 0;
const log2 = (value: Value): number => 31 - Math.clz32(value.immediate);
const shiftByNothing: Rule = (_, a, b) => (is(b, 0) ? a : null);

/** Applying a bound a second time changes nothing, which is common where a clamped colour is packed. */
const repeatedBound =
  (name: ArithmeticName): Rule =>
  (_, a, b) =>
    a === b || (made(a, name) && a.args[1] === b) ? a : null;

export const RULES: Partial<Record<ArithmeticName, Rule>> = {
  fadd: (builder, a, b) => {
    if (is(b, 0)) return a;
    return made(b, 'fneg') ? builder.fsub(a, b.args[0]) : made(a, 'fneg') ? builder.fsub(b, a.args[0]) : null;
  },
  fsub: (builder, a, b) => (is(b, 0) ? a : made(b, 'fneg') ? builder.fadd(a, b.args[0]) : null),
  fmul: (builder, a, b) => {
    if (made(a, 'fneg') && isConstant(b)) return builder.fmul(a.args[0], builder.fneg(b));
    // No rule folds the product with -0, so it survives being copied into a kernel.
    if (builder.isPrecise && is(b, 0)) return builder.fneg(builder.fmul(a, builder.float(-0)));
    return is(b, ONE) ? a : is(b, MINUS_ONE) ? builder.fneg(a) : is(b, 0) ? b : null;
  },
  fdiv: (builder, a, b) => {
    if (!isConstant(b) || (b.immediate & 0x7fffff) !== 0) return null;
    const reciprocal = 1 / bitsToFloat(b.immediate);
    const exact = reciprocal !== 0 && Number.isFinite(Math.fround(reciprocal));
    return exact ? builder.fmul(a, builder.constant(floatToBits(reciprocal))) : null;
  },
  fneg: (_, a) => (made(a, 'fneg') ? a.args[0] : null),
  fabs: (builder, a) => (made(a, 'fabs') ? a : made(a, 'fneg') ? builder.fabs(a.args[0]) : null),
  fmin: repeatedBound('fmin'),
  fmax: repeatedBound('fmax'),
  iadd: (builder, a, b) => {
    if (is(b, 0)) return a;
    if (!isConstant(b) || !made(a, 'iadd') || !isConstant(a.args[1])) return null;
    return builder.iadd(a.args[0], a.args[1].immediate + b.immediate);
  },
  isub: (builder, a, b) => (isConstant(b) ? builder.iadd(a, -b.immediate) : null),
  imul: (builder, a, b) => (is(b, 0) ? b : isPowerOfTwo(b) ? builder.shl(a, log2(b)) : null),
  udiv: (builder, a, b) => (isPowerOfTwo(b) ? builder.ushr(a, log2(b)) : null),
  sdiv: (builder, a, b) => {
    if (!isPowerOfTwo(b)) return null;
    return builder.sshr(builder.iadd(a, builder.and(builder.sshr(a, 31), b.immediate - 1)), log2(b));
  },
  and: (builder, a, b) => {
    if (is(b, -1) || a === b) return a;
    if (is(b, 0)) return b;
    return made(b, 'not') ? builder.andNot(a, b.args[0]) : made(a, 'not') ? builder.andNot(b, a.args[0]) : null;
  },
  andNot: (builder, a, b) => (isConstant(b) ? builder.and(a, ~b.immediate) : is(a, 0) ? a : null),
  or: (_, a, b) => (is(b, 0) || a === b ? a : is(b, -1) ? b : null),
  xor: (builder, a, b) => (is(b, 0) ? a : is(b, -1) ? builder.not(a) : null),
  not: (builder, a) => {
    if (made(a, 'not')) return a.args[0];
    if (made(a, 'ine')) return builder.ieq(a.args[0], a.args[1]);
    if (made(a, 'slt')) return builder.sle(a.args[1], a.args[0]);
    return made(a, 'sle') ? builder.slt(a.args[1], a.args[0]) : null;
  },
  shl: shiftByNothing,
  sshr: shiftByNothing,
  ushr: shiftByNothing,
  select: (builder, condition, a, b) => {
    if (a === b || is(condition, -1)) return a;
    if (is(condition, 0)) return b;
    if (made(condition, 'not')) return builder.select(condition.args[0], b, a);
    if (is(b, 0)) return builder.and(condition, a);
    if (is(a, 0)) return builder.andNot(b, condition);
    return is(a, -1) ? builder.or(condition, b) : null;
  },
};
