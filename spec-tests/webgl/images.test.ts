import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { crc32, deflateSync } from 'node:zlib';
import * as skia from '@napi-rs/canvas';
import jpeg from 'jpeg-js';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createCanvas, loadImage } from '../../src/doors/page/index.js';
import { createImageBitmap } from '../../src/doors/page/image.js';
import { openWebGL, uploaded } from './support.js';

/** Opaque red above half-transparent green. */
const TOP = [255, 0, 0, 255];
const BOTTOM = [0, 255, 0, 128];
const PICTURE = { width: 1, height: 2, data: Uint8ClampedArray.of(...TOP, ...BOTTOM) };

const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
const CHANNELS = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

function chunk(type, body) {
  const named = Buffer.concat([Buffer.from(type), body]);
  const word = (value) => Buffer.from(Uint32Array.of(value).buffer).reverse();
  return Buffer.concat([word(body.length), named, word(crc32(named))]);
}

/** A square PNG written from the format's definition, so that the decoder is not its own witness. */
function encodePng(size, colorType, depth, interlaced, sample, palette) {
  const rows: number[] = [];
  for (const [left, top, across, down] of interlaced ? ADAM7 : [[0, 0, 1, 1]]) {
    for (let y = top; y < size; y += down) {
      let bits = '';
      for (let x = left; x < size; x += across) {
        for (let channel = 0; channel < CHANNELS[colorType]; channel++)
          bits += sample(x, y, channel).toString(2).padStart(depth, '0');
      }
      rows.push(0, ...bits.match(/.{1,8}/g)!.map((byte) => parseInt(byte.padEnd(8, '0'), 2)));
    }
  }
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.of(0, 0, 0, size, 0, 0, 0, size, depth, colorType, 0, 0, Number(interlaced))),
    ...(colorType === 3 ? [chunk('PLTE', Buffer.from(palette.flat()))] : []),
    chunk('IDAT', deflateSync(Buffer.from(rows))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

function pictureCanvas() {
  const canvas = createCanvas(1, 2);
  const gl = canvas.getContext('webgl2');
  gl.clearColor(1, 0, 0, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.enable(gl.SCISSOR_TEST);
  gl.scissor(0, 0, 1, 1);
  gl.clearColor(0, 128 / 255, 0, 128 / 255);
  gl.clear(gl.COLOR_BUFFER_BIT);
  return canvas;
}

describe('loadImage', () => {
  const kinds = Object.entries({ 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] });
  const cases = kinds.flatMap(([type, depths]) =>
    depths.flatMap((depth) => [false, true].map((interlaced) => [Number(type), depth, interlaced] as const)),
  );

  it.each(cases)('decodes PNG color type %i at depth %i, interlaced: %s', async (colorType, depth, interlaced) => {
    const largest = 2 ** depth - 1;
    const sample = (x, y, channel) => (x * 7919 + y * 3571 + x * y + channel * 15013) % (largest + 1);
    const palette = Array.from({ length: Math.min(largest + 1, 256) }, (_, index) => [index, 255 - index, 9]);
    const expected = Array.from({ length: 81 }, (_, index) => {
      const [x, y] = [index % 9, Math.floor(index / 9)];
      const [a, b, c, d] = [0, 1, 2, 3].map((channel) => Math.round((sample(x, y, channel) * 255) / largest));
      return colorType === 3
        ? [...palette[sample(x, y, 0)], 255]
        : { 0: [a, a, a, 255], 2: [a, b, c, 255], 4: [a, a, a, b], 6: [a, b, c, d] }[colorType];
    });
    expect([...(await loadImage(encodePng(9, colorType, depth, interlaced, sample, palette))).data]).toEqual(
      expected.flat(),
    );
  });

  it('reads paths, file:, data: and blob: URLs, blobs and bytes', async () => {
    const canvas = pictureCanvas();
    const folder = mkdtempSync(join(tmpdir(), 'glassbox images '));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = join(folder, 'a #1.png');
    writeFileSync(path, canvas.toBuffer());
    const blob = await new Promise<any>((resolve) => canvas.toBlob(resolve));
    const padded = Buffer.concat([canvas.toBuffer(), Buffer.from('\n')]);
    for (const file of [path, pathToFileURL(path), canvas.toDataURL(), URL.createObjectURL(blob), blob, padded]) {
      expect([...(await loadImage(file)).data]).toEqual([...TOP, ...BOTTOM]);
    }
  });

  it('turns a JPEG the way that its Exif data says', async () => {
    const data = Buffer.alloc(32 * 16 * 4).map((_, index) => (index % 128 < 64 ? 255 : 0));
    const file = jpeg.encode({ width: 32, height: 16, data }, 100).data;
    const exif = Buffer.from(
      'ffe10022457869660000' + '4d4d002a00000008' + '0001' + '011200030000000100060000' + '00000000',
      'hex',
    );
    const image = await loadImage(Buffer.concat([file.subarray(0, 2), exif, file.subarray(2)]));
    expect([image.width, image.height, image.data[0] > 250, image.data.at(-2)! < 5]).toEqual([16, 32, true, true]);
  });

  it('says why a file does not load', async () => {
    await expect(loadImage('missing.png')).rejects.toThrow(/Cannot load missing.png: ENOENT/);
    await expect(loadImage(Buffer.from('<!DOCTYPE html>'))).rejects.toThrow(/it is an HTML page/);
    await expect(loadImage(pictureCanvas().toBuffer().subarray(0, 40))).rejects.toThrow(/Cannot load the image/);
  });
});

describe('a texture source', () => {
  const sources = {
    'an ImageData look-alike': () => PICTURE,
    'one of our canvases': pictureCanvas,
    'a loaded image': () => loadImage(pictureCanvas().toBuffer()),
    'an image of @napi-rs/canvas': () => skia.loadImage(pictureCanvas().toBuffer()),
    'a canvas of @napi-rs/canvas': () => {
      const canvas = skia.createCanvas(1, 2);
      canvas.getContext('2d').putImageData(new skia.ImageData(PICTURE.data, 1, 2), 0, 0);
      return canvas;
    },
  };

  it.each(Object.entries(sources))('may be %s, flipped and premultiplied on request', async (_, make) => {
    const gl = openWebGL();
    const source = await make();
    expect(uploaded(gl, source)).toEqual([...TOP, ...BOTTOM]);
    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
    expect(uploaded(gl, source)).toEqual([0, 128, 0, 128, ...TOP]);
  });

  it('that is an ImageBitmap follows its own options and not the storage modes', async () => {
    const gl = openWebGL();
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
    const bitmap = await createImageBitmap(PICTURE, { imageOrientation: 'flipY', premultiplyAlpha: 'none' });
    expect(uploaded(gl, bitmap)).toEqual([...BOTTOM, ...TOP]);
  });
});

it('encodes a canvas as JPEG on request, and an empty one as nothing', async () => {
  expect(pictureCanvas().toDataURL('image/jpeg')).toMatch(/^data:image\/jpeg;base64,\/9j/);
  expect((await loadImage(pictureCanvas().toBuffer('image/jpeg'))).height).toBe(2);
  expect(createCanvas(0, 0).toDataURL()).toBe('data:,');
});
