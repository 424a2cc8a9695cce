// Small rules on which Khronos's suite insists.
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

it('an input can be invariant in any desktop version', () => {
  buildProgram(openGl(), {
    vertex: 'invariant out vec4 shade; void main() { shade = gl_Position = vec4(1); }',
    fragment: 'invariant in vec4 shade; out vec4 color; void main() { color = shade; }',
  });
});

it('an integer texture serves as an image whatever its filters', () => {
  const gl = openGl();
  const [texture] = gl.createTextures(gl.TEXTURE_2D, 1);
  gl.textureStorage2D(texture, 1, gl.R32UI, 1, 1);
  gl.bindImageTexture(0, texture, 0, false, 0, gl.WRITE_ONLY, gl.R32UI);
  const compute = `layout(local_size_x = 1) in; writeonly uniform uimage2D image;
    void main() { imageStore(image, ivec2(0), uvec4(7)); }`;
  gl.useProgram(buildProgram(gl, { compute }));
  gl.dispatchCompute(1, 1, 1);
  const texel = new Uint32Array(1);
  gl.getTextureImage(texture, 0, gl.RED_INTEGER, gl.UNSIGNED_INT, 4, texel);
  expect(texel[0]).toBe(7);
});

it('the offset of a storage buffer must be aligned even for buffer 0', () => {
  const gl = openGl();
  gl.bindBufferRange(gl.SHADER_STORAGE_BUFFER, 0, 0, 1, 0);
  expect(gl.getError()).toBe(gl.INVALID_VALUE);
});

it('clearing a color texture with depth and stencil is an operation error, whatever the type', () => {
  const gl = openGl();
  const [texture] = gl.createTextures(gl.TEXTURE_2D, 1);
  gl.textureStorage2D(texture, 1, gl.R8, 1, 1);
  gl.clearTexImage(texture, 0, gl.DEPTH_STENCIL, gl.UNSIGNED_SHORT, null);
  expect(gl.getError()).toBe(gl.INVALID_OPERATION);
});

it('a program with only a control shader can name varyings to capture', () => {
  const gl = openGl();
  const tessControl =
    'layout(vertices = 1) out; out Block { vec4 p; } b[]; void main() { b[gl_InvocationID].p = vec4(1); }';
  const program = buildProgram(gl, { tessControl }, (name) => {
    gl.programParameteri(name, gl.PROGRAM_SEPARABLE, gl.TRUE);
    gl.transformFeedbackVaryings(name, 1, ['Block.p'], gl.SEPARATE_ATTRIBS);
  });
  expect(gl.getProgramiv(program, gl.TRANSFORM_FEEDBACK_VARYINGS)).toEqual([1]);
});

it('a desktop shader can undefine __VERSION__', () => {
  buildProgram(openGl(), { vertex: `#undef __VERSION__\n#ifndef __VERSION__\n${COVER}\n#endif` });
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
