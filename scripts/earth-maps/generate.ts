/** Paints the maps of examples/earth. Run it with `npx tsx scripts/earth-maps/generate.ts`. */
import { writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { ICE_SHEETS, INLAND_WATER, LAND } from './coastlines.js';
import { blur, distanceToLine, field, fillOutlines, forEachPlace, hash, HEIGHT, mix, noise } from './fields.js';
import { onSphere, parsePoints, RADIANS, smoothstep, sumOfEllipses, valueAt, WIDTH } from './fields.js';
import type { Place, Vector } from './fields.js';
import { CITIES, DRYNESS, MOUNTAINS, NILE, POPULATION, STORMS } from './places.js';

const dryness = parsePoints(DRYNESS);
const population = parsePoints(POPULATION);
const cities = parsePoints(CITIES);
const nile = parsePoints(NILE);
const storms = parsePoints(STORMS).map(([x, y, radius, turn]) => ({ eye: onSphere(x, y), radius, turn }));
const ridges = MOUNTAINS.map(([ridge, halfWidth, height]) => ({ line: parsePoints(ridge), halfWidth, height }));

const outline = fillOutlines(fillOutlines(new Float32Array(WIDTH * HEIGHT), LAND, 1), INLAND_WATER, 0);
const nearLand = blur(outline, 1);
const shelf = blur(outline, 6);
const iceSheet = blur(fillOutlines(new Float32Array(WIDTH * HEIGHT), ICE_SHEETS, 1), 2);
const land = field(({ index, point }) => {
  const near = nearLand[index];
  return near > 0 && near < 1 ? smoothstep(0.36, 0.6, near + 0.6 * noise(point, 70, 3, 0.7)) : near;
});

const elevation = field(({ index, longitude, latitude, point }) => {
  if (land[index] === 0) return 0;
  let range = 0.1 + 0.16 * noise(point, 9, 2);
  for (const { line, halfWidth, height } of ridges) {
    range = Math.max(range, height * Math.exp(-((distanceToLine(line, longitude, latitude) / halfWidth) ** 2)));
  }
  return range * (1 - 1.3 * Math.abs(noise(point, 55, 4, 0.6)));
});

function blend(a: Vector, b: Vector, t: number): Vector {
  return [mix(a[0], b[0], t), mix(a[1], b[1], t), mix(a[2], b[2], t)];
}

function groundColor({ index, longitude, latitude, point }: Place): Vector {
  const river = smoothstep(0.4, 0.1, distanceToLine(nile, longitude, latitude) - 0.7 * smoothstep(30, 31.2, latitude));
  const dry = (sumOfEllipses(dryness, longitude, latitude) + 0.3 * noise(point, 14, 6, 0.68)) * (1 - 0.9 * river);
  const dunes = blend([226, 194, 140], [200, 146, 90], smoothstep(-0.3, 0.4, noise(point, 11, 5, 0.65)));
  let color = blend([24, 58, 28], [66, 96, 44], smoothstep(-0.35, 0.12, dry));
  color = blend(color, [140, 126, 76], smoothstep(0.1, 0.55, dry));
  color = blend(color, dunes, smoothstep(0.45, 0.95, dry));
  color = blend(color, [118, 92, 68], 0.6 * smoothstep(0.2, 0.6, noise(point, 19, 5, 0.7)) * smoothstep(0.6, 1, dry));
  const cold = Math.abs(latitude) + 7 * noise(point, 20, 5, 0.7);
  const height = elevation[index];
  color = blend(color, [104, 102, 80], smoothstep(60, 69, cold));
  color = blend(color, [112, 96, 76], 0.8 * smoothstep(0.2, 0.6, height));
  const snow = Math.max(smoothstep(0.98, 1.15, height + cold / 150), smoothstep(69, 74, cold), iceSheet[index]);
  color = blend(color, [236, 241, 247], snow);
  const slope = valueAt(elevation, (index % WIDTH) + 1, Math.floor(index / WIDTH)) - height;
  return blend([0, 0, 0], color, 1 + Math.max(-0.3, Math.min(0.3, 1.3 * slope)));
}

function seaColor({ index, latitude, point }: Place): Vector {
  const shallow = smoothstep(0.05, 0.9, shelf[index] * (1 + noise(point, 16, 3)));
  const coastal = blend([22, 104, 132], [20, 68, 100], smoothstep(22, 48, Math.abs(latitude)));
  const water = blend([10, 38, 86], coastal, shallow);
  return latitude < 70 ? water : blend(water, [224, 233, 242], smoothstep(78, 80, latitude + 7 * noise(point, 12, 5)));
}

function dayColor(place: Place): Vector {
  const ground = land[place.index];
  return ground === 0 ? seaColor(place) : blend(seaColor(place), groundColor(place), ground);
}

function lightAt({ index, longitude, latitude, point }: Place): number {
  if (land[index] < 0.3 || iceSheet[index] > 0) return 0;
  const coast = 1 + 1.6 * (1 - shelf[index]);
  const wild = 0.035 * smoothstep(0.7, 0.2, sumOfEllipses(dryness, longitude, latitude)) * smoothstep(64, 55, latitude);
  let people = (sumOfEllipses(population, longitude, latitude) + wild) * coast * (1 - elevation[index]);
  let light = 0;
  for (const [x, y, size] of cities) {
    if (Math.abs(latitude - y) > 4) continue;
    const distance = Math.hypot((longitude - x) * Math.cos(y * RADIANS), latitude - y) / Math.sqrt(size);
    light += 1.3 * Math.exp(-((distance / 0.11) ** 2));
    people += 0.7 * Math.exp(-distance / 0.35);
  }
  if (latitude > 23.8) light += 0.9 * smoothstep(0.24, 0.04, distanceToLine(nile, longitude, latitude));
  const roads = smoothstep(0.06, 0, Math.abs(noise(point, 48, 2)));
  const density = Math.min(people, 1.2) * (0.3 + 1.1 * roads + 1.2 * Math.max(0, noise(point, 90, 2)));
  const town = hash(index, 1, 0) < density * 0.5 ? 0.16 + 0.8 * hash(index, 2, 0) ** 4 : 0;
  return light * (0.7 + 0.6 * hash(index, 3, 0)) + town + 0.07 * density;
}

/** Winds a point around each storm's eye, and tells how deep in a storm it lies. */
function windUp(point: Vector): [Vector, number] {
  let [x, y, z] = point;
  let storminess = 0;
  for (const { eye, radius, turn } of storms) {
    const along = x * eye[0] + y * eye[1] + z * eye[2];
    const distance = Math.acos(Math.min(1, along)) / (radius * RADIANS);
    if (distance > 3) continue;
    const angle = turn * Math.exp(-1.6 * distance) * smoothstep(3, 1.5, distance);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    [x, y, z] = [
      x * cos + (eye[1] * z - eye[2] * y) * sin + eye[0] * along * (1 - cos),
      y * cos + (eye[2] * x - eye[0] * z) * sin + eye[1] * along * (1 - cos),
      z * cos + (eye[0] * y - eye[1] * x) * sin + eye[2] * along * (1 - cos),
    ];
    storminess += Math.exp(-distance * distance);
  }
  return [[x, y, z], storminess];
}

function cloudAt({ longitude, latitude, point }: Place): number {
  const [[x, y, z], storminess] = windUp(point);
  const drift = 0.07 * noise([z, x, y], 5, 4);
  const blown: Vector = [x + drift, 1.7 * y + 0.12 * noise([y, z, x], 4, 4), z - drift];
  const belts = 0.14 * Math.exp(-(((latitude - 4) / 7) ** 2)) + 0.17 * smoothstep(32, 55, Math.abs(latitude)) - 0.08;
  const clear = 0.5 * Math.max(0, sumOfEllipses(dryness, longitude, latitude));
  const settled = 0.25 * Math.min(1, sumOfEllipses(population, longitude, latitude));
  const cover = noise(blown, 5.5, 7, 0.62) + belts + 0.16 * storminess - clear - settled;
  const banks = smoothstep(-0.06, 0.7, cover + 0.17 * noise(point, 85, 3, 0.7));
  const puffs = smoothstep(
    0.12,
    0.75,
    noise(blown, 42, 4, 0.75) + 0.7 * noise(point, 7, 3) + 0.3 * belts - clear - settled,
  );
  return Math.max(banks, 0.6 * puffs);
}

/** Coarser steps than a byte's make much smaller files, and do not show. */
function save(name: string, step: number, colorAt: (place: Place) => Vector): void {
  const image = new PNG({ width: WIDTH, height: HEIGHT });
  forEachPlace((place) => {
    const channels = colorAt(place).map((value) => Math.min(255, Math.round(value / step) * step));
    image.data.set([...channels, 255], place.index * 4);
  });
  const file = new URL(`../../examples/earth/maps/${name}.png`, import.meta.url);
  writeFileSync(file, PNG.sync.write(image, { colorType: 2, filterType: 0, deflateStrategy: 0 }));
}

save('day', 5, dayColor);
save('night', 8, (place) => {
  const light = lightAt(place);
  return [255 * light ** 0.8, 196 * light, 120 * light ** 1.5];
});
// Red is cloud cover and green is open water.
save('clouds', 12, (place) => [255 * cloudAt(place), place.latitude > 78 ? 0 : 255 * (1 - land[place.index]), 0]);
