/** Scalar fields over the globe: noise, filled outlines and blurs. Row 0 of a map is the north pole. */

export const WIDTH = 2048;
export const HEIGHT = 1024;
export const RADIANS = Math.PI / 180;

export type Vector = readonly [number, number, number];

export function parsePoints(text: string): number[][] {
  return text.split(/\s+/).map((point) => point.split(',').map(Number));
}

export function smoothstep(from: number, to: number, value: number): number {
  const t = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return t * t * (3 - 2 * t);
}

export function mix(a: number, b: number, t: number): number {
  return a + (b - a) * t;
}

export function onSphere(longitude: number, latitude: number): Vector {
  const ring = Math.cos(latitude * RADIANS);
  return [ring * Math.sin(longitude * RADIANS), Math.sin(latitude * RADIANS), ring * Math.cos(longitude * RADIANS)];
}

/** Evenly spread over [0, 1). */
export function hash(x: number, y: number, z: number): number {
  let bits = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1) ^ Math.imul(z, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 0x100000000;
}

function valueNoise(x: number, y: number, z: number): number {
  const i = Math.floor(x);
  const j = Math.floor(y);
  const k = Math.floor(z);
  const u = smoothstep(0, 1, x - i);
  const v = smoothstep(0, 1, y - j);
  const near = mix(mix(hash(i, j, k), hash(i + 1, j, k), u), mix(hash(i, j + 1, k), hash(i + 1, j + 1, k), u), v);
  const farLow = mix(hash(i, j, k + 1), hash(i + 1, j, k + 1), u);
  const far = mix(farLow, mix(hash(i, j + 1, k + 1), hash(i + 1, j + 1, k + 1), u), v);
  return mix(near, far, smoothstep(0, 1, z - k)) * 2 - 1;
}

/** Fractal noise, mostly within ±0.7. Each octave is turned, which hides the lattice. */
export function noise(point: Vector, frequency: number, octaves: number, roughness = 0.55): number {
  let x = point[0] * frequency + frequency * 7.3;
  let y = point[1] * frequency;
  let z = point[2] * frequency;
  let sum = 0;
  for (let octave = 0, weight = 0.6; octave < octaves; octave++, weight *= roughness) {
    const turnedX = 1.6 * y + 1.2 * z;
    const turnedY = -1.6 * x + 0.72 * y - 0.96 * z;
    z = -1.2 * x - 0.96 * y + 1.28 * z;
    x = turnedX;
    y = turnedY;
    sum += weight * valueNoise(x / 2, y / 2, z / 2);
  }
  return sum;
}

export interface Place {
  readonly index: number;
  readonly longitude: number;
  readonly latitude: number;
  readonly point: Vector;
}

export function forEachPlace(visit: (place: Place) => void): void {
  for (let index = 0; index < WIDTH * HEIGHT; index++) {
    const longitude = (((index % WIDTH) + 0.5) * 360) / WIDTH - 180;
    const latitude = 90 - ((Math.floor(index / WIDTH) + 0.5) * 180) / HEIGHT;
    visit({ index, longitude, latitude, point: onSphere(longitude, latitude) });
  }
}

export function field(valueAt: (place: Place) => number): Float32Array {
  const values = new Float32Array(WIDTH * HEIGHT);
  forEachPlace((place) => (values[place.index] = valueAt(place)));
  return values;
}

export function fillOutlines(values: Float32Array, outlines: readonly string[], value: number): Float32Array {
  for (const outline of outlines.map(parsePoints)) {
    for (let row = 0; row < HEIGHT; row++) {
      const latitude = 90 - ((row + 0.5) * 180) / HEIGHT;
      const crossings: number[] = [];
      outline.forEach(([x0, y0], index) => {
        const [x1, y1] = outline[(index + 1) % outline.length];
        if (y0 > latitude === y1 > latitude) return;
        crossings.push(Math.round(((mix(x0, x1, (latitude - y0) / (y1 - y0)) + 180) * WIDTH) / 360));
      });
      crossings.sort((a, b) => a - b);
      for (let i = 0; i < crossings.length; i += 2) {
        values.fill(value, row * WIDTH + crossings[i], row * WIDTH + crossings[i + 1]);
      }
    }
  }
  return values;
}

export function valueAt(values: Float32Array, column: number, row: number): number {
  return values[Math.min(HEIGHT - 1, Math.max(0, row)) * WIDTH + ((column + WIDTH) % WIDTH)];
}

/** Two box blurs along each axis. */
export function blur(values: Float32Array, radius: number): Float32Array {
  let result = values;
  for (const across of [1, 0, 1, 0]) {
    const source = result;
    result = source.map((_, index) => {
      const column = index % WIDTH;
      const row = Math.floor(index / WIDTH);
      let sum = 0;
      for (let step = -radius; step <= radius; step++) {
        sum += valueAt(source, column + step * across, row + step * (1 - across));
      }
      return sum / (2 * radius + 1);
    });
  }
  return result;
}

/** The sum of Gaussian ellipses, given as `longitude,latitude,half width,half height,strength`. */
export function sumOfEllipses(ellipses: readonly number[][], longitude: number, latitude: number): number {
  let sum = 0;
  for (const ellipse of ellipses) {
    const distance = ((longitude - ellipse[0]) / ellipse[2]) ** 2 + ((latitude - ellipse[1]) / ellipse[3]) ** 2;
    if (distance < 9) sum += ellipse[4] * Math.exp(-distance);
  }
  return sum;
}

export function distanceToLine(line: readonly number[][], x: number, y: number): number {
  let nearest = Infinity;
  for (let i = 1; i < line.length; i++) {
    const fromX = x - line[i - 1][0];
    const fromY = y - line[i - 1][1];
    const alongX = line[i][0] - line[i - 1][0];
    const alongY = line[i][1] - line[i - 1][1];
    const t = Math.min(1, Math.max(0, (fromX * alongX + fromY * alongY) / (alongX ** 2 + alongY ** 2)));
    nearest = Math.min(nearest, (fromX - t * alongX) ** 2 + (fromY - t * alongY) ** 2);
  }
  return Math.sqrt(nearest);
}
