/** sRGB transfer functions (OpenGL 4.6 §8.24) from basic arithmetic alone, so that every machine agrees. */

function fifthRoot(value: number): number {
  let root = 1;
  for (let step = 0; step < 24; step++) root = (4 * root + value / (root * root * root * root)) / 5;
  return root;
}

export function srgbToLinear(encoded: number): number {
  if (encoded <= 0.04045) return encoded / 12.92;
  const base = (encoded + 0.055) / 1.055;
  return base * base * fifthRoot(base * base);
}

let decoded: Float64Array | undefined;
let boundaries: Float64Array | undefined;

/** The linear value of each sRGB byte. */
export function srgbByteTable(): Float64Array {
  return (decoded ??= Float64Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255)));
}

/** The sRGB byte nearest to a linear value. */
export function linearToSrgbByte(linear: number): number {
  boundaries ??= Float64Array.from({ length: 256 }, (_, byte) => srgbToLinear((byte - 0.5) / 255));
  let byte = 0;
  for (let step = 128; step > 0; step >>= 1) {
    if (linear >= boundaries[byte + step]) byte += step;
  }
  return byte;
}
