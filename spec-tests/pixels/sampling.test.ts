// §8.13 to §8.17, §8.23 and §8.24: sampler state.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasMesa } from '../support/mesa.js';
import { cover, evaluate, renderFloats, useCover } from './drawing.js';
import { COLOR_FORMATS, DEPTH_FORMATS, isInteger, kindOf, readColors, stepOf } from './formats.js';
import { firstOf, noiseTexture, SAMPLED, sweep, SWEEP_UNIFORMS } from './sampled-textures.js';
import {
  between,
  expectClose,
  fitSize,
  forAll,
  GL,
  oneOf,
  open,
  peers,
  randomBytes,
  seeds,
  setEnabled,
  texture2D,
} from './support.js';

const wraps = oneOf('CLAMP_TO_EDGE REPEAT MIRRORED_REPEAT CLAMP_TO_BORDER MIRROR_CLAMP_TO_EDGE');
const swizzles = oneOf('RED GREEN BLUE ALPHA ZERO ONE');
const eighths = between(0, 8).map((count) => count / 8);

const samplerCases = fc.record({
  target: fc.oneof(oneOf('TEXTURE_2D'), fc.constantFrom(...Object.keys(SAMPLED))),
  format: fc.oneof(
    oneOf('RGBA8'),
    oneOf('RGB8 R8 SRGB8_ALPHA8 RGBA16F RGBA32F RGB565'),
    fc.constantFrom(...COLOR_FORMATS),
    fc.constantFrom(...DEPTH_FORMATS),
  ),
  size: fc.tuple(fc.constantFrom(8, 4, 7, 16, 1), fc.constantFrom(8, 5, 2), fc.constantFrom(4, 3)),
  minFilter: oneOf(
    'NEAREST LINEAR NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_NEAREST NEAREST_MIPMAP_LINEAR LINEAR_MIPMAP_LINEAR',
  ),
  magFilter: oneOf('NEAREST LINEAR'),
  wrap: fc.tuple(wraps, wraps, wraps),
  border: fc.tuple(eighths, eighths, eighths, eighths),
  // Away from the halves and wholes at which a small error in the level of detail changes the result abruptly.
  lod: fc.constantFrom(-1.25, -0.25, 0.25, 0.75, 1.25, 2.25, 5.25),
  explicit: fc.boolean(),
  bias: fc.constantFrom(0, 0, 1, -1),
  lodRange: fc.constantFrom([-1000, 1000], [-1000, 1000], [0.75, 1.75], [-2, -1]),
  levels: fc.constantFrom([0, 1000], [0, 1000], [1, 2], [0, 1]),
  swizzle: fc.option(fc.tuple(swizzles, swizzles, swizzles, swizzles), { freq: 2 }),
  compare: fc.option(oneOf('LEQUAL GEQUAL LESS GREATER ALWAYS NEVER'), { freq: 3 }),
  seamless: fc.boolean(),
  samplerObject: fc.boolean(),
  seed: seeds,
});

/** Bends a random case into one that is legal and complete. */
function legalize(chosen: any) {
  const state = { ...chosen, size: fitSize(chosen.target, chosen.size) };
  const isDepth = state.format.startsWith('DEPTH');
  if (isDepth && state.target === 'TEXTURE_3D') state.target = 'TEXTURE_2D_ARRAY';
  if (!isDepth) state.compare = null;
  if (state.target.includes('CUBE')) Object.assign(state, { explicit: true, compare: null });
  if (state.compare) Object.assign(state, { explicit: false, swizzle: null });
  // Mesa 22 wrongly mipmaps integer textures under NEAREST, never wraps a cube's faces, and never magnifies rectangles by bias.
  if (state.target.includes('CUBE') && !state.seamless) state.wrap = Array(3).fill('CLAMP_TO_EDGE');
  if (!isDepth && isInteger(state.format)) {
    Object.assign(state, { magFilter: 'NEAREST', minFilter: 'NEAREST_MIPMAP_NEAREST' });
  }
  if (state.target === 'TEXTURE_RECTANGLE') {
    const wrap = state.wrap.map((mode: string) => (mode.includes('REPEAT') ? 'CLAMP_TO_BORDER' : 'CLAMP_TO_EDGE'));
    Object.assign(state, { wrap, minFilter: state.magFilter, explicit: false, levels: [0, 0] });
  }
  return state;
}

function applySampling(gl: any, texture: number, state: any, integer: boolean) {
  const sampler = state.samplerObject ? gl.createSamplers(1)[0] : 0;
  const set = (suffix: string, pname: string, value: any) =>
    sampler
      ? gl[`samplerParameter${suffix}`](sampler, gl[pname], value)
      : gl[`textureParameter${suffix}`](texture, gl[pname], value);
  set('i', 'TEXTURE_MIN_FILTER', gl[state.minFilter]);
  set('i', 'TEXTURE_MAG_FILTER', gl[state.magFilter]);
  state.wrap.forEach((mode: string, axis: number) => set('i', `TEXTURE_WRAP_${'STR'[axis]}`, gl[mode]));
  set(
    integer ? 'Iiv' : 'fv',
    'TEXTURE_BORDER_COLOR',
    state.border.map((value: number) => (integer ? Math.floor(value * 3) : value)),
  );
  set('f', 'TEXTURE_LOD_BIAS', state.bias);
  set('f', 'TEXTURE_MIN_LOD', state.lodRange[0]);
  set('f', 'TEXTURE_MAX_LOD', state.lodRange[1]);
  set('i', 'TEXTURE_COMPARE_MODE', state.compare ? gl.COMPARE_REF_TO_TEXTURE : gl.NONE);
  set('i', 'TEXTURE_COMPARE_FUNC', gl[state.compare ?? 'LEQUAL']);
  gl.textureParameteri(texture, gl.TEXTURE_BASE_LEVEL, state.levels[0]);
  gl.textureParameteri(texture, gl.TEXTURE_MAX_LEVEL, state.levels[1]);
  if (state.swizzle)
    gl.textureParameteriv(
      texture,
      gl.TEXTURE_SWIZZLE_RGBA,
      state.swizzle.map((name: string) => gl[name]),
    );
  setEnabled(gl, { TEXTURE_CUBE_MAP_SEAMLESS: state.seamless });
  gl.bindSampler(0, sampler);
  gl.bindTextureUnit(0, texture);
}

function samplingShader({ target, format, compare, explicit }: any) {
  const { type, coordinates } = SAMPLED[target];
  const prefix = format.startsWith('DEPTH') ? '' : (({ int: 'i', uint: 'u' } as any)[kindOf(format)] ?? '');
  const withReference =
    coordinates === 1 ? 'vec3(P.x, 0, 0.47)' : `vec${coordinates + 1}(${firstOf('P', coordinates)}, 0.47)`;
  const where = compare ? withReference : firstOf('P', coordinates);
  return `${SWEEP_UNIFORMS} layout(location = 2) uniform float lod;
    uniform ${prefix}sampler${type}${compare ? 'Shadow' : ''} image; out vec4 color;
    void main() { ${sweep(target)} color = vec4(${explicit ? `textureLod(image, ${where}, lod)` : `texture(image, ${where})`}); }`;
}

describe.skipIf(!hasMesa())('against Mesa', () => {
  const onBoth = peers();

  test('random sampler states', () => {
    forAll(60, samplerCases.map(legalize), (state) => {
      const { target, format, size, lod } = state;
      const isDepth = format.startsWith('DEPTH');
      const integer = !isDepth && isInteger(format);
      const [ours, mesa] = onBoth((gl) => {
        const texture = noiseTexture(gl, target, format, size, state.seed);
        applySampling(gl, texture, state, integer);
        useCover(gl, samplingShader(state));
        if (!target.includes('CUBE')) gl.uniform1f(0, state.explicit ? 1.3 : 2 ** lod);
        if (!/CUBE|RECT/.test(target)) gl.uniform3f(1, ...size);
        if (state.explicit) gl.uniform1f(2, lod);
        const pixels = renderFloats(gl, [16, 16], () => cover(gl));
        gl.deleteTextures(1, [texture]);
        return pixels;
      });
      const stored = isDepth || integer ? 0 : Math.max(...[0, 1, 2, 3].map((channel) => stepOf(format, channel, 1)));
      // Weights may have as few as 8 bits, and the logarithm in the level of detail may be approximate.
      const approximateLod = state.minFilter.endsWith('MIPMAP_LINEAR') && !state.explicit;
      const range = isDepth || kindOf(format) === 'unorm' ? 1 : 2;
      expectClose(ours, mesa, integer ? 0 : stored + range * (approximateLod ? 0.07 : 0.016), 6);
    });
  });

  test('incomplete textures read as opaque black', () => {
    const results = onBoth((gl) => {
      const texture = texture2D(gl, 'RGBA8UI');
      gl.clearTexImage(texture, 0, gl.RGBA_INTEGER, gl.UNSIGNED_BYTE, [5, 6, 7, 8]);
      gl.bindSampler(0, 0);
      gl.bindTextureUnit(0, texture);
      return evaluate(gl, 'uniform usampler2D image;', 'vec4(texture(image, vec2(0.5)).rgb, 1)');
    });
    expect(results).toEqual([
      [0, 0, 0, 1],
      [0, 0, 0, 1],
    ]);
  });
});

test('shaders fetch from every format what a download gives', () => {
  const gl = open();
  for (const format of COLOR_FORMATS.filter((name) => !name.startsWith('SRGB'))) {
    const texture = noiseTexture(gl, 'TEXTURE_2D', format, [5, 3, 1], 7);
    gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.textureParameteri(texture, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.bindTextureUnit(0, texture);
    const prefix = isInteger(format) ? kindOf(format)[0] : '';
    useCover(
      gl,
      `uniform ${prefix}sampler2D image; out vec4 color; void main() { color = texelFetch(image, ivec2(gl_FragCoord), 0); }`,
    );
    const expected = Float32Array.from(readColors(gl, texture, format, [5, 3]));
    expect(
      () =>
        expectClose(
          renderFloats(gl, [5, 3], () => cover(gl)),
          expected,
          2e-7,
        ),
      format,
    ).not.toThrow();
  }
});

test('sRGB texels decode by equation 8.17', () => {
  const gl = open();
  const texture = texture2D(gl, 'SRGB8_ALPHA8', [256, 1]);
  const bytes = new Uint8Array(1024).map((_, index) => index >> 2);
  gl.textureSubImage2D(texture, 0, 0, 0, 256, 1, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  gl.bindTextureUnit(0, texture);
  useCover(
    gl,
    'uniform sampler2D image; out vec4 color; void main() { color = texelFetch(image, ivec2(gl_FragCoord), 0); }',
  );
  const decode = (value: number) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  const expected = Array.from(bytes, (byte, index) => (index % 4 === 3 ? byte / 255 : decode(byte / 255)));
  expectClose(
    renderFloats(gl, [256, 1], () => cover(gl)),
    expected,
    (value) => 1e-4 + value * 2e-3,
  );
});

test('anisotropic filtering keeps the detail that lies across the stretch', () => {
  const gl = open();
  const texture = texture2D(gl, 'RGBA8', [32, 32], 6);
  const stripes = new Uint8Array(4096).map((_, index) => (index & 8 ? 255 : 0));
  gl.textureSubImage2D(texture, 0, 0, 0, 32, 32, gl.RGBA, gl.UNSIGNED_BYTE, stripes);
  gl.generateTextureMipmap(texture);
  gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  gl.bindTextureUnit(0, texture);
  const contrast = (anisotropy: number) => {
    gl.textureParameterf(texture, gl.TEXTURE_MAX_ANISOTROPY, anisotropy);
    useCover(
      gl,
      'uniform sampler2D image; out vec4 color; void main() { color = texture(image, gl_FragCoord.xy * vec2(1, 8) / 32.0); }',
    );
    const pixels = renderFloats(gl, [8, 2], () => cover(gl));
    return Math.max(...pixels) - Math.min(...pixels);
  };
  expect(contrast(1)).toBeLessThan(0.02);
  expect(contrast(16)).toBeGreaterThan(0.9);
});

test('anisotropic filtering is the mean of taps along the stretch, from the level that suits the other axis', () => {
  const gl = open();
  const cases = fc.record({
    format: oneOf('RGBA8 SRGB8_ALPHA8 RGBA16F R8'),
    stretch: between(2, 16),
    most: fc.constantFrom(1, 2, 4, 16),
    turned: fc.boolean(),
    seed: seeds,
  });
  forAll(20, cases, ({ format, stretch, most, turned, seed }) => {
    const texture = noiseTexture(gl, 'TEXTURE_2D', format, [32, 32, 1], seed);
    gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
    gl.bindTextureUnit(0, texture);
    const taps = Math.min(stretch, most);
    const render = (anisotropy: number, body: string) => {
      gl.textureParameterf(texture, gl.TEXTURE_MAX_ANISOTROPY, anisotropy);
      useCover(
        gl,
        `uniform sampler2D image; layout(location = 0) uniform vec4 given; out vec4 color;
        void main() { vec2 steps = given.xy / 32.0, at = gl_FragCoord.xy * steps; ${body} }`,
      );
      gl.uniform4f(0, turned ? 1 : stretch, turned ? stretch : 1, taps, Math.log2(stretch / taps));
      return renderFloats(gl, [12, 12], () => cover(gl));
    };
    const byHand = `vec2 span = steps.x > steps.y ? vec2(steps.x, 0) : vec2(0, steps.y); color = vec4(0);
      for (float tap = 0.5; tap < given.z; tap++)
        color += textureLod(image, at + span * (tap / given.z - 0.5), given.w) / given.z;`;
    expectClose(render(most, 'color = texture(image, at);'), render(1, byHand), 0.012);
  });
});

test('a lookup gives the same bits whatever was shaded before it, inlined or not', () => {
  const gl = open();
  forAll(40, fc.tuple(samplerCases.map(legalize), fc.constantFrom(1, 16)), ([state, anisotropy]) => {
    const { target, format, size, lod } = state;
    const texture = noiseTexture(gl, target, format, size, state.seed);
    applySampling(gl, texture, { ...state, samplerObject: false }, !format.startsWith('DEPTH') && isInteger(format));
    gl.textureParameterf(texture, gl.TEXTURE_MAX_ANISOTROPY, anisotropy);
    const render = (source: string, draw: () => void) => {
      useCover(gl, source);
      if (!target.includes('CUBE')) gl.uniform1f(0, 2 ** lod);
      if (!/CUBE|RECT/.test(target)) gl.uniform3f(1, size[0] / 3, size[1], size[2]);
      if (state.explicit) gl.uniform1f(2, lod);
      return renderFloats(gl, [8, 4], draw);
    };
    const quadByQuad = () => {
      gl.enable(gl.SCISSOR_TEST);
      for (let quad = 0; quad < 8; quad++) {
        gl.scissor((quad % 4) * 2, (quad >> 2) * 2, 2, 2);
        cover(gl);
      }
      gl.disable(gl.SCISSOR_TEST);
    };
    const source = samplingShader(state);
    // Lookups that never run still make the compiler share them all.
    const unused = /color = .*;/.exec(source)![0].replace('color =', 'color +=');
    const idle = Array.from({ length: 16 }, (_, index) => `if (gl_FragCoord.x < -${index}.0) ${unused}`).join('');
    const whole = render(source, () => cover(gl));
    expect(render(source, quadByQuad)).toEqual(whole);
    expect(render(source.replace(/color = /, `${idle} color += `), () => cover(gl))).toEqual(whole);
  });
});

test('a depth-stencil texture gives the part that its mode selects', () => {
  const gl = open();
  const texture = texture2D(gl, 'DEPTH32F_STENCIL8');
  gl.clearTexImage(texture, 0, gl.DEPTH_STENCIL, gl.FLOAT_32_UNSIGNED_INT_24_8_REV, [0.25, 77]);
  gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.textureParameteri(texture, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  gl.bindTextureUnit(0, texture);
  expect(evaluate(gl, 'uniform sampler2D image;', 'texture(image, vec2(0.5))')).toEqual([0.25, 0, 0, 1]);
  gl.textureParameteri(texture, gl.DEPTH_STENCIL_TEXTURE_MODE, gl.STENCIL_INDEX);
  expect(evaluate(gl, 'uniform usampler2D image;', 'texture(image, vec2(0.5))')).toEqual([77, 0, 0, 1]);
});

test('a buffer texture reads its range, and follows its buffer', () => {
  const gl = open();
  const [buffer] = gl.createBuffers(1);
  const [texture] = gl.createTextures(gl.TEXTURE_BUFFER, 1);
  gl.bindTextureUnit(0, texture);
  const read = () => evaluate(gl, 'uniform samplerBuffer image;', 'vec4(texelFetch(image, 1).rgb, textureSize(image))');
  const fill = (count: number) =>
    gl.namedBufferData(
      buffer,
      count * 4,
      new Float32Array(count).map((_, index) => index),
      gl.STATIC_DRAW,
    );
  fill(16);
  gl.textureBufferRange(texture, gl.RGB32F, buffer, 16, 40);
  expect(read()).toEqual([7, 8, 9, 3]);
  gl.texBufferRange(gl.TEXTURE_BUFFER, gl.R32F, buffer, 32, 8);
  expect(read()).toEqual([9, 0, 0, 2]);
  gl.textureBuffer(texture, gl.RGBA32F, buffer);
  expect(read()).toEqual([4, 5, 6, 4]);
  gl.texBuffer(gl.TEXTURE_BUFFER, gl.RG32F, buffer);
  expect(read()).toEqual([2, 3, 0, 8]);
  fill(100);
  gl.deleteBuffers(1, [buffer]);
  expect(read()).toEqual([2, 3, 0, 50]);
});

test('a compressed texture samples as it downloads', () => {
  const gl = open();
  for (const name of ['COMPRESSED_RGBA_S3TC_DXT5_EXT', 'COMPRESSED_SIGNED_RG11_EAC']) {
    const texture = texture2D(gl, name, [7, 3]);
    gl.compressedTextureSubImage2D(texture, 0, 0, 0, 7, 3, GL[name], 32, randomBytes(3, 32));
    gl.bindTextureUnit(0, texture);
    useCover(
      gl,
      'uniform sampler2D image; out vec4 color; void main() { color = texelFetch(image, ivec2(gl_FragCoord), 0); }',
    );
    expectClose(
      renderFloats(gl, [7, 3], () => cover(gl)),
      readColors(gl, texture, 'RGBA32F', [7, 3]),
      2e-7,
    );
  }
});

test('a draw sees each change to a texture or sampler, from any context that shares it', () => {
  const gl = open();
  const other = open({ share: gl });
  const [texture] = gl.createTextures(gl.TEXTURE_2D, 1);
  const [sampler] = gl.createSamplers(1);
  gl.bindTextureUnit(0, texture);
  other.bindTextureUnit(0, texture);
  const read = () => evaluate(gl, 'uniform sampler2D image;', 'texture(image, vec2(1.25, 0.5))')[0];
  other.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, 2, 1, 0, gl.RED, gl.FLOAT, [3, 4]);
  expect(read()).toBe(0);
  other.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  expect(read()).toBe(3);
  gl.bindSampler(0, sampler);
  expect(read()).toBe(0);
  other.generateMipmap(gl.TEXTURE_2D);
  other.samplerParameteri(sampler, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  expect(read()).toBe(4);
  other.texSubImage2D(gl.TEXTURE_2D, 0, 1, 0, 1, 1, gl.RED, gl.FLOAT, [5]);
  other.deleteTextures(1, [texture]);
  expect(read()).toBe(5);
});
