// Small things that programs written for drivers count on.
import { expect, test } from 'vitest';
import { useNewProgram } from '../../examples/program.js';
import { openGl } from '../support/gl.js';

const COVER = `#version 450
  void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }`;

function links(gl: any, fragment: string) {
  return gl.getProgramiv(gl.createShaderProgramv(gl.FRAGMENT_SHADER, 1, [fragment]), gl.LINK_STATUS)[0] === 1;
}

test('the provoking vertex picks the layer and the viewport', () => {
  const gl = openGl();
  for (const pname of [gl.LAYER_PROVOKING_VERTEX, gl.VIEWPORT_INDEX_PROVOKING_VERTEX]) {
    expect(gl.getIntegerv(pname)).toEqual([gl.PROVOKING_VERTEX]);
  }
});

test.each([
  [true, 15],
  [false, 1],
])('with MULTISAMPLE %s, gl_SampleMaskIn of a whole pixel is %i', (isEnabled, mask) => {
  const gl = openGl({ width: 2, height: 2, samples: 4 });
  useNewProgram(gl, {
    [gl.VERTEX_SHADER]: COVER,
    [gl.FRAGMENT_SHADER]: '#version 450\nout vec4 color; void main() { color = vec4(gl_SampleMaskIn[0]) / 255.0; }',
  });
  if (!isEnabled) gl.disable(gl.MULTISAMPLE);
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect(gl.readPixels(0, 0, 1, 1, gl.RED, gl.UNSIGNED_BYTE)![0]).toBe(mask);
});

test('an atomic counter takes no room among the uniform components', () => {
  const gl = openGl();
  const [most] = gl.getIntegerv(gl.MAX_FRAGMENT_UNIFORM_COMPONENTS);
  const shader = (count: number) => `#version 450
    layout(binding = 0) uniform atomic_uint counter;
    uniform float values[${count}];
    out float color;
    void main() { color = values[atomicCounter(counter)]; }`;
  expect([most, most + 1].map((count) => links(gl, shader(count)))).toEqual([true, false]);
});

test("a counter's later binding overrides an earlier one, under ARB_shader_atomic_counters too", () => {
  const gl = openGl();
  const program = gl.createShaderProgramv(gl.FRAGMENT_SHADER, 1, [
    `#version 140
    #extension GL_ARB_shader_atomic_counters : require
    layout(binding = 1, binding = 3) uniform atomic_uint counter;
    out uint color;
    void main() { color = atomicCounter(counter); }`,
  ]);
  expect(gl.getActiveAtomicCounterBufferiv(program, 0, gl.ATOMIC_COUNTER_BUFFER_BINDING)).toEqual([3]);
});

test.each([
  ['clearColorIiEXT', 'RGBA32I', 'INT', [-7, 2 ** 31 - 1, 0, 1]],
  ['clearColorIuiEXT', 'RGBA32UI', 'UNSIGNED_INT', [7, 2 ** 32 - 1, 0, 1]],
])('%s gives clear its integers', (command, format, type, values) => {
  const gl: any = openGl();
  const [[texture], [framebuffer]] = [gl.createTextures(gl.TEXTURE_2D, 1), gl.createFramebuffers(1)];
  gl.textureStorage2D(texture, 1, gl[format], 1, 1);
  gl.namedFramebufferTexture(framebuffer, gl.COLOR_ATTACHMENT0, texture, 0);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl[command](...values);
  gl.clear(gl.COLOR_BUFFER_BIT);
  expect([...gl.readPixels(0, 0, 1, 1, gl.RGBA_INTEGER, gl[type])]).toEqual(values);
});
