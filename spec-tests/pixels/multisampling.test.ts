// §14.3.1, §14.9.3 and §17.3.1: four samples to a pixel.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasMesa } from '../support/mesa.js';
import { cover, renderFloats, setAttribute, useCover, useProgram } from './drawing.js';
import {
  bindNewFramebuffer,
  expectClose,
  forAll,
  oneOf,
  open,
  peers,
  randomFrom,
  seeds,
  setEnabled,
} from './support.js';

const EDGE = 16;

const vertex = (qualifier: string) => `layout(location = 0) in vec4 position; ${qualifier} out vec2 place;
  void main() { gl_Position = vec4(position.xyz, 1); place = (position.xy + 1.0) * ${EDGE / 2}.0; }`;

function multisampleTexture(gl: any, format: string) {
  const [texture] = gl.createTextures(gl.TEXTURE_2D_MULTISAMPLE, 1);
  gl.textureStorage2DMultisample(texture, 4, gl[format], EDGE, EDGE, true);
  return texture;
}

/** Runs `draw` on a multisample framebuffer, and gives the four samples of each pixel side by side. */
function renderSamples(gl: any, draw: () => void) {
  const color = multisampleTexture(gl, 'RGBA32F');
  bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: color, DEPTH_ATTACHMENT: multisampleTexture(gl, 'DEPTH_COMPONENT24') });
  gl.viewport(0, 0, EDGE, EDGE);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  draw();
  setEnabled(gl, {
    MULTISAMPLE: true,
    SAMPLE_MASK: false,
    SAMPLE_SHADING: false,
    SAMPLE_COVERAGE: false,
    SAMPLE_ALPHA_TO_COVERAGE: false,
    SAMPLE_ALPHA_TO_ONE: false,
    DEPTH_TEST: false,
  });
  gl.bindTextureUnit(0, color);
  useCover(
    gl,
    `uniform sampler2DMS image; out vec4 color;
    void main() { ivec2 at = ivec2(gl_FragCoord); color = texelFetch(image, ivec2(at.x / textureSamples(image), at.y), at.x % 4); }`,
  );
  return renderFloats(gl, [textureWidth(gl, color) * 4, EDGE], () => cover(gl));
}

const textureWidth = (gl: any, texture: number) => gl.getTextureLevelParameteriv(texture, 0, gl.TEXTURE_WIDTH)[0];

function drawTriangles(gl: any, seed: number, qualifier = '', body = 'color = vec4(place, 0, 1);', mode = 'TRIANGLES') {
  const random = randomFrom(seed);
  useProgram(gl, vertex(qualifier), `${qualifier} in vec2 place; out vec4 color; void main() { ${body} }`);
  setAttribute(
    gl,
    0,
    Array.from({ length: 24 }, () => random() * 1.9 - 0.95),
  );
  gl.drawArrays(gl[mode], 0, 6);
}

const SHADERS: Record<string, [qualifier: string, body: string]> = {
  'one color for the covered samples': ['', 'color = vec4(place, gl_SampleMaskIn[0], 1);'],
  'the sample qualifier': ['sample', 'color = vec4(place, 0, 1);'],
  'gl_SampleID and gl_SamplePosition': [
    '',
    'color = vec4(gl_SamplePosition, gl_SampleID, gl_SampleMaskIn[0] + gl_NumSamples);',
  ],
  gl_SampleMask: ['', 'color = vec4(1); gl_SampleMask[0] = int(gl_FragCoord.x);'],
  'interpolateAtSample and interpolateAtOffset': [
    '',
    'color = vec4(interpolateAtSample(place, 2), interpolateAtOffset(place, vec2(0.25, -0.125)));',
  ],
  'gl_FragDepth and discard': [
    '',
    'if (gl_FragCoord.y < 5.0) discard; color = vec4(gl_PrimitiveID + 1); gl_FragDepth = gl_PrimitiveID == 0 ? 0.5 : place.x / 16.2;',
  ],
};

describe.skipIf(!hasMesa())('against Mesa', () => {
  const onBoth = peers();

  test.each(Object.keys(SHADERS))('%s', (name) => {
    forAll(8, fc.tuple(seeds, fc.constantFrom(15, 15, 6)), ([seed, mask]) => {
      const [ours, mesa] = onBoth((gl) =>
        renderSamples(gl, () => {
          setEnabled(gl, { DEPTH_TEST: true, SAMPLE_MASK: mask !== 15 && !SHADERS[name][1].includes('MaskIn') });
          gl.sampleMaski(0, mask);
          drawTriangles(gl, seed, ...SHADERS[name]);
        }),
      );
      expectClose(ours, mesa, 0.02, 8);
    });
  });

  test('sample shading, and multisampling switched off', () => {
    forAll(10, fc.tuple(seeds, oneOf('SAMPLE_SHADING MULTISAMPLE')), ([seed, capability]) => {
      const [ours, mesa] = onBoth((gl) =>
        renderSamples(gl, () => {
          setEnabled(gl, { [capability]: capability === 'SAMPLE_SHADING' });
          gl.minSampleShading(1);
          drawTriangles(gl, seed);
        }),
      );
      expectClose(ours, mesa, 0.02, 8);
    });
  });

  test('lines are rectangles and points are squares', () => {
    forAll(12, fc.tuple(seeds, oneOf('LINES POINTS'), fc.constantFrom(1, 2.5)), ([seed, mode, width]) => {
      const [ours, mesa] = onBoth((gl) =>
        renderSamples(gl, () => {
          gl.lineWidth(width);
          gl.pointSize(width);
          drawTriangles(gl, seed, '', 'color = vec4(1);', mode);
        }),
      );
      expectClose(ours, mesa, 0, 12);
    });
  });
});

test('the default framebuffer resolves to the mean of its samples', () => {
  const gl = open({ width: EDGE, height: EDGE, samples: 4 });
  expect([gl.SAMPLE_BUFFERS, gl.SAMPLES].flatMap((pname) => gl.getIntegerv(pname))).toEqual([1, 4]);
  const draw = () => drawTriangles(gl, 5, '', 'color = vec4(place / 16.0, 1, 1);');
  draw();
  const resolved = gl.readPixels(0, 0, EDGE, EDGE, gl.RGBA, gl.FLOAT);
  const samples = renderSamples(gl, draw);
  const means = resolved.map((_: number, at: number) =>
    [0, 4, 8, 12].reduce((sum, sample) => sum + samples[(at >> 2) * 16 + sample + (at & 3)] / 4, 0),
  );
  expectClose(resolved, means, 1.01 / 255);
  expect(new Set(means.filter((_: number, at: number) => at % 4 === 3)).size).toBe(5);
});

test('getMultisamplefv gives the positions at which coverage is decided', () => {
  const gl = open();
  let positions: number[] = [];
  const samples = renderSamples(gl, () => {
    positions = [0, 1, 2, 3].flatMap((index) => [...gl.getMultisamplefv(gl.SAMPLE_POSITION, index), 0, 1]);
    useProgram(
      gl,
      vertex('sample'),
      'sample in vec2 place; out vec4 color; void main() { color = vec4(place, 0, 1); }',
    );
    setAttribute(gl, 0, [-1, -1, 0, 1, 3, -1, 0, 1, -1, 3, 0, 1]);
    cover(gl);
  });
  expectClose(samples.subarray(0, 16), positions, 1e-4);
});

test('centroid inputs stay inside the primitive, where others do not', () => {
  const gl = open();
  const furthestRight = (qualifier: string) =>
    Math.max(
      ...renderSamples(gl, () => {
        useProgram(
          gl,
          vertex(qualifier),
          `${qualifier} in vec2 place; out vec4 color; void main() { color = vec4(place.x); }`,
        );
        setAttribute(gl, 0, [0.05, -3, 0, 1, 0.05, 3, 0, 1, -3, 0, 0, 1]);
        cover(gl);
      }),
    );
  expect(furthestRight('')).toBeCloseTo(8.5, 2);
  expect(furthestRight('centroid')).toBeLessThanOrEqual(8.4);
  expect(furthestRight('centroid')).toBeGreaterThan(8);
});

test('alpha and the coverage value choose a share of the samples', () => {
  const gl = open();
  const render = (alpha: number, capabilities: Record<string, boolean>) =>
    renderSamples(gl, () => {
      setEnabled(gl, capabilities);
      useCover(
        gl,
        'layout(location = 0) uniform float alpha; out vec4 color; void main() { color = vec4(1, 1, 1, alpha); }',
      );
      gl.uniform1f(0, alpha);
      cover(gl);
    });
  const mean = (samples: Float32Array, channel = 0) =>
    samples.reduce((sum, value, at) => sum + (at % 4 === channel ? value : 0), 0) / (EDGE * EDGE * 4);
  for (const share of [0, 0.25, 0.5, 1]) {
    expect(mean(render(share, { SAMPLE_ALPHA_TO_COVERAGE: true }))).toBeCloseTo(share, 1);
    expect(mean(render(share, { SAMPLE_ALPHA_TO_COVERAGE: true, SAMPLE_ALPHA_TO_ONE: true }), 3)).toBeCloseTo(share, 1);
    const [plain, inverted] = [false, true].map((invert) => {
      gl.sampleCoverage(share, invert);
      return render(1, { SAMPLE_COVERAGE: true });
    });
    expect(mean(plain)).toBe(share);
    expect(plain.every((value, at) => value + inverted[at] === 1)).toBe(true);
  }
});

test('each layer of a multisample array is its own image', () => {
  const gl = open();
  const [array] = gl.createTextures(gl.TEXTURE_2D_MULTISAMPLE_ARRAY, 1);
  gl.textureStorage3DMultisample(array, 2, gl.R32UI, 3, 3, 2, false);
  gl.clearTexSubImage(array, 0, 0, 0, 1, 3, 3, 1, gl.RED_INTEGER, gl.UNSIGNED_INT, [7]);
  gl.copyImageSubData(
    array,
    gl.TEXTURE_2D_MULTISAMPLE_ARRAY,
    0,
    0,
    0,
    1,
    array,
    gl.TEXTURE_2D_MULTISAMPLE_ARRAY,
    0,
    2,
    2,
    0,
    1,
    1,
    1,
  );
  gl.bindTextureUnit(0, array);
  useCover(
    gl,
    `uniform usampler2DMSArray image; out vec4 color; void main() {
    color = vec4(texelFetch(image, ivec3(1, 1, 0), 3).r, texelFetch(image, ivec3(2, 2, 0), 3).r, texelFetch(image, ivec3(1), 2).r, textureSize(image).z); }`,
  );
  expect([...renderFloats(gl, [1, 1], () => cover(gl))]).toEqual([0, 7, 7, 2]);
});
