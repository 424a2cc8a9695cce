const floats = new Float32Array(1);
const floatWords = new Int32Array(floats.buffer);
const doubles = new Float64Array(1);
const doubleWords = new Int32Array(doubles.buffer);

const QUIET_NAN = 0x7fc00000;

/** Rounds to single precision. Every NaN gets the same bits, whatever the machine. */
export function floatToBits(value: number): number {
  if (value !== value) return QUIET_NAN;
  floats[0] = value;
  return floatWords[0];
}

export function bitsToFloat(bits: number): number {
  floatWords[0] = bits;
  return floats[0];
}

export function doubleToWords(value: number): [low: number, high: number] {
  if (value !== value) return [0, 0x7ff80000];
  doubles[0] = value;
  return [doubleWords[0], doubleWords[1]];
}

export function wordsToDouble(low: number, high: number): number {
  doubleWords[0] = low;
  doubleWords[1] = high;
  return doubles[0];
}
