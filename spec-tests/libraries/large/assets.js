// Makes the files that the scenes load: pictures, map tiles and models.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import draco3d from 'draco3d';
import { encodeToKTX2 } from 'ktx2-encoder';
import { TorusKnotGeometry } from 'three';

function pattern(size, hue) {
  const canvas = createCanvas(size, size);
  const context = canvas.getContext('2d');
  for (let cell = 0; cell < 64; cell++) {
    const [x, y] = [cell % 8, cell >> 3];
    context.fillStyle = `hsl(${hue + x * 14 + y * 5}, 70%, ${(x + y) % 2 ? 65 : 40}%)`;
    context.fillRect((x * size) / 8, (y * size) / 8, size / 8, size / 8);
  }
  return canvas;
}

function ball() {
  const canvas = createCanvas(32, 32);
  const context = canvas.getContext('2d');
  context.fillStyle = context.createRadialGradient(12, 10, 2, 16, 16, 16);
  context.fillStyle.addColorStop(0, 'white');
  context.fillStyle.addColorStop(1, '#d04020');
  context.arc(16, 16, 15, 0, 7);
  context.fill();
  return canvas;
}

function districts() {
  const features = Array.from({ length: 12 }, (_, index) => {
    const [x, y] = [(index % 4) * 2 - 3, (index >> 2) * 2 - 2];
    const ring = [0, 1, 2, 3, 4, 5, 0].map((corner) =>
      [Math.cos, Math.sin].map((f, axis) => (axis ? y : x) + 0.9 * f(corner * 1.047)),
    );
    return {
      type: 'Feature',
      properties: { name: `Area ${index}`, value: index },
      geometry: { type: 'Polygon', coordinates: [ring] },
    };
  });
  return JSON.stringify({ type: 'FeatureCollection', features });
}

async function compress(geometry) {
  const draco = await draco3d.createEncoderModule({});
  const [builder, mesh, result] = [new draco.MeshBuilder(), new draco.Mesh(), new draco.DracoInt8Array()];
  builder.AddFacesToMesh(mesh, geometry.index.count / 3, Uint32Array.from(geometry.index.array));
  const add = (kind, { count, itemSize, array }) => builder.AddFloatAttributeToMesh(mesh, kind, count, itemSize, array);
  const { position, normal, uv } = geometry.attributes;
  const attributes = {
    POSITION: add(draco.POSITION, position),
    NORMAL: add(draco.NORMAL, normal),
    TEXCOORD_0: add(draco.TEX_COORD, uv),
  };
  const length = new draco.Encoder().EncodeMeshToDracoBuffer(mesh, result);
  return { attributes, bytes: Buffer.from(Array.from({ length }, (_, index) => result.GetValue(index))) };
}

/** A Draco mesh with one texture, which `extension` brings in. */
async function model(extension, mimeType, image) {
  const geometry = new TorusKnotGeometry(0.7, 0.28, 96, 16);
  const { attributes, bytes } = await compress(geometry);
  const padded = (part, filler) => Buffer.concat([part, Buffer.alloc(-part.length & 3, filler)]);
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const binary = Buffer.concat([padded(bytes, 0), padded(Buffer.from(image), 0)]);
  const { count } = geometry.attributes.position;
  const extensions = ['KHR_draco_mesh_compression', extension];
  const primitive = {
    attributes: { POSITION: 0, NORMAL: 1, TEXCOORD_0: 2 },
    indices: 3,
    material: 0,
    extensions: { KHR_draco_mesh_compression: { bufferView: 0, attributes } },
  };
  const gltf = {
    asset: { version: '2.0' },
    extensionsUsed: extensions,
    extensionsRequired: extensions,
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [primitive] }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0, roughnessFactor: 0.5 } }],
    textures: [{ extensions: { [extension]: { source: 0 } } }],
    images: [{ bufferView: 1, mimeType }],
    accessors: [
      { componentType: 5126, count, type: 'VEC3', min: [-1.4, -1.4, -1], max: [1.4, 1.4, 1] },
      { componentType: 5126, count, type: 'VEC3' },
      { componentType: 5126, count, type: 'VEC2' },
      { componentType: 5125, count: geometry.index.count, type: 'SCALAR' },
    ],
    bufferViews: [
      { buffer: 0, byteLength: bytes.length },
      { buffer: 0, byteOffset: padded(bytes, 0).length, byteLength: image.length },
    ],
    buffers: [{ byteLength: binary.length }],
  };
  const json = padded(Buffer.from(JSON.stringify(gltf)), ' ');
  const body = Buffer.concat([
    words(json.length),
    Buffer.from('JSON'),
    json,
    words(binary.length),
    Buffer.from('BIN\0'),
    binary,
  ]);
  return Buffer.concat([Buffer.from('glTF'), words(2, body.length + 12), body]);
}

async function imageDecoder(bytes) {
  const image = await loadImage(Buffer.from(bytes));
  const context = createCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  return context.getImageData(0, 0, image.width, image.height);
}

const ktx2 = await encodeToKTX2(pattern(128, 180).toBuffer('image/png'), {
  isUASTC: true,
  generateMipmap: true,
  imageDecoder,
});
const files = {
  'checks.png': pattern(128, 20).toBuffer('image/png'),
  'ball.png': ball().toBuffer('image/png'),
  'districts.geojson': districts(),
  'style.json': JSON.stringify({
    version: 8,
    sources: { districts: { type: 'geojson', data: '/districts.geojson' } },
    layers: [
      { id: 'sea', type: 'background', paint: { 'background-color': 'lightblue' } },
      { id: 'land', type: 'fill', source: 'districts', paint: { 'fill-color': 'wheat' } },
      { id: 'edges', type: 'line', source: 'districts', paint: { 'line-width': 2 } },
      {
        id: 'names',
        type: 'symbol',
        source: 'districts',
        layout: { 'text-field': '{name}', 'text-size': 12, 'text-font': ['Arial'] },
      },
    ],
  }),
  'webp.glb': await model('EXT_texture_webp', 'image/webp', pattern(128, 0).toBuffer('image/webp')),
  'ktx2.glb': await model('KHR_texture_basisu', 'image/ktx2', ktx2),
};
for (let tile = 0; tile < 4; tile++)
  files[`tiles/1/${tile & 1}/${tile >> 1}.png`] = pattern(256, tile * 70).toBuffer('image/png');
for (const [name, bytes] of Object.entries(files)) {
  const path = join(process.argv[2], name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, bytes);
}
