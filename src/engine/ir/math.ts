/**
 * Transcendental functions on floats, as polynomials in basic arithmetic, so that they give the same bits on every
 * machine and fold like anything else. The coefficients are minimax fits.
 */
import type { Builder, Operand } from './builder.js';
import type { Value } from './ir.js';

/** Adding this rounds a float below 2²² to an integer, which is then in the sum's low bits. */
export const ROUNDING_BIAS = 12582912;
export const ROUNDING_BIAS_BITS = 0x4b400000;

/** Evaluates by Estrin's scheme, whose short dependency chains suit a wide processor. Lowest power first. */
export function polynomial(b: Builder, x: Value, coefficients: readonly Operand[]): Value {
  if (coefficients.length === 1) return b.fadd(coefficients[0], 0);
  const terms: Operand[] = [];
  for (let index = 0; index < coefficients.length; index += 2) {
    const [low, high] = [coefficients[index], coefficients[index + 1]];
    terms.push(high === undefined ? low : b.fadd(b.fmul(x, high), low));
  }
  return polynomial(b, b.fmul(x, x), terms);
}

/** π in three parts, the first two short enough that their products with a count of half turns are exact. */
const PI_PARTS = [3.140625, 0.0009670257568359375, 6.278329573009626e-7];
/** Noise functions magnify a sine's last bit, so any change here would fail users' snapshots. */
const SINE = [-0.166666595, 0.00833306543, -0.00019809539, 2.60563112e-6];

/** sin(x − halfTurns · π), negated where the lowest bit of `parity` is set. */
function reducedSine(b: Builder, x: Value, halfTurns: Value, parity: Value): Value {
  const reduced = PI_PARTS.reduce((rest, part) => b.fsub(rest, b.fmul(halfTurns, part)), x);
  const square = b.fmul(reduced, reduced);
  const result = b.fadd(reduced, b.fmul(b.fmul(reduced, square), polynomial(b, square, SINE)));
  // The bounds hold even where a huge argument defeats the reduction.
  return b.xor(b.fclamp(result, -1, 1), b.shl(parity, 31));
}

export function sin(b: Builder, x: Value): Value {
  const biased = b.fadd(b.fmul(x, 1 / Math.PI), ROUNDING_BIAS);
  return reducedSine(b, x, b.fsub(biased, ROUNDING_BIAS), biased);
}

export function cos(b: Builder, x: Value): Value {
  const biased = b.fadd(b.fadd(b.fmul(x, 1 / Math.PI), 0.5), ROUNDING_BIAS);
  const result = reducedSine(b, x, b.fsub(b.fsub(biased, ROUNDING_BIAS), 0.5), biased);
  // The polynomial falls one bit short of 1, which would make int(cos(0.0)) zero.
  return b.select(b.feq(x, 0), b.float(1), result);
}

const EXP2 = [0.693151312, 0.24016445, 0.0557999132, 0.00901703022, 0.00186713011];

/** Exact at integers. Results below 2⁻¹²⁶ are zero. */
export function exp2(b: Builder, x: Value): Value {
  const bounded = b.fclamp(x, -127, 128);
  const whole = b.floor(bounded);
  const scale = b.shl(b.fadd(whole, ROUNDING_BIAS + 127), 23);
  const fraction = b.fsub(bounded, whole);
  return b.fmul(b.fadd(b.fmul(fraction, polynomial(b, fraction, EXP2)), 1), scale);
}

const LOG2 = [2.88539043, 0.961587826, 0.595798113];
const SQRT_HALF_BITS = 0x3f3504f3;

/** `log2` of a positive normal float. The sign is ignored, and zero gives −127. */
function log2OfMagnitude(b: Builder, x: Value): Value {
  const shifted = b.isub(b.fabs(x), SQRT_HALF_BITS);
  const mantissa = b.iadd(b.and(shifted, 0x7fffff), SQRT_HALF_BITS);
  const ratio = b.fdiv(b.fsub(mantissa, 1), b.fadd(mantissa, 1));
  return b.fadd(b.intToFloat(b.sshr(shifted, 23)), b.fmul(ratio, polynomial(b, b.fmul(ratio, ratio), LOG2)));
}

/** Exact at powers of two. Zero gives −∞, ∞ gives ∞, and a negative number NaN. */
export function log2(b: Builder, x: Value): Value {
  const finite = b.select(b.feq(x, 0), b.float(-Infinity), log2OfMagnitude(b, x));
  return b.or(b.select(b.flt(x, Infinity), finite, x), b.flt(x, 0));
}

/** GLSL leaves a negative base undefined; this takes its magnitude. Zero to a positive power is zero. */
export function pow(b: Builder, x: Value, y: Value): Value {
  const vanishes = b.and(b.feq(x, 0), b.fne(y, 0));
  return b.andNot(exp2(b, b.fmul(log2OfMagnitude(b, x), y)), vanishes);
}
