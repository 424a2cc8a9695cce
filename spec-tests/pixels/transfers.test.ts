// §8.4, §8.5 and §8.11.4: formats × targets × client formats × storage modes.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasMesa } from '../support/mesa.js';
import {
  bitsOf,
  COLOR_FORMATS,
  DEPTH_FORMATS,
  isInteger,
  kindOf,
  randomColors,
  readColors,
  stepOf,
} from './formats.js';
import {
  between,
  createTexture,
  expectClose,
  fitSize,
  forAll,
  GL,
  oneOf,
  open,
  peers,
  randomBytes,
  randomFrom,
  seeds,
  TARGET_DIMENSIONS,
  texture2D,
  upload,
  volume,
} from './support.js';

const ROOM = 1 << 15;
const targets = fc.constantFrom(...Object.keys(TARGET_DIMENSIONS));
const sizes = fc.tuple(between(1, 7), between(1, 4), between(1, 3));

/** Row length and image height are given as what they add to the least that would do. */
const modes = fc.record({
  ALIGNMENT: fc.constantFrom(4, 1, 2, 8),
  ROW_LENGTH: fc.option(between(0, 3), { freq: 2 }),
  IMAGE_HEIGHT: fc.option(between(0, 2), { freq: 2 }),
  SKIP_PIXELS: between(0, 2),
  SKIP_ROWS: between(0, 2),
  SKIP_IMAGES: between(0, 1),
  SWAP_BYTES: fc.constantFrom(0, 0, 0, 1),
});

const DEFAULT_MODES = {
  ALIGNMENT: 4,
  ROW_LENGTH: 0,
  IMAGE_HEIGHT: 0,
  SKIP_PIXELS: 0,
  SKIP_ROWS: 0,
  SKIP_IMAGES: 0,
  SWAP_BYTES: 0,
};

/** Runs a transfer under storage modes, with `bytes` as the client array or copied through a pixel buffer. */
function transfer(
  gl: any,
  direction: string,
  chosen: any,
  size: number[],
  bytes: Uint8Array,
  viaBuffer: boolean,
  run: (pointer: any) => void,
) {
  const set = (values: any) =>
    Object.keys(values).forEach((name) => gl.pixelStorei(gl[`${direction}_${name}`], values[name]));
  const ROW_LENGTH = chosen.ROW_LENGTH === null ? 0 : size[0] + chosen.ROW_LENGTH;
  set({ ...chosen, ROW_LENGTH, IMAGE_HEIGHT: chosen.IMAGE_HEIGHT === null ? 0 : size[1] + chosen.IMAGE_HEIGHT });
  if (viaBuffer) {
    const buffers = gl.createBuffers(1);
    gl.namedBufferData(buffers[0], bytes.length + 16, null, gl.STREAM_COPY);
    gl.namedBufferSubData(buffers[0], 16, bytes.length, bytes);
    gl.bindBuffer(gl[`PIXEL_${direction}_BUFFER`], buffers[0]);
    run(16);
    gl.getNamedBufferSubData(buffers[0], 16, bytes.length, bytes);
    gl.deleteBuffers(1, buffers);
  } else {
    run(bytes);
  }
  set(DEFAULT_MODES);
  return bytes;
}

const PLAIN_TYPES = 'UNSIGNED_BYTE BYTE UNSIGNED_SHORT SHORT UNSIGNED_INT INT';
const THREE_PACKED = 'UNSIGNED_BYTE_3_3_2 UNSIGNED_BYTE_2_3_3_REV UNSIGNED_SHORT_5_6_5 UNSIGNED_SHORT_5_6_5_REV';
const FOUR_PACKED = `UNSIGNED_SHORT_4_4_4_4 UNSIGNED_SHORT_4_4_4_4_REV UNSIGNED_SHORT_5_5_5_1 UNSIGNED_SHORT_1_5_5_5_REV
  UNSIGNED_INT_8_8_8_8 UNSIGNED_INT_8_8_8_8_REV UNSIGNED_INT_10_10_10_2 UNSIGNED_INT_2_10_10_10_REV`;

/** Every legal color format and type for an internal format. */
function clients(name: string) {
  const suffix = isInteger(name) ? '_INTEGER' : '';
  const floats = (types: string) => (isInteger(name) ? '' : ` ${types}`);
  return fc
    .oneof(
      {
        weight: 3,
        arbitrary: fc.tuple(
          oneOf('RGBA RED GREEN BLUE RG RGB BGR BGRA'),
          oneOf(PLAIN_TYPES + floats('FLOAT HALF_FLOAT')),
        ),
      },
      fc.tuple(oneOf('RGB'), oneOf(THREE_PACKED + floats('UNSIGNED_INT_10F_11F_11F_REV UNSIGNED_INT_5_9_9_9_REV'))),
      fc.tuple(oneOf('RGBA BGRA'), oneOf(FOUR_PACKED)),
    )
    .map(([format, type]) => ({ format: format + suffix, type }));
}

const cases = fc.constantFrom(...COLOR_FORMATS).chain((name) =>
  fc.record({
    name: fc.constant(name),
    client: clients(name),
    target: targets,
    size: sizes,
    modes,
    viaBuffer: fc.boolean(),
    seed: seeds,
  }),
);

/** Random elements of a type. Floats stay finite and near the unit range, whichever way their bytes are read. */
function randomElements(type: string, seed: number, swapped: boolean) {
  const bytes = randomBytes(seed, ROOM / 2);
  const view = new DataView(bytes.buffer);
  const random = randomFrom(seed);
  for (let at = 0; at < bytes.length; at += 4) {
    const word = view.getUint32(at, !swapped);
    if (type === 'FLOAT') view.setFloat32(at, random() * 3 - 1.5, !swapped);
    if (type === 'HALF_FLOAT') view.setUint32(at, word & 0xbfffbfff, !swapped);
    if (type.includes('10F')) view.setUint32(at, word & 0x7fdffbff, !swapped);
    if (type.includes('5_9')) view.setUint32(at, word & 0x7fffffff, !swapped);
  }
  return bytes;
}

test('every format keeps its texels through any target and storage modes', () => {
  const gl = open();
  forAll(400, cases, ({ name, target, size: asked, modes, viaBuffer, seed }) => {
    const size = fitSize(target, asked);
    const [first, second] = [0, 1].map(() => createTexture(gl, target, name, size));
    const colors = randomColors(name, size, seed);
    upload(gl, first, target, 0, size, colors);
    const stored = readColors(gl, first, name, size);
    const expected = colors[2].map((value: number, index: number) =>
      index % 4 < bitsOf(name).length ? value : Number(index % 4 === 3),
    );
    expectClose(stored, expected, (value, index) => stepOf(name, index % 4, value) * 0.51);

    const [format] = gl.getInternalformativ(gl[target], gl[name], gl.TEXTURE_IMAGE_FORMAT);
    const [type] = gl.getInternalformativ(gl[target], gl[name], gl.TEXTURE_IMAGE_TYPE);
    const bytes = new Uint8Array(ROOM);
    transfer(gl, 'PACK', modes, size, bytes, viaBuffer, (to) => gl.getTextureImage(first, 0, format, type, ROOM, to));
    transfer(gl, 'UNPACK', modes, size, bytes, !viaBuffer, (from) =>
      upload(gl, second, target, 0, size, [format, type, from]),
    );
    expectClose(readColors(gl, second, name, size), stored, 0);
    gl.deleteTextures(2, [first, second]);
  });
});

test('half floats convert exactly, and round to even', () => {
  const gl = open();
  const halves = new Uint16Array(65536).map((_, bits) => ((bits & 0x7fff) > 0x7c00 ? 0x7e00 : bits));
  const texture = texture2D(gl, 'R32F', [256, 256]);
  gl.textureSubImage2D(texture, 0, 0, 0, 256, 256, gl.RED, gl.HALF_FLOAT, halves);
  expectClose(gl.getTextureImage(texture, 0, gl.RED, gl.HALF_FLOAT), halves, 0);
  gl.textureSubImage2D(texture, 0, 0, 0, 6, 1, gl.RED, gl.FLOAT, [2049, 2051, 2 ** -25, 3 * 2 ** -25, 65519, 65520]);
  expect([...gl.getTextureSubImage(texture, 0, 0, 0, 0, 6, 1, 1, gl.RED, gl.HALF_FLOAT)]).toEqual([
    0x6800, 0x6802, 0, 2, 0x7bff, 0x7c00,
  ]);
});

test('integers clamp to the format and to the type, and stencil indices are masked', () => {
  const gl = open();
  const texture = texture2D(gl, 'RGBA8I', [1, 1]);
  gl.textureSubImage2D(texture, 0, 0, 0, 1, 1, gl.RGBA_INTEGER, gl.INT, [-500, 500, -5, 5]);
  expect([...gl.getTextureImage(texture, 0, gl.RGBA_INTEGER, gl.SHORT)]).toEqual([-128, 127, -5, 5]);
  expect([...gl.getTextureImage(texture, 0, gl.RGBA_INTEGER, gl.UNSIGNED_INT)]).toEqual([0, 127, 0, 5]);
  const stencil = texture2D(gl, 'STENCIL_INDEX8', [2, 1]);
  gl.textureSubImage2D(stencil, 0, 0, 0, 2, 1, gl.STENCIL_INDEX, gl.INT, [0x1ff, 0x102]);
  expect([...gl.getTextureImage(stencil, 0, gl.STENCIL_INDEX, gl.BYTE)]).toEqual([127, 2]);
});

test('bytes declared as UNSIGNED_INT are a RangeError that changes nothing', () => {
  const gl = open();
  const call = () => gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 2, 2, 0, gl.RGBA, gl.UNSIGNED_INT, new Uint8Array(16));
  expect(call).toThrow(new RangeError('texImage2D: pixels is too short: 64 bytes needed, 16 given.'));
  expect(gl.getTexLevelParameteriv(gl.TEXTURE_2D, 0, gl.TEXTURE_WIDTH)).toEqual([0]);
});

test('the last row needs no padding', () => {
  const gl = open();
  const upload = (length: number) =>
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGB8, 1, 2, 0, gl.RGB, gl.UNSIGNED_BYTE, new Uint8Array(length));
  expect(() => upload(6)).toThrow(RangeError);
  expect(() => upload(7)).not.toThrow();
});

describe.skipIf(!hasMesa())('against Mesa', () => {
  const onBoth = peers();

  /** Mesa 22 swaps the wrong bytes when rows are also skipped or padded, and misapplies the image modes to some targets. */
  function withoutMesaFaults<Case extends { target: string; modes: any }>(chosen: Case): Case {
    const modes = chosen.modes.SWAP_BYTES
      ? { ...DEFAULT_MODES, ROW_LENGTH: null, IMAGE_HEIGHT: null, SWAP_BYTES: 1 }
      : chosen.modes;
    return {
      ...chosen,
      modes: /CUBE|1D_ARRAY/.test(chosen.target) ? { ...modes, SKIP_IMAGES: 0, IMAGE_HEIGHT: null } : modes,
    };
  }

  test('uploads of any client format into part of any texture', () => {
    forAll(
      600,
      fc.tuple(cases.map(withoutMesaFaults), between(0, 2)),
      ([{ name, client, target, size: asked, modes, viaBuffer, seed }, inset]) => {
        const size = fitSize(target, asked);
        const offset = size.map((edge) => Math.min(inset, edge - 1));
        const part = size.map((edge, axis) => edge - offset[axis]);
        const bytes = randomElements(client.type, seed, modes.SWAP_BYTES === 1);
        const [ours, mesa] = onBoth((gl) => {
          const texture = createTexture(gl, target, name, size);
          upload(gl, texture, target, 0, size, randomColors(name, size, seed));
          transfer(gl, 'UNPACK', modes, part, bytes, viaBuffer, (from) =>
            upload(gl, texture, target, 0, part, [GL[client.format], GL[client.type], from], offset),
          );
          const colors = readColors(gl, texture, name, size);
          gl.deleteTextures(1, [texture]);
          return colors;
        });
        // Mesa narrows signed values by shifting, which can be two steps off.
        // It also flushes the denormals of the unsigned floats to zero.
        const smallest = name === 'R11F_G11F_B10F' ? 2 ** -14 : 1e-6;
        const steps = kindOf(name) === 'snorm' ? 2.01 : 1.01;
        expectClose(
          ours,
          mesa,
          (value, index) => stepOf(name, index % 4, value) * steps + (isInteger(name) ? 0 : smallest),
        );
      },
    );
  });

  test('downloads in any client format write the same bytes and no others', () => {
    // Mesa stores some formats at other sizes than ours, and overflows when it makes a 32-bit integer of 1.0.
    const exact = cases.filter(
      ({ name, client }) =>
        !/^(R3_G3_B2|RGB(4|5|10|12)|RGBA1?2)$/.test(name) && (isInteger(name) || !client.type.endsWith('INT')),
    );
    forAll(300, exact.map(withoutMesaFaults), ({ name, client, target, size: asked, modes, viaBuffer, seed }) => {
      const size = fitSize(target, asked);
      const [format, type] = [GL[client.format], GL[client.type]];
      const [ours, mesa] = onBoth((gl) => {
        const texture = createTexture(gl, target, name, size);
        upload(gl, texture, target, 0, size, randomColors(name, size, seed));
        const results = [0, 255].map((fill) =>
          transfer(gl, 'PACK', modes, size, new Uint8Array(ROOM / 2).fill(fill), viaBuffer, (to) =>
            gl.getTextureImage(texture, 0, format, type, ROOM / 2, to),
          ),
        );
        gl.deleteTextures(1, [texture]);
        return { bytes: results[0], untouched: results[0].map((byte, at) => Number(byte !== results[1][at])) };
      });
      expectClose(ours.untouched, mesa.untouched, 0);

      // Mesa decodes both results, so that they can be compared as numbers.
      const wide = isInteger(name) ? (/^UNSIGNED/.test(client.type) ? 'RGBA32UI' : 'RGBA32I') : 'RGBA32F';
      const [, decoded] = onBoth((gl, isMesa) =>
        (isMesa ? [ours, mesa] : []).map(({ bytes }) => {
          const texture = createTexture(gl, target, wide, size);
          transfer(gl, 'UNPACK', modes, size, bytes, false, (from) =>
            upload(gl, texture, target, 0, size, [format, type, from]),
          );
          const colors = readColors(gl, texture, wide, size);
          gl.deleteTextures(1, [texture]);
          return colors;
        }),
      );
      const fields = (client.type.match(/\d+/g) ?? []).map(Number);
      const typeBits = /FLOAT/.test(client.type)
        ? 10
        : /10F|5_9/.test(client.type)
          ? 5
          : Math.min(...fields, /BYTE/.test(client.type) ? 7 : 15);
      const typeStep = isInteger(name) ? 0 : (kindOf(name) === 'snorm' ? 2.01 : 1.01) / (2 ** typeBits - 1);
      const roundedOnUpload = kindOf(name) === 'float' || kindOf(name) === 'snorm';
      expectClose(
        decoded[0],
        decoded[1],
        (value, index) => typeStep + (roundedOnUpload ? stepOf(name, index % 4, value) : 0),
      );
    });
  });

  test('depth and stencil in every type', () => {
    const depthTypes = oneOf(
      'UNSIGNED_BYTE UNSIGNED_SHORT UNSIGNED_INT FLOAT UNSIGNED_INT_24_8 FLOAT_32_UNSIGNED_INT_24_8_REV',
    );
    const depthCases = fc.record({
      name: fc.constantFrom(...DEPTH_FORMATS),
      type: depthTypes,
      target: targets.filter((target) => target !== 'TEXTURE_3D'),
      size: sizes,
      modes,
      seed: seeds,
    });
    // Mesa also loses its place between the rows of DEPTH32F_STENCIL8 when the pixels have no stencil.
    const sound = depthCases.filter(({ name, type }) => name !== 'DEPTH32F_STENCIL8' || type.includes('24_8'));
    forAll(200, sound.map(withoutMesaFaults), ({ name, type, target, size: asked, modes, seed }) => {
      const size = fitSize(target, asked);
      const random = randomFrom(seed);
      const bytes = randomBytes(seed, ROOM / 2);
      if (type.includes('FLOAT')) new Float32Array(bytes.buffer).forEach((_, at, floats) => (floats[at] = random()));
      const hasStencil = type.includes('24_8');
      const [ours, mesa] = onBoth((gl) => {
        const texture = createTexture(gl, target, name, size);
        transfer(gl, 'UNPACK', { ...modes, SWAP_BYTES: 0 }, size, bytes, false, (from) =>
          upload(gl, texture, target, 0, size, [hasStencil ? gl.DEPTH_STENCIL : gl.DEPTH_COMPONENT, gl[type], from]),
        );
        const depths = new Float32Array(volume(size));
        const packed = new Uint32Array(volume(size));
        gl.getTextureImage(texture, 0, gl.DEPTH_COMPONENT, gl.FLOAT, depths.byteLength, depths);
        if (hasStencil && name.includes('STENCIL'))
          gl.getTextureImage(texture, 0, gl.DEPTH_STENCIL, gl.UNSIGNED_INT_24_8, packed.byteLength, packed);
        gl.deleteTextures(1, [texture]);
        return { depths, stencils: packed.map((word) => word & 255) };
      });
      expectClose(ours.depths, mesa.depths, name.endsWith('16') ? 2 ** -15.9 : 2 ** -22, 0, 1);
      expectClose(ours.stencils, mesa.stencils, 0, 0, 1);
    });
  });

  test('mipmap generation', () => {
    const filterable = COLOR_FORMATS.filter((name) => !isInteger(name) && bitsOf(name).every((bits) => bits >= 8));
    const edges = fc.tuple(fc.constantFrom(2, 4, 8), fc.constantFrom(1, 4, 8), fc.constantFrom(2, 4));
    const mipmapped = targets.filter((target) => target !== 'TEXTURE_RECTANGLE');
    forAll(40, fc.tuple(fc.constantFrom(...filterable), mipmapped, edges, seeds), ([name, target, asked, seed]) => {
      const size = fitSize(target, asked);
      const shrinking = target.includes('1D') ? 1 : target === 'TEXTURE_3D' ? 3 : 2;
      const half = size.map((edge, axis) => (axis < shrinking ? Math.max(1, edge >> 1) : edge));
      const [ours, mesa] = onBoth((gl) => {
        const texture = createTexture(gl, target, name, size, 2);
        upload(gl, texture, target, 0, size, randomColors(name, size, seed));
        gl.generateTextureMipmap(texture);
        return readColors(gl, texture, name, half, 1);
      });
      expectClose(ours, mesa, (_, index) => 3.01 * stepOf(name, index % 4, 1));
    });
  });
});

test('an array that lacks only the padding of its rows is told of the alignment', () => {
  const gl = open();
  const upload = (width: number) => () =>
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGB8, width, 2, 0, gl.RGB, gl.UNSIGNED_BYTE, new Uint8Array(12));
  expect(upload(2)).toThrow(/14 bytes needed, 12 given. Rows are padded to UNPACK_ALIGNMENT/);
  expect(upload(4)).toThrow(/24 bytes needed, 12 given.$/);
  expect(() => gl.readPixels(0, 0, 2, 2, gl.RGB, gl.UNSIGNED_BYTE, new Uint8Array(12))).toThrow(/ PACK_ALIGNMENT/);
});

test('a read of more than any array holds blames no bufSize', () => {
  const gl = open();
  expect(() => gl.readPixels(0, 0, 1e5, 1e5, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4))).toThrow(/too short/);
  expect(() => gl.readPixels(0, 0, 1e8, 1e8, gl.RGBA, gl.UNSIGNED_BYTE)).toThrow(/OUT_OF_MEMORY/);
  expect(() => gl.readnPixels(0, 0, 2e4, 2e4, gl.RGBA, gl.FLOAT, 2 ** 31 - 1, new Float32Array(4))).toThrow(/bufSize/);
});
