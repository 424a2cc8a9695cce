import { expect, it } from 'vitest';
import { bindNewBuffer, buildProgram, COVER, openGl } from '../support/gl.js';

it('PROGRAM_SEPARABLE reads as it was at the last link', () => {
  const gl = openGl();
  const program = buildProgram(gl, { vertex: COVER });
  gl.programParameteri(program, gl.PROGRAM_SEPARABLE, gl.TRUE);
  expect(gl.getProgramiv(program, gl.PROGRAM_SEPARABLE)).toEqual([0]);
  gl.linkProgram(program);
  expect(gl.getProgramiv(program, gl.PROGRAM_SEPARABLE)).toEqual([1]);
});

it('the elements of a block array after the last one that is read are not referenced', () => {
  const gl = openGl();
  const program = buildProgram(gl, {
    vertex: 'uniform Block { vec4 p; } blocks[2]; void main() { gl_Position = blocks[0].p; }',
  });
  const referenced = (index) =>
    gl.getActiveUniformBlockiv(program, index, gl.UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER);
  expect([0, 1].flatMap(referenced)).toEqual([1, 0]);
});

it('a structure cannot stand for a storage block', () => {
  const gl = openGl();
  const program = gl.createShaderProgramv(gl.VERTEX_SHADER, 1, [
    '#version 450\nbuffer struct { int a; }; void main() {}',
  ]);
  expect(gl.getProgramInfoLog(program)).toContain('only a block');
});

it('BUFFER_ACCESS goes back to READ_WRITE when a mapping ends', () => {
  const gl = openGl();
  bindNewBuffer(gl, gl.ARRAY_BUFFER, 4);
  gl.mapBuffer(gl.ARRAY_BUFFER, gl.WRITE_ONLY);
  gl.unmapBuffer(gl.ARRAY_BUFFER);
  expect(gl.getBufferParameteriv(gl.ARRAY_BUFFER, gl.BUFFER_ACCESS)).toEqual([gl.READ_WRITE]);
});

it('a multi-draw reports a bad mode before a missing array of base vertices', () => {
  const gl = openGl();
  gl.multiDrawElementsBaseVertex(gl.BLEND, [3], gl.UNSIGNED_BYTE, [0], 1, null);
  expect(gl.getError()).toBe(gl.INVALID_ENUM);
});
