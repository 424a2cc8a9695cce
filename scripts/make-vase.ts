/** Writes fixtures/vase.gltf: a turned shape with an embedded PNG texture, for the tests that load a glTF file. */
import { writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';

const [COLUMNS, ROWS, SIZE] = [24, 12, 64];
const radiusAt = (height: number): number => 0.9 + 0.45 * Math.sin(height * 6);

const grid = Array.from({ length: (COLUMNS + 1) * (ROWS + 1) }, (_, index) => {
  const [around, height] = [(index % (COLUMNS + 1)) / COLUMNS, Math.floor(index / (COLUMNS + 1)) / ROWS];
  const [x, z] = [Math.sin(around * 2 * Math.PI), Math.cos(around * 2 * Math.PI)];
  const slope = (radiusAt(height) - radiusAt(height + 0.001)) / 0.003;
  return {
    position: [x * radiusAt(height), height * 3 - 0.8, z * radiusAt(height)].map(Math.fround),
    normal: [x, slope, z].map((value) => value / Math.hypot(1, slope)),
    uv: [around * 4, 1 - height],
  };
});
const indices = grid.flatMap((_, first) => {
  const above = first + COLUMNS + 1;
  const isEdge = first % (COLUMNS + 1) === COLUMNS || above >= grid.length;
  return isEdge ? [] : [first, first + 1, above + 1, first, above + 1, above];
});

// Its top differs from its bottom, so that a flipped upload shows.
const png = new PNG({ width: SIZE, height: SIZE });
for (let index = 0; index < SIZE * SIZE; index++) {
  const [x, y] = [index % SIZE, Math.floor(index / SIZE)];
  png.data.set(
    (y + Math.abs(x - SIZE / 2) / 4) % 16 < 6 ? [240, 230, 200, 255] : [220 - y * 3, 90, 40 + y * 3, 255],
    index * 4,
  );
}

const parts = [
  { data: Float32Array.from(grid.flatMap(({ position }) => position)), type: 'VEC3' },
  { data: Float32Array.from(grid.flatMap(({ normal }) => normal)), type: 'VEC3' },
  { data: Float32Array.from(grid.flatMap(({ uv }) => uv)), type: 'VEC2' },
  { data: Uint16Array.from(indices), type: 'SCALAR' },
];
const bound = (pick: (...values: number[]) => number): number[] =>
  [0, 1, 2].map((axis) => pick(...grid.map(({ position }) => position[axis])));
const dataUri = (type: string, bytes: Buffer): string => `data:${type};base64,${bytes.toString('base64')}`;

const gltf = {
  asset: { version: '2.0' },
  scene: 0,
  scenes: [{ nodes: [0] }],
  nodes: [{ mesh: 0 }],
  meshes: [{ primitives: [{ attributes: { POSITION: 0, NORMAL: 1, TEXCOORD_0: 2 }, indices: 3, material: 0 }] }],
  materials: [
    {
      doubleSided: true,
      pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0, roughnessFactor: 0.4 },
    },
  ],
  textures: [{ source: 0 }],
  images: [{ uri: dataUri('image/png', PNG.sync.write(png)) }],
  accessors: parts.map(({ type }, bufferView) => ({
    bufferView,
    type,
    ...(type === 'SCALAR'
      ? { componentType: 5123, count: indices.length }
      : { componentType: 5126, count: grid.length }),
    ...(bufferView === 0 && { min: bound(Math.min), max: bound(Math.max) }),
  })),
  bufferViews: parts.map(({ data }, buffer) => ({ buffer, byteLength: data.byteLength })),
  buffers: parts.map(({ data }) => ({
    byteLength: data.byteLength,
    uri: dataUri('application/octet-stream', Buffer.from(data.buffer)),
  })),
};
writeFileSync(new URL('../fixtures/vase.gltf', import.meta.url), `${JSON.stringify(gltf, null, 1)}\n`);
