import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import * as skia from '@napi-rs/canvas';
import { JSDOM } from 'jsdom';
import { expect, it } from 'vitest';
import { createImageBitmap, PlainImage, PlainImageData } from '../../src/doors/page/image.js';
import { loadImage } from '../../src/doors/page/index.js';
import { chromiumAnswers, FILES, pathOf, RESIZINGS } from './image-files.js';
import { newTexture, openWebGL, uploaded } from './support.js';

const chromium = chromiumAnswers();
const bytesOf = (name) => readFileSync(pathOf(name));
const distance = (ours, theirs) => Math.max(...theirs.map((value, at) => Math.abs(value - ours[at])));

it.each(FILES.filter((name) => !/^(bad-|open-ended)/.test(name)))('%s decodes as in Chromium', async (name) => {
  const { width, data } = await loadImage(pathOf(name));
  const expected = chromium.decoded[name];
  expect([width, data.length]).toEqual([expected.width, expected.data.length]);
  // We round 16 bits where it truncates them, and four-channel JPEG has another decoder.
  const allowed = /ycck/.test(name) ? 2 : /16-bit|cmyk/.test(name) ? 1 : 0;
  expect(distance(data, expected.data)).toBeLessThanOrEqual(allowed);
});

it.each(FILES.filter((name) => name.startsWith('bad-')))(
  '%s is refused by name, as Chromium refuses it',
  async (name) => {
    expect(chromium.decoded[name]).toBe(null);
    await expect(loadImage(pathOf(name))).rejects.toThrow(new RegExp(`${name}: (it|its|the checksum) `));
  },
);

it.each([
  ['open-ended.jpg', 'ycc-420.jpg'],
  ['open-ended.png', 'gamma-checksum-wrong.png'],
])('%s, which has all of its pixels, loads whole', async (name, twin) => {
  expect([...(await loadImage(pathOf(name))).data]).toEqual(chromium.decoded[twin].data);
});

it.each(['16-bit.png', 'interlaced.png', 'ycc-420.jpg', 'cmyk.jpg', 'lossless.webp', 'animated.webp', 'animated.gif'])(
  '%s, cut short anywhere, is refused or whole',
  async (name) => {
    const bytes = bytesOf(name);
    const whole = (await loadImage(bytes)).data.join();
    for (let length = 1; length < bytes.length; length += Math.ceil(bytes.length / 40)) {
      const outcome = await loadImage(bytes.subarray(0, length)).then(({ data }) => data.join(), String);
      if (outcome !== whole) expect(outcome).toMatch(/^Error: Cannot load the image: its? /);
    }
  },
);

it('files that load together, sound and damaged, leave no trace in each other', async () => {
  const names = FILES.filter((name) => /^(bad-trunc|ycc-|lossy|orientation-[26])/.test(name));
  const mixed = [...names, ...names.toReversed()].toSorted((left, right) => (left.length % 3) - (right.length % 3));
  const outcomes = await Promise.all(mixed.map((name) => loadImage(bytesOf(name)).catch(() => null)));
  expect(outcomes.map((image) => image?.data.join())).toEqual(mixed.map((name) => chromium.decoded[name]?.data.join()));
});

it('refuses a file that claims to be huge before decoding it', async () => {
  const bytes = bytesOf('alpha.png');
  for (const side of [16, 20]) bytes.writeUInt32BE(100_000, side);
  bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
  await expect(loadImage(bytes)).rejects.toThrow('100000×100000 pixels, and the limit is');
});

it('names what it cannot decode, in the upload of such an image too', async () => {
  await expect(createImageBitmap(new File(['\0\0\0 ftypavif'], 'sky.avif'))).rejects.toThrow('sky.avif: it is AVIF');
  await expect(createImageBitmap(new Blob(['?'], { type: 'image/x' }))).rejects.toThrow('of 1 bytes (image/x)');
  const image = new PlainImage();
  image.setAttribute('src', pathOf('bad-truncated.webp'));
  await expect(image.decode()).rejects.toThrow('damaged');
  const gl = openWebGL();
  newTexture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
  expect([gl.getError(), gl.messages[0]]).toEqual([gl.INVALID_VALUE, expect.stringContaining('bad-truncated.webp')]);
});

it('decoding defines no globals and leaves the exit code alone', async () => {
  const before = [Object.getOwnPropertyNames(globalThis), process.exitCode];
  await Promise.allSettled(['lossy.webp', 'bad-truncated-progressive.jpg'].map((name) => loadImage(pathOf(name))));
  expect([Object.getOwnPropertyNames(globalThis), process.exitCode]).toEqual(before);
});

it('createImageBitmap filters as Chromium does', async () => {
  const gl = openWebGL();
  for (const [index, options] of RESIZINGS.entries()) {
    const ours = uploaded(gl, await createImageBitmap(new Blob([bytesOf('alpha.png')]), options));
    // Where it premultiplies, Chromium blends in a little of a second mipmap level.
    const mixesLevels = options.premultiplyAlpha !== 'none' && /medium|high/.test(options.resizeQuality!);
    const allowed = mixesLevels && options.resizeHeight < 10 ? 4 : 1;
    expect(distance(ours, chromium.resized[index].data), JSON.stringify(options)).toBeLessThanOrEqual(allowed);
  }
  await expect(createImageBitmap(bytesOf('alpha.png'), { resizeQuality: 'best' })).rejects.toThrow(TypeError);
});

it('createImageBitmap crops, with nothing outside the source', async () => {
  const source = { width: 2, height: 2, data: [1, 2, 3, 4].flatMap((red) => [red, 0, 0, 255]) };
  const reds = uploaded(openWebGL(), await createImageBitmap(source, 3, -1, -2, 3, { imageOrientation: 'flipY' }));
  expect(reds.filter((_, at) => at % 4 === 0)).toEqual([4, 0, 2, 0, 0, 0]);
});

it("loadImage takes jsdom's Blob", async () => {
  const blob = new new JSDOM('').window.Blob([bytesOf('lossless.webp')]);
  expect([...(await loadImage(blob)).data]).toEqual(chromium.decoded['lossless.webp'].data);
});

it('@napi-rs/canvas takes our ImageData', () => {
  const picture = new PlainImageData(1, 1);
  picture.data.set([10, 20, 30, 255]);
  const drawing = skia.createCanvas(1, 1).getContext('2d');
  drawing.putImageData(picture as any, 0, 0);
  expect([...drawing.getImageData(0, 0, 1, 1).data]).toEqual([10, 20, 30, 255]);
  expect([picture instanceof PlainImageData, String(picture)]).toEqual([true, '[object ImageData]']);
  expect(uploaded(openWebGL(), picture)).toEqual([10, 20, 30, 255]);
});
