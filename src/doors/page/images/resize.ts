// The cropping, flipping and scaling of `createImageBitmap`, with the filters that Chromium chooses.
import { blankBitmap, type Bitmap } from '../../webgl/images/bitmap.js';

/** The source pixels that make up the pixel whose center lies at `center`: the first of them, and their weights. */
type Filter = (center: number) => [first: number, weights: number[]];

const nearest: Filter = (center) => [Math.ceil(center) - 1, [1]];

const linear: Filter = (center) => {
  const first = Math.floor(center - 0.5);
  return [first, [first + 1.5 - center, center - 0.5 - first]];
};

/** Mitchell and Netravali's family of cubics. */
function cubic(b: number, c: number): Filter {
  const near = (x: number): number => ((12 - 9 * b - 6 * c) * x + 12 * b + 6 * c - 18) * x * x + 6 - 2 * b;
  const far = (x: number): number => (((-b - 6 * c) * x + 6 * b + 30 * c) * x - 12 * b - 48 * c) * x + 8 * b + 24 * c;
  return (center) => {
    const [first, [toNext, toLast]] = linear(center);
    return [first - 1, [far(1 + toLast), near(toLast), near(toNext), far(1 + toNext)].map((weight) => weight / 6)];
  };
}

function tapsOf(filter: Filter, from: number, to: number): { index: number; weight: number }[][] {
  return Array.from({ length: to }, (_, place) => {
    const [first, weights] = filter(((place + 0.5) * from) / to);
    return weights.map((weight, step) => ({ index: Math.max(0, Math.min(first + step, from - 1)), weight }));
  });
}

function scale(source: Bitmap, width: number, height: number, across: Filter, down = across): Bitmap {
  const columns = tapsOf(across, source.width, width);
  const data = new Uint8ClampedArray(width * height * 4);
  const line = new Float32Array(source.width * 4);
  tapsOf(down, source.height, height).forEach((rows, y) => {
    line.fill(0);
    for (const { index, weight } of rows)
      for (let at = 0; at < line.length; at++) line[at] += weight * source.data[index * line.length + at];
    for (let at = 0; at < width * 4; at++) {
      let sum = 0;
      for (const { index, weight } of columns[at >> 2]) sum += weight * line[index * 4 + (at & 3)];
      data[y * width * 4 + at] = sum;
    }
  });
  // A cubic overshoots, and a premultiplied color may not pass its alpha.
  if (source.premultiplied) for (let at = 0; at < data.length; at++) data[at] = Math.min(data[at], data[at | 3]);
  return { ...source, width, height, data: new Uint8Array(data.buffer) };
}

/** The next mipmap level. Along an odd side each pixel takes in three. */
function halve(source: Bitmap): Bitmap {
  const [width, height] = [source.width, source.height].map((side) => Math.max(1, side >> 1));
  const filterFor = (from: number, to: number): Filter => {
    return (center) => [2 * Math.floor((center * to) / from), from % 2 ? [0.25, 0.5, 0.25] : [0.5, 0.5]];
  };
  return scale(source, width, height, filterFor(source.width, width), filterFor(source.height, height));
}

function scaleFromMipmaps(source: Bitmap, width: number, height: number): Bitmap {
  let level = source;
  let shrinking = Math.min(source.width / width, source.height / height);
  for (; shrinking >= 2; shrinking /= 2) level = halve(level);
  return scale(level, width, height, linear);
}

export function resize(source: Bitmap, width: number, height: number, quality: ResizeQuality = 'low'): Bitmap {
  if (width === source.width && height === source.height) return source;
  if (quality === 'pixelated') return scale(source, width, height, nearest);
  if (quality === 'low') return scale(source, width, height, linear);
  if (quality === 'high' && !source.premultiplied) return scale(source, width, height, cubic(0, 1 / 2));
  const grows = width > source.width && height > source.height;
  if (quality === 'high' && grows) return scale(source, width, height, cubic(1 / 3, 1 / 3));
  return scaleFromMipmaps(source, width, height);
}

/** Always a copy. What lies outside the source is transparent. */
export function crop(source: Bitmap, [left, top, width, height]: number[], flips: boolean): Bitmap {
  const { data } = blankBitmap(width, height);
  const [start, end] = [Math.max(left, 0), Math.min(left + width, source.width)];
  for (let y = Math.max(top, 0); y < Math.min(top + height, source.height) && start < end; y++) {
    const row = flips ? height - 1 - (y - top) : y - top;
    const pixels = source.data.subarray((y * source.width + start) * 4, (y * source.width + end) * 4);
    data.set(pixels, (row * width + start - left) * 4);
  }
  return { ...source, width, height, data };
}
