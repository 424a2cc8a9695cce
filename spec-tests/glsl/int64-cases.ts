// What ARB_gpu_shader_int64 computes, in bigint arithmetic, and a shader that computes the same.
import { randomFrom } from '../pixels/support.js';
import { bindNewBuffer, readBuffer, useNewProgram } from '../support/gl.js';

export const INT64 = '#version 450\n#extension GL_ARB_gpu_shader_int64 : require\n';

const signed = (x: bigint) => BigInt.asIntN(64, x);
const bitsOf = (x: number) => new BigUint64Array(Float64Array.of(x).buffer)[0];
const least = (x, y) => (x < y ? x : y);
const most = (x, y) => (x > y ? x : y);
const magnitude = (x) => most(x, -x);

/** To 24 bits, and to even, without a double on the way. */
function nearestFloat(x: bigint): number {
  const unit = 1n << BigInt(Math.max(0, magnitude(x).toString(2).length - 24));
  const [whole, rest] = [magnitude(x) / unit, magnitude(x) % unit];
  const roundsUp = 2n * rest > unit || (2n * rest === unit && whole % 2n === 1n);
  return Number((whole + BigInt(roundsUp)) * unit) * (x < 0n ? -1 : 1);
}

/** `x` and `y` have the type `T`. `undefined` is an undefined result. */
const EITHER_SIGN: Record<string, (x: bigint, y: bigint) => bigint | boolean | undefined> = {
  'x + y': (x, y) => x + y,
  'x - y': (x, y) => x - y,
  'x * y': (x, y) => x * y,
  'x / y': (x, y) => (y === 0n || (y === -1n && x === -(2n ** 63n)) ? undefined : x / y),
  'x % y': (x, y) => (y <= 0n || x < 0n ? undefined : x % y),
  '-x ^ (~y & 255 | x)': (x, y) => -x ^ ((~y & 255n) | x),
  'x << (y & 63)': (x, y) => x << (y & 63n),
  'x >> int(y & 63)': (x, y) => x >> (y & 63n),
  'uint(x) >> (y & 31)': (x, y) => BigInt.asUintN(32, x) >> (y & 31n),
  'x < y': (x, y) => x < y,
  'x >= y': (x, y) => x >= y,
  'x != y': (x, y) => x !== y,
  'lessThanEqual(T2(x), T2(y)).y': (x, y) => x <= y,
  'greaterThan(T2(x), T2(y)).x': (x, y) => x > y,
  'min(T2(x), y).y': least,
  'clamp(x, y >> 1, max(y, y >> 1))': (x, y) => least(most(x, y >> 1n), most(y, y >> 1n)),
  'mix(x, y, bool(x))': (x, y) => (x ? y : x),
  'int(x)': (x) => BigInt.asIntN(32, x),
  'doubleBitsToUint64(double(x))': (x) => bitsOf(Number(x)),
  'doubleBitsToInt64(double(float(x)))': (x) => bitsOf(nearestFloat(x)),
  'T(double(x) * 0.375)': (x) => BigInt(Math.trunc(Number(x) * 0.375)),
  'T(float(x >> 1))': (x) => BigInt(nearestFloat(x >> 1n)),
  'packUint2x32(unpackUint2x32(uint64_t(x)).yx)': (x) => (x << 32n) | BigInt.asUintN(32, x >> 32n),
};

export const CASES = {
  uint64_t: EITHER_SIGN,
  int64_t: {
    ...EITHER_SIGN,
    'abs(x)': magnitude,
    'sign(x)': (x) => least(most(x, -1n), 1n),
    'packInt2x32(unpackInt2x32(doubleBitsToInt64(int64BitsToDouble(x))))': (x) => x,
  },
};

export const typesAs = (type: string) => `#define T ${type}\n#define T2 ${type[0]}64vec2\n`;

/** Pairs of edge values and of random ones of every length, with multiples that make a division exact or just not. */
export function operands(count: number): bigint[][] {
  const random = randomFrom(64);
  const below = (limit) => BigInt(Math.floor(random() * limit));
  const any = () => ((below(2 ** 32) << 32n) | below(2 ** 32)) >> below(64);
  const edges = [0n, 1n, -1n, 2n ** 31n, 2n ** 32n, 2n ** 63n, 2n ** 63n - 1n, 2n ** 60n + 2n ** 36n + 1n];
  const pairs = edges.flatMap((x) => edges.map((y) => [x, y]));
  while (pairs.length < count) {
    const [x, y] = [any(), any() + 1n];
    pairs.push([x, y], [-x, y], [x, -y], [x - (x % y) - below(2), y]);
  }
  return pairs.map((pair) => pair.map((each) => BigInt.asUintN(64, each)));
}

/** Each row has the results for one pair. */
export function compute(gl, type: string, pairs: bigint[][], body: string, columns: number): bigint[][] {
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, bindNewBuffer(gl, gl.ARRAY_BUFFER, BigUint64Array.from(pairs.flat())));
  const results = bindNewBuffer(gl, gl.ARRAY_BUFFER, 8 * columns * pairs.length);
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 1, results);
  useNewProgram(gl, {
    compute: `${INT64}${typesAs(type)} layout(local_size_x = 1) in;
      layout(std430, binding = 0) buffer Pairs { T2 pairs[]; };
      layout(std430, binding = 1) buffer Results { uint64_t results[]; };
      void main() { uint at = gl_WorkGroupID.x * ${columns}; T2 pair = pairs[gl_WorkGroupID.x]; ${body} }`,
  });
  gl.dispatchCompute(pairs.length, 1, 1);
  gl.memoryBarrier(gl.ALL_BARRIER_BITS);
  const words = readBuffer(gl, results, BigUint64Array as never) as unknown as bigint[];
  return pairs.map((_, row) => words.slice(row * columns, (row + 1) * columns));
}

export const storing = (type: string) =>
  Object.keys(CASES[type])
    .map((expression) => `results[at++] = uint64_t(${expression});`)
    .join('\n');

/** What the shader got wrong, in words. */
export function mistakes(gl, type: string, pairs: bigint[][]): string[] {
  const cases = Object.entries<(x, y) => bigint | boolean | undefined>(CASES[type]);
  const rows = compute(gl, type, pairs, `T x = pair.x, y = pair.y; ${storing(type)}`, cases.length);
  return pairs.flatMap((pair, row) => {
    const [x, y] = type === 'int64_t' ? pair.map(signed) : pair;
    return cases.flatMap(([expression, reference], column) => {
      const expected = reference(x, y);
      const isRight = expected === undefined || BigInt.asUintN(64, BigInt(expected)) === rows[row][column];
      return isRight ? [] : `${expression} of ${x} and ${y} is ${rows[row][column]}, not ${expected}`;
    });
  });
}
