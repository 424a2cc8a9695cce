/** §8.1 and §8.2, built on the sine, cosine, exponential and logarithm of ir/math.ts. */
import type { Builder } from '../../../ir/builder.js';
import type { Value } from '../../../ir/ir.js';
import { cos, exp2, log2, polynomial, pow, sin } from '../../../ir/math.js';
import { each, type Library, SIGN_BIT, withSignOf } from './implementation.js';

const exp = (b: Builder, x: Value): Value => exp2(b, b.fmul(x, Math.LOG2E));
const log = (b: Builder, x: Value): Value => b.fmul(log2(b, x), Math.LN2);

/** x + x³ · (c₀ + c₁x² + ...), which keeps its relative accuracy near zero. */
function oddSeries(b: Builder, x: Value, coefficients: number[]): Value {
  const square = b.fmul(x, x);
  return b.fadd(x, b.fmul(b.fmul(x, square), polynomial(b, square, coefficients)));
}

/** A minimax fit of the arc tangent from 0 to 1. */
const ARC_TANGENT = [-0.333323916, 0.199742137, -0.140413252, 0.0996846556, -0.0602030187, 0.024733982, -0.004822511];

/** The angle of a point in the first quadrant. */
function firstQuadrantAngle(b: Builder, y: Value, x: Value): Value {
  const larger = b.fmax(x, y);
  const angle = oddSeries(b, b.and(b.fdiv(b.fmin(x, y), larger), b.fne(larger, 0)), ARC_TANGENT);
  return b.select(b.flt(x, y), b.fsub(Math.PI / 2, angle), angle);
}

function atan2(b: Builder, y: Value, x: Value): Value {
  const angle = firstQuadrantAngle(b, b.fabs(y), b.fabs(x));
  return withSignOf(b, b.select(b.flt(x, 0), b.fsub(Math.PI, angle), angle), y);
}

/** √(1 − x²), and 0 where rounding has carried x just past ±1. */
function complement(b: Builder, x: Value): Value {
  return b.sqrt(b.fmax(0, b.fmul(b.fsub(1, x), b.fadd(1, x))));
}

/** An odd function: its Taylor series where the closed form would cancel, and that form elsewhere. */
function odd(b: Builder, x: Value, series: number[], closedForm: (magnitude: Value) => Value): Value {
  const magnitude = b.andNot(x, SIGN_BIT);
  return withSignOf(b, b.select(b.flt(magnitude, 0.25), oddSeries(b, magnitude, series), closedForm(magnitude)), x);
}

/** eˣ / 2 and e⁻ˣ / 2, halved in the exponent so that they overflow no sooner than the result. */
function halfExponentials(b: Builder, x: Value): [Value, Value] {
  const rising = exp2(b, b.fsub(b.fmul(b.fabs(x), Math.LOG2E), 1));
  return [rising, b.fdiv(0.25, rising)];
}

/** log(x + √(x² + addend)), without squaring a huge x. */
function inverseHyperbolic(b: Builder, x: Value, addend: number): Value {
  const huge = b.flt(1e9, x);
  const inner = b.select(huge, x, b.fadd(x, b.sqrt(b.fadd(b.fmul(x, x), addend))));
  return b.fadd(log(b, inner), b.and(huge, b.float(Math.LN2)));
}

const LARGEST_MULTIPLIED_POWER = 16;

function integerPower(b: Builder, x: Value, exponent: number): Value {
  if (exponent <= 1) return exponent === 1 ? x : b.float(1);
  const half = integerPower(b, x, exponent >> 1);
  return exponent % 2 ? b.fmul(b.fmul(half, half), x) : b.fmul(half, half);
}

function power(b: Builder, x: Value, y: Value): Value {
  const exponent = b.numberOf(y, 'float') ?? NaN;
  if (Number.isInteger(exponent) && exponent >= 0 && exponent <= LARGEST_MULTIPLIED_POWER)
    return integerPower(b, x, exponent);
  if (exponent === 0.5) return b.sqrt(b.fabs(x));
  return b.numberOf(x, 'float') === 2 ? exp2(b, y) : pow(b, x, y);
}

const atanOfOne = each((b, x) => atan2(b, x, b.float(1)));
const atanOfTwo = each(atan2);

export const TRANSCENDENTAL_FUNCTIONS: Library = {
  radians: each((b, x) => b.fmul(x, Math.PI / 180)),
  degrees: each((b, x) => b.fmul(x, 180 / Math.PI)),
  sin: each(sin),
  cos: each(cos),
  tan: each((b, x) => b.fdiv(sin(b, x), cos(b, x))),
  asin: each((b, x) => withSignOf(b, firstQuadrantAngle(b, b.fabs(x), complement(b, x)), x)),
  acos: each((b, x) => atan2(b, complement(b, x), x)),
  atan: (b, values, type, result) => (values.length === 1 ? atanOfOne : atanOfTwo)(b, values, type, result),
  sinh: each((b, x) => odd(b, x, [1 / 6, 1 / 120, 1 / 5040], (size) => b.fsub(...halfExponentials(b, size)))),
  cosh: each((b, x) => b.fadd(...halfExponentials(b, x))),
  tanh: each((b, x) =>
    odd(b, x, [-1 / 3, 2 / 15, -17 / 315, 62 / 2835], (size) =>
      b.fsub(1, b.fdiv(2, b.fadd(exp2(b, b.fmul(size, 2 * Math.LOG2E)), 1))),
    ),
  ),
  asinh: each((b, x) => odd(b, x, [-1 / 6, 3 / 40, -15 / 336, 105 / 3456], (size) => inverseHyperbolic(b, size, 1))),
  acosh: each((b, x) => inverseHyperbolic(b, x, -1)),
  atanh: each((b, x) =>
    odd(b, x, [1 / 3, 1 / 5, 1 / 7, 1 / 9, 1 / 11], (size) =>
      b.fmul(log(b, b.fdiv(b.fadd(1, size), b.fsub(1, size))), 0.5),
    ),
  ),
  pow: each(power),
  exp: each(exp),
  log: each(log),
  exp2: each(exp2),
  log2: each(log2),
  sqrt: each((b, x) => b.sqrt(x)),
  inversesqrt: each((b, x) => b.fdiv(1, b.sqrt(x))),
};
