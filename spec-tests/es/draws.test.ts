import { describe, expect, it } from 'vitest';
import { bindNewTarget, bindNewTexture, contents, COVER, itAndMesa, openEs, pixel, useEs } from '../support/es.js';
import { bindNewBuffer, buildProgram, expectRule, openGl } from '../support/gl.js';

const COPY = 'layout(location = 0) in vec4 given; out vec4 copy; void main() { copy = given; gl_PointSize = 1.; }';

/** The x of each point that `draw` makes. */
function recorded(gl: any, count: number, draw: () => void): number[] {
  useEs(gl, { vertex: COPY }, (program) => gl.transformFeedbackVaryings(program, 1, ['copy'], gl.INTERLEAVED_ATTRIBS));
  gl.bindBufferBase(
    gl.TRANSFORM_FEEDBACK_BUFFER,
    0,
    bindNewBuffer(gl, gl.TRANSFORM_FEEDBACK_BUFFER, new Float32Array(256)),
  );
  gl.beginTransformFeedback(gl.POINTS);
  draw();
  gl.endTransformFeedback();
  return contents(gl, gl.TRANSFORM_FEEDBACK_BUFFER, Float32Array, count * 4).filter((_, index) => index % 4 === 0);
}

itAndMesa('draws with every command', (gl) => {
  const { POINTS, UNSIGNED_BYTE } = gl;
  gl.bindVertexArray(gl.genVertexArrays(1)[0]);
  gl.bindVertexBuffer(2, bindNewBuffer(gl, gl.ARRAY_BUFFER, Float32Array.of(10, 11, 12, 13)), 0, 4);
  gl.vertexAttribFormat(0, 1, gl.FLOAT, false, 0);
  gl.vertexAttribBinding(0, 2);
  gl.enableVertexAttribArray(0);
  bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Uint8Array.of(2, 0));
  bindNewBuffer(gl, gl.DRAW_INDIRECT_BUFFER, Uint32Array.of(1, 1, 1, 0, 0));
  const draws: [number[], () => void][] = [
    [[11], () => gl.drawArrays(POINTS, 1, 1)],
    [[13, 13], () => gl.drawArraysInstanced(POINTS, 3, 1, 2)],
    [[12], () => gl.drawElements(POINTS, 1, UNSIGNED_BYTE, 0)],
    [[10, 10], () => gl.drawElementsInstanced(POINTS, 1, UNSIGNED_BYTE, 1, 2)],
    [[12], () => gl.drawRangeElements(POINTS, 0, 2, 1, UNSIGNED_BYTE, 0)],
    [[13], () => gl.drawElementsBaseVertex(POINTS, 1, UNSIGNED_BYTE, 0, 1)],
    [[11], () => gl.drawRangeElementsBaseVertex(POINTS, 0, 2, 1, UNSIGNED_BYTE, 1, 1)],
    [[12], () => gl.drawElementsInstancedBaseVertex(POINTS, 1, UNSIGNED_BYTE, 1, 1, 2)],
    [[11], () => gl.drawArraysIndirect(POINTS, 0)],
    [[10], () => gl.drawElementsIndirect(POINTS, UNSIGNED_BYTE, 0)],
    [[13, 10], () => gl.multiDrawArraysEXT(POINTS, [3, 0], [1, 1], 2)],
    [[10, 12], () => gl.multiDrawElementsEXT(POINTS, [1, 1], UNSIGNED_BYTE, [1, 0], 2)],
    [[11], () => gl.multiDrawElementsBaseVertexEXT(POINTS, [1], UNSIGNED_BYTE, [1], 1, [1])],
    [[], () => (gl.pauseTransformFeedback(), gl.drawArrays(POINTS, 0, 1), gl.resumeTransformFeedback())],
    [[], () => gl.vertexBindingDivisor(2, 1)],
    [[12], () => gl.drawArraysInstancedBaseInstanceEXT(POINTS, 0, 1, 1, 2)],
    [[13], () => gl.drawElementsInstancedBaseInstanceEXT(POINTS, 1, UNSIGNED_BYTE, 0, 1, 3)],
    [[11], () => gl.drawElementsInstancedBaseVertexBaseInstanceEXT(POINTS, 1, UNSIGNED_BYTE, 0, 1, 1, 1)],
  ];
  const expected = draws.flatMap(([points]) => points);
  expect(recorded(gl, expected.length, () => draws.forEach(([, draw]) => draw()))).toEqual(expected);
});

itAndMesa('keeps the state of attributes', (gl: any) => {
  for (const size of [1, 2, 3, 4]) {
    const [first, second] = [5, 9].map((start) => Array.from({ length: size }, (_, index) => start + index));
    gl[`vertexAttrib${size}f`](1, ...first);
    gl[`vertexAttrib${size}fv`](2, second);
    const current = [1, 2].map((index) => gl.getVertexAttribfv(index, gl.CURRENT_VERTEX_ATTRIB).slice(0, size));
    expect(current).toEqual([first, second]);
  }
  for (const suffix of ['i', 'ui']) {
    gl[`vertexAttribI4${suffix}`](1, 1, 2, 3, 4);
    gl[`vertexAttribI4${suffix}v`](2, [5, 6, 7, 8]);
    expect([1, 2].map((index) => gl[`getVertexAttribI${suffix}v`](index, gl.CURRENT_VERTEX_ATTRIB)[3])).toEqual([4, 8]);
  }
  gl.bindVertexArray(gl.genVertexArrays(1)[0]);
  bindNewBuffer(gl, gl.ARRAY_BUFFER, 16);
  gl.vertexAttribIPointer(1, 2, gl.SHORT, 0, 8);
  gl.vertexAttribIFormat(2, 3, gl.INT, 4);
  gl.vertexAttribDivisor(1, 7);
  gl.disableVertexAttribArray(1);
  expect([
    gl.getVertexAttribPointerv(1, gl.VERTEX_ATTRIB_ARRAY_POINTER),
    gl.getVertexAttribiv(1, gl.VERTEX_ATTRIB_ARRAY_DIVISOR),
    gl.getVertexAttribiv(2, gl.VERTEX_ATTRIB_ARRAY_INTEGER),
  ]).toEqual([[8], [7], [1]]);
});

describe('client arrays', () => {
  it('are read at the draw, through indices that are in memory too', () => {
    const gl = openEs();
    const values = Float32Array.of(1, 2, 3);
    gl.vertexAttribPointer(0, 1, gl.FLOAT, false, 0, values);
    gl.enableVertexAttribArray(0);
    const draw = () => {
      gl.drawElements(gl.POINTS, 2, gl.UNSIGNED_SHORT, Uint16Array.of(2, 1));
      values[0] = 7;
      gl.drawArrays(gl.POINTS, 0, 1);
      gl.drawElements(gl.POINTS, 0, gl.UNSIGNED_SHORT, 0);
    };
    expect(recorded(gl, 3, draw)).toEqual([3, 2, 7]);
  });

  it('draw in ES 2.0, where one that the shader ignores is never read', () => {
    const gl = openEs({ version: '2.0' });
    const vertex = '#version 100\nattribute vec4 place; void main() { gl_Position = place; }';
    useEs(gl, { vertex, fragment: '#version 100\nvoid main() { gl_FragColor = vec4(0, 1, 0, 1); }' });
    gl.vertexAttribPointer(
      0,
      2,
      gl.FIXED,
      false,
      0,
      Int32Array.of(-1, -1, 3, -1, -1, 3).map((each) => each << 16),
    );
    gl.vertexAttribPointer(1, 4, gl.FLOAT, false, 0, new Float32Array(1));
    for (const index of [0, 1]) gl.enableVertexAttribArray(index);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    expect(pixel(gl, 3, 3)).toEqual([0, 255, 0, 255]);
  });
});

describe('advanced blending', () => {
  // The overlap of (0.8, 0.4, 0.2) with (0.2, 0.6, 0.4), worked out by the formulas of §15.1.5.3.
  const OVERLAPS = {
    MULTIPLY: [0.16, 0.24, 0.08],
    SCREEN: [0.84, 0.76, 0.52],
    OVERLAY: [0.32, 0.52, 0.16],
    DARKEN: [0.2, 0.4, 0.2],
    LIGHTEN: [0.8, 0.6, 0.4],
    COLORDODGE: [1, 1, 0.5],
    COLORBURN: [0, 0, 0],
    HARDLIGHT: [0.68, 0.48, 0.16],
    SOFTLIGHT: [0.3488, 0.552, 0.256],
    DIFFERENCE: [0.6, 0.2, 0.2],
    EXCLUSION: [0.68, 0.52, 0.44],
    HSL_HUE: [0.6593, 0.3927, 0.2593],
    HSL_SATURATION: [0.071, 0.671, 0.371],
    HSL_COLOR: [0.76, 0.36, 0.16],
    HSL_LUMINOSITY: [0.24, 0.64, 0.44],
  };
  const fragment =
    'layout(blend_support_all_equations) out; out vec4 color; void main() { color = vec4(.4, .2, .1, .5); }';

  itAndMesa('follows each equation', (gl: any) => {
    useEs(gl, { fragment });
    gl.enable(gl.BLEND);
    gl.clearColor(0.2, 0.6, 0.4, 1);
    for (const [equation, overlap] of Object.entries(OVERLAPS)) {
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.blendEquation(gl[equation]);
      gl.blendBarrier();
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      const expected = [...overlap.map((value, channel) => (value + [0.2, 0.6, 0.4][channel]) / 2), 1];
      pixel(gl).forEach((value, channel) =>
        expect(Math.abs(value - expected[channel] * 255), equation).toBeLessThan(1),
      );
    }
  });

  it('works on the desktop, for a shader that allows it and one buffer', () => {
    const gl = openGl();
    const source =
      '#version 450\n#extension GL_KHR_blend_equation_advanced : require\nlayout(blend_support_screen) out; layout(blend_support_darken) out;';
    gl.bindVertexArray(gl.genVertexArrays(1)[0]);
    gl.useProgram(
      buildProgram(gl, {
        vertex: COVER,
        fragment: `${source} out vec4 color; void main() { color = vec4(.2, .2, .2, 1); }`,
      }),
    );
    const draw = () => gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.primitiveBoundingBoxARB(-1, -1, -1, 1, 1, 1, 1, 1);
    gl.enable(gl.BLEND);
    gl.blendEquation(gl.SCREEN_KHR);
    draw();
    gl.blendBarrierKHR();
    draw();
    expect(pixel(gl)).toEqual([92, 92, 92, 255]);
    gl.blendEquation(gl.MULTIPLY_KHR);
    expectRule(gl, 'raster/advanced-blend-unsupported', gl.INVALID_OPERATION, draw);
    gl.blendEquation(gl.DARKEN_KHR);
    bindNewTarget(gl, gl.RGBA8);
    gl.drawBuffers(2, [gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);
    expectRule(gl, 'raster/advanced-blend-with-many-buffers', gl.INVALID_OPERATION, draw);
  });
});

describe('framebuffer fetch', () => {
  const EXTENSION = '#extension GL_EXT_shader_framebuffer_fetch : require\n';
  const TWICE = COVER.replaceAll('gl_VertexID', 'gl_VertexID % 3');

  itAndMesa('sees what the primitive before it wrote', (gl) => {
    gl.clearColor(0.2, 0, 0, 0);
    gl.clear(gl.COLOR_BUFFER_BIT);
    useEs(gl, {
      vertex: TWICE,
      fragment: `${EXTENSION}inout vec4 color; void main() { color = color.argb + vec4(0, 0, 0, .4); }`,
    });
    gl.drawArrays(gl.TRIANGLES, 0, 6);
    expect(pixel(gl, 1, 2)).toEqual([102, 0, 51, 102]);
  });

  itAndMesa('sees the draw before a barrier when it is not coherent', (gl) => {
    useEs(gl, {
      fragment: `#extension GL_EXT_shader_framebuffer_fetch_non_coherent : require
        layout(noncoherent) inout vec4 color; void main() { color += 0.2; }`,
    });
    gl.clear(gl.COLOR_BUFFER_BIT);
    for (let pass = 0; pass < 2; pass++) {
      gl.framebufferFetchBarrierEXT();
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    }
    expect(pixel(gl)).toEqual([102, 102, 102, 102]);
  });

  itAndMesa('reads a buffer whose writes are masked', (gl) => {
    bindNewTarget(gl, gl.RGBA8, gl.R8UI);
    gl.drawBuffers(2, [gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);
    gl.clearBufferuiv(gl.COLOR, 1, [77, 0, 0, 0]);
    gl.colorMaski(1, false, false, false, false);
    useEs(gl, {
      fragment: `${EXTENSION}layout(location = 0) out vec4 color; layout(location = 1) inout uint kept; void main() { color = vec4(kept) / 255.; }`,
    });
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    expect(pixel(gl)).toEqual([77, 77, 77, 77]);
  });
});

it('keeps a viewport that is far off, and draws nothing in it', () => {
  const gl = openEs();
  useEs(gl);
  gl.viewport(-50000, 0, 16384, 4);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect([gl.getIntegerv(gl.VIEWPORT)[0], pixel(gl)[0]]).toEqual([-50000, 0]);
});

it('offsets a polygon by at least one step of a 16-bit depth buffer', () => {
  const gl = openEs();
  bindNewTarget(gl, gl.RGBA8);
  const depth = bindNewTexture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.DEPTH_COMPONENT16, 4, 4);
  gl.framebufferTexture(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, depth, 0);
  const location = gl.getUniformLocation(
    useEs(gl, { vertex: `uniform float z; ${COVER.replace('0, 1)', 'z, 1)')}` }),
    'z',
  );
  for (const capability of [gl.DEPTH_TEST, gl.POLYGON_OFFSET_FILL]) gl.enable(capability);
  // Depths close to where one step rounds to the next.
  for (let step = 0; step < 40; step++) {
    gl.uniform1f(location, ((50000.5 + step * 97) / 65535) * 2 - 1);
    for (const [test, units] of [
      [gl.ALWAYS, 0],
      [gl.EQUAL, 1],
    ]) {
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.depthFunc(test);
      gl.polygonOffset(0, units);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    }
    expect(pixel(gl)[0]).toBe(0);
  }
});

itAndMesa('with odd spacing, an inner level of one makes no point inside the patch', (gl) => {
  const sources = {
    tessControl: `layout(vertices = 1) out;
      void main() { gl_TessLevelInner = float[](1., 1.); gl_TessLevelOuter = float[](3., 3., 3., 3.); }`,
    tessEvaluation: `layout(quads, fractional_odd_spacing, point_mode) in; out float inset;
      void main() { vec2 near = min(gl_TessCoord.xy, 1. - gl_TessCoord.xy); inset = min(near.x, near.y); }`,
  };
  useEs(gl, sources, (program) => gl.transformFeedbackVaryings(program, 1, ['inset'], gl.INTERLEAVED_ATTRIBS));
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, 1);
  gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, 64, new Float32Array(16).fill(1), gl.STATIC_READ);
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.PATCHES, 0, 3);
  gl.endTransformFeedback();
  expect(contents(gl, gl.TRANSFORM_FEEDBACK_BUFFER, Float32Array, 16)).toEqual(Array(16).fill(0));
});
