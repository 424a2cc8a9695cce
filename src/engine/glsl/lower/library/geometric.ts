/** §8.5 and §8.6: geometric and matrix functions. */
import type { Builder } from '../../../ir/builder.js';
import type { Value } from '../../../ir/ir.js';
import { dot } from '../operators.js';
import { constantLike, each, type Library } from './implementation.js';

function length(b: Builder, x: Value[]): Value {
  return x.length === 1 ? b.fabs(x[0]) : b.sqrt(dot(b, x, x));
}

function refract(b: Builder, [incident, normal, [eta]]: Value[][]): Value[] {
  const cosine = dot(b, normal, incident);
  const k = b.fsub(1, b.fmul(b.fmul(eta, eta), b.fsub(1, b.fmul(cosine, cosine))));
  const along = b.fadd(b.fmul(eta, cosine), b.sqrt(k));
  const zero = constantLike(b, k, 0);
  return incident.map((value, index) =>
    b.select(b.flt(k, 0), zero, b.fsub(b.fmul(eta, value), b.fmul(along, normal[index]))),
  );
}

const without = (indices: number[], dropped: number): number[] => indices.filter((index) => index !== dropped);

/** The determinant of the chosen columns and rows. The builder shares the smaller ones that recur. */
function minor(b: Builder, matrix: Value[], size: number, [column, ...columns]: number[], rows: number[]): Value {
  if (columns.length === 0) return matrix[column * size + rows[0]];
  const terms = rows.map((row) =>
    b.fmul(matrix[column * size + row], minor(b, matrix, size, columns, without(rows, row))),
  );
  return terms.reduce((sum, term, index) => (index % 2 ? b.fsub(sum, term) : b.fadd(sum, term)));
}

function inverse(b: Builder, matrix: Value[], size: number): Value[] {
  const all = [...Array(size).keys()];
  const scale = b.fdiv(1, minor(b, matrix, size, all, all));
  return all.flatMap((column) =>
    all.map((row) => {
      const cofactor = minor(b, matrix, size, without(all, row), without(all, column));
      return b.fmul(cofactor, (column + row) % 2 ? b.fneg(scale) : scale);
    }),
  );
}

export const GEOMETRIC_FUNCTIONS: Library = {
  length: (b, [x]) => [length(b, x)],
  distance: (b, [x, y]) => [
    length(
      b,
      x.map((value, index) => b.fsub(value, y[index])),
    ),
  ],
  dot: (b, [x, y]) => [dot(b, x, y)],
  cross: (b, [x, y]) =>
    [1, 2, 0].map((first) => b.fsub(b.fmul(x[first], y[(first + 1) % 3]), b.fmul(y[first], x[(first + 1) % 3]))),
  normalize: (b, [x]) => {
    const scale = b.fdiv(1, length(b, x));
    return x.map((value) => b.fmul(value, scale));
  },
  faceforward: (b, [normal, incident, reference]) => {
    const faces = b.flt(dot(b, reference, incident), 0);
    return normal.map((value) => b.select(faces, value, b.fneg(value)));
  },
  reflect: (b, [incident, normal]) => {
    const cosine = dot(b, normal, incident);
    const twice = b.fadd(cosine, cosine);
    return incident.map((value, index) => b.fsub(value, b.fmul(twice, normal[index])));
  },
  refract,

  matrixCompMult: each((b, x, y) => b.fmul(x, y)),
  outerProduct: (b, [column, row]) => row.flatMap((scale) => column.map((value) => b.fmul(value, scale))),
  transpose: (_, [x], { rows, columns }) =>
    x.map((__, index) => x[(index % columns) * rows + Math.floor(index / columns)]),
  determinant: (b, [x], { rows }) => [minor(b, x, rows, [...Array(rows).keys()], [...Array(rows).keys()])],
  inverse: (b, [x], { rows }) => inverse(b, x, rows),
};
