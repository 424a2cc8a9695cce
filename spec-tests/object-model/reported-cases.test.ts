// Mistakes and surprises that GL programmers report, each with its right outcome.
import { describe, expect, it } from 'vitest';
import type { GLContext } from '../../src/doors/desktop/index.js';
import { bindNewBuffer, COVER, expectRule, GREEN, openGl, pixelAt, reportsOf, useNewProgram } from '../support/gl.js';

const FROM_ATTRIBUTE = 'layout(location = 0) in vec2 p; void main() { gl_Position = vec4(p, 0, 1); }';
const TRIANGLE = Float32Array.of(-1, -1, 3, -1, -1, 3);

it('draws from a deleted buffer that an unbound vertex array held', () => {
  const gl = openGl();
  useNewProgram(gl, { vertex: FROM_ATTRIBUTE, fragment: GREEN });
  const [array] = gl.getIntegerv(gl.VERTEX_ARRAY_BINDING);
  const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, TRIANGLE);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.bindVertexArray(0);
  gl.deleteBuffers(1, [buffer]);
  expect(gl.isBuffer(buffer)).toBe(false);
  expect(bindNewBuffer(gl, gl.ARRAY_BUFFER, 24)).toBe(buffer);
  gl.bindVertexArray(array);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect(pixelAt(gl)).toEqual([0, 255, 0, 255]);
});

it('suggests createBuffers for DSA on a name from genBuffers', () => {
  const gl = openGl();
  const [buffer] = gl.genBuffers(1);
  expect(
    expectRule(gl, 'name/only-reserved', gl.INVALID_OPERATION, () =>
      gl.namedBufferData(buffer, 4, null, gl.STATIC_DRAW),
    ),
  ).toContain('createBuffers');
});

it('refuses a label on a name from genBuffers', () => {
  const gl = openGl();
  expectRule(gl, 'name/not-an-object', gl.INVALID_VALUE, () =>
    gl.objectLabel(gl.BUFFER, gl.genBuffers(1)[0], -1, 'early'),
  );
});

it('tells a name that was never generated from one that was deleted, and where', () => {
  const gl = openGl();
  const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, 4);
  gl.objectLabel(gl.BUFFER, buffer, -1, 'mesh');
  gl.deleteBuffers(1, [buffer]);
  expect(
    expectRule(gl, 'name/never-generated', gl.INVALID_OPERATION, () => gl.bindBuffer(gl.ARRAY_BUFFER, 77)),
  ).toContain('77 was never generated');
  const message = expectRule(gl, 'name/deleted', gl.INVALID_OPERATION, () => gl.bindBuffer(gl.ARRAY_BUFFER, buffer));
  expect(message).toMatch(/buffer 1 "mesh" was deleted by deleteBuffers at .*reported-cases\.test\.ts:\d+:\d+/);
});

it('refuses draws and attribute pointers with vertex array 0', () => {
  const gl = openGl();
  bindNewBuffer(gl, gl.ARRAY_BUFFER, 4);
  expectRule(gl, 'vertex-array/none-bound', gl.INVALID_OPERATION, () => gl.drawArrays(gl.TRIANGLES, 0, 3));
  expectRule(gl, 'vertex-array/none-bound', gl.INVALID_OPERATION, () =>
    gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0),
  );
});

it('points an old loader to getStringi', () => {
  const gl = openGl();
  expect(
    expectRule(gl, 'string/extensions-as-one', gl.INVALID_ENUM, () => expect(gl.getString(gl.EXTENSIONS)).toBeNull()),
  ).toContain('getStringi');
});

it('reads (0, 0, 0, 1) from an integer texture with LINEAR filtering, and says why', () => {
  const gl = openGl();
  useNewProgram(gl, {
    vertex: COVER,
    fragment: 'uniform usampler2D s; out vec4 color; void main() { color = vec4(texture(s, vec2(0.5))); }',
  });
  gl.bindTexture(gl.TEXTURE_2D, gl.genTextures(1)[0]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8UI, 1, 1, 0, gl.RGBA_INTEGER, gl.UNSIGNED_BYTE, [1, 1, 1, 0]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  const reports = reportsOf(gl, () => gl.drawArrays(gl.TRIANGLES, 0, 3));
  expect(pixelAt(gl)).toEqual([0, 0, 0, 255]);
  expect(reports.map(({ message }) => message)).toEqual([expect.stringMatching(/incomplete.*NEAREST/)]);
});

it('deletes the new framebuffer when a stale name is deleted again', () => {
  const gl = openGl();
  const [stale] = gl.createFramebuffers(1);
  gl.deleteFramebuffers(1, [stale]);
  const [fresh] = gl.createFramebuffers(1);
  gl.deleteFramebuffers(1, [stale]);
  expect([fresh, gl.isFramebuffer(fresh)]).toEqual([stale, false]);
});

it('says how many bytes are needed when bytes are declared UNSIGNED_INT', () => {
  const gl = openGl();
  const upload = (): void =>
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 2, 2, 0, gl.RGBA, gl.UNSIGNED_INT, new Uint8Array(16));
  expect(upload).toThrow(RangeError);
  expect(upload).toThrow(/64 bytes needed, 16 given/);
});

it('starts attribute i on binding i', () => {
  const gl = openGl();
  useNewProgram(gl, {
    vertex: `layout(location = 0) in vec2 p; layout(location = 1) in float r; layout(location = 2) in float b; out vec4 c;
      void main() { gl_Position = vec4(p, 0, 1); c = vec4(r, 0, b, 1); }`,
    fragment: 'in vec4 c; out vec4 color; void main() { color = c; }',
  });
  const buffer = bindNewBuffer(gl, gl.COPY_READ_BUFFER, Float32Array.of(-1, -1, 0.2, 1, 3, -1, 0.2, 1, -1, 3, 0.2, 1));
  [
    [2, 0],
    [1, 8],
    [1, 12],
  ].forEach(([size, offset], index) => {
    gl.bindVertexBuffer(index, buffer, offset, 16);
    gl.vertexAttribFormat(index, size, gl.FLOAT, false, 0);
    gl.enableVertexAttribArray(index);
  });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect(pixelAt(gl)).toEqual([51, 0, 255, 255]);
});

describe('options for portability tests', () => {
  function bindingsAfterDelete(gl: GLContext): number[] {
    const buffer = bindNewBuffer(gl, gl.UNIFORM_BUFFER, 64);
    const [texture] = gl.createTextures(gl.TEXTURE_2D, 1);
    gl.bindBufferRange(gl.UNIFORM_BUFFER, 1, buffer, 16, 32);
    gl.bindImageTexture(1, texture, 0, false, 0, gl.READ_ONLY, gl.RGBA8);
    gl.deleteBuffers(1, [buffer]);
    gl.deleteTextures(1, [texture]);
    const indexed = [gl.UNIFORM_BUFFER_BINDING, gl.UNIFORM_BUFFER_START, gl.IMAGE_BINDING_NAME].flatMap((name) =>
      gl.getIntegeri_v(name, 1),
    );
    return [...gl.getIntegerv(gl.UNIFORM_BUFFER_BINDING), ...indexed];
  }

  it('resets indexed and image bindings on deletion, unless asked to keep them', () => {
    expect(bindingsAfterDelete(openGl())).toEqual([0, 0, 0, 0]);
    expect(bindingsAfterDelete(openGl({ keepIndexedBindingsOnDelete: true }))).toEqual([0, 1, 16, 1]);
  });

  it('reuses the lowest deleted names at once, or never', () => {
    const names = (gl: GLContext): number[] => {
      gl.genTextures(6);
      gl.deleteTextures(4, [5, 2, 6, 3]);
      return gl.genTextures(5);
    };
    expect(names(openGl())).toEqual([2, 3, 5, 6, 7]);
    expect(names(openGl({ nameReuse: 'never' }))).toEqual([7, 8, 9, 10, 11]);
  });
});
