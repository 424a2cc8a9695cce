// §8.7 and appendix D: compressed images.
import { describe, expect, test } from 'vitest';
import { hasMesa } from '../support/mesa.js';
import { blockBytes, COMPRESSED_FORMATS, readColors } from './formats.js';
import { createTexture, expectClose, open, peers, randomBytes, texture2D } from './support.js';

const SIZE = [126, 62];
const BLOCKS = 32 * 16;

/** Random blocks, in which each BPTC mode is equally likely. */
function randomBlocks(name: string) {
  const bytes = randomBytes(name.length, BLOCKS * blockBytes(name));
  for (let block = 0; /BPTC_UNORM/.test(name) && block < BLOCKS; block++)
    bytes[block * 16] = (bytes[block * 16] | 1) << (block % 8);
  return bytes;
}

function textureOfBlocks(gl: any, name: string, blocks: Uint8Array) {
  const texture = texture2D(gl, name, SIZE);
  gl.compressedTextureSubImage2D(texture, 0, 0, 0, ...SIZE, gl[name], blocks.length, blocks);
  return texture;
}

describe.skipIf(!hasMesa())('against Mesa', () => {
  const onBoth = peers();

  test.each(COMPRESSED_FORMATS)('%s decodes alike', (name) => {
    const [ours, mesa] = onBoth((gl) => readColors(gl, textureOfBlocks(gl, name, randomBlocks(name)), 'RGBA32F', SIZE));
    // Mesa interpolates S3TC and RGTC with 8-bit weights, and is up to two steps off. The other formats are exact.
    expectClose(ours, mesa, /S3TC|RGTC/.test(name) ? (/SIGNED/.test(name) ? 4.02 : 2.01) / 255 : 1e-6);
  });
});

test.each(COMPRESSED_FORMATS)('%s keeps its blocks', (name) => {
  const gl = open();
  const blocks = randomBlocks(name);
  gl.compressedTexImage2D(gl.TEXTURE_2D, 0, gl[name], ...SIZE, 0, blocks.length, blocks);
  expectClose(gl.getCompressedTexImage(gl.TEXTURE_2D, 0), blocks, 0);
  expect(gl.getTexLevelParameteriv(gl.TEXTURE_2D, 0, gl.TEXTURE_COMPRESSED_IMAGE_SIZE)).toEqual([blocks.length]);
  expect(gl.getIntegerv(gl.COMPRESSED_TEXTURE_FORMATS)).toContain(gl[name]);
  const zeros = textureOfBlocks(gl, name, new Uint8Array(blocks.length));
  expectClose(readColors(gl, texture2D(gl, name, SIZE), 'RGBA32F', SIZE), readColors(gl, zeros, 'RGBA32F', SIZE), 0);
});

test.each(COMPRESSED_FORMATS.filter((name) => !/ETC2|EAC/.test(name)))(
  '%s compresses a gradient and its mipmaps',
  (name) => {
    const gl = open();
    const channels = /RGTC1/.test(name) ? 1 : /RGTC2/.test(name) ? 2 : /DXT[35]|UNORM/.test(name) ? 4 : 3;
    const gradient = (width: number) =>
      new Float32Array(width * width * 4).map((_, index) => {
        const along = (((index >> 2) % width) + 0.5) / width;
        return index % 4 < channels
          ? [0.5 + along / 2, 1 - along / 2, 0.6, 0.9 - along / 4][index % 4]
          : Number(index % 4 === 3);
      });
    const [texture] = gl.genTextures(1);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl[name], 14, 14, 0, gl.RGBA, gl.FLOAT, gradient(14));
    gl.generateMipmap(gl.TEXTURE_2D);
    expect(gl.getTexLevelParameteriv(gl.TEXTURE_2D, 1, gl.TEXTURE_COMPRESSED)).toEqual([1]);
    expectClose(readColors(gl, texture, 'RGBA32F', [14, 14]), gradient(14), 0.04);
    expectClose(readColors(gl, texture, 'RGBA32F', [7, 7], 1), gradient(7), 0.07);
  },
);

test('RGTC interpolates more finely than a byte', () => {
  const gl = open();
  const eightIndices = [0x88, 0xc6, 0xfa];
  const decode = (first: number, second: number) => {
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, gl.COMPRESSED_RED_RGTC1, 4, 2, 0, 8, [
      first,
      second,
      ...eightIndices,
      0,
      0,
      0,
    ]);
    return gl.getTexImage(gl.TEXTURE_2D, 0, gl.RED, gl.FLOAT).map((value: number) => value * 255);
  };
  expectClose(decode(11, 10), [11, 10, 76 / 7, 75 / 7, 74 / 7, 73 / 7, 72 / 7, 71 / 7], 0.003);
  expectClose(decode(10, 11), [10, 11, 10.2, 10.4, 10.6, 10.8, 0, 255], 0.003);
});

test('DXT1 keeps the holes of a cut-out', () => {
  const gl = open();
  const pixels = new Uint8Array(64).map((_, index) => ((index >> 2) % 3 === 0 ? 0 : 255));
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.COMPRESSED_RGBA_S3TC_DXT1_EXT, 4, 4, 0, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  expect(gl.getTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.UNSIGNED_BYTE)).toEqual(pixels);
});

test('storage modes select blocks from a larger image once the block size is set', () => {
  const gl = open();
  const blocks = randomBytes(1, 8 * 3 * 3 * 2);
  for (const direction of ['PACK', 'UNPACK']) {
    const modes = {
      COMPRESSED_BLOCK_SIZE: 8,
      COMPRESSED_BLOCK_WIDTH: 4,
      COMPRESSED_BLOCK_HEIGHT: 4,
      COMPRESSED_BLOCK_DEPTH: 1,
      ROW_LENGTH: 12,
      IMAGE_HEIGHT: 12,
      SKIP_PIXELS: 4,
      SKIP_ROWS: 8,
      SKIP_IMAGES: 1,
    };
    for (const [mode, value] of Object.entries(modes)) gl.pixelStorei(gl[`${direction}_${mode}`], value);
  }
  gl.compressedTexImage3D(gl.TEXTURE_2D_ARRAY, 0, gl.COMPRESSED_RED_RGTC1, 8, 4, 1, 0, 16, blocks);
  const start = 8 * (9 + 6 + 1);
  expect(gl.getnCompressedTexImage(gl.TEXTURE_2D_ARRAY, 0)).toEqual(blocks.map((byte, at) => (at < start ? 0 : byte)));
  gl.pixelStorei(gl.PACK_COMPRESSED_BLOCK_SIZE, 0);
  expect(gl.getnCompressedTexImage(gl.TEXTURE_2D_ARRAY, 0)).toEqual(blocks.slice(start));
});

test('sub-images replace their blocks and no others, in every form', () => {
  const gl = open();
  const format = gl.COMPRESSED_RED_RGTC1;
  const flat = (value: number) => new Uint8Array([value, 0, 0, 0, 0, 0, 0, 0]);
  const array = createTexture(gl, 'TEXTURE_2D_ARRAY', 'COMPRESSED_RED_RGTC1', [6, 1, 2]);
  gl.bindTextureUnit(0, array);
  gl.compressedTexSubImage3D(gl.TEXTURE_2D_ARRAY, 0, 4, 0, 0, 2, 1, 1, format, 8, flat(10));
  gl.compressedTextureSubImage3D(array, 0, 0, 0, 1, 4, 1, 1, format, 8, flat(20));
  gl.pixelStorei(gl.PACK_ALIGNMENT, 1);
  expect([...gl.getTextureImage(array, 0, gl.RED, gl.UNSIGNED_BYTE)]).toEqual([
    0, 0, 0, 0, 10, 10, 20, 20, 20, 20, 0, 0,
  ]);
  expect(gl.getCompressedTextureSubImage(array, 0, 4, 0, 0, 2, 1, 1)).toEqual(flat(10));

  const cube = createTexture(gl, 'TEXTURE_CUBE_MAP', 'COMPRESSED_RED_RGTC1', [1, 1]);
  gl.bindTextureUnit(0, cube);
  gl.compressedTexSubImage2D(gl.TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, 0, 0, 1, 1, format, 8, flat(30));
  expect([...gl.getTextureImage(cube, 0, gl.RED, gl.UNSIGNED_BYTE)]).toEqual([0, 0, 0, 30, 0, 0]);
  expect(gl.getCompressedTextureImage(cube, 0)[3 * 8]).toBe(30);
});

test('a view decodes the shared blocks in its own format, after later writes too', () => {
  const gl = open();
  const original = texture2D(gl, 'COMPRESSED_RED_RGTC1', [1, 1]);
  const write = (value: number) =>
    gl.compressedTextureSubImage2D(original, 0, 0, 0, 1, 1, gl.COMPRESSED_RED_RGTC1, 8, [value, 0, 0, 0, 0, 0, 0, 0]);
  write(127);
  const [view] = gl.genTextures(1);
  gl.textureView(view, gl.TEXTURE_2D, original, gl.COMPRESSED_SIGNED_RED_RGTC1, 0, 1, 0, 1);
  expect([...gl.getTextureImage(view, 0, gl.RED, gl.FLOAT)]).toEqual([1]);
  write(129);
  expect([...gl.getTextureImage(view, 0, gl.RED, gl.FLOAT)]).toEqual([-1]);
  expect([...gl.getTextureImage(original, 0, gl.RED, gl.UNSIGNED_BYTE)]).toEqual([129]);
});

test('copyImageSubData turns blocks into texels and back', () => {
  const gl = open();
  const name = 'COMPRESSED_RGBA_BPTC_UNORM';
  const blocks = randomBlocks(name);
  const source = textureOfBlocks(gl, name, blocks);
  const words = texture2D(gl, 'RGBA32UI', [32, 16]);
  const copy = texture2D(gl, name, SIZE);
  gl.copyImageSubData(source, gl.TEXTURE_2D, 0, 0, 0, 0, words, gl.TEXTURE_2D, 0, 0, 0, 0, ...SIZE, 1);
  expectClose(readColors(gl, words, 'RGBA32UI', [32, 16]), new Uint32Array(blocks.buffer), 0);
  gl.copyImageSubData(words, gl.TEXTURE_2D, 0, 0, 0, 0, copy, gl.TEXTURE_2D, 0, 0, 0, 0, 32, 16, 1);
  expectClose(readColors(gl, copy, 'RGBA32F', SIZE), readColors(gl, source, 'RGBA32F', SIZE), 0);
});
