/** Every operation of the IR, with what passes need to know of it. */
import { bitsToFloat, floatToBits } from './bits.js';

export interface Operation {
  readonly name: string;
  /**
   * `pure` depends on its arguments alone. `reads` depends on where it stands, and can be dropped when unused.
   * `writes` is always kept.
   */
  readonly effect: 'pure' | 'reads' | 'writes';
  /** Each invocation's result depends on that invocation's arguments alone, in the same way for all. */
  readonly laneWise: boolean;
  readonly commutes: boolean;
  /** The result's bits from the arguments' bits. */
  readonly fold: ((a: number, b: number, c: number) => number) | null;
}

type Fold = (a: number, b: number, c: number) => number;

export function defineOperation(name: string, effect: Operation['effect'], laneWise = false): Operation {
  return { name, effect, laneWise, commutes: false, fold: null };
}

function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? Math.sign(value) * Math.abs(rounded - 1) : rounded;
}

/** Conversion of a float that an integer cannot hold saturates, and NaN becomes 0. */
export function saturate(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most) | 0;
}

/** Float arithmetic on numbers, for both precisions. */
export const FLOAT_ARITHMETIC = {
  fadd: (a: number, b: number): number => a + b,
  fsub: (a: number, b: number): number => a - b,
  fmul: (a: number, b: number): number => a * b,
  fdiv: (a: number, b: number): number => a / b,
  fmin: (a: number, b: number): number => (b < a ? b : a),
  fmax: (a: number, b: number): number => (a < b ? b : a),
  sqrt: Math.sqrt,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  roundEven: roundToEven,
};

export const FLOAT_COMPARISONS = {
  feq: (a: number, b: number): boolean => a === b,
  fne: (a: number, b: number): boolean => a !== b,
  flt: (a: number, b: number): boolean => a < b,
  fle: (a: number, b: number): boolean => a <= b,
};

const onFloats =
  (apply: (a: number, b: number) => number): Fold =>
  (a, b) =>
    floatToBits(apply(bitsToFloat(a), bitsToFloat(b)));
const compareFloats =
  (test: (a: number, b: number) => boolean): Fold =>
  (a, b) =>
    test(bitsToFloat(a), bitsToFloat(b)) ? -1 : 0;

const FOLDS = {
  fadd: onFloats(FLOAT_ARITHMETIC.fadd),
  fsub: onFloats(FLOAT_ARITHMETIC.fsub),
  fmul: onFloats(FLOAT_ARITHMETIC.fmul),
  fdiv: onFloats(FLOAT_ARITHMETIC.fdiv),
  fmin: onFloats(FLOAT_ARITHMETIC.fmin),
  fmax: onFloats(FLOAT_ARITHMETIC.fmax),
  sqrt: onFloats(Math.sqrt),
  floor: onFloats(Math.floor),
  ceil: onFloats(Math.ceil),
  trunc: onFloats(Math.trunc),
  roundEven: onFloats(roundToEven),
  fneg: (a) => a ^ 0x80000000,
  fabs: (a) => a & 0x7fffffff,
  feq: compareFloats(FLOAT_COMPARISONS.feq),
  fne: compareFloats(FLOAT_COMPARISONS.fne),
  flt: compareFloats(FLOAT_COMPARISONS.flt),
  fle: compareFloats(FLOAT_COMPARISONS.fle),
  intToFloat: (a) => floatToBits(a),
  uintToFloat: (a) => floatToBits(a >>> 0),
  floatToInt: (a) => saturate(bitsToFloat(a), -0x80000000, 0x7fffffff),
  floatToUint: (a) => saturate(bitsToFloat(a), 0, 0xffffffff),
  iadd: (a, b) => (a + b) | 0,
  isub: (a, b) => (a - b) | 0,
  imul: (a, b) => Math.imul(a, b),
  iabs: (a) => Math.abs(a) | 0,
  sdiv: (a, b) => saturate(a / b, -0x80000000, 0x7fffffff),
  udiv: (a, b) => saturate((a >>> 0) / (b >>> 0), 0, 0xffffffff),
  smin: (a, b) => Math.min(a, b),
  smax: (a, b) => Math.max(a, b),
  umin: (a, b) => Math.min(a >>> 0, b >>> 0) | 0,
  umax: (a, b) => Math.max(a >>> 0, b >>> 0) | 0,
  and: (a, b) => a & b,
  andNot: (a, b) => a & ~b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  not: (a) => ~a,
  shl: (a, b) => a << b,
  sshr: (a, b) => a >> b,
  ushr: (a, b) => (a >>> b) | 0,
  ieq: (a, b) => (a === b ? -1 : 0),
  ine: (a, b) => (a !== b ? -1 : 0),
  slt: (a, b) => (a < b ? -1 : 0),
  sle: (a, b) => (a <= b ? -1 : 0),
  ult: (a, b) => (a >>> 0 < b >>> 0 ? -1 : 0),
  ule: (a, b) => (a >>> 0 <= b >>> 0 ? -1 : 0),
  select: (condition, a, b) => (condition & a) | (~condition & b),
} satisfies Record<string, Fold>;

const COMMUTATIVE = new Set('fadd fmul feq fne iadd imul smin smax umin umax and or xor ieq ine'.split(' '));

export type ArithmeticName = keyof typeof FOLDS;

export const ARITHMETIC = Object.fromEntries(
  Object.entries<Fold>(FOLDS).map(([name, fold]) => [
    name,
    { name, effect: 'pure', laneWise: true, commutes: COMMUTATIVE.has(name), fold },
  ]),
) as Record<ArithmeticName, Operation>;

export const CORE = {
  constant: defineOperation('constant', 'pure', true),
  /** `data` is its construct. */
  phi: defineOperation('phi', 'reads'),
  /** A double's low and high words. Never part of a body. */
  pair: defineOperation('pair', 'pure', true),
  /** Result `immediate` of an operation that has several. */
  result: defineOperation('result', 'pure'),
  /** The WebAssembly SIMD instruction named by `data`, on whole vectors of four invocations. */
  simd: defineOperation('simd', 'pure'),
  /** Picks 16 bytes, listed in `data`, from two vectors. */
  shuffle: defineOperation('shuffle', 'pure'),
  /** The invocations that are running here. */
  executionMask: defineOperation('executionMask', 'reads'),
  /** Waits for the rest of the work group or patch. */
  barrier: defineOperation('barrier', 'writes'),
};
