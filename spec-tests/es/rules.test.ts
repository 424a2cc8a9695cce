import { expect, it } from 'vitest';
import { createContext } from '../../src/doors/desktop/index.js';
import { bindNewTarget, bindNewTexture, COVER, openEs, useEs, WHITE } from '../support/es.js';
import { bindNewBuffer, expectRule, openGl } from '../support/gl.js';

type Case = [version: string, rule: string, error: string, says: string, calls: (gl: any) => unknown];

const image = (gl: any, internalFormat: number, format: number, type: number, level = 0, size = 1) =>
  gl.texImage2D(gl.TEXTURE_2D, level, internalFormat, size, size, 0, format, type, null);

function record(gl: any, version: number): void {
  const header = `#version ${version} es\nprecision highp float;`;
  useEs(gl, { vertex: header + COVER, fragment: header + WHITE }, (program) =>
    gl.transformFeedbackVaryings(program, 1, ['gl_Position'], gl.INTERLEAVED_ATTRIBS),
  );
  gl.bindVertexArray(gl.genVertexArrays(1)[0]);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, bindNewBuffer(gl, gl.TRANSFORM_FEEDBACK_BUFFER, 16));
  gl.beginTransformFeedback(gl.POINTS);
}

// prettier-ignore
const CASES: Case[] = [
  ['3.2', 'common/command-too-new', 'OPERATION', 'is not part of OpenGL ES', (gl) => gl.polygonMode(gl.FRONT_AND_BACK, gl.LINE)],
  ['3.2', 'common/command-too-new', 'OPERATION', 'is not part of OpenGL ES', (gl) => gl.begin(gl.POINTS)],
  ['2.0', 'common/command-too-new', 'OPERATION', 'needs OpenGL ES 3.0, but this context is 2.0', (gl) => gl.genVertexArrays(1)],
  ['3.2', 'common/enum-too-new', 'ENUM', 'ES 3.2 §8.1)', (gl) => gl.bindTexture(gl.TEXTURE_1D, 0)],
  ['3.0', 'common/enum-too-new', 'ENUM', 'needs OpenGL ES 3.1', (gl) => gl.createShader(gl.COMPUTE_SHADER)],
  ['3.1', 'common/enum-too-new', 'ENUM', 'needs OpenGL ES 3.2', (gl) => gl.drawArrays(gl.LINES_ADJACENCY, 0, 4)],
  ['3.2', 'raster/size-not-positive', 'VALUE', 'ES 3.2 §13.6)', (gl) => gl.lineWidth(0)],
  ['3.2', 'common/negative', 'VALUE', 'ES 3.2 §8.6)', (gl) => gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, -1, 1, gl.RGBA, gl.UNSIGNED_BYTE, null)],
  ['3.2', 'common/bad-enum', 'ENUM', 'ES 3.2 §16.1.1)', (gl) => gl.readBuffer(gl.FRONT)],
  ['3.2', 'webgl/format-combination', 'OPERATION', 'ES 3.2 §8.5.3)', (gl) => image(gl, gl.RGBA8, gl.RGB, gl.UNSIGNED_BYTE)],
  ['2.0', 'webgl/bad-internal-format', 'VALUE', 'needs OpenGL ES 3.0', (gl) => image(gl, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE)],
  ['2.0', 'webgl/not-power-of-two', 'VALUE', 'ES 2.0 §3.7.1', (gl) => image(gl, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, 1, 3)],
  ['3.2', 'webgl/read-format', 'OPERATION', 'ES 3.2 §16.1.2)', (gl) => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.FLOAT)],
  ['3.0', 'webgl/feedback-overflow', 'OPERATION', 'ES 3.0 §2.15.2', (gl) => (record(gl, 300), gl.drawArrays(gl.POINTS, 0, 2))],
  ['3.1', 'es/indirect-while-recording', 'OPERATION', 'ES 3.1 §10.5', (gl) => (record(gl, 310), gl.drawArraysIndirect(gl.POINTS, 0))],
  ['3.1', 'es/default-vertex-array', 'OPERATION', 'ES 3.2 §10.3.1', (gl) => gl.vertexAttribBinding(0, 1)],
  ['3.1', 'es/default-vertex-array', 'OPERATION', 'ES 3.2 §10.5', (gl) => gl.drawArraysIndirect(gl.POINTS, 0)],
  ['3.1', 'es/indirect-from-client', 'OPERATION', 'attribute 2', (gl) => {
    gl.bindVertexArray(gl.genVertexArrays(1)[0]);
    gl.enableVertexAttribArray(2);
    gl.drawArraysIndirect(gl.POINTS, 0);
  }],
  ['3.1', 'es/mutable-image', 'OPERATION', 'texStorage', (gl) => gl.bindImageTexture(0, bindNewTexture(gl), 0, false, 0, gl.READ_ONLY, gl.RGBA8)],
  ['3.2', 'es/image-uniform', 'OPERATION', 'layout(binding', (gl) => {
    useEs(gl, { compute: 'layout(local_size_x = 1) in; layout(location = 0, r32f) uniform highp image2D it; void main() { imageStore(it, ivec2(0), vec4(0)); }' });
    gl.uniform1i(0, 1);
  }],
  ['3.2', 'es/compressed-target', 'OPERATION', 'ETC1', (gl) => gl.compressedTexImage3D(gl.TEXTURE_2D_ARRAY, 0, gl.ETC1_RGB8_OES, 4, 4, 1, 0, 8, null)],
  ['2.0', 'es/default-attachment', 'OPERATION', 'ES 2.0 §6.1.3', (gl) => gl.getFramebufferAttachmentParameteriv(gl.FRAMEBUFFER, gl.BACK, gl.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)],
  ['3.2', 'webgl/format-combination', 'OPERATION', 'HALF_FLOAT', (gl) => image(gl, gl.ALPHA, gl.ALPHA, gl.HALF_FLOAT)],
  ['3.0', 'webgl/copy-format', 'OPERATION', '10 bits', (gl) => (bindNewTarget(gl, gl.RGB10_A2), gl.copyTexImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 0, 0, 1, 1, 0))],
];

it.each(CASES)('%#: ES %s has the rule %s', (version, rule, error, says, calls) => {
  const gl: any = openEs({ version: version as '3.2' });
  expect(expectRule(gl, rule, gl[`INVALID_${error}`], () => calls(gl))).toContain(says);
});

it.each([
  ['2.0', 'FRAMEBUFFER_INCOMPLETE_DIMENSIONS'],
  ['3.0', 'FRAMEBUFFER_COMPLETE'],
] as const)('ES %s finds attachments of different sizes %s', (version, status) => {
  const gl = openEs({ version });
  bindNewTarget(gl, gl.RGB565);
  gl.bindRenderbuffer(gl.RENDERBUFFER, 9);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT16, 2, 2);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, 9);
  expect(gl.checkFramebufferStatus(gl.FRAMEBUFFER)).toBe(gl[status]);
});

it('keeps ES apart from desktop GL', () => {
  const [es, core] = [openEs(), openGl()];
  expect(() => createContext({ profile: 'es', share: core })).toThrow('cannot share');
  expect(() => createContext({ profile: 'es', version: '4.5' })).toThrow("'2.0', '3.0', '3.1', '3.2'");
  expect(es.getIntegerv(es.COMPRESSED_TEXTURE_FORMATS)).toContain(es.COMPRESSED_RGBA_ASTC_8x8);
  expect(core.getIntegerv(core.COMPRESSED_TEXTURE_FORMATS)).not.toContain(es.COMPRESSED_RGBA_ASTC_8x8);
});
