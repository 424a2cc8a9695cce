// Storage, views, lifetime and memory of textures, renderbuffers and framebuffers.
import { expect, test } from 'vitest';
import { CONTEXT } from '../../src/engine/commands/contexts/open-context.js';
import { evaluate } from './drawing.js';
import { bindNewFramebuffer, createTexture, open, texture2D, upload } from './support.js';

const used = (gl: any) => gl[CONTEXT].group.memory.used;
const reds = (gl: any, texture: number, level = 0) => [...gl.getTextureImage(texture, level, gl.RED, gl.FLOAT)];
const ramp = (length: number, start = 0) => Array.from({ length }, (_, index) => start + index);

function viewOf(gl: any, original: number, target: string, format: string, ...range: number[]) {
  const [view] = gl.genTextures(1);
  gl.textureView(view, gl[target], original, gl[format], ...range);
  return view;
}

test('a view of a view selects levels and layers relative to its parent, and outlives both', () => {
  const gl = open();
  const before = used(gl);
  const array = createTexture(gl, 'TEXTURE_2D_ARRAY', 'R32F', [4, 4, 9], 3);
  upload(gl, array, 'TEXTURE_2D_ARRAY', 2, [1, 1, 9], [gl.RED, gl.FLOAT, ramp(9)]);
  const cube = viewOf(gl, array, 'TEXTURE_CUBE_MAP', 'R32F', 1, 99, 2, 6);
  const face = viewOf(gl, cube, 'TEXTURE_2D', 'R32UI', 1, 1, 3, 1);
  const range = ['VIEW_MIN_LEVEL', 'VIEW_NUM_LEVELS', 'VIEW_MIN_LAYER', 'VIEW_NUM_LAYERS', 'IMMUTABLE_LEVELS'];
  expect(range.flatMap((name) => gl.getTextureParameteriv(face, gl[`TEXTURE_${name}`]))).toEqual([2, 1, 5, 1, 3]);
  expect(reds(gl, cube, 1)).toEqual(ramp(6, 2));
  gl.bindTextureUnit(0, cube);
  expect(evaluate(gl, 'uniform samplerCube image;', 'textureLod(image, vec3(0, -1, 0), 1)')[0]).toBe(5);

  bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: face });
  gl.clearBufferuiv(gl.COLOR, 0, [0x42280000, 0, 0, 0]);
  expect(reds(gl, array, 2)).toEqual([0, 1, 2, 3, 4, 42, 6, 7, 8]);
  const withStorage = used(gl);
  gl.deleteTextures(2, [array, cube]);
  expect([used(gl), ...gl.getTextureImage(face, 0, gl.RED_INTEGER, gl.UNSIGNED_INT)]).toEqual([
    withStorage,
    0x42280000,
  ]);
  gl.deleteTextures(1, [face]);
  expect(used(gl)).toBe(before);
});

test('the rows of a one-dimensional array are its layers, for views and copies too', () => {
  const gl = open();
  const array = createTexture(gl, 'TEXTURE_1D_ARRAY', 'R32F', [2, 3]);
  upload(gl, array, 'TEXTURE_1D_ARRAY', 0, [2, 3], [gl.RED, gl.FLOAT, ramp(6)]);
  gl.copyImageSubData(array, gl.TEXTURE_1D_ARRAY, 0, 0, 0, 0, array, gl.TEXTURE_1D_ARRAY, 0, 1, 0, 2, 1, 1, 1);
  expect(reds(gl, viewOf(gl, array, 'TEXTURE_1D', 'R32F', 0, 1, 2, 1))).toEqual([4, 0]);
});

test('the faces of a mutable cube map are defined one at a time, in any order and size', () => {
  const gl = open();
  const before = used(gl);
  const [cube] = gl.genTextures(1);
  gl.bindTexture(gl.TEXTURE_CUBE_MAP, cube);
  const define = (face: number, size: number, pixels: number[] | null) =>
    gl.texImage2D(gl.TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, gl.R32F, size, size, 0, gl.RED, gl.FLOAT, pixels);
  define(2, 2, ramp(4));
  for (const face of [5, 0, 3, 1, 4]) define(face, 1, [face + 10]);
  expect([...gl.getTexImage(gl.TEXTURE_CUBE_MAP_POSITIVE_Y, 0, gl.RED, gl.FLOAT)]).toEqual(ramp(4));
  define(2, 1, [12]);
  define(4, 1, null);
  expect(reds(gl, cube)).toEqual([10, 11, 12, 13, 0, 15]);
  gl.deleteTextures(1, [cube]);
  expect(used(gl)).toBe(before);
});

test.each([1, 2, 3])('the bind-to-edit commands of %i dimensions', (dimensions) => {
  const gl = open();
  const target = gl[`TEXTURE_${dimensions}D`];
  const [texture] = gl.genTextures(1);
  gl.bindTexture(target, texture);
  const some = (...values: number[]) => values.slice(0, dimensions);
  gl.clearColor(1, 0, 0, 0);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl[`texImage${dimensions}D`](target, 0, gl.R32F, ...some(1, 1, 1), 0, gl.RED, gl.FLOAT, [9]);
  expect(reds(gl, texture)).toEqual([9]);
  if (dimensions < 3) gl[`copyTexImage${dimensions}D`](target, 0, gl.R32F, -1, 0, ...some(2, 1), 0);
  else gl.texImage3D(target, 0, gl.R32F, 2, 1, 1, 0, gl.RED, gl.FLOAT, [0, 1]);
  expect([...gl.getnTexImage(target, 0, gl.RED, gl.FLOAT)]).toEqual([0, 1]);

  gl[`texStorage${dimensions}D`](target, 2, gl.R32F, ...some(3, 1, 1));
  gl[`texSubImage${dimensions}D`](target, 0, ...some(1, 0, 0), ...some(2, 1, 1), gl.RED, gl.FLOAT, [5, 6]);
  gl[`copyTexSubImage${dimensions}D`](target, 0, ...some(2, 0, 0), 0, 0, ...some(1, 1));
  gl.invalidateTexImage(texture, 1);
  gl.invalidateTexSubImage(texture, 1, 0, 0, 0, 1, 1, 1);
  bindNewFramebuffer(gl);
  gl[`framebufferTexture${dimensions}D`](
    gl.FRAMEBUFFER,
    gl.COLOR_ATTACHMENT0,
    target,
    texture,
    0,
    ...(dimensions === 3 ? [0] : []),
  );
  expect([...gl.readnPixels(0, 0, 3, 1, gl.RED, gl.FLOAT)]).toEqual([0, 5, 1]);
});

test('every request for samples gets four', () => {
  const gl = open();
  const samples = (target: number) => gl.getTexLevelParameteriv(target, 0, gl.TEXTURE_SAMPLES);
  gl.texImage3DMultisample(gl.TEXTURE_2D_MULTISAMPLE_ARRAY, 1, gl.RGBA, 2, 2, 2, false);
  gl.texStorage2DMultisample(gl.PROXY_TEXTURE_2D_MULTISAMPLE, 2, gl.R8, 2, 2, true);
  gl.texStorage3DMultisample(gl.PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY, 5, gl.R8, 2, 2, 2, true);
  gl.bindRenderbuffer(gl.RENDERBUFFER, gl.genRenderbuffers(1)[0]);
  gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 3, gl.DEPTH_STENCIL, 2, 2);
  expect(
    [gl.TEXTURE_2D_MULTISAMPLE_ARRAY, gl.PROXY_TEXTURE_2D_MULTISAMPLE, gl.PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY].flatMap(
      samples,
    ),
  ).toEqual([4, 4, 0]);
  expect(gl.getRenderbufferParameteriv(gl.RENDERBUFFER, gl.RENDERBUFFER_SAMPLES)).toEqual([4]);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGB565, 2, 2);
  expect(gl.getRenderbufferParameteriv(gl.RENDERBUFFER, gl.RENDERBUFFER_SAMPLES)).toEqual([0]);
});

test('a proxy tells whether an image would fit, and allocates nothing', () => {
  const gl = open();
  const before = used(gl);
  const widthAfter = (size: number) => {
    gl.texImage2D(gl.PROXY_TEXTURE_CUBE_MAP, 1, gl.RGBA32F, size, size, 0, gl.RGBA, gl.FLOAT, null);
    return gl.getTexLevelParameteriv(gl.PROXY_TEXTURE_CUBE_MAP, 1, gl.TEXTURE_WIDTH)[0];
  };
  expect([widthAfter(8192), widthAfter(8193), used(gl)]).toEqual([8192, 0, before]);
});

test('an image deleted while attached to an unbound framebuffer lives until the framebuffer goes', () => {
  const gl = open();
  const before = used(gl);
  const texture = texture2D(gl, 'R32F');
  const [renderbuffer] = gl.createRenderbuffers(1);
  gl.namedRenderbufferStorage(renderbuffer, gl.STENCIL_INDEX8, 4, 4);
  const [kept, emptied] = [0, 1].map(() => {
    const framebuffer = bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: texture });
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.STENCIL_ATTACHMENT, gl.RENDERBUFFER, renderbuffer);
    return framebuffer;
  });
  gl.deleteTextures(1, [texture]);
  gl.deleteRenderbuffers(1, [renderbuffer]);
  const nameIn = (framebuffer: number) =>
    gl.getNamedFramebufferAttachmentParameteriv(
      framebuffer,
      gl.COLOR_ATTACHMENT0,
      gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
    )[0];
  expect([gl.isTexture(texture), gl.isRenderbuffer(renderbuffer), nameIn(kept), nameIn(emptied)]).toEqual([
    false,
    false,
    texture,
    0,
  ]);

  gl.bindFramebuffer(gl.FRAMEBUFFER, kept);
  gl.clearNamedFramebufferiv(kept, gl.STENCIL, 0, [9]);
  expect([...gl.readPixels(0, 0, 1, 1, gl.STENCIL_INDEX, gl.UNSIGNED_BYTE)]).toEqual([9]);
  gl.deleteFramebuffers(1, [kept]);
  expect([gl.isFramebuffer(kept), ...gl.getIntegerv(gl.FRAMEBUFFER_BINDING), used(gl)]).toEqual([false, 0, before]);
});

test.each([false, true])('deleting a texture leaves its image unit bound: %s', (keepIndexedBindingsOnDelete) => {
  const gl = open({ keepIndexedBindingsOnDelete });
  const texture = texture2D(gl);
  const [sampler] = gl.genSamplers(1);
  gl.bindImageTextures(1, 1, [texture]);
  gl.bindSampler(0, sampler);
  gl.deleteTextures(1, [texture]);
  gl.deleteSamplers(1, [sampler]);
  const unit = [gl.IMAGE_BINDING_NAME, gl.IMAGE_BINDING_FORMAT].flatMap((pname) => gl.getIntegeri_v(pname, 1));
  expect(unit).toEqual(keepIndexedBindingsOnDelete ? [texture, gl.RGBA8] : [0, gl.R8]);
  expect([gl.isSampler(sampler), ...gl.getIntegerv(gl.SAMPLER_BINDING)]).toEqual([false, 0]);
});

test('invalidation keeps the pixels that lie outside its area', () => {
  const gl = open();
  const texture = texture2D(gl, 'R8UI', [2, 1]);
  const framebuffer = bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: texture });
  gl.clearNamedFramebufferuiv(framebuffer, gl.COLOR, 0, [300, 0, 0, 0]);
  gl.invalidateFramebuffer(gl.FRAMEBUFFER, 1, [gl.DEPTH_ATTACHMENT]);
  gl.invalidateSubFramebuffer(gl.FRAMEBUFFER, 1, [gl.COLOR_ATTACHMENT0], 0, 0, 1, 1);
  gl.invalidateNamedFramebufferData(0, 2, [gl.COLOR, gl.DEPTH]);
  gl.invalidateNamedFramebufferSubData(framebuffer, 1, [gl.COLOR_ATTACHMENT0], -5, 0, 6, 1);
  expect(gl.getTextureImage(texture, 0, gl.RED_INTEGER, gl.UNSIGNED_BYTE)[1]).toBe(255);
});

test('running out of memory leaves every object as it was', () => {
  const gl = open({ memoryLimit: 20000, throwOnError: false });
  const [texture] = gl.genTextures(1);
  const [renderbuffer] = gl.createRenderbuffers(1);
  gl.namedRenderbufferStorage(renderbuffer, gl.RGBA8, 2, 2);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, 64, 64, 0, gl.RED, gl.FLOAT, ramp(4096));
  const before = used(gl);
  for (const attempt of [
    () => gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, 16384, 16384, 0, gl.RED, gl.FLOAT, null),
    () => gl.compressedTexImage2D(gl.TEXTURE_2D, 0, gl.COMPRESSED_RGB8_ETC2, 128, 128, 0, 8192, null),
    () => gl.texStorage2D(gl.TEXTURE_2D, 7, gl.RGBA8, 64, 64),
    () => gl.generateMipmap(gl.TEXTURE_2D),
    () => gl.copyTexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 0, 0, 100, 100, 0),
    () => gl.namedRenderbufferStorage(renderbuffer, gl.RGBA8, 64, 64),
  ]) {
    attempt();
    expect([gl.getError(), used(gl)], String(attempt)).toEqual([gl.OUT_OF_MEMORY, before]);
  }
  expect(reds(gl, texture)).toEqual(ramp(4096));
  expect(gl.getTexParameteriv(gl.TEXTURE_2D, gl.TEXTURE_IMMUTABLE_FORMAT)).toEqual([0]);
  expect(gl.getNamedRenderbufferParameteriv(renderbuffer, gl.RENDERBUFFER_WIDTH)).toEqual([2]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 64, 64, 0, gl.RED, gl.FLOAT, null);
  expect(gl.getError(), 'a redefinition does not count twice').toBe(0);
});

test('an older context refuses newer targets, formats and wrap modes', () => {
  const gl = open({ version: '3.3' });
  expect(() => gl.bindTexture(gl.TEXTURE_CUBE_MAP_ARRAY, 0)).toThrow('needs OpenGL 4.0');
  expect(() => gl.compressedTexImage2D(gl.TEXTURE_2D, 0, gl.COMPRESSED_RGB8_ETC2, 4, 4, 0, 8, null)).toThrow(
    'needs OpenGL 4.3',
  );
  expect(() => gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.MIRROR_CLAMP_TO_EDGE)).toThrow('needs OpenGL 4.4');
  expect(() => gl.texParameterf(gl.TEXTURE_2D, gl.TEXTURE_MAX_ANISOTROPY, 4)).not.toThrow();
});
