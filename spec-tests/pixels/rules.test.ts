// Each rule of textures, transfers, framebuffers and rasterization: what breaks it, and what its message says.
import { describe, expect, test } from 'vitest';
import { expectRule, openGl, reportsOf } from '../support/gl.js';
import { cover, useCover } from './drawing.js';
import { bindNewFramebuffer, createTexture, GL, texture2D } from './support.js';

const { INVALID_ENUM: ENUM, INVALID_VALUE: VALUE, INVALID_OPERATION: OPERATION, NO_ERROR: WARNING } = GL;
const { TEXTURE_2D, RGBA, RGBA8, UNSIGNED_BYTE, FRAMEBUFFER, COLOR_ATTACHMENT0, COLOR_BUFFER_BIT, NEAREST } = GL;
const RGTC = GL.COMPRESSED_RED_RGTC1;

/** `prepare` makes only valid calls, and returns the call that breaks the rule. */
type Row = [rule: string, error: number, says: string, prepare: (gl: any) => () => unknown];

const bound = (gl: any, texture: number) => (gl.bindTextureUnit(0, texture), texture);
const named = (gl: any, target = 'TEXTURE_2D') => bound(gl, gl.createTextures(gl[target], 1)[0]);
const define = (gl: any, level: number, size: number, format = RGBA8, target = TEXTURE_2D) =>
  gl.texImage2D(target, level, format, size, size, 0, RGBA, UNSIGNED_BYTE, null);
const uploadFrom = (gl: any, pixels: unknown, type = UNSIGNED_BYTE) =>
  gl.texImage2D(TEXTURE_2D, 0, RGBA8, 2, 2, 0, RGBA, type, pixels);
const view = (gl: any, original: number, target = TEXTURE_2D, format = RGBA8, range = [0, 1, 0, 1]) =>
  gl.textureView(gl.genTextures(1)[0], target, original, format, ...range);
const copy = (gl: any, from: number, to: number, x = 0, level = 0) =>
  gl.copyImageSubData(from, TEXTURE_2D, level, x, 0, 0, to, TEXTURE_2D, 0, 0, 0, 0, 2, 2, 1);
const blit = (gl: any, read: number, mask: number, filter = NEAREST, width = 4) =>
  gl.blitNamedFramebuffer(read, 0, 0, 0, 4, 4, 0, 0, width, 4, mask, filter);
const withColor = (gl: any, format: string) => bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: texture2D(gl, format) });
const readOne = (gl: any, format = RGBA) => gl.readPixels(0, 0, 1, 1, format, UNSIGNED_BYTE);

/** A row's `prepare` in two parts: the setup, and the call that uses what the setup gave. */
const after = (setUp: (gl: any) => any, call: (gl: any, made: any) => unknown) => (gl: any) => {
  const made = setUp(gl);
  return () => call(gl, made);
};
const just = (call: (gl: any) => unknown) => after(() => {}, call);

function unpackBuffer(gl: any, size: number) {
  gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, gl.genBuffers(1)[0]);
  gl.bufferData(gl.PIXEL_UNPACK_BUFFER, size, null, gl.STREAM_DRAW);
}

function multisample(gl: any, fixed = true) {
  const texture = named(gl, 'TEXTURE_2D_MULTISAMPLE');
  gl.texImage2DMultisample(gl.TEXTURE_2D_MULTISAMPLE, 4, RGBA8, 4, 4, fixed);
  return texture;
}

const sampling = (type: string, setUp: (gl: any) => unknown, point = 'vec2(0)') =>
  after((gl) => {
    setUp(gl);
    useCover(gl, `uniform ${type} image; out vec4 color; void main() { color = vec4(texture(image, ${point})); }`);
  }, cover);

const loading = (setUp: (gl: any) => unknown) =>
  after((gl) => {
    setUp(gl);
    useCover(
      gl,
      'layout(r32f) uniform image2D image; out vec4 color; void main() { color = imageLoad(image, ivec2(0)); }',
    );
  }, cover);

const asImage = (gl: any, texture: number, level = 0, format = GL.R32F) =>
  gl.bindImageTexture(0, texture, level, false, 0, gl.READ_ONLY, format);

// prettier-ignore
const TEXTURE_ROWS: Row[] = [
  ['texture/target-is-fixed', OPERATION, 'texture 1 is a TEXTURE_2D', after(named, (gl, texture) => gl.bindTexture(gl.TEXTURE_3D, texture))],
  ['texture/units-past-limit', OPERATION, '2 units from unit 191', just((gl) => gl.bindSamplers(191, 2, null))],
  ['texture/wrong-kind', OPERATION, 'TEXTURE_2D texture', after(named, (gl, texture) => gl.textureStorage3D(texture, 1, RGBA8, 1, 1, 1))],
  ['texture/bad-level', VALUE, 'from 0 to 14', just((gl) => define(gl, 15, 1))],
  ['texture/bad-level', VALUE, 'must be 0 for', just((gl) => define(gl, 1, 1, RGBA8, gl.TEXTURE_RECTANGLE))],
  ['texture/too-large', VALUE, 'at most 8192×8192', just((gl) => define(gl, 1, 8193))],
  ['texture/not-a-cube', VALUE, '2×2×5', just((gl) => gl.texImage3D(gl.TEXTURE_CUBE_MAP_ARRAY, 0, RGBA8, 2, 2, 5, 0, RGBA, UNSIGNED_BYTE, null))],
  ['texture/border', VALUE, 'border is 1', just((gl) => gl.texImage1D(gl.TEXTURE_1D, 0, RGBA8, 3, 1, RGBA, UNSIGNED_BYTE, null))],
  ['texture/unknown-internal-format', VALUE, 'LUMINANCE', just((gl) => define(gl, 0, 1, gl.LUMINANCE))],
  ['texture/format-unfit-for-target', OPERATION, 'TEXTURE_3D texture cannot', just((gl) => createTexture(gl, 'TEXTURE_3D', 'DEPTH_COMPONENT16', [1, 1, 1]))],
  ['texture/no-image', OPERATION, 'level 0 has no image', just((gl) => gl.texSubImage2D(TEXTURE_2D, 0, 0, 0, 1, 1, RGBA, UNSIGNED_BYTE, [0, 0, 0, 0]))],
  ['texture/no-image', OPERATION, 'no TEXTURE_CUBE_MAP_NEGATIVE_X face', after((gl) => define(gl, 0, 1, RGBA8, gl.TEXTURE_CUBE_MAP_POSITIVE_X), (gl) => gl.generateMipmap(gl.TEXTURE_CUBE_MAP))],
  ['texture/region-outside', VALUE, '2×2 at (3, 0, 0)', after(texture2D, (gl, texture) => gl.textureSubImage2D(texture, 0, 3, 0, 2, 2, RGBA, UNSIGNED_BYTE, new Uint8Array(16)))],
  ['texture/region-outside', VALUE, '1×1×0', after(texture2D, (gl, texture) => gl.getTextureSubImage(texture, 0, 0, 0, 0, 1, 1, 0, RGBA, UNSIGNED_BYTE))],
  ['texture/cleared-region-outside', OPERATION, 'inside the 4×4 image', after(texture2D, (gl, texture) => gl.invalidateTexSubImage(texture, 0, 0, 0, 1, 1, 1, 1))],
  ['texture/immutable', OPERATION, 'texSubImage', after((gl) => bound(gl, texture2D(gl)), (gl) => define(gl, 0, 4))],
  ['texture/storage-for-default', OPERATION, 'the default TEXTURE_2D texture', just((gl) => gl.texStorage2D(TEXTURE_2D, 1, RGBA8, 1, 1))],
  ['texture/not-positive', VALUE, 'height is 0', just((gl) => texture2D(gl, 'RGBA8', [1, 0]))],
  ['texture/too-many-levels', OPERATION, 'at most 3', just((gl) => texture2D(gl, 'RGBA8', [7, 2], 4))],
  ['texture/too-many-samples', OPERATION, 'samples is 8', just((gl) => gl.namedRenderbufferStorageMultisample(gl.createRenderbuffers(1)[0], 8, RGBA8, 1, 1))],
  ['texture/buffer-range', VALUE, 'multiple of 16', after((gl) => unpackBuffer(gl, 64), (gl) => gl.texBufferRange(gl.TEXTURE_BUFFER, RGBA8, 1, 4, 16))],
  ['texture/parameter-unfit-for-target', OPERATION, 'TEXTURE_BASE_LEVEL', just((gl) => gl.texParameteri(gl.TEXTURE_RECTANGLE, gl.TEXTURE_BASE_LEVEL, 1))],
  ['texture/parameter-unfit-for-target', OPERATION, 'TEXTURE_MIN_FILTER', after(multisample, (gl, texture) => gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, NEAREST))],
  ['common/bad-enum', ENUM, 'multisample texture', just((gl) => gl.texParameteri(gl.TEXTURE_2D_MULTISAMPLE, gl.TEXTURE_MIN_FILTER, NEAREST))],
  ['common/bad-enum', ENUM, 'rectangle texture', just((gl) => gl.texParameteri(gl.TEXTURE_RECTANGLE, gl.TEXTURE_WRAP_S, gl.REPEAT))],
  ['common/bad-enum', ENUM, 'removed from the core profile', just((gl) => gl.texParameteri(TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP))],
  ['common/bad-enum', ENUM, 'one of its faces', just((gl) => define(gl, 0, 1, RGBA8, gl.TEXTURE_CUBE_MAP))],
  ['common/bad-enum', ENUM, 'sized internal format', just((gl) => texture2D(gl, 'RGBA'))],
  ['texture/anisotropy-below-one', VALUE, '0.5', just((gl) => gl.texParameterf(TEXTURE_2D, gl.TEXTURE_MAX_ANISOTROPY, 0.5))],
  ['texture/not-compressed', OPERATION, 'level 0', after(texture2D, (gl, texture) => gl.getCompressedTextureImage(texture, 0))],
  ['texture/view-name-in-use', OPERATION, 'genTextures', after(texture2D, (gl, texture) => gl.textureView(named(gl), TEXTURE_2D, texture, RGBA8, 0, 1, 0, 1))],
  ['texture/view-of-mutable', OPERATION, 'texStorage', after(named, view)],
  ['texture/view-incompatible', OPERATION, 'as TEXTURE_3D', after(texture2D, (gl, texture) => view(gl, texture, gl.TEXTURE_3D))],
  ['texture/view-incompatible', OPERATION, 'as RG8', after(texture2D, (gl, texture) => view(gl, texture, TEXTURE_2D, gl.RG8))],
  ['texture/view-range', VALUE, 'minlevel is 1', after(texture2D, (gl, texture) => view(gl, texture, TEXTURE_2D, RGBA8, [1, 1, 0, 1]))],
  ['texture/not-an-image-format', VALUE, 'RGB8', just((gl) => asImage(gl, 0, 0, gl.RGB8))],
  ['texture/unfit-for-image-unit', OPERATION, 'texture 1', after(named, (gl, texture) => gl.bindImageTextures(0, 1, [texture]))],
];

// prettier-ignore
const SAMPLING_ROWS: Row[] = [
  ['texture/sampled-empty-unit', WARNING, 'it has texture 1, a TEXTURE_3D', sampling('sampler2D', (gl) => named(gl, 'TEXTURE_3D'))],
  ['texture/sampled-incomplete', WARNING, 'level 0 has no image', sampling('sampler2D', named)],
  ['texture/sampled-incomplete', WARNING, 'needs mipmaps, but level 1 has no image. Call generateMipmap', sampling('sampler2D', (gl) => define(gl, 0, 2))],
  ['texture/sampled-incomplete', WARNING, 'level 1 is 2×2 RGBA8 where 1×1 RGBA8 belongs', sampling('sampler2D', (gl) => [0, 1].map((level) => define(gl, level, 2)))],
  ['texture/sampled-incomplete', WARNING, 'integers, which cannot be blended', sampling('usampler2D', (gl) => bound(gl, texture2D(gl, 'R8UI')))],
  ['texture/sampled-incomplete', WARNING, 'POSITIVE_Z is 2×2 RGBA8 but', sampling('samplerCube', (gl) => [1, 1, 1, 1, 2, 1].map((size, face) => define(gl, 0, size, RGBA8, gl.TEXTURE_CUBE_MAP_POSITIVE_X + face)), 'vec3(1)')],
  ['texture/sampled-incomplete', WARNING, 'rectangle texture cannot', sampling('sampler2DRect', (gl) => [define(gl, 0, 1, RGBA8, gl.TEXTURE_RECTANGLE), gl.bindSampler(0, gl.genSamplers(1)[0])])],
  ['texture/sampler-mismatch', WARNING, 'float texels', sampling('isampler2D', (gl) => bound(gl, texture2D(gl)))],
  ['texture/sampler-mismatch', WARNING, 'COMPARE_REF_TO_TEXTURE', sampling('sampler2DShadow', (gl) => bound(gl, texture2D(gl, 'DEPTH_COMPONENT16')), 'vec3(0)')],
  ['texture/feedback-loop', WARNING, 'COLOR_ATTACHMENT0 of framebuffer 1', sampling('sampler2D', (gl) => bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: bound(gl, texture2D(gl)) }))],
  ['texture/feedback-loop', WARNING, 'reads texture 2', sampling('sampler2D', (gl) => [withColor(gl, 'RGBA8'), view(gl, 1), bound(gl, 2)])],
  ['texture/invalid-image', WARNING, 'no texture is bound', loading(() => {})],
  ['texture/invalid-image', WARNING, 'not the size of a texel', loading((gl) => asImage(gl, texture2D(gl, 'R8')))],
  ['texture/invalid-image', WARNING, 'level 1 is outside', loading((gl) => asImage(gl, texture2D(gl), 1))],
];

// prettier-ignore
const TRANSFER_ROWS: Row[] = [
  ['transfer/bad-alignment', VALUE, 'is 3', just((gl) => gl.pixelStorei(gl.PACK_ALIGNMENT, 3))],
  ['transfer/format-and-type', OPERATION, 'UNSIGNED_SHORT_5_6_5', just((gl) => uploadFrom(gl, null, gl.UNSIGNED_SHORT_5_6_5))],
  ['transfer/format-mismatch', OPERATION, 'Use RGBA_INTEGER', just((gl) => define(gl, 0, 1, gl.RGBA8UI))],
  ['transfer/array-while-buffer-bound', OPERATION, 'PIXEL_UNPACK_BUFFER', after((gl) => unpackBuffer(gl, 16), (gl) => uploadFrom(gl, new Uint8Array(16)))],
  ['transfer/buffer-mapped', OPERATION, 'buffer 1', after((gl) => [unpackBuffer(gl, 16), gl.mapNamedBuffer(1, gl.READ_ONLY)], (gl) => uploadFrom(gl, 0))],
  ['transfer/buffer-offset', OPERATION, 'multiple of 4', after((gl) => unpackBuffer(gl, 99), (gl) => uploadFrom(gl, 2, gl.FLOAT))],
  ['transfer/past-buffer', OPERATION, '16 bytes from offset 1', after((gl) => unpackBuffer(gl, 16), (gl) => uploadFrom(gl, 1))],
  ['transfer/past-buf-size', OPERATION, 'bufSize is 3', just((gl) => gl.readnPixels(0, 0, 1, 1, RGBA, UNSIGNED_BYTE, 3, new Uint8Array(4)))],
  ['transfer/no-encoder', OPERATION, 'COMPRESSED_RGB8_ETC2', just((gl) => define(gl, 0, 4, gl.COMPRESSED_RGB8_ETC2))],
  ['transfer/unaligned-blocks', OPERATION, '4×4 block', after((gl) => texture2D(gl, 'COMPRESSED_RED_RGTC1'), (gl, texture) => gl.compressedTextureSubImage2D(texture, 0, 0, 0, 2, 4, RGTC, 8, new Uint8Array(8)))],
  ['transfer/unaligned-copy', VALUE, '2×2 at (2, 0, 0)', after((gl) => texture2D(gl, 'COMPRESSED_RED_RGTC1'), (gl, texture) => copy(gl, texture, texture, 2))],
  ['transfer/unaligned-skip', OPERATION, 'whole number', after((gl) => ['SKIP_PIXELS', 'COMPRESSED_BLOCK_SIZE', 'COMPRESSED_BLOCK_WIDTH'].map((mode, at) => gl.pixelStorei(gl[`UNPACK_${mode}`], [1, 8, 4][at])), (gl) => gl.compressedTexImage2D(TEXTURE_2D, 0, RGTC, 4, 4, 0, 8, new Uint8Array(16)))],
  ['transfer/image-size', VALUE, 'take 32 bytes', just((gl) => gl.compressedTexImage2D(TEXTURE_2D, 0, RGTC, 5, 5, 0, 8, null))],
  ['transfer/other-compression', OPERATION, '4×4 RGBA8', after(texture2D, (gl, texture) => gl.compressedTextureSubImage2D(texture, 0, 0, 0, 4, 4, RGTC, 8, new Uint8Array(8)))],
  ['common/bad-enum', ENUM, 'one-dimensional', just((gl) => gl.compressedTexImage1D(gl.TEXTURE_1D, 0, RGTC, 4, 0, 8, null))],
  ['common/bad-enum', ENUM, 'one-dimensional', just((gl) => gl.compressedTexSubImage1D(gl.TEXTURE_1D, 0, 0, 4, RGTC, 8, new Uint8Array(8)))],
  ['common/bad-enum', ENUM, 'one-dimensional', just((gl) => gl.compressedTextureSubImage1D(named(gl, 'TEXTURE_1D'), 0, 0, 4, RGTC, 8, new Uint8Array(8)))],
  ['transfer/copy-of-incomplete', OPERATION, 'needs mipmaps', after((gl) => [named(gl), define(gl, 0, 4)], (gl) => copy(gl, 1, 1))],
  ['transfer/copy-of-missing-level', VALUE, 'level 1', after(texture2D, (gl, texture) => copy(gl, texture, texture, 0, 1))],
  ['transfer/copy-incompatible', OPERATION, '4×4 R8', after(texture2D, (gl, texture) => copy(gl, texture, texture2D(gl, 'R8')))],
  ['transfer/copy-from-unsuitable-buffer', OPERATION, 'integer', just((gl) => gl.copyTexImage2D(TEXTURE_2D, 0, gl.R8I, 0, 0, 1, 1, 0))],
  ['transfer/copy-from-unsuitable-buffer', OPERATION, 'sRGB', just((gl) => gl.copyTexImage2D(TEXTURE_2D, 0, gl.SRGB8, 0, 0, 1, 1, 0))],
];

// prettier-ignore
const FRAMEBUFFER_ROWS: Row[] = [
  ['framebuffer/incomplete', GL.INVALID_FRAMEBUFFER_OPERATION, 'nothing is attached', after(bindNewFramebuffer, (gl) => gl.clear(0))],
  ['framebuffer/incomplete', GL.INVALID_FRAMEBUFFER_OPERATION, 'not color-renderable', after((gl) => [withColor(gl, 'RGB9_E5'), useCover(gl, 'void main() {}')], cover)],
  ['framebuffer/default-is-fixed', OPERATION, 'Bind a framebuffer', just((gl) => gl.framebufferTexture(FRAMEBUFFER, COLOR_ATTACHMENT0, 0, 0))],
  ['framebuffer/no-renderbuffer', OPERATION, 'RENDERBUFFER', just((gl) => gl.renderbufferStorage(gl.RENDERBUFFER, RGBA8, 1, 1))],
  ['framebuffer/attachment-past-limit', OPERATION, 'COLOR_ATTACHMENT8', just((gl) => bindNewFramebuffer(gl, { COLOR_ATTACHMENT8: 0 }))],
  ['framebuffer/wrong-textarget', OPERATION, 'as TEXTURE_RECTANGLE', after(bindNewFramebuffer, (gl) => gl.framebufferTexture2D(FRAMEBUFFER, COLOR_ATTACHMENT0, gl.TEXTURE_RECTANGLE, named(gl), 0))],
  ['framebuffer/nothing-attached', OPERATION, 'FRONT_RIGHT', just((gl) => gl.getNamedFramebufferAttachmentParameteriv(0, gl.FRONT_RIGHT, gl.FRAMEBUFFER_ATTACHMENT_RED_SIZE))],
  ['framebuffer/depth-and-stencil-differ', OPERATION, 'OBJECT_NAME', after((gl) => bindNewFramebuffer(gl, { DEPTH_ATTACHMENT: named(gl) }), (gl) => gl.getFramebufferAttachmentParameteriv(FRAMEBUFFER, gl.DEPTH_STENCIL_ATTACHMENT, gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME))],
  ['framebuffer/no-such-buffer', OPERATION, 'the default framebuffer', just((gl) => gl.drawBuffer(COLOR_ATTACHMENT0))],
  ['framebuffer/repeated-draw-buffer', OPERATION, 'COLOR_ATTACHMENT0', after(bindNewFramebuffer, (gl) => gl.drawBuffers(2, [COLOR_ATTACHMENT0, COLOR_ATTACHMENT0]))],
  ['framebuffer/nothing-to-read', OPERATION, 'no depth buffer', after((gl) => withColor(gl, 'R8'), (gl) => readOne(gl, gl.DEPTH_COMPONENT))],
  ['framebuffer/nothing-to-read', OPERATION, 'NONE', after((gl) => gl.readBuffer(gl.NONE), (gl) => readOne(gl))],
  ['framebuffer/read-multisample', OPERATION, 'blitFramebuffer', after((gl) => bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: multisample(gl) }), (gl) => readOne(gl))],
  ['framebuffer/blit-filter', OPERATION, 'Use NEAREST', just((gl) => blit(gl, 0, gl.DEPTH_BUFFER_BIT, gl.LINEAR))],
  ['framebuffer/blit-formats', OPERATION, 'R8UI to RGBA8', just((gl) => blit(gl, withColor(gl, 'R8UI'), COLOR_BUFFER_BIT))],
  ['framebuffer/blit-formats', OPERATION, 'DEPTH_COMPONENT16', just((gl) => blit(gl, bindNewFramebuffer(gl, { DEPTH_ATTACHMENT: texture2D(gl, 'DEPTH_COMPONENT16') }), gl.DEPTH_BUFFER_BIT))],
  ['framebuffer/blit-scales-samples', OPERATION, 'destination 3×4', just((gl) => blit(gl, bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: multisample(gl) }), COLOR_BUFFER_BIT, NEAREST, 3))],
  ['framebuffer/clear-mismatch', WARNING, 'clearBufferuiv', after((gl) => withColor(gl, 'R8UI'), (gl) => gl.clear(COLOR_BUFFER_BIT))],
  ['raster/viewports-past-limit', VALUE, 'index 15', just((gl) => gl.scissorArrayv(15, 2, new Int32Array(8)))],
  ['raster/size-not-positive', VALUE, 'width is 0', just((gl) => gl.lineWidth(0))],
  ['raster/dual-source-with-many-buffers', OPERATION, 'draw buffer 1', after((gl) => [withColor(gl, 'R8'), gl.drawBuffers(2, [COLOR_ATTACHMENT0, COLOR_ATTACHMENT0 + 1]), gl.enable(gl.BLEND), gl.blendFunc(gl.ONE, gl.SRC1_ALPHA), useCover(gl, 'void main() {}')], cover)],
];

test.each([...TEXTURE_ROWS, ...SAMPLING_ROWS, ...TRANSFER_ROWS, ...FRAMEBUFFER_ROWS])(
  '%s (%d): %s',
  (rule, error, says, prepare) => {
    const gl = openGl();
    expect(expectRule(gl, rule, error, prepare(gl))).toContain(says);
  },
);

describe('checkFramebufferStatus gives the reason', () => {
  const array = (gl: any) => createTexture(gl, 'TEXTURE_2D_ARRAY', 'RGBA8', [4, 4, 2]);
  const attachAt = (gl: any, level: number) => [
    bindNewFramebuffer(gl),
    gl.framebufferTexture(FRAMEBUFFER, COLOR_ATTACHMENT0, 1, level),
  ];
  // prettier-ignore
  const rows: [status: string, says: string, prepare: (gl: any) => unknown][] = [
    ['MISSING_ATTACHMENT', 'nothing is attached', bindNewFramebuffer],
    ['ATTACHMENT', 'level 0 has no image', (gl) => [named(gl), attachAt(gl, 0)]],
    ['ATTACHMENT', 'it is 0×0', (gl) => [named(gl), define(gl, 0, 0), attachAt(gl, 0)]],
    ['ATTACHMENT', 'needs complete mipmaps', (gl) => [named(gl), define(gl, 0, 4), define(gl, 1, 2), attachAt(gl, 1)]],
    ['ATTACHMENT', 'renderbufferStorage', (gl) => gl.namedFramebufferRenderbuffer(bindNewFramebuffer(gl), gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, gl.createRenderbuffers(1)[0])],
    ['ATTACHMENT', 'not stencil-renderable', (gl) => bindNewFramebuffer(gl, { DEPTH_STENCIL_ATTACHMENT: texture2D(gl, 'DEPTH_COMPONENT24') })],
    ['ATTACHMENT', 'no layer 2', (gl) => gl.namedFramebufferTextureLayer(bindNewFramebuffer(gl), COLOR_ATTACHMENT0, array(gl), 0, 2)],
    ['MULTISAMPLE', 'number of samples', (gl) => bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: multisample(gl), COLOR_ATTACHMENT1: texture2D(gl) })],
    ['MULTISAMPLE', 'fixed sample locations', (gl) => bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: multisample(gl), COLOR_ATTACHMENT1: multisample(gl, false) })],
    ['LAYER_TARGETS', 'only one is layered', (gl) => bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: array(gl), COLOR_ATTACHMENT1: texture2D(gl) })],
    ['LAYER_TARGETS', 'different targets', (gl) => bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: array(gl), COLOR_ATTACHMENT1: createTexture(gl, 'TEXTURE_3D', 'R8', [4, 4, 2]) })],
  ];

  test.each(rows)('%s: %s', (status, says, prepare) => {
    const gl = openGl();
    prepare(gl);
    const check = () => expect(gl.checkFramebufferStatus(FRAMEBUFFER)).toBe(GL[`FRAMEBUFFER_INCOMPLETE_${status}`]);
    expect(expectRule(gl, 'framebuffer/checked-incomplete', WARNING, check)).toContain(says);
  });
});

test('there is no feedback loop through another level, or through depth that is only tested', () => {
  const gl: any = openGl();
  const chain = bound(gl, texture2D(gl, 'RGBA8', [4, 4], 2));
  const depth = texture2D(gl, 'DEPTH_COMPONENT16');
  gl.namedFramebufferTexture(bindNewFramebuffer(gl, { DEPTH_ATTACHMENT: depth }), COLOR_ATTACHMENT0, chain, 1);
  gl.textureParameteri(chain, gl.TEXTURE_MAX_LEVEL, 0);
  useCover(gl, 'uniform sampler2D image; out vec4 color; void main() { color = texture(image, vec2(0)); }');
  gl.enable(gl.DEPTH_TEST);
  expect(reportsOf(gl, () => cover(gl))).toEqual([]);
  gl.depthMask(false);
  bound(gl, depth);
  expect(reportsOf(gl, () => cover(gl))).toEqual([]);
});
