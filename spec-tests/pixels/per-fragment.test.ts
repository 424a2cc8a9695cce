// §17.3 and §17.4.2: tests, blending, logical operations and masks.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasMesa } from '../support/mesa.js';
import { cover, readDepthStencil, useCover, useProgram } from './drawing.js';
import {
  bitsOf,
  COLOR_FORMATS,
  DEPTH_FORMATS,
  DRAWABLE_FORMATS,
  isInteger,
  kindOf,
  randomColors,
  readColors,
  stepOf,
} from './formats.js';
import {
  between,
  bindNewFramebuffer,
  expectClose,
  forAll,
  oneOf,
  open,
  peers,
  randomBytes,
  seeds,
  setEnabled,
  texture2D,
  upload,
} from './support.js';

const SIZE = [9, 7];

const factors =
  oneOf(`ONE ZERO SRC_COLOR ONE_MINUS_SRC_COLOR DST_COLOR ONE_MINUS_DST_COLOR SRC_ALPHA ONE_MINUS_SRC_ALPHA
  DST_ALPHA ONE_MINUS_DST_ALPHA CONSTANT_COLOR ONE_MINUS_CONSTANT_COLOR CONSTANT_ALPHA ONE_MINUS_CONSTANT_ALPHA
  SRC_ALPHA_SATURATE SRC1_COLOR ONE_MINUS_SRC1_COLOR SRC1_ALPHA ONE_MINUS_SRC1_ALPHA`);
const equations = oneOf('FUNC_ADD FUNC_ADD FUNC_SUBTRACT FUNC_REVERSE_SUBTRACT MIN MAX');
const comparisons = oneOf('ALWAYS NEVER LESS LEQUAL EQUAL GEQUAL GREATER NOTEQUAL');
const operations = oneOf('KEEP ZERO REPLACE INCR DECR INVERT INCR_WRAP DECR_WRAP');
const masks = fc.oneof(fc.constant([1, 1, 1, 1]), fc.tuple(between(0, 1), between(0, 1), between(0, 1), between(0, 1)));
const bytes = fc.constantFrom(255, 0, 1, 2, 0x0f, 0xaa, 254, 300);

function prefixOf(format: string) {
  return isInteger(format) ? kindOf(format)[0] : '';
}

/** Binds a texture of random colors for the shader to write, with both filters NEAREST. */
function bindSource(gl: any, unit: number, format: string, seed: number) {
  const texture = texture2D(gl, format, SIZE);
  upload(gl, texture, 'TEXTURE_2D', 0, SIZE, randomColors(format, SIZE, seed));
  gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.textureParameteri(texture, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  gl.bindTextureUnit(unit, texture);
  return texture;
}

function bindTargets(gl: any, formats: string[], seed: number) {
  const textures = formats.map((format, index) => bindSource(gl, 7, format, seed + index));
  gl.bindTextureUnit(7, 0);
  bindNewFramebuffer(gl, Object.fromEntries(textures.map((texture, index) => [`COLOR_ATTACHMENT${index}`, texture])));
  gl.drawBuffers(
    formats.length,
    formats.map((_, index) => gl.COLOR_ATTACHMENT0 + index),
  );
  gl.viewport(0, 0, ...SIZE);
  return textures;
}

const copyShader = (prefix: string) => `uniform ${prefix}sampler2D source; out ${prefix}vec4 color;
  void main() { color = texelFetch(source, ivec2(gl_FragCoord), 0); }`;

test('drawing stores in every renderable format what an upload does', () => {
  const gl = open();
  for (const format of COLOR_FORMATS.filter((name) => name !== 'RGB9_E5')) {
    const wide = isInteger(format) ? `RGBA32${kindOf(format) === 'uint' ? 'UI' : 'I'}` : 'RGBA32F';
    const [drawn] = bindTargets(gl, [format], 1);
    const colors = randomColors(isInteger(format) ? format : 'RGBA32F', SIZE, 2);
    const uploaded = texture2D(gl, format, SIZE);
    for (const texture of [bindSource(gl, 0, wide, 0), uploaded]) upload(gl, texture, 'TEXTURE_2D', 0, SIZE, colors);
    useCover(gl, copyShader(prefixOf(format)));
    cover(gl);
    const [actual, expected] = [drawn, uploaded].map((texture) => readColors(gl, texture, format, SIZE));
    const tolerance = (value: number, index: number) =>
      kindOf(format) === 'float' ? stepOf(format, index % 4, value) : 0;
    expect(() => expectClose(actual, expected, tolerance, 1), format).not.toThrow();
  }
});

test('blend factors are clamped for a signed normalized buffer', () => {
  const gl = open();
  const [target] = bindTargets(gl, ['RG16_SNORM'], 1);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE_MINUS_SRC_COLOR, gl.ZERO);
  useCover(gl, 'out vec4 color; void main() { color = vec4(-0.5, 0.5, 0, 0); }');
  cover(gl);
  expectClose(readColors(gl, target, 'RG16_SNORM', SIZE).subarray(0, 4), [-0.5, 0.25, 0, 1], 1e-4);
});

describe.skipIf(!hasMesa())('against Mesa', () => {
  const onBoth = peers();
  const blendable = fc.oneof(
    oneOf('RGBA8'),
    oneOf('RGB8 SRGB8_ALPHA8 RGBA16F'),
    fc.constantFrom(...DRAWABLE_FORMATS.filter((name) => !isInteger(name))),
  );
  const blendStates = fc
    .record({
      format: blendable,
      enabled: fc.constantFrom(true, true, true, false),
      factors: fc.tuple(factors, factors, factors, factors),
      equations: fc.tuple(equations, equations),
      mask: masks,
    })
    .map((state) => {
      // Mesa 22 lets a factor exceed 1 for signed normalized buffers, where §17.3.6 clamps it.
      const factors = state.factors.map((name) =>
        state.format.includes('SNORM') ? name.replace('ONE_MINUS_', '') : name,
      );
      return { ...state, factors };
    });

  test('random blend states, for each draw buffer or with two sources', () => {
    const cases = fc.record({
      buffers: fc.array(blendStates, { minLength: 1, maxLength: 3 }),
      srgb: fc.boolean(),
      seed: seeds,
    });
    forAll(50, cases, ({ buffers: asked, srgb, seed }) => {
      const dual = asked[0].factors.some((factor) => factor.includes('SRC1'));
      const buffers = dual
        ? asked.slice(0, 1)
        : asked.map((state) => ({ ...state, factors: state.factors.map((factor) => factor.replace('SRC1', 'SRC')) }));
      const outputs = dual
        ? 'layout(location = 0, index = 0) out vec4 c0; layout(location = 0, index = 1) out vec4 c1; vec4 c2;'
        : 'layout(location = 0) out vec4 c0; layout(location = 1) out vec4 c1; layout(location = 2) out vec4 c2;';
      const [ours, mesa] = onBoth((gl) => {
        const targets = bindTargets(
          gl,
          buffers.map(({ format }) => format),
          seed,
        );
        bindSource(gl, 0, 'RGBA32F', seed + 9);
        useCover(
          gl,
          `uniform sampler2D source; ${outputs}
          void main() { c0 = abs(texelFetch(source, ivec2(gl_FragCoord), 0)) * 1.2; c1 = c0.gbar; c2 = c0.argb; }`,
        );
        buffers.forEach((state, index) => {
          gl[state.enabled ? 'enablei' : 'disablei'](gl.BLEND, index);
          gl.blendFuncSeparatei(index, ...state.factors.map((name) => gl[name]));
          gl.blendEquationSeparatei(index, ...state.equations.map((name) => gl[name]));
          gl.colorMaski(index, ...state.mask);
        });
        gl.blendColor(0.2, 0.9, 0.4, 0.7);
        setEnabled(gl, { FRAMEBUFFER_SRGB: srgb, DITHER: false });
        cover(gl);
        gl.blendFunc(gl.ONE, gl.ZERO);
        gl.colorMask(1, 1, 1, 1);
        setEnabled(gl, { FRAMEBUFFER_SRGB: false, BLEND: false });
        return targets.map((texture, index) => readColors(gl, texture, buffers[index].format, SIZE));
      });
      buffers.forEach(({ format }, buffer) => {
        // Blending may work at the precision of the narrowest channel, and in 8 bits for the narrow formats.
        const coarsest = Math.max(...bitsOf(format).map((_, channel) => stepOf(format, channel, 2)));
        const steps = format.includes('SNORM') ? 4.01 : 2.01;
        expectClose(
          ours[buffer],
          mesa[buffer],
          (_, index) => steps * (bitsOf(format)[3] <= 2 ? stepOf(format, index % 4, 2) : coarsest) + 1e-6,
        );
      });
    });
  });

  test('logical operations', () => {
    const formats = oneOf('RGBA8 RGB565 RGBA16 RGBA8UI RG16I RGBA32UI RGB10_A2');
    forAll(20, fc.tuple(formats, between(0, 15), masks, seeds), ([format, operation, mask, seed]) => {
      const [ours, mesa] = onBoth((gl) => {
        const [target] = bindTargets(gl, [format], seed);
        bindSource(gl, 0, format, seed + 1);
        useCover(gl, copyShader(prefixOf(format)));
        setEnabled(gl, { COLOR_LOGIC_OP: true, BLEND: true, DITHER: false });
        gl.logicOp(gl.CLEAR + operation);
        gl.colorMask(...mask);
        cover(gl);
        gl.colorMask(1, 1, 1, 1);
        setEnabled(gl, { COLOR_LOGIC_OP: false, BLEND: false });
        return readColors(gl, target, format, SIZE);
      });
      expectClose(ours, mesa, isInteger(format) ? 0 : 1e-6);
    });
  });

  test('random depth and stencil states', () => {
    const face = fc.record({
      compare: comparisons,
      reference: bytes,
      valueMask: bytes,
      writeMask: bytes,
      operations: fc.tuple(operations, operations, operations),
    });
    const cases = fc.record({
      format: fc.oneof(oneOf('DEPTH24_STENCIL8'), fc.constantFrom(...DEPTH_FORMATS)),
      depth: fc.option(comparisons),
      depthMask: fc.boolean(),
      stencil: fc.option(fc.tuple(face, face)),
      shader: fc.constantFrom(
        '',
        '',
        'if (int(gl_FragCoord.x) % 3 == 0) discard;',
        'gl_FragDepth = gl_FragCoord.x > 4.0 ? 1.5 : gl_FragCoord.z;',
      ),
      seed: seeds,
    });
    // Four covering triangles, facing front and back in turn, at the depths 0, 1/3, 2/3 and 1.
    const vertex = `flat out float layer; void main() {
      int corner = gl_VertexID % 3; layer = gl_VertexID / 3;
      vec2 place = vec2(corner & 1, corner >> 1) * 4.0 - 1.0;
      gl_Position = vec4(gl_VertexID % 6 < 3 ? place : place.yx, float[](0.3, -1.0, 1.0, -0.3)[gl_VertexID / 3], 1); }`;
    forAll(50, cases, ({ format, depth, depthMask, stencil, shader, seed }) => {
      const [ours, mesa] = onBoth((gl) => {
        const [color] = bindTargets(gl, ['RGBA8'], seed);
        const texture = texture2D(gl, format, SIZE);
        const noise = randomBytes(seed, SIZE[0] * SIZE[1] * 2);
        const packed = new Uint32Array(noise.length / 2).map(
          (_, at) =>
            ([0, 0x400000, 0x900000, 0xffffff][noise[at] & 3] << 8) | [0, 1, 255, noise[at + 63]][noise[at] >> 6],
        );
        upload(gl, texture, 'TEXTURE_2D', 0, SIZE, [gl.DEPTH_STENCIL, gl.UNSIGNED_INT_24_8, packed]);
        gl.framebufferTexture(
          gl.FRAMEBUFFER,
          format.includes('STENCIL') ? gl.DEPTH_STENCIL_ATTACHMENT : gl.DEPTH_ATTACHMENT,
          texture,
          0,
        );
        useProgram(
          gl,
          vertex,
          `flat in float layer; out vec4 color; void main() { ${shader} color = vec4(layer / 3.0); }`,
        );
        setEnabled(gl, { DEPTH_TEST: depth !== null, STENCIL_TEST: stencil !== null });
        gl.depthFunc(gl[depth ?? 'LESS']);
        gl.depthMask(depthMask);
        stencil?.forEach((state, index) => {
          const side = index === 0 ? gl.FRONT : gl.BACK;
          gl.stencilFuncSeparate(side, gl[state.compare], state.reference, state.valueMask);
          gl.stencilOpSeparate(side, ...state.operations.map((name) => gl[name]));
          gl.stencilMaskSeparate(side, state.writeMask);
        });
        gl.drawArrays(gl.TRIANGLES, 0, 12);
        setEnabled(gl, { DEPTH_TEST: false, STENCIL_TEST: false });
        return {
          colors: readColors(gl, color, 'RGBA8', SIZE),
          ...readDepthStencil(gl, SIZE, format.includes('STENCIL')),
        };
      });
      expectClose(ours.stencils, mesa.stencils, 0, 0, 1);
      expectClose(ours.depths, mesa.depths, 2 ** -15, 0, 1);
      expectClose(ours.colors, mesa.colors, 1e-6);
    });
  });
});

test('a shader that can discard is depth-tested against what the same draw has just written', () => {
  const gl = open();
  useProgram(
    gl,
    'void main() { gl_Position = vec4(ivec2(gl_VertexID % 3 == 1, gl_VertexID % 3 == 2) * 4 - 1, gl_VertexID / 3, 1); }',
    'out vec4 color; void main() { if (gl_FragCoord.x < 0.0) discard; color = vec4(gl_PrimitiveID); }',
  );
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  gl.enable(gl.DEPTH_TEST);
  gl.depthFunc(gl.NOTEQUAL);
  // The second triangle is at the depth of the clear, so it passes only because the first was drawn.
  gl.drawArrays(gl.TRIANGLES, 0, 6);
  expect([...gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE)!]).toEqual([255, 255, 255, 255]);
});
