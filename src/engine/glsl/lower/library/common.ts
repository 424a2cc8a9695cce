/** §8.3 and §8.7: common and relational functions. */
import type { Builder } from '../../../ir/builder.js';
import type { Value } from '../../../ir/ir.js';
import type { Base } from '../../types.js';
import { isFloating, scalarOperation } from '../operators.js';
import {
  constantLike,
  each,
  eachPair,
  SIGN_BIT,
  withSignOf,
  type Implementation,
  type Library,
} from './implementation.js';

/** NaN in the value gives the bound, as on hardware. The bound is the second argument, unless the first is a constant. */
function min(b: Builder, x: Value, y: Value, kind: Base): Value {
  if (isFloating(kind)) return isKnown(b, x) ? b.fmin(x, y) : b.fmin(y, x);
  return kind === 'int' ? b.smin(x, y) : b.umin(x, y);
}

function max(b: Builder, x: Value, y: Value, kind: Base): Value {
  if (isFloating(kind)) return isKnown(b, x) ? b.fmax(x, y) : b.fmax(y, x);
  return kind === 'int' ? b.smax(x, y) : b.umax(x, y);
}

function isKnown(b: Builder, value: Value): boolean {
  return !Number.isNaN(b.numberOf(value, 'float') ?? NaN);
}

function sign(b: Builder, x: Value, kind: Base): Value {
  if (kind === 'int') return b.smin(b.smax(x, -1), 1);
  if (kind === 'float') return b.and(withSignOf(b, b.float(1), x), b.fne(x, 0));
  return b.select(b.flt(0, x), b.double(1), b.select(b.flt(x, 0), b.double(-1), b.double(0)));
}

function smoothstep(b: Builder, low: Value, high: Value, x: Value): Value {
  const t = b.fclamp(b.fdiv(b.fsub(x, low), b.fsub(high, low)), 0, 1);
  return b.fmul(b.fmul(t, t), b.fsub(3, b.fadd(t, t)));
}

/** Where the exponent lies in a float, or in a double's high word. */
function formatOf(x: Value): { shift: number; bias: number; high: Value } {
  return x.type === 'double' ? { shift: 20, bias: 1023, high: x.args[1] } : { shift: 23, bias: 127, high: x };
}

function withHighWord(b: Builder, like: Value, high: Value, low?: Value): Value {
  return like.type === 'double' ? b.pair(low ?? like.args[0], high) : high;
}

const TWO_TO_THE_64 = 0x10000000000000000;

function frexp(b: Builder, x: Value): [Value, Value] {
  const { shift, bias, high: original } = formatOf(x);
  const subnormal = b.ieq(b.ushr(b.andNot(original, SIGN_BIT), shift), 0);
  const normal = b.select(subnormal, b.fmul(x, TWO_TO_THE_64), x);
  const { high } = formatOf(normal);
  const exponent = b.isub(b.isub(b.ushr(b.andNot(high, SIGN_BIT), shift), bias - 1), b.and(subnormal, 64));
  const fraction = b.or(b.and(high, SIGN_BIT | ((1 << shift) - 1)), (bias - 1) << shift);
  const zero = b.feq(x, 0);
  return [b.select(zero, x, withHighWord(b, normal, fraction)), b.andNot(exponent, zero)];
}

/** Scales in three steps, since the whole power of two need not be representable. */
function ldexp(b: Builder, x: Value, exponent: Value): Value {
  const { shift, bias } = formatOf(x);
  let rest = exponent;
  let result = x;
  for (let step = 0; step < 3; step++) {
    const part = b.smin(b.smax(rest, 1 - bias), bias);
    result = b.fmul(result, withHighWord(b, x, b.shl(b.iadd(part, bias), shift), b.int(0)));
    rest = b.isub(rest, part);
  }
  return result;
}

function modf(b: Builder, x: Value): [Value, Value] {
  const whole = b.trunc(x);
  return [b.select(b.feq(x, whole), constantLike(b, x, 0), b.fsub(x, whole)), whole];
}

const identity: Implementation = (_, [x]) => x;
const compare = (operator: string): Implementation =>
  each((b, x, y, _, kind) => scalarOperation(b, operator, kind, x, y));
const blend = each((b, x, y, a) => b.fadd(b.fmul(x, b.fsub(1, a)), b.fmul(y, a)));
const noise: Implementation = (b, _, __, result) => new Array<Value>(result.size).fill(b.float(0));

export const COMMON_FUNCTIONS: Library = {
  abs: each((b, x, _, __, kind) => (kind === 'int' ? b.iabs(x) : b.fabs(x))),
  sign: each((b, x, _, __, kind) => sign(b, x, kind)),
  floor: each((b, x) => b.floor(x)),
  ceil: each((b, x) => b.ceil(x)),
  trunc: each((b, x) => b.trunc(x)),
  truncate: each((b, x) => b.trunc(x)),
  round: each((b, x) => b.roundEven(x)),
  roundEven: each((b, x) => b.roundEven(x)),
  fract: each((b, x) => b.fsub(x, b.floor(x))),
  mod: each((b, x, y) => b.fsub(x, b.fmul(y, b.floor(b.fdiv(x, y))))),
  modf: eachPair(modf),
  min: each((b, x, y, _, kind) => min(b, x, y, kind)),
  max: each((b, x, y, _, kind) => max(b, x, y, kind)),
  min3: each((b, x, y, z, kind) => min(b, min(b, x, y, kind), z, kind)),
  max3: each((b, x, y, z, kind) => max(b, max(b, x, y, kind), z, kind)),
  mid3: each((b, x, y, z, kind) => max(b, min(b, x, y, kind), min(b, max(b, x, y, kind), z, kind), kind)),
  clamp: each((b, x, low, high, kind) => min(b, max(b, x, low, kind), high, kind)),
  mix: blend,
  mixByBool: each((b, x, y, a) => b.select(a, y, x)),
  step: each((b, edge, x) => b.select(b.flt(x, edge), constantLike(b, x, 0), constantLike(b, x, 1))),
  smoothstep: each(smoothstep),
  isnan: each((b, x) => b.fne(x, x)),
  isinf: each((b, x) => b.feq(b.fabs(x), Infinity)),
  floatBitsToInt: identity,
  floatBitsToUint: identity,
  intBitsToFloat: identity,
  uintBitsToFloat: identity,
  doubleBitsToInt64: identity,
  doubleBitsToUint64: identity,
  int64BitsToDouble: identity,
  uint64BitsToDouble: identity,
  fma: each((b, x, y, z) => b.fadd(b.fmul(x, y), z)),
  frexp: eachPair(frexp),
  ldexp: each(ldexp),

  lessThan: compare('<'),
  lessThanEqual: compare('<='),
  greaterThan: compare('>'),
  greaterThanEqual: compare('>='),
  equal: compare('=='),
  notEqual: compare('!='),
  any: (b, [x]) => [x.reduce((found, value) => b.or(found, value))],
  all: (b, [x]) => [x.reduce((found, value) => b.and(found, value))],
  not: each((b, x) => b.not(x)),

  // §8.15 defines noise as zero.
  noise1: noise,
  noise2: noise,
  noise3: noise,
  noise4: noise,
};
