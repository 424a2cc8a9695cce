// Comparing two pictures. `glassbox exec` uses it too, and so it imports nothing of the engine.

/** RGBA bytes, top row first. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

export interface ImageOptions {
  /** How far a channel may be off, from 0 to 255, before its pixel counts as different. Default: 0. */
  tolerance?: number;
  /** How many pixels may be different. Default: 0. */
  maxDifferentPixels?: number;
  /** The same as a share of all pixels, from 0 to 1. The larger allowance applies. */
  maxDifferentRatio?: number;
}

interface Difference {
  readonly pixels: number;
  readonly largest: number;
  /** The expected picture, faded, with the pixels that differ in red. */
  readonly picture: Pixels;
}

/** Both have one size. A pixel differs if any of its channels is further off than `tolerance`. */
function compare(actual: Pixels, expected: Pixels, tolerance: number): Difference {
  const picture = {
    width: actual.width,
    height: actual.height,
    data: new Uint8Array(actual.width * actual.height * 4),
  };
  let pixels = 0;
  let largest = 0;
  for (let at = 0; at < picture.data.length; at += 4) {
    let distance = 0;
    for (let channel = at; channel < at + 4; channel++)
      distance = Math.max(distance, Math.abs(actual.data[channel] - expected.data[channel]));
    largest = Math.max(largest, distance);
    const differs = distance > tolerance;
    const faded = 191 + (expected.data[at] + expected.data[at + 1] + expected.data[at + 2]) / 12;
    picture.data[at] = differs ? 255 : faded;
    picture.data[at + 1] = picture.data[at + 2] = differs ? 0 : faded;
    picture.data[at + 3] = 255;
    if (differs) pixels++;
  }
  return { pixels, largest, picture };
}

export function findMismatch(
  actual: Pixels,
  expected: Pixels,
  options: ImageOptions,
): { text: string; diff?: Pixels } | null {
  const [size, wanted] = [actual, expected].map(({ width, height }) => `${width}×${height}`);
  if (size !== wanted) return { text: `The image is ${size}, but ${wanted} was expected.` };
  const { tolerance = 0, maxDifferentPixels = 0, maxDifferentRatio = 0 } = options;
  const total = actual.width * actual.height;
  const allowed = Math.floor(Math.max(maxDifferentPixels, maxDifferentRatio * total));
  const { pixels, largest, picture } = compare(actual, expected, tolerance);
  if (pixels <= allowed) return null;
  const text = `${pixels} of ${total} pixels differ by more than ${tolerance}, where ${allowed} may. The largest difference is ${largest} of 255.`;
  return { text, diff: picture };
}

export function evidencePaths(path: string): { actual: string; diff: string } {
  const stem = path.replace(/\.png$/i, '');
  return { actual: `${stem}.actual.png`, diff: `${stem}.diff.png` };
}
