import { expect, it } from 'vitest';
import { createCanvas } from '../../src/doors/page/index.js';
import { globalObservers } from '../../src/engine/model/errors.js';
import { bindNewBuffer, COVER, expectRule, GREEN, openGl, pixelAt, useNewProgram } from '../support/gl.js';

function messageOf(gl, calls) {
  let message = '';
  const observer = (report) => (message = report.message);
  globalObservers.add(observer);
  try {
    calls(gl);
  } finally {
    globalObservers.delete(observer);
  }
  gl.getError();
  return message;
}

const withBuffer = (gl) => (bindNewBuffer(gl, gl.ARRAY_BUFFER, 4), gl);
const read = (gl, format, type) => gl.readPixels(0, 0, 1, 1, format, type, new Uint8Array(16));

it.each<[string, (gl: any) => unknown]>([
  ['14.5', (gl) => gl.lineWidth(0)],
  ['14.4', (gl) => gl.pointSize(0)],
  ['17.4.3', (gl) => gl.clear(1)],
  ['18.2.3', (gl) => read(gl, gl.RGBA_INTEGER, gl.UNSIGNED_BYTE)],
  ['8.4.4.2', (gl) => read(gl, gl.RGBA, gl.UNSIGNED_SHORT_5_6_5)],
  ['6.1', (gl) => gl.bindBuffer(gl.ARRAY_BUFFER, 7)],
  ['6.3', (gl) => withBuffer(gl).mapBufferRange(gl.ARRAY_BUFFER, 2, 4, gl.MAP_READ_BIT)],
  ['6.7', (gl) => withBuffer(gl).getBufferSubData(gl.ARRAY_BUFFER, 2, 4)],
  ['7.14', (gl) => gl.getShaderInfoLog(gl.createProgram())],
  ['8.5.3', (gl) => gl.texImage2D(gl.TEXTURE_2D, -1, gl.R8, 1, 1, 0, gl.RED, gl.UNSIGNED_BYTE, null)],
  ['2.3.1', (gl) => gl.enable(gl.FLOAT)],
  ['2.3.1', (gl) => gl.drawArraysInstanced(gl.POINTS, 0, 1, -1)],
  ['7.3.1.1', (gl) => gl.getSubroutineIndex(9, gl.VERTEX_SHADER, 'f')],
  ['7.6.1', (gl) => gl.programUniform1i64ARB(9, 0, 0)],
  ['8.5.3', (gl) => gl.copyTexImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 0, 0, 1, 1, 2)],
])('an error of §%s cites it', (section, calls) =>
  expect(messageOf(openGl(), calls)).toContain(`(OpenGL 4.6 §${section})`),
);

it.each<[string, object, (gl: any) => unknown]>([
  ['OpenGL 4.6 §I.1', { version: '3.3' }, (gl) => gl.createBuffers(1)],
  [
    'OpenGL 4.6 compatibility §18.3.2',
    { profile: 'compatibility' },
    (gl) => gl.blitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, 1, gl.NEAREST),
  ],
  ['OpenGL 4.6 compatibility §16.4', { profile: 'compatibility' }, (gl) => gl.fogf(gl.FOG_DENSITY, -1)],
  ['OpenGL 4.6 compatibility §10.3.3', { profile: 'compatibility' }, (gl) => gl.colorPointer(3, gl.RED, 0, null)],
  ['OpenGL 4.6 compatibility §10.7.5', { profile: 'compatibility' }, (gl) => gl.end()],
  ['ARB_shader_objects, Errors', { profile: 'compatibility' }, (gl) => gl.getInfoLogARB(9)],
  ['OpenGL ES 3.2 §7.3.1.1', { profile: 'es' }, (gl) => gl.getUniformLocation(9, 'u')],
  ['OpenGL ES 3.2 §2.3.1', { profile: 'es' }, (gl) => gl.depthFunc(gl.KEEP)],
  [
    'OpenGL ES 3.2 §8.5.3',
    { profile: 'es' },
    (gl) => gl.texImage2D(gl.TEXTURE_2D, -1, gl.R8, 1, 1, 0, gl.RED, gl.UNSIGNED_BYTE, null),
  ],
])('another kind of context cites %s', (citation, options, calls) =>
  expect(messageOf(openGl(options), calls)).toContain(`(${citation})`),
);

it.each([
  ['webgl', 'OpenGL ES 2.0 §3.4'],
  ['webgl2', 'OpenGL ES 3.0 §3.5'],
])('%s cites %s for what it leaves to OpenGL ES', (kind, citation) =>
  expect(messageOf(createCanvas(1, 1).getContext(kind), (gl) => gl.lineWidth(0))).toContain(`(${citation})`),
);

it.each<[string, string, (gl: any) => unknown]>([
  ['webgl', 'OpenGL ES 2.0 §2.5', (gl) => gl.enable(gl.FLOAT)],
  ['webgl', 'OpenGL ES 2.0 §4.4.8', (gl) => gl.checkFramebufferStatus(gl.FLOAT)],
  ['webgl', 'WebGL 1.0, Setting and getting state', (gl) => gl.getParameter(gl.FLOAT)],
  ['webgl', 'WebGL 1.0, Texture objects', (gl) => gl.generateMipmap(gl.TEXTURE_2D)],
  ['webgl2', 'WebGL 2.0, More binding points', (gl) => gl.bindBuffer(gl.FLOAT, null)],
  ['webgl2', 'OpenGL ES 3.0 §2.10.1', (gl) => gl.bufferData(gl.ARRAY_BUFFER, 4, gl.STATIC_DRAW)],
])('an error of %s cites %s', (kind, citation, calls) =>
  expect(messageOf(createCanvas(1, 1).getContext(kind), calls)).toContain(`(${citation})`),
);

it("gives no advice that is only the core profile's in another", () => {
  expect(messageOf(openGl({ profile: 'compatibility' }), (gl) => gl.depthFunc(gl.LIGHTING))).not.toContain('core');
  expect(messageOf(openGl({ profile: 'es' }), (gl) => gl.bindVertexArray(9))).toContain('from genVertexArrays.');
  expect(messageOf(openGl({ profile: 'compatibility' }), (gl) => gl.bindProgramARB(0, 0))).toContain(
    'VERTEX_PROGRAM_ARB',
  );
});

it("speaks the user's terms", () => {
  const gl = openGl();
  expect(messageOf(gl, () => gl.blendFunc(gl.FUNC_ADD, gl.ONE))).toContain('Use one of ZERO, ONE, SRC_COLOR');
  expect(messageOf(gl, () => gl.namedRenderbufferStorage(gl.createRenderbuffers(1)[0], gl.R8, 20000, 1))).toContain(
    'at most MAX_RENDERBUFFER_SIZE, which is 16384',
  );
  const tooWide = () => gl.texImage2D(gl.TEXTURE_2D, 0, gl.R8, 20000, 1, 0, gl.RED, gl.UNSIGNED_BYTE, null);
  expect(messageOf(gl, tooWide)).toContain('by MAX_TEXTURE_SIZE');
  expect(messageOf(gl, () => gl.bindSamplers(190, 9, null))).toContain('MAX_COMBINED_TEXTURE_IMAGE_UNITS, which is');
  const program = useNewProgram(gl, { vertex: COVER, fragment: GREEN });
  const bind = () => gl.uniformBlockBinding(program, gl.INVALID_INDEX, 0);
  expect(expectRule(gl, 'program/no-such-block', gl.INVALID_VALUE, bind)).toContain('the block was not found');
});

it('keeps the NaN of a precise product of infinity and zero', () => {
  const gl = openGl();
  gl.bindVertexArray(gl.genVertexArrays(1)[0]);
  const fragment =
    'uniform float z; out vec4 color; void main() { precise float r = (1.0 / z) * 0.0; color = vec4(isnan(r)); }';
  useNewProgram(gl, { vertex: COVER, fragment });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect(pixelAt(gl)).toEqual([255, 255, 255, 255]);
});

it('takes an array size after the type in WebGL 1, with a warning', () => {
  const gl = createCanvas(1, 1).getContext('webgl')!;
  const shader = gl.createShader(gl.FRAGMENT_SHADER)!;
  gl.shaderSource(shader, 'precision mediump float; float second(float[2] v) { return v[1]; } void main() {}');
  gl.compileShader(shader);
  expect([gl.getShaderParameter(shader, gl.COMPILE_STATUS), gl.getShaderInfoLog(shader)]).toEqual([
    true,
    expect.stringContaining('WARNING'),
  ]);
});
