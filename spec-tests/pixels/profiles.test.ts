// What the same command bodies do differently under WebGL's profiles.
import { expect, onTestFinished, test } from 'vitest';
import { useNewProgram } from '../../examples/program.js';
import { GLContext } from '../../src/doors/desktop/create-context.js';
import { CONTEXT, openContext } from '../../src/engine/commands/contexts/open-context.js';
import { readOptions } from '../../src/engine/commands/contexts/options.js';
import { makeWebGLProfile } from '../../src/engine/profiles/webgl.js';
import { expectRule } from '../support/gl.js';
import { cover, renderFloats, setAttribute } from './drawing.js';
import { bindNewFramebuffer, GL, texture2D } from './support.js';

function openProfile(profile: 'webgl1' | 'webgl2'): any {
  const context = openContext(makeWebGLProfile(profile === 'webgl1' ? 1 : 2, []), readOptions({}), null);
  context.framebuffers.showOwnSurface({
    width: 2,
    height: 2,
    samples: 0,
    color: GL.RGBA8,
    depthStencil: GL.DEPTH24_STENCIL8,
    buffering: 'merged',
  });
  const gl = new GLContext(context);
  onTestFinished(() => gl.destroy());
  return gl;
}

function useColor(gl: any, color = 'texture2D(image, vec2(0.1))') {
  useNewProgram(gl, {
    [gl.VERTEX_SHADER]: 'attribute vec4 position; void main() { gl_Position = position; }',
    [gl.FRAGMENT_SHADER]: `uniform sampler2D image; void main() { gl_FragColor = ${color}; }`,
  });
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  setAttribute(gl, 0, [-1, -1, 0, 1, 3, -1, 0, 1, -1, 3, 0, 1]);
}

function sample(gl: any) {
  useColor(gl);
  return [...renderFloats(gl, [1, 1], () => cover(gl))];
}

test.each([
  ['ALPHA', [0.5], [0, 0, 0, 0.5]],
  ['LUMINANCE', [3], [3, 3, 3, 1]],
  ['LUMINANCE_ALPHA', [3, 0.5], [3, 3, 3, 0.5]],
  ['RGB', [3, 4, 5], [3, 4, 5, 1]],
])('unsized %s takes its size from the type', (format, pixel, expected) => {
  const gl = openProfile('webgl2');
  gl.texImage2D(gl.TEXTURE_2D, 0, gl[format], 1, 1, 0, gl[format], gl.HALF_FLOAT, pixel);
  expect(sample(gl)).toEqual(expected);
});

test('uploads can flip and premultiply', () => {
  const gl = openProfile('webgl1');
  Object.assign(gl[CONTEXT].transfer, { flipY: true, alpha: 'premultiply' });
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 2, 0, gl.RGBA, gl.UNSIGNED_BYTE, [255, 100, 1, 128, 9, 9, 9, 255]);
  expect([...gl.getTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.UNSIGNED_BYTE)]).toEqual([9, 9, 9, 255, 128, 50, 1, 128]);
  Object.assign(gl[CONTEXT].transfer, { flipY: false, alpha: 'unpremultiply' });
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.FLOAT, [0.25, 0.5, 0, 0.5]);
  expect(sample(gl)).toEqual([0, 0, 0, 1]);
  gl[CONTEXT].textures.filterableFloatBits = 32;
  expect(sample(gl)).toEqual([0.5, 1, 0, 0.5]);
});

test('WebGL 1 repeats only powers of two', () => {
  const gl = openProfile('webgl1');
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.LUMINANCE, 3, 1, 0, gl.LUMINANCE, gl.UNSIGNED_BYTE, [255, 255, 255]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  expect(sample(gl)).toEqual([0, 0, 0, 1]);
  for (const axis of 'ST') gl.texParameteri(gl.TEXTURE_2D, gl[`TEXTURE_WRAP_${axis}`], gl.CLAMP_TO_EDGE);
  expect(sample(gl)).toEqual([1, 1, 1, 1]);
});

test('sampling an attached depth texture is an error, even without depth writes', () => {
  const gl = openProfile('webgl2');
  const depth = texture2D(gl, 'DEPTH_COMPONENT16');
  for (const filter of ['MIN', 'MAG']) gl.textureParameteri(depth, gl[`TEXTURE_${filter}_FILTER`], gl.NEAREST);
  bindNewFramebuffer(gl, { DEPTH_ATTACHMENT: depth });
  gl.bindTextureUnit(0, depth);
  gl.depthMask(false);
  useColor(gl);
  expect(expectRule(gl, 'profile/undefined-in-desktop', GL.INVALID_OPERATION, () => cover(gl))).toContain(
    'DEPTH_ATTACHMENT',
  );
});

test('attachments must agree in size, be distinct, and have a format that the profile allows', () => {
  const gl = openProfile('webgl2');
  const statusWith = (attachments: Record<string, number>) =>
    gl.checkNamedFramebufferStatus(bindNewFramebuffer(gl, attachments), gl.FRAMEBUFFER);
  const color = texture2D(gl, 'R32F');
  expect(statusWith({ COLOR_ATTACHMENT0: color, COLOR_ATTACHMENT1: texture2D(gl, 'R8', [2, 2]) })).toBe(0x8cd9);
  expect(statusWith({ COLOR_ATTACHMENT0: color, COLOR_ATTACHMENT1: color })).toBe(gl.FRAMEBUFFER_UNSUPPORTED);
  expect(
    statusWith({
      DEPTH_ATTACHMENT: texture2D(gl, 'DEPTH_COMPONENT16'),
      STENCIL_ATTACHMENT: texture2D(gl, 'STENCIL_INDEX8'),
    }),
  ).toBe(gl.FRAMEBUFFER_UNSUPPORTED);
  expect(statusWith({ COLOR_ATTACHMENT0: color })).toBe(gl.FRAMEBUFFER_COMPLETE);
  gl[CONTEXT].framebuffers.isRenderable = () => false;
  expect(gl.checkFramebufferStatus(gl.FRAMEBUFFER)).toBe(gl.FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
});

test('the default framebuffer can be resized, without alpha or depth', () => {
  const gl = openProfile('webgl1');
  useColor(gl, 'vec4(1, 0, 1, 0)');
  cover(gl);
  gl[CONTEXT].framebuffers.default.surface.configure({
    buffering: 'merged',
    width: 3,
    height: 1,
    samples: 4,
    color: gl.RGB8,
    depthStencil: gl.NONE,
  });
  gl.enable(gl.DEPTH_TEST);
  cover(gl);
  expect([...gl.readPixels(1, 0, 2, 1, gl.RGBA, gl.UNSIGNED_BYTE)]).toEqual([255, 0, 255, 255, 0, 0, 0, 255]);
  expect(
    gl.getFramebufferAttachmentParameteriv(gl.FRAMEBUFFER, gl.DEPTH, gl.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE),
  ).toEqual([gl.NONE]);
});
