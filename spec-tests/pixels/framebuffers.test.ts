// Chapter 9, §17.4 and chapter 18: clearing, blitting, reading and copying.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasMesa } from '../support/mesa.js';
import { cover, readDepthStencil, useCover, useProgram } from './drawing.js';
import {
  DEPTH_FORMATS,
  DRAWABLE_FORMATS,
  isInteger,
  kindOf,
  randomColors,
  readColors,
  stepOf,
  widest,
} from './formats.js';
import {
  between,
  bindNewFramebuffer,
  createTexture,
  expectClose,
  fitSize,
  forAll,
  oneOf,
  open,
  peers,
  randomBytes,
  seeds,
  setEnabled,
  TARGET_DIMENSIONS,
  texture2D,
  upload,
} from './support.js';

const SIZE = [11, 7];
const colorFormats = fc.oneof(oneOf('RGBA8 SRGB8_ALPHA8'), fc.constantFrom(...DRAWABLE_FORMATS));
const scissors = fc.option(fc.tuple(between(-2, 6), between(-2, 4), between(0, 12), between(0, 8)), { freq: 2 });
const scalarOf = (format: string) => (isInteger(format) ? kindOf(format) : 'float');

/** Two formats whose colors are of the same kind. */
const convertible = colorFormats.chain((first) =>
  fc.tuple(
    fc.constant(first),
    colorFormats.filter((second) => scalarOf(second) === scalarOf(first)),
  ),
);

function noiseFramebuffer(gl: any, format: string, seed: number, depthFormat?: string) {
  const color = texture2D(gl, format, SIZE);
  upload(gl, color, 'TEXTURE_2D', 0, SIZE, randomColors(format, SIZE, seed));
  const framebuffer = bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: color });
  if (depthFormat) {
    const depth = texture2D(gl, depthFormat, SIZE);
    upload(gl, depth, 'TEXTURE_2D', 0, SIZE, [
      gl.DEPTH_STENCIL,
      gl.UNSIGNED_INT_24_8,
      randomBytes(seed, SIZE[0] * SIZE[1] * 4),
    ]);
    gl.framebufferTexture(
      gl.FRAMEBUFFER,
      depthFormat.includes('STENCIL') ? gl.DEPTH_STENCIL_ATTACHMENT : gl.DEPTH_ATTACHMENT,
      depth,
      0,
    );
  }
  return { framebuffer, color };
}

function withScissor(gl: any, box: number[] | null, srgb: boolean, run: () => void) {
  setEnabled(gl, { SCISSOR_TEST: box !== null, FRAMEBUFFER_SRGB: srgb, DITHER: false });
  if (box) gl.scissor(...box);
  run();
  setEnabled(gl, { SCISSOR_TEST: false, FRAMEBUFFER_SRGB: false });
}

const readAll = (gl: any, color: number, format: string, depthFormat: string) => ({
  colors: readColors(gl, color, format, SIZE),
  ...readDepthStencil(gl, SIZE, depthFormat.includes('STENCIL')),
});

function expectSameBuffers(ours: any, mesa: any, tolerance: (value: number, index: number) => number) {
  expectClose(ours.colors, mesa.colors, tolerance);
  expectClose(ours.depths, mesa.depths, 2 ** -15, 0, 1);
  expectClose(ours.stencils, mesa.stencils, 0, 0, 1);
}

describe.skipIf(!hasMesa())('against Mesa', () => {
  const onBoth = peers();
  const depthFormats = fc.constantFrom(...DEPTH_FORMATS);

  test('clears, with masks and the scissor test', () => {
    const cases = fc.record({
      format: colorFormats,
      depthFormat: depthFormats,
      scissor: scissors,
      srgb: fc.boolean(),
      mask: fc.constantFrom(15, 15, 5, 8, 0),
      depthMask: fc.boolean(),
      stencilMask: fc.constantFrom(255, 0x3c),
      single: fc.boolean(),
      seed: seeds,
    });
    forAll(40, cases, ({ format, depthFormat, scissor, srgb, mask, depthMask, stencilMask, single, seed }) => {
      const value = randomColors(isInteger(format) ? format : 'RGBA32F', [1], seed + 1)[2];
      const [ours, mesa] = onBoth((gl) => {
        const { color } = noiseFramebuffer(gl, format, seed, depthFormat);
        gl.colorMask(...[1, 2, 4, 8].map((bit) => (mask & bit) !== 0));
        gl.depthMask(depthMask);
        gl.stencilMask(stencilMask);
        withScissor(gl, scissor, srgb, () => {
          if (single || isInteger(format)) {
            gl[{ float: 'clearBufferfv', int: 'clearBufferiv', uint: 'clearBufferuiv' }[scalarOf(format)]!](
              gl.COLOR,
              0,
              value,
            );
            gl.clearBufferfi(gl.DEPTH_STENCIL, 0, 0.3, 0x1a5);
          } else {
            gl.clearColor(...value);
            gl.clearDepth(0.3);
            gl.clearStencil(0x1a5);
            gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
          }
        });
        return readAll(gl, color, format, depthFormat);
      });
      expectSameBuffers(ours, mesa, (expected, index) => 1.01 * stepOf(format, index % 4, expected));
    });
  });

  test('blits that scale, mirror and convert', () => {
    // Mesa rounds the corners of a scaled blit when it clips one, so these stay inside and the scissor box clips.
    const spans = (edge: number) =>
      fc
        .tuple(between(0, 2), between(edge - 3, edge), fc.boolean())
        .map(([low, high, mirror]) => (mirror ? [high, low] : [low, high]));
    const corners = fc.tuple(spans(SIZE[0]), spans(SIZE[1])).map(([[x0, x1], [y0, y1]]) => [x0, y0, x1, y1]);
    const avoidsTies = ([from, to]: number[][]) =>
      [0, 1].every(
        (axis) =>
          (from[axis] - from[axis + 2]) % 2 !== 0 ||
          Math.abs(from[axis] - from[axis + 2]) === Math.abs(to[axis] - to[axis + 2]),
      );
    const cases = fc.record({
      formats: convertible,
      depthFormat: depthFormats,
      rectangles: fc.tuple(corners, corners).filter(avoidsTies),
      linear: fc.boolean(),
      scissor: scissors,
      srgb: fc.boolean(),
      seed: seeds,
    });
    forAll(30, cases, ({ formats: [from, to], depthFormat, rectangles, linear: wantsLinear, scissor, srgb, seed }) => {
      const linear = wantsLinear && !isInteger(from);
      const [ours, mesa] = onBoth((gl) => {
        const source = noiseFramebuffer(gl, isInteger(from) ? to : from, seed, depthFormat);
        const { framebuffer, color } = noiseFramebuffer(gl, to, seed + 1, depthFormat);
        const mask = gl.COLOR_BUFFER_BIT | (linear ? 0 : gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
        withScissor(gl, scissor, srgb, () =>
          gl.blitNamedFramebuffer(
            source.framebuffer,
            framebuffer,
            ...rectangles.flat(),
            mask,
            linear ? gl.LINEAR : gl.NEAREST,
          ),
        );
        return readAll(gl, color, to, depthFormat);
      });
      const filtering = isInteger(from) ? 0 : linear || (srgb && from.startsWith('SRGB')) ? 0.02 : 1 / 255;
      expectSameBuffers(
        ours,
        mesa,
        (expected, index) => filtering + 1.01 * (stepOf(to, index % 4, expected) + stepOf(from, index % 4, expected)),
      );
    });
  });

  test('readPixels, partly outside and with clamping', () => {
    const cases = fc.record({
      format: colorFormats,
      x: between(-3, 9),
      y: between(-3, 5),
      clamp: oneOf('FIXED_ONLY TRUE FALSE'),
      seed: seeds,
    });
    forAll(100, cases, ({ format, x, y, clamp, seed }) => {
      const [clientFormat, type, Elements] = widest(format);
      const [ours, mesa] = onBoth((gl) => {
        noiseFramebuffer(gl, format, seed);
        gl.clampColor(gl.CLAMP_READ_COLOR, gl[clamp]);
        const pixels = new Elements(5 * 4 * 4).fill(9);
        gl.readPixels(x, y, 5, 4, clientFormat, type, pixels);
        return pixels;
      });
      expectClose(ours, mesa, (expected, index) => 1.01 * stepOf(format, index % 4, expected));
    });
  });

  test('copies from the framebuffer into every target', () => {
    const cases = fc.record({
      formats: convertible,
      target: fc.constantFrom(...Object.keys(TARGET_DIMENSIONS)),
      x: between(-1, 9),
      y: between(0, 5),
      seed: seeds,
    });
    forAll(25, cases, ({ formats: [from, to], target, x, y, seed }) => {
      const size = fitSize(target, [5, 4, 3]);
      const dimensions = TARGET_DIMENSIONS[target];
      const [ours, mesa] = onBoth((gl) => {
        noiseFramebuffer(gl, isInteger(from) ? to : from, seed);
        const texture = createTexture(gl, target, to, size);
        upload(gl, texture, target, 0, size, randomColors(to, size, seed + 1));
        gl[`copyTextureSubImage${dimensions}D`](
          texture,
          0,
          ...[1, 1, 2].slice(0, dimensions),
          x,
          y,
          ...[3, 2].slice(0, dimensions),
        );
        return readColors(gl, texture, to, size);
      });
      expectClose(
        ours,
        mesa,
        (expected, index) =>
          1.01 * (stepOf(to, index % 4, expected) + stepOf(from, index % 4, expected)) + (isInteger(to) ? 0 : 1e-6),
      );
    });
  });
});

const reds = (gl: any, texture: number, level = 0) => [...gl.getTextureImage(texture, level, gl.RED, gl.FLOAT)];

test.each(['TEXTURE_3D', 'TEXTURE_2D_ARRAY', 'TEXTURE_CUBE_MAP', 'TEXTURE_1D_ARRAY'])(
  'a layered %s is cleared whole and drawn by gl_Layer',
  (target) => {
    const gl = open();
    const texture = createTexture(gl, target, 'R32F', target.includes('1D') ? [1, 6] : [1, 1, 6]);
    const framebuffer = bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: texture });
    gl.clearNamedFramebufferfv(framebuffer, gl.COLOR, 0, [9, 0, 0, 0]);
    const geometry = `layout(points, invocations = 2) in; layout(points, max_vertices = 1) out;
    void main() { gl_Layer = 1 + gl_InvocationID * 3; gl_Position = vec4(0, 0, 0, 1); EmitVertex(); }`;
    useProgram(gl, 'void main() {}', 'out float red; void main() { red = gl_Layer; }', geometry);
    gl.viewport(0, 0, 1, 1);
    gl.drawArrays(gl.POINTS, 0, 1);
    gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, texture, 0, 5);
    gl.clearBufferfv(gl.COLOR, 0, [7, 0, 0, 0]);
    expect(reds(gl, texture)).toEqual([9, 1, 9, 9, 4, 7]);
  },
);

test('draw buffers route outputs to attachments, within the area that all of them cover', () => {
  const gl = open();
  const textures = [
    [2, 1],
    [3, 1],
    [2, 1],
  ].map((size) => texture2D(gl, 'R32F', size));
  const framebuffer = bindNewFramebuffer(gl, {
    COLOR_ATTACHMENT0: textures[0],
    COLOR_ATTACHMENT1: textures[1],
    COLOR_ATTACHMENT5: textures[2],
  });
  gl.namedFramebufferDrawBuffers(framebuffer, 3, [gl.COLOR_ATTACHMENT5, gl.NONE, gl.COLOR_ATTACHMENT1]);
  useCover(gl, 'out float red[3]; void main() { red = float[](1, 2, 3); }');
  cover(gl);
  expect(textures.map((texture) => reds(gl, texture))).toEqual([
    [0, 0],
    [3, 3, 0],
    [1, 1],
  ]);
  gl.namedFramebufferReadBuffer(framebuffer, gl.COLOR_ATTACHMENT1);
  expect([...gl.readPixels(0, 0, 1, 1, gl.RED, gl.FLOAT)]).toEqual([3]);
});

test.each(['WIDTH', 'HEIGHT', 'LAYERS', 'SAMPLES'] as const)('FRAMEBUFFER_DEFAULT_%s may be its limit', (name) => {
  const gl = open();
  bindNewFramebuffer(gl);
  const [limit] = gl.getIntegerv(gl[`MAX_FRAMEBUFFER_${name}`]);
  gl.framebufferParameteri(gl.FRAMEBUFFER, gl[`FRAMEBUFFER_DEFAULT_${name}`], limit);
  expect(gl.getFramebufferParameteriv(gl.FRAMEBUFFER, gl[`FRAMEBUFFER_DEFAULT_${name}`])).toEqual([limit]);
});

test('a framebuffer with no attachments rasterizes its default size, and image units take the output', () => {
  const gl = open();
  bindNewFramebuffer(gl);
  gl.framebufferParameteri(gl.FRAMEBUFFER, gl.FRAMEBUFFER_DEFAULT_WIDTH, 3);
  gl.framebufferParameteri(gl.FRAMEBUFFER, gl.FRAMEBUFFER_DEFAULT_HEIGHT, 1);
  const array = createTexture(gl, 'TEXTURE_2D_ARRAY', 'R32F', [8, 2, 2], 2);
  gl.bindImageTexture(2, array, 1, false, 1, gl.WRITE_ONLY, gl.R32UI);
  useCover(
    gl,
    'layout(binding = 2, r32ui) uniform uimage2D image; void main() { imageStore(image, ivec2(gl_FragCoord), floatBitsToUint(gl_FragCoord)); }',
  );
  cover(gl);
  expect(reds(gl, array, 1)).toEqual([0, 0, 0, 0, 0.5, 1.5, 2.5, 0]);
});

test('depth and stencil may be separate images', () => {
  const gl = open();
  const stencil = texture2D(gl, 'STENCIL_INDEX8', [2, 1]);
  const framebuffer = bindNewFramebuffer(gl, {
    DEPTH_ATTACHMENT: texture2D(gl, 'DEPTH_COMPONENT16', [2, 1]),
    STENCIL_ATTACHMENT: stencil,
  });
  gl.clearNamedFramebufferfi(framebuffer, gl.DEPTH_STENCIL, 0, 1, 3);
  gl.clearTexSubImage(stencil, 0, 1, 0, 0, 1, 1, 1, gl.STENCIL_INDEX, gl.UNSIGNED_BYTE, [4]);
  setEnabled(gl, { DEPTH_TEST: true, STENCIL_TEST: true });
  gl.stencilFunc(gl.EQUAL, 4, 255);
  gl.stencilOp(gl.KEEP, gl.KEEP, gl.INCR);
  useCover(gl, 'void main() { gl_FragDepth = 0.0; }');
  cover(gl);
  expect([...gl.readPixels(0, 0, 2, 1, gl.DEPTH_STENCIL, gl.UNSIGNED_INT_24_8)]).toEqual([0xffffff03, 5]);
});

test('a blit leaves alone the pixels whose source is outside, whatever its corners', () => {
  const gl = open();
  const [source, destination] = [2, 4].map((width) => texture2D(gl, 'R32F', [width, 1]));
  gl.textureSubImage2D(source, 0, 0, 0, 2, 1, gl.RED, gl.FLOAT, [1, 2]);
  const [read, draw] = [source, destination].map((texture) => bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: texture }));
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, read);
  gl.blitFramebuffer(-1, 0, 3, 1, 4, 0, 0, 1, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  expect(reds(gl, destination)).toEqual([0, 2, 1, 0]);
  const far = 2 ** 31 - 1;
  gl.blitNamedFramebuffer(read, draw, -far, -far, far, far, -far, -far, far, far, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  expect(reds(gl, destination)).toEqual([1, 2, 1, 0]);
});

test('rasterizer discard drops clears', () => {
  const gl = open();
  gl.enable(gl.RASTERIZER_DISCARD);
  gl.clearColor(1, 1, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  expect([...gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE)]).toEqual([0, 0, 0, 0]);
});

test('copyTexImage may redefine the very texture that it reads', () => {
  const gl = open();
  const [texture] = gl.genTextures(1);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, 2, 1, 0, gl.RED, gl.FLOAT, [5, 6]);
  bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: texture });
  gl.copyTexImage2D(gl.TEXTURE_2D, 0, gl.R16F, 1, 0, 3, 1, 0);
  expect(reds(gl, texture)).toEqual([6, 0, 0]);
});
