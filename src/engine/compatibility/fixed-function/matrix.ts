// 4×4 matrices in column-major order. They are never changed in place.
export type Matrix = readonly number[];
export type Vector = readonly number[];

export const IDENTITY: Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** The result is rounded to single precision, as a query of it would be. */
export function multiply(a: Matrix, b: Matrix): Matrix {
  const product: number[] = [];
  for (let column = 0; column < 16; column += 4) {
    for (let row = 0; row < 4; row++) {
      const sum =
        a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2] + a[row + 12] * b[column + 3];
      product.push(Math.fround(sum));
    }
  }
  return product;
}

export function transform(m: Matrix, [x, y, z, w = 0]: Vector): number[] {
  return [0, 1, 2, 3].map((row) => m[row] * x + m[row + 4] * y + m[row + 8] * z + m[row + 12] * w);
}

export const transpose = (m: Matrix): Matrix => m.map((_, index) => m[(index % 4) * 4 + (index >> 2)]);

const inverses = new WeakMap<Matrix, Matrix>();

/** By Gauss-Jordan elimination. A singular matrix, whose inverse GL leaves open, gives the identity. */
function invert(m: Matrix): Matrix {
  const rows = [0, 4, 8, 12].map((start) => [...m.slice(start, start + 4), ...IDENTITY.slice(start, start + 4)]);
  for (let step = 0; step < 4; step++) {
    let best = step;
    for (let row = step + 1; row < 4; row++) if (Math.abs(rows[row][step]) > Math.abs(rows[best][step])) best = row;
    [rows[step], rows[best]] = [rows[best], rows[step]];
    const pivotRow = rows[step];
    const pivot = pivotRow[step];
    if (!pivot) return IDENTITY;
    for (let column = 0; column < 8; column++) pivotRow[column] /= pivot;
    for (const row of rows) {
      const factor = row === pivotRow ? 0 : row[step];
      for (let column = 0; factor !== 0 && column < 8; column++) row[column] -= factor * pivotRow[column];
    }
  }
  return IDENTITY.map((_, index) => rows[index >> 2][4 + (index & 3)]);
}

export function inverse(m: Matrix): Matrix {
  if (!inverses.has(m)) inverses.set(m, invert(m));
  return inverses.get(m)!;
}

/** The same plane, in the space that `m` leads to. */
export const transformPlane = (m: Matrix, plane: Vector): number[] => transform(transpose(inverse(m)), plane);

export function normalize([x, y, z]: Vector): number[] {
  const length = Math.hypot(x, y, z) || 1;
  return [x / length, y / length, z / length];
}

export function rotation(degrees: number, axis: Vector): Matrix {
  if (axis.every((part) => part === 0)) return IDENTITY;
  const [x, y, z] = normalize(axis);
  const [s, c] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  const k = 1 - c;
  // prettier-ignore
  return [
    x * x * k + c, y * x * k + z * s, z * x * k - y * s, 0,
    x * y * k - z * s, y * y * k + c, z * y * k + x * s, 0,
    x * z * k + y * s, y * z * k - x * s, z * z * k + c, 0,
    0, 0, 0, 1,
  ];
}

/** Scales, then translates. */
export function affine([sx, sy, sz]: Vector, [x, y, z]: Vector): Matrix {
  return [sx, 0, 0, 0, 0, sy, 0, 0, 0, 0, sz, 0, x, y, z, 1];
}
