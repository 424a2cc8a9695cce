/**
 * Double arithmetic. A double is kept as two lane values, so that variables, memory and varyings know only words; each
 * operation here gathers four doubles into two vectors, works on those, and splits the result again.
 */
import { doubleToWords, wordsToDouble } from './bits.js';
import type { Builder } from './builder.js';
import { isConstant, type Value } from './ir.js';
import { FLOAT_ARITHMETIC, FLOAT_COMPARISONS, saturate } from './operations.js';

const INSTRUCTIONS: Record<keyof typeof FLOAT_ARITHMETIC | keyof typeof FLOAT_COMPARISONS, string> = {
  fadd: 'f64x2.add',
  fsub: 'f64x2.sub',
  fmul: 'f64x2.mul',
  fdiv: 'f64x2.div',
  fmin: 'f64x2.pmin',
  fmax: 'f64x2.pmax',
  sqrt: 'f64x2.sqrt',
  floor: 'f64x2.floor',
  ceil: 'f64x2.ceil',
  trunc: 'f64x2.trunc',
  roundEven: 'f64x2.nearest',
  feq: 'f64x2.eq',
  fne: 'f64x2.ne',
  flt: 'f64x2.lt',
  fle: 'f64x2.le',
};

export type NumberKind = 'float' | 'int' | 'uint';

const WIDEN = { float: 'f64x2.promote_low_f32x4', int: 'f64x2.convert_low_i32x4_s', uint: 'f64x2.convert_low_i32x4_u' };
const NARROW = {
  float: 'f32x4.demote_f64x2_zero',
  int: 'i32x4.trunc_sat_f64x2_s_zero',
  uint: 'i32x4.trunc_sat_f64x2_u_zero',
};

export function doubleConstant(builder: Builder, value: number): Value {
  const [low, high] = doubleToWords(value);
  return builder.pair(builder.constant(low), builder.constant(high));
}

export function constantDouble(value: Value): number | null {
  const [low, high] = value.args;
  return isConstant(low) && isConstant(high) ? wordsToDouble(low.immediate, high.immediate) : null;
}

function gather(builder: Builder, value: Value): Value[] {
  const [low, high] = value.args;
  return [builder.shuffleLanes(low, high, 0, 4, 1, 5), builder.shuffleLanes(low, high, 2, 6, 3, 7)];
}

function split(builder: Builder, [first, second]: Value[]): Value {
  return builder.pair(builder.shuffleLanes(first, second, 0, 2, 4, 6), builder.shuffleLanes(first, second, 1, 3, 5, 7));
}

function onHalves(builder: Builder, name: keyof typeof INSTRUCTIONS, args: Value[]): Value {
  const halves = args.map((arg) => gather(builder, arg));
  const results = [0, 1].map((half) => builder.simd(INSTRUCTIONS[name], ...halves.map((both) => both[half])));
  return split(builder, results);
}

export function doubleArithmetic(builder: Builder, name: keyof typeof FLOAT_ARITHMETIC, args: Value[]): Value {
  const [a, b = 0] = args.map(constantDouble);
  if (a !== null && b !== null) return doubleConstant(builder, FLOAT_ARITHMETIC[name](a, b));
  return onHalves(builder, name, args);
}

export function doubleComparison(builder: Builder, name: keyof typeof FLOAT_COMPARISONS, args: Value[]): Value {
  const [a, b] = args.map(constantDouble);
  if (a !== null && b !== null) return builder.bool(FLOAT_COMPARISONS[name](a, b));
  return onHalves(builder, name, args).args[0];
}

export function toDouble(builder: Builder, value: Value, from: NumberKind): Value {
  const known = builder.numberOf(value, from);
  if (known !== null) return doubleConstant(builder, known);
  const upper = builder.shuffleLanes(value, value, 2, 3, 2, 3);
  return split(builder, [builder.simd(WIDEN[from], value), builder.simd(WIDEN[from], upper)]);
}

export function fromDouble(builder: Builder, value: Value, to: NumberKind): Value {
  const known = constantDouble(value);
  if (known === null) {
    const [first, second] = gather(builder, value).map((half) => builder.simd(NARROW[to], half));
    return builder.shuffleLanes(first, second, 0, 1, 4, 5);
  }
  if (to === 'float') return builder.float(known);
  return builder.int(to === 'int' ? saturate(known, -0x80000000, 0x7fffffff) : saturate(known, 0, 0xffffffff));
}
