import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { createCanvas } from 'glassbox-gl/webgl';
import { paint } from './support.js';

const mocks = globalThis.vi ?? import.meta.jest;

test('import gives the Node build', () => {
  expect(paint(1, createCanvas()).toBuffer().toString('latin1', 1, 4)).toBe('PNG');
});

test('a test leaves a frame pending under fake timers', () => {
  const callback = mocks.fn();
  mocks.useFakeTimers();
  requestAnimationFrame(callback);
  mocks.useRealTimers();
  expect(callback).not.toHaveBeenCalled();
});

test('a later test gets its frame', async () => {
  expect(await new Promise((resolve) => requestAnimationFrame(resolve))).toBeGreaterThan(0);
});

test('an aborted fetch of a file rejects', async () => {
  const controller = new AbortController();
  const pending = fetch('package.json', { signal: controller.signal });
  controller.abort();
  await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
});

test('fetch can be spied on and restored', async () => {
  const spy = mocks.spyOn(globalThis, 'fetch').mockResolvedValue('mocked');
  expect(await fetch('/api/users')).toBe('mocked');
  spy.mockRestore();
  expect((await (await fetch('package.json')).json()).private).toBe(true);
});

test('@emotion/cache inserts a style', async () => {
  const { default: exported } = await import('@emotion/cache');
  const cache = (exported.default ?? exported)({ key: 'x' });
  cache.insert('.x-a', { name: 'a', styles: 'color:red;' }, cache.sheet, true);
  expect(Object.keys(cache.inserted)).toEqual(['a']);
});

test.each(['innerHTML', 'React'])('an image from %s sends no request and has no error event', async (maker) => {
  const spy = mocks.spyOn(globalThis, 'fetch').mockRejectedValue(new Error('no request is expected'));
  const onError = mocks.fn();
  for (const source of ['http://localhost/avatar.png', '/absent.png']) {
    const holder = document.body.appendChild(document.createElement('div'));
    holder.innerHTML = `<img src="${source}">`;
    holder.firstChild?.addEventListener('error', onError);
    if (maker === 'React' && holder.firstChild) holder.firstChild.src = source;
  }
  await new Promise((resolve) => setTimeout(resolve, 30));
  expect([spy.mock.calls, onError.mock.calls]).toEqual([[], []]);
  spy.mockRestore();
  expect(paint(255, createCanvas(1, 1))).toMatchImage(paint(255, createCanvas(1, 1)));
});

const samePictures = (options) => expect(paint(9, createCanvas())).toMatchImage(paint(9, createCanvas()), options);

describe('a texture that fails in beforeAll', () => {
  beforeAll(() => new THREE.TextureLoader().loadAsync('absent-sky.png').catch(() => {}));
  test.each([1, 2])('fails picture %d of its suite', () => expect(samePictures).toThrow(/absent-sky.png/));
});

test('a damaged texture inside a GLB fails the picture by name, unless that is expected', async () => {
  writeFileSync('damaged.glb', glbWith(paint(255, createCanvas()).toBuffer().subarray(0, 50)));
  const log = mocks.spyOn(console, 'error').mockImplementation(() => {});
  const { parser } = await new GLTFLoader().loadAsync('damaged.glb');
  expect(await parser.getDependency('texture', 0)).toBe(null);
  log.mockRestore();
  expect(samePictures).toThrow(/an image inside .*damaged.glb/);
  expect(() => samePictures({ allowFailedAssets: ['other.glb'] })).toThrow(/damaged.glb/);
  samePictures({ allowFailedAssets: [/damaged/] });
});

function glbWith(png) {
  const chunk = (type, bytes, filler) => {
    const padded = Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, filler)]);
    return Buffer.concat([Buffer.from(Uint32Array.of(padded.length).buffer), Buffer.from(type), padded]);
  };
  const gltf = {
    asset: { version: '2.0' },
    buffers: [{ byteLength: png.length }],
    bufferViews: [{ buffer: 0, byteLength: png.length }],
    images: [{ bufferView: 0, mimeType: 'image/png' }],
    textures: [{ source: 0 }],
  };
  const body = Buffer.concat([chunk('JSON', Buffer.from(JSON.stringify(gltf)), ' '), chunk('BIN\0', png, 0)]);
  return Buffer.concat([Buffer.from('glTF'), Buffer.from(Uint32Array.of(2, body.length + 12).buffer), body]);
}

test.each([
  ['path', (path) => path],
  ['file: URL', (path) => pathToFileURL(path).href],
])('three.js loads the texture inside a GLB from a %s', async (_, locate) => {
  writeFileSync('model.glb', glbWith(paint(255, createCanvas()).toBuffer()));
  const { parser } = await new GLTFLoader().loadAsync(locate('model.glb'));
  const background = await parser.getDependency('texture', 0);
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(1, 1);
  renderer.render(Object.assign(new THREE.Scene(), { background }), new THREE.PerspectiveCamera());
  expect(renderer.domElement).toMatchImage({ width: 1, height: 1, data: [255, 0, 0, 255] });
});
