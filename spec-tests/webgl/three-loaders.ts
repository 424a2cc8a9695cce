// Run by windows.test.ts in a process of its own, since it changes the globals. Prints the color of each texture.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { createCanvas, installGlobals } from '../../src/doors/page/index.js';

/** 2×2 magenta pixels. */
const WEBP = 'UklGRhwAAABXRUJQVlA4TBAAAAAvAUAAAAcQ/e9//wMR0f8A';

installGlobals();
const folder = mkdtempSync(join(tmpdir(), 'glassbox loaders '));
process.chdir(folder);

const painter = createCanvas(2, 2).getContext('webgl');
painter.clearColor(1, 0, 1, 1);
painter.clear(painter.COLOR_BUFFER_BIT);
const png = (painter.canvas as any).toBuffer();
const dataUrl = `data:image/png;base64,${png.toString('base64')}`;
writeFileSync('color.png', png);
writeFileSync('a color.png', png);

async function gltfTexture(name, image) {
  const buffers = [{ uri: 'color.png', byteLength: png.length }];
  const bufferViews = [{ buffer: 0, byteLength: png.length }];
  writeFileSync(
    name,
    JSON.stringify({ asset: { version: '2.0' }, buffers, bufferViews, images: [image], textures: [{ source: 0 }] }),
  );
  return (await new GLTFLoader().loadAsync(name)).parser.getDependency('texture', 0);
}

function glbTexture(webp) {
  const texture = { extensions: { EXT_texture_webp: { source: 0 } } };
  const json = JSON.stringify({
    asset: { version: '2.0' },
    extensionsUsed: ['EXT_texture_webp'],
    buffers: [{ byteLength: webp.length }],
    bufferViews: [{ buffer: 0, byteLength: webp.length }],
    images: [{ bufferView: 0, mimeType: 'image/webp' }],
    textures: [texture],
  });
  const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
  const chunk = (type, body) => [words(body.length), Buffer.from(type), body];
  const chunks = Buffer.concat([...chunk('JSON', Buffer.from(json.padEnd(512))), ...chunk('BIN\0', webp)]);
  writeFileSync('webp.glb', Buffer.concat([Buffer.from('glTF'), words(2, 12 + chunks.length), chunks]));
  return new GLTFLoader().loadAsync('webp.glb').then(({ parser }) => parser.getDependency('texture', 0));
}

const locations = ['color.png', pathToFileURL('color.png').href, dataUrl, URL.createObjectURL(new Blob([png]))];
const textures = await Promise.all([
  ...locations.map((location) => new THREE.TextureLoader().loadAsync(location)),
  gltfTexture(join(folder, 'external.gltf'), { uri: 'a%20color.png' }),
  gltfTexture('inline.gltf', { uri: dataUrl }),
  gltfTexture('embedded.gltf', { bufferView: 0, mimeType: 'image/png' }),
  glbTexture(Buffer.from(WEBP, 'base64')),
]);

const renderer = new THREE.WebGLRenderer({ canvas: createCanvas(2, 2, { throwOnError: true }) });
const colors = textures.map((background) => {
  const gl = renderer.getContext();
  const color = new Uint8Array(4);
  renderer.render(Object.assign(new THREE.Scene(), { background }), new THREE.PerspectiveCamera());
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, color);
  return [...color];
});
renderer.dispose();
process.chdir(tmpdir());
rmSync(folder, { recursive: true });
console.log(JSON.stringify(colors));
