// What chapter 8 of GLSL 4.60 says that each function returns, written without the compiler's help.
import fc from 'fast-check';
import { bounded, type Arithmetic, type Real } from './bounds.js';

export interface Call {
  /** Each argument's components; bools are 0 and 1. */
  values: number[][];
  /** Of the first argument. */
  kind: string;
  rows: number;
  resultSize: number;
  math: Arithmetic;
}

export interface Reference {
  /** By parameter, where the function is not defined for every number of moderate size. */
  domains?: (fc.Arbitrary<number> | undefined)[];
  /** The result, then any out parameters. null where the specification leaves a component undefined. */
  expected(call: Call): (Real | null)[];
}

/** Evenly spread, which fc.double is not. */
function between(low: number, high: number): fc.Arbitrary<number> {
  const even = fc.noBias(fc.nat(2 ** 30)).map((step) => low + ((high - low) * step) / 2 ** 30);
  return fc.oneof({ weight: 7, arbitrary: even }, fc.constantFrom(low, high, (low + high) / 2));
}

const magnitudes = (low: number, high: number): fc.Arbitrary<number> =>
  between(low, high).map((exponent) => 2 ** exponent);
const signed = (sizes: fc.Arbitrary<number>): fc.Arbitrary<number> =>
  fc.tuple(sizes, fc.constantFrom(1, -1)).map(([size, sign]) => size * sign);

export const ORDINARY = fc.oneof(
  between(-10, 10),
  signed(magnitudes(-20, 20)),
  fc.integer({ min: -8, max: 8 }).map((half) => half / 2),
);
const POSITIVE = fc.oneof(magnitudes(-120, 120), between(0.25, 4));
const UNIT = fc.oneof(between(-1, 1), signed(magnitudes(-30, 0)));
const SPECIAL = fc.oneof(ORDINARY, fc.constantFrom(NaN, Infinity, -Infinity));
const BIT_COUNT = fc.integer({ min: 0, max: 32 });

type Scalar = (x: number, y: number, z: number, call: Call) => Real | null | (Real | null)[];

/** Component-wise. A function with out parameters gives a list for each component. */
function each(apply: Scalar, ...domains: Reference['domains'] & {}): Reference {
  return {
    domains,
    expected(call) {
      const { values } = call;
      const results = Array.from({ length: Math.max(...values.map(({ length }) => length)) }, (_, index) => {
        const [x, y, z] = values.map((components) => components[index] ?? components[0]);
        return [apply(x, y, z, call)].flat();
      });
      return results[0].flatMap((_, part) => results.map((result) => result[part]));
    },
  };
}

/** The specification sets no accuracy for trigonometry. These are the bounds that docs/glsl.md promises. */
const nearly = (apply: (x: number, y: number) => number, ulps: number, ...domains: fc.Arbitrary<number>[]): Reference =>
  each((x, y, _, { math }) => math.within(apply(x, y), ulps), ...domains);
const wave = (apply: (x: number) => number, x: number): Real => ({ value: apply(x), error: 2 ** -21 });
const ANGLE = fc.oneof(between(-Math.PI, Math.PI), between(-1000, 1000));

function roundEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

const clamp = (x: number, low: number, high: number): number => Math.min(Math.max(x, low), high);
const bitsOf = (x: number): number => new Uint32Array(new Float32Array([x]).buffer)[0];
const floatOf = (bits: number): number => new Float32Array(new Uint32Array([bits]).buffer)[0];
const binary = (x: number): string => (x >>> 0).toString(2).padStart(32, '0');
const asKind = (x: number, kind: string): number => (kind === 'int' ? x | 0 : x >>> 0);
const compares = (test: (x: number, y: number) => boolean): Reference => each((x, y) => Number(test(x, y)));

function wideProduct(x: number, y: number, _: number, { kind }: Call): number[] {
  const product = BigInt(x) * BigInt(y);
  return [product >> 32n, product].map((part) => asKind(Number(BigInt.asUintN(32, part)), kind));
}

function determinant(math: Arithmetic, columns: Real[][]): Real {
  if (columns.length === 1) return columns[0][0];
  return math.sum(columns[0].map((entry, row) => math.multiply(entry, cofactor(math, columns, 0, row))));
}

function cofactor(math: Arithmetic, columns: Real[][], column: number, row: number): Real {
  const rest = columns
    .filter((_, index) => index !== column)
    .map((entries) => entries.filter((_, index) => index !== row));
  return (column + row) % 2 ? math.negate(determinant(math, rest)) : determinant(math, rest);
}

function columnsOf({ values: [matrix], rows }: Call): number[][] {
  return Array.from({ length: matrix.length / rows }, (_, column) => matrix.slice(column * rows, (column + 1) * rows));
}

/** null where the sign of a quantity is within its own error. */
function isNegative(real: Real): boolean | null {
  const { value, error } = bounded(real);
  return Math.abs(value) <= error ? null : value < 0;
}

function halfValue(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent
        ? (1024 + fraction) * 2 ** (exponent - 25)
        : fraction * 2 ** -24;
  return bits & 0x8000 ? -size : size;
}

function halfBits(x: number): number {
  const exponent = Math.max(Math.floor(Math.log2(Math.abs(x))), -14);
  return (
    (x < 0 ? 0x8000 : 0) | Math.min(((exponent + 14) << 10) + roundEven(Math.abs(x) / 2 ** (exponent - 10)), 0x7c00)
  );
}

function pack(width: number, toField: (x: number) => number, domain: fc.Arbitrary<number>): Reference {
  const field = (x: number, index: number): number => (toField(x) & (2 ** width - 1)) * 2 ** (width * index);
  return {
    domains: [domain],
    expected: ({ values: [x] }) => [x.reduce((word, value, index) => word + field(value, index), 0)],
  };
}

function unpack(width: number, fromField: (field: number, math: Arithmetic) => Real): Reference {
  return {
    expected: ({ values: [[word]], math }) =>
      Array.from({ length: 32 / width }, (_, index) => fromField((word >>> (index * width)) % 2 ** width, math)),
  };
}

function normalized(name: string, width: number, isSigned: boolean): Record<string, Reference> {
  const scale = 2 ** (width - Number(isSigned)) - 1;
  const extend = (field: number): number => (isSigned && field > scale ? Math.max(field - 2 ** width, -scale) : field);
  return {
    [`pack${name}`]: pack(
      width,
      (x) => roundEven(Math.fround(clamp(x, isSigned ? -1 : 0, 1) * scale)),
      between(-1.5, 1.5),
    ),
    [`unpack${name}`]: unpack(width, (field, math) => math.divide(extend(field), scale)),
  };
}

const noise: Reference = { expected: ({ resultSize }) => Array(resultSize).fill(0) };

export const REFERENCES: Record<string, Reference | undefined> = {
  radians: each((x, _, __, { math }) => math.multiply(x, math.within(Math.PI / 180, 0.5))),
  degrees: each((x, _, __, { math }) => math.multiply(x, math.within(180 / Math.PI, 0.5))),
  sin: each((x) => wave(Math.sin, x), ANGLE),
  cos: each((x) => wave(Math.cos, x), ANGLE),
  tan: each((x, _, __, { math }) => math.divide(wave(Math.sin, x), wave(Math.cos, x)), ANGLE),
  asin: nearly(Math.asin, 8, UNIT),
  acos: nearly(Math.acos, 8, UNIT),
  atan: each((y, x = 1, _, { math }) => (y === 0 && x <= 0 ? null : math.within(Math.atan2(y, x), 8))),
  sinh: each((x, _, __, { math }) => math.within(Math.sinh(x), 32 + 2 * Math.abs(x)), fc.oneof(UNIT, between(-80, 80))),
  cosh: each((x, _, __, { math }) => math.within(Math.cosh(x), 32 + 2 * Math.abs(x)), fc.oneof(UNIT, between(-80, 80))),
  tanh: nearly(Math.tanh, 32, fc.oneof(UNIT, ORDINARY)),
  asinh: nearly(Math.asinh, 32, fc.oneof(UNIT, signed(POSITIVE))),
  acosh: nearly(
    Math.acosh,
    32,
    POSITIVE.map((x) => x + 1.01),
  ),
  atanh: nearly(
    Math.atanh,
    32,
    UNIT.map((x) => x * 0.999),
  ),
  pow: each(
    (x, y, _, { math }) => math.exponential(math.multiply(y, math.logarithm(x))),
    magnitudes(-10, 10),
    between(-10, 10),
  ),
  exp: each((x, _, __, { math }) => math.exponential(x, Math.exp), fc.oneof(UNIT, between(-80, 80))),
  exp2: each((x, _, __, { math }) => math.exponential(x), fc.oneof(UNIT, between(-126, 127))),
  log: each((x, _, __, { math }) => math.logarithm(x, Math.log), POSITIVE),
  log2: each((x, _, __, { math }) => math.logarithm(x), POSITIVE),
  sqrt: each((x, _, __, { math }) => math.sqrt(x), POSITIVE),
  inversesqrt: nearly((x) => 1 / Math.sqrt(x), 2, POSITIVE),

  abs: each((x, _, __, { kind }) => (kind === 'int' ? Math.abs(x) | 0 : Math.abs(x))),
  sign: each(Math.sign),
  floor: each(Math.floor),
  ceil: each(Math.ceil),
  trunc: each(Math.trunc),
  round: each((x) => (Math.abs(x % 1) === 0.5 ? { value: x, error: 0.5 } : Math.round(x))),
  roundEven: each(roundEven),
  fract: each((x, _, __, { math }) => math.subtract(x, Math.floor(x))),
  mod: each((x, y, _, { math }) => {
    const { value, error } = math.divide(x, y);
    return Math.floor(value - error) === Math.floor(value + error)
      ? math.subtract(x, math.multiply(y, Math.floor(value)))
      : null;
  }),
  modf: each((x) => [x - Math.trunc(x), Math.trunc(x)]),
  min: each((x, y) => Math.min(x, y)),
  max: each((x, y) => Math.max(x, y)),
  min3: each((x, y, z) => Math.min(x, y, z)),
  max3: each((x, y, z) => Math.max(x, y, z)),
  mid3: each((x, y, z) => [x, y, z].sort((left, right) => left - right)[1]),
  clamp: each((x, low, high) => (low > high ? null : clamp(x, low, high))),
  mix: each((x, y, a, { math }) =>
    a === 0 ? x : a === 1 ? y : math.add(math.multiply(x, math.subtract(1, a)), math.multiply(y, a)),
  ),
  step: each((edge, x) => Number(x >= edge)),
  smoothstep: each(
    (low, high, x, { math }) => {
      const ratio = math.divide(math.subtract(x, low), math.subtract(high, low));
      const t = { ...ratio, value: clamp(ratio.value, 0, 1) };
      return math.multiply(math.multiply(t, t), math.subtract(3, math.multiply(2, t)));
    },
    between(-5, -0.1),
    between(0.1, 5),
    between(-6, 6),
  ),
  isnan: each((x) => Number(Number.isNaN(x)), SPECIAL),
  isinf: each((x) => Number(Math.abs(x) === Infinity), SPECIAL),
  floatBitsToInt: each((x) => bitsOf(x) | 0),
  floatBitsToUint: each(bitsOf),
  intBitsToFloat: each(floatOf),
  uintBitsToFloat: each(floatOf),
  fma: each((x, y, z, { math }) => math.add(math.multiply(x, y), z)),
  frexp: each(
    (x) => {
      let exponent = 0;
      while (Math.abs(x) >= 2 ** exponent) exponent++;
      while (x !== 0 && Math.abs(x) < 2 ** (exponent - 1)) exponent--;
      return [x / 2 ** exponent, exponent];
    },
    fc.oneof(ORDINARY, signed(magnitudes(-149, 127))),
  ),
  ldexp: each((x, exponent) => x * 2 ** exponent, ORDINARY, fc.integer({ min: -100, max: 100 })),

  ...normalized('Unorm2x16', 16, false),
  ...normalized('Snorm2x16', 16, true),
  ...normalized('Unorm4x8', 8, false),
  ...normalized('Snorm4x8', 8, true),
  packHalf2x16: pack(16, halfBits, signed(magnitudes(-27, 18))),
  unpackHalf2x16: unpack(16, halfValue),
  packDouble2x32: { expected: ({ values: [words] }) => [...new Float64Array(new Uint32Array(words).buffer)] },
  unpackDouble2x32: { expected: ({ values: [x] }) => [...new Uint32Array(new Float64Array(x).buffer)] },

  length: { expected: ({ values: [x], math }) => [math.sqrt(math.dot(x, x))] },
  distance: {
    expected({ values: [x, y], math }) {
      const difference = x.map((value, index) => math.subtract(value, y[index]));
      return [math.sqrt(math.dot(difference, difference))];
    },
  },
  dot: { expected: ({ values: [x, y], math }) => [math.dot(x, y)] },
  cross: {
    expected: ({ values: [x, y], math }) =>
      [
        [1, 2],
        [2, 0],
        [0, 1],
      ].map(([i, j]) => math.subtract(math.multiply(x[i], y[j]), math.multiply(y[i], x[j]))),
  },
  normalize: {
    expected: ({ values: [x], math }) =>
      x.map((value) => (x.some(Boolean) ? math.divide(value, math.sqrt(math.dot(x, x))) : null)),
  },
  faceforward: {
    expected({ values: [normal, incident, reference], math }) {
      const faces = isNegative(math.dot(reference, incident));
      return normal.map((value) => (faces === null ? null : faces ? value : -value));
    },
  },
  reflect: {
    expected: ({ values: [incident, normal], math }) =>
      incident.map((value, index) =>
        math.subtract(value, math.multiply(math.multiply(2, math.dot(normal, incident)), normal[index])),
      ),
  },
  refract: {
    domains: [between(-1, 1), between(-1, 1), between(0.3, 2)],
    expected({ values: [incident, normal, [eta]], math }) {
      const cosine = math.dot(normal, incident);
      const k = math.subtract(
        1,
        math.multiply(math.multiply(eta, eta), math.subtract(1, math.multiply(cosine, cosine))),
      );
      if (isNegative(k) !== false) return incident.map(() => (isNegative(k) ? 0 : null));
      const along = math.add(math.multiply(eta, cosine), math.sqrt(k));
      return incident.map((value, index) =>
        math.subtract(math.multiply(eta, value), math.multiply(along, normal[index])),
      );
    },
  },

  matrixCompMult: each((x, y, _, { math }) => math.multiply(x, y)),
  outerProduct: {
    expected: ({ values: [column, row], math }) => row.flatMap((y) => column.map((x) => math.multiply(x, y))),
  },
  transpose: {
    expected: (call) => columnsOf(call)[0].flatMap((_, row) => columnsOf(call).map((column) => column[row])),
  },
  determinant: { domains: [between(-4, 4)], expected: (call) => [determinant(call.math, columnsOf(call))] },
  inverse: {
    domains: [between(-4, 4)],
    expected(call) {
      const [columns, { math }] = [columnsOf(call), call];
      const whole = determinant(math, columns);
      const entry = (column: number, row: number): Real =>
        math.multiply(cofactor(math, columns, row, column), math.divide(1, whole));
      return columns.flatMap((entries, column) =>
        entries.map((_, row) => (isNegative(whole) === null ? null : entry(column, row))),
      );
    },
  },

  lessThan: compares((x, y) => x < y),
  lessThanEqual: compares((x, y) => x <= y),
  greaterThan: compares((x, y) => x > y),
  greaterThanEqual: compares((x, y) => x >= y),
  equal: compares((x, y) => x === y),
  notEqual: compares((x, y) => x !== y),
  any: { expected: ({ values: [x] }) => [Number(x.some(Boolean))] },
  all: { expected: ({ values: [x] }) => [Number(x.every(Boolean))] },
  not: each((x) => 1 - x),

  uaddCarry: each((x, y) => [(x + y) >>> 0, Number(x + y >= 2 ** 32)]),
  usubBorrow: each((x, y) => [(x - y) >>> 0, Number(x < y)]),
  umulExtended: each(wideProduct),
  imulExtended: each(wideProduct),
  bitfieldExtract: each(
    (x, offset, count, { kind }) => {
      if (offset + count > 32) return null;
      const field = BigInt(x) >> BigInt(offset);
      return Number(kind === 'int' ? BigInt.asIntN(count, field) : BigInt.asUintN(count, field));
    },
    undefined,
    BIT_COUNT,
    BIT_COUNT,
  ),
  bitfieldInsert: {
    domains: [undefined, undefined, BIT_COUNT, BIT_COUNT],
    expected: ({ values: [base, insert, [offset], [count]], kind }) =>
      base.map((value, index) => {
        const digits =
          binary(value).slice(0, 32 - offset - count) +
          binary(insert[index]).slice(32 - count) +
          binary(value).slice(32 - offset);
        return offset + count > 32 ? null : asKind(parseInt(digits, 2), kind);
      }),
  },
  bitfieldReverse: each((x, _, __, { kind }) => asKind(parseInt([...binary(x)].reverse().join(''), 2), kind)),
  bitCount: each((x) => binary(x).replaceAll('0', '').length),
  findLSB: each((x) => (x === 0 ? -1 : 31 - binary(x).lastIndexOf('1'))),
  findMSB: each((x) => 31 - Math.clz32(x < 0 ? ~x : x)),

  noise1: noise,
  noise2: noise,
  noise3: noise,
  noise4: noise,
};
