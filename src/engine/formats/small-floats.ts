/** The 16-, 11- and 10-bit floats of OpenGL 4.6 §2.3.4 and the shared-exponent format of §8.5.2. */

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

/** Exact for exponents from -126 to 127. */
function powerOfTwo(exponent: number): number {
  floatBits[0] = (exponent + 127) << 23;
  return float[0];
}

/** Decodes an unsigned float that has a 5-bit exponent. */
export function decodeUnsignedFloat(bits: number, mantissaBits: number): number {
  const exponent = bits >>> mantissaBits;
  const mantissa = bits & ((1 << mantissaBits) - 1);
  if (exponent === 0) return mantissa / (16384 << mantissaBits);
  if (exponent === 31) return mantissa === 0 ? Infinity : NaN;
  floatBits[0] = ((exponent + 112) << 23) | (mantissa << (23 - mantissaBits));
  return float[0];
}

/** Rounds a number that is not negative to the nearest small float, ties to even. Too large gives infinity. */
function encodeMagnitude(value: number, mantissaBits: number): number {
  const infinity = 31 << mantissaBits;
  if (value !== value) return infinity | (1 << (mantissaBits - 1));
  if (value < 1 / 16384) {
    // Adding 2^52 makes the double's own rounding drop the fraction.
    return value * (16384 << mantissaBits) + 0x10000000000000 - 0x10000000000000;
  }
  float[0] = value;
  const dropped = 23 - mantissaBits;
  const bits = floatBits[0] - (112 << 23);
  return Math.min((bits + (1 << (dropped - 1)) - 1 + ((bits >>> dropped) & 1)) >>> dropped, infinity);
}

export function encodeUnsignedFloat(value: number, mantissaBits: number): number {
  if (value <= 0) return 0;
  const bits = encodeMagnitude(value, mantissaBits);
  return bits === 31 << mantissaBits && value !== Infinity ? bits - 1 : bits;
}

export function decodeHalf(bits: number): number {
  const magnitude = decodeUnsignedFloat(bits & 0x7fff, 10);
  return bits & 0x8000 ? -magnitude : magnitude;
}

export function encodeHalf(value: number): number {
  const sign = value < 0 || 1 / value < 0 ? 0x8000 : 0;
  return sign | encodeMagnitude(Math.abs(value), 10);
}

/** What a mantissa of 1 is worth in a shared-exponent word. */
export function sharedExponentScale(word: number): number {
  return powerOfTwo((word >>> 27) - 24);
}

const SHARED_EXPONENT_MAXIMUM = 65408;

function clampForSharedExponent(value: number): number {
  return value > 0 ? Math.min(value, SHARED_EXPONENT_MAXIMUM) : 0;
}

export function encodeSharedExponent(red: number, green: number, blue: number): number {
  const r = clampForSharedExponent(red);
  const g = clampForSharedExponent(green);
  const b = clampForSharedExponent(blue);
  const largest = Math.max(r, g, b);
  float[0] = largest;
  let exponent = Math.max(-16, (floatBits[0] >>> 23) - 127) + 16;
  if (Math.floor(largest * powerOfTwo(24 - exponent) + 0.5) === 512) exponent++;
  const scale = powerOfTwo(24 - exponent);
  return ((r * scale + 0.5) | ((g * scale + 0.5) << 9) | ((b * scale + 0.5) << 18) | (exponent << 27)) >>> 0;
}
