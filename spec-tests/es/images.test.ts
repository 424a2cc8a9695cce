import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { bindNewTarget, bindNewTexture, evaluate, itAndMesa, openEs, pixel, useEs } from '../support/es.js';
import { bindNewBuffer } from '../support/gl.js';
import { createMesaContext, hasMesa } from '../support/mesa.js';

const FIRST = 'texelFetch(it, ivec2(0), 0)';

describe('formats', () => {
  const uploads: [internalFormat: string, format: string, type: string, ArrayBufferView, expected: number[]][] = [
    ['LUMINANCE_ALPHA', 'LUMINANCE_ALPHA', 'UNSIGNED_BYTE', Uint8Array.of(9, 8), [9, 9, 9, 8]],
    ['BGRA_EXT', 'BGRA_EXT', 'UNSIGNED_BYTE', Uint8Array.of(1, 2, 3, 4), [3, 2, 1, 4]],
    ['RGB', 'RGB', 'UNSIGNED_SHORT_5_6_5', Uint16Array.of(0xf800), [255, 0, 0, 255]],
    ['ALPHA', 'ALPHA', 'HALF_FLOAT_OES', Uint16Array.of(0x3400), [0, 0, 0, 64]],
    ['RG_EXT', 'RG_EXT', 'UNSIGNED_BYTE', Uint8Array.of(5, 6), [5, 6, 0, 255]],
    ['SR8_EXT', 'RED', 'UNSIGNED_BYTE', Uint8Array.of(188), [128, 0, 0, 255]],
    ['DEPTH_COMPONENT', 'DEPTH_COMPONENT', 'UNSIGNED_SHORT', Uint16Array.of(0x3333), [51, 51, 51, 255]],
    ['DEPTH_COMPONENT16', 'DEPTH_COMPONENT', 'UNSIGNED_SHORT', Uint16Array.of(0x3333), [51, 0, 0, 255]],
  ];

  itAndMesa('are sampled as ES says', (gl: any) => {
    for (const [internalFormat, format, type, pixels, expected] of uploads) {
      bindNewTexture(gl);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl[internalFormat], 1, 1, 0, gl[format], gl[type], null);
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 1, 1, gl[format], gl[type], pixels);
      expect(evaluate(gl, 'sampler2D', FIRST), internalFormat).toEqual(expected);
    }
  });

  itAndMesa('skip sRGB decoding on request, but not for texelFetch', (gl) => {
    bindNewTexture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.SRGB8, 1, 1, 0, gl.RGB, gl.UNSIGNED_BYTE, Uint8Array.of(188, 0, 0));
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_SRGB_DECODE_EXT, gl.SKIP_DECODE_EXT);
    expect(['texture(it, vec2(0))', FIRST].map((lookup) => evaluate(gl, 'sampler2D', lookup)[0])).toEqual([188, 128]);
  });

  it('in ES 2.0 repeat only with sides that are powers of two', () => {
    const gl = openEs({ version: '2.0', debug: false });
    bindNewTexture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.LUMINANCE, 3, 1, 0, gl.LUMINANCE, gl.UNSIGNED_BYTE, Uint8Array.of(9, 9, 9));
    const vertex = '#version 100\nvoid main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 4.; }';
    useEs(gl, {
      vertex,
      fragment: '#version 100\nuniform sampler2D it; void main() { gl_FragColor = texture2D(it, vec2(0)); }',
    });
    const shades = [gl.REPEAT, gl.CLAMP_TO_EDGE].map((wrap) => {
      for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, wrap);
      gl.drawArrays(gl.POINTS, 0, 1);
      return pixel(gl)[0];
    });
    expect(shades).toEqual([0, 9]);
  });
});

describe('ASTC', () => {
  const flat = (red: number): number[] => [0xfc, 0xfd, ...Array(6).fill(255), red, red, 0, 0, 0, 0, 255, 255];

  itAndMesa('is stored, replaced and copied in blocks of its own size', (gl) => {
    const format = gl.COMPRESSED_RGBA_ASTC_6x5;
    const array = bindNewTexture(gl, gl.TEXTURE_2D_ARRAY);
    gl.compressedTexImage3D(gl.TEXTURE_2D_ARRAY, 0, format, 8, 5, 1, 0, 32, Uint8Array.of(...flat(1), ...flat(2)));
    gl.compressedTexSubImage3D(gl.TEXTURE_2D_ARRAY, 0, 6, 0, 0, 2, 5, 1, format, 16, Uint8Array.from(flat(3)));
    const edge = 'texelFetch(it, ivec3(5, 4, 0), 0).r, texelFetch(it, ivec3(6, 4, 0), 0).r, 0, 0';
    expect(evaluate(gl, 'sampler2DArray', edge)).toEqual([1, 3, 0, 0]);
    const texture = bindNewTexture(gl);
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, format, 6, 10, 0, 32, new Uint8Array(32));
    expect(evaluate(gl, 'sampler2D', FIRST)).toEqual([255, 0, 255, 255]);
    gl.compressedTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 6, 5, format, 16, Uint8Array.from(flat(4)));
    gl.copyImageSubData(array, gl.TEXTURE_2D_ARRAY, 0, 0, 0, 0, texture, gl.TEXTURE_2D, 0, 0, 5, 0, 6, 5, 1);
    expect(evaluate(gl, 'sampler2D', `${FIRST}.r, texelFetch(it, ivec2(0, 5), 0).r, 0, 0`)).toEqual([4, 1, 0, 0]);
  });

  /** Each of 16×16 random blocks, with no mode of high dynamic range where it has one partition. */
  function decodeRandom(gl: any, format: number, width: number, height: number): Uint8Array {
    const blocks = new Uint8Array(createHash('shake256', { outputLength: 4096 }).update(String(format)).digest());
    for (let at = 0; at < blocks.length; at += 16) if ((blocks[at + 1] & 0x18) === 0) blocks[at + 1] &= ~0x40;
    const target = bindNewTexture(gl);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, width * 16, height * 16);
    bindNewTarget(gl);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, target, 0);
    bindNewTexture(gl);
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, format, width * 16, height * 16, 0, blocks.length, blocks);
    gl.viewport(0, 0, width * 16, height * 16);
    evaluate(gl, 'sampler2D', 'texelFetch(it, ivec2(gl_FragCoord), 0)');
    const bytes = new Uint8Array(width * height * 1024);
    gl.readPixels(0, 0, width * 16, height * 16, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return bytes;
  }

  it.skipIf(!hasMesa())('decodes random blocks as Mesa does', () => {
    const [ours, mesa]: any[] = [openEs(), createMesaContext({ profile: 'es', width: 1, height: 1 })];
    for (const [width, height] of [
      [4, 4],
      [6, 5],
      [10, 6],
      [12, 12],
    ]) {
      const format = ours[`COMPRESSED_RGBA_ASTC_${width}x${height}`];
      const [actual, expected] = [ours, mesa].map((gl) => decodeRandom(gl, format, width, height));
      expect(
        actual.findIndex((value, at) => Math.abs(value - expected[at]) > 1),
        `${width}×${height}`,
      ).toBe(-1);
      expect(new Set(actual).size, 'shades').toBeGreaterThan(50);
    }
    mesa.destroy();
  });
});

itAndMesa('fills three-dimensional textures, views and mipmaps', (gl) => {
  const volume = bindNewTexture(gl, gl.TEXTURE_3D);
  gl.texImage3D(gl.TEXTURE_3D, 0, gl.RGBA8, 1, 1, 2, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(8));
  gl.texSubImage3D(gl.TEXTURE_3D, 0, 0, 0, 0, 1, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.of(20, 0, 0, 0));
  gl.clearColor(0, 0.4, 0, 0);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.copyTexSubImage3D(gl.TEXTURE_3D, 0, 0, 0, 1, 0, 0, 1, 1);
  gl.generateMipmap(gl.TEXTURE_3D);
  bindNewTarget(gl);
  gl.framebufferTexture3DOES(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_3D, volume, 1, 0);
  expect(pixel(gl)).toEqual([10, 51, 0, 0]);

  const layers = bindNewTexture(gl, gl.TEXTURE_CUBE_MAP_ARRAY);
  gl.texStorage3D(gl.TEXTURE_CUBE_MAP_ARRAY, 1, gl.RGBA8, 1, 1, 6);
  gl.clearTexSubImageEXT(layers, 0, 0, 0, 4, 1, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.of(1, 2, 3, 4));
  const [view] = gl.genTextures(1);
  gl.textureViewOES(view, gl.TEXTURE_2D_ARRAY, layers, gl.RGBA8, 0, 1, 3, 2);
  gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, view, 0, 1);
  expect(pixel(gl)).toEqual([1, 2, 3, 4]);
  expect(
    gl.getFramebufferAttachmentParameteriv(
      gl.FRAMEBUFFER,
      gl.COLOR_ATTACHMENT0,
      gl.FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER,
    ),
  ).toEqual([1]);
});

itAndMesa('copies from the framebuffer, and reads textures from buffers', (gl) => {
  gl.clearBufferfv(gl.COLOR, 0, [0.2, 0, 0, 1]);
  bindNewTexture(gl);
  gl.copyTexImage2D(gl.TEXTURE_2D, 0, gl.LUMINANCE, 0, 0, 2, 1, 0);
  gl.clearBufferfv(gl.COLOR, 0, [0.4, 0, 0, 1]);
  gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 1, 0, 0, 0, 1, 1);
  expect(evaluate(gl, 'sampler2D', `${FIRST}.gb, texelFetch(it, ivec2(1, 0), 0).ba`)).toEqual([51, 51, 102, 255]);

  const buffer = bindNewBuffer(
    gl,
    gl.TEXTURE_BUFFER,
    Uint8Array.from({ length: 32 }, (_, index) => index),
  );
  bindNewTexture(gl, gl.TEXTURE_BUFFER);
  gl.texBuffer(gl.TEXTURE_BUFFER, gl.RGBA8, buffer);
  expect(gl.getTexLevelParameterfv(gl.TEXTURE_BUFFER, 0, gl.TEXTURE_WIDTH)).toEqual([8]);
  gl.texBufferRange(gl.TEXTURE_BUFFER, gl.RGBA8, buffer, 16, 16);
  expect(evaluate(gl, 'samplerBuffer', 'texelFetch(it, 1)')).toEqual([20, 21, 22, 23]);
});

itAndMesa('multisamples, resolves and invalidates', (gl) => {
  expect(gl.getInternalformativ(gl.RENDERBUFFER, gl.RGBA8, gl.SAMPLES)).toEqual([4]);
  bindNewTexture(gl, gl.TEXTURE_2D_MULTISAMPLE_ARRAY);
  gl.texStorage3DMultisample(gl.TEXTURE_2D_MULTISAMPLE_ARRAY, 4, gl.R8I, 1, 1, 2, true);
  expect(gl.getTexLevelParameteriv(gl.TEXTURE_2D_MULTISAMPLE_ARRAY, 0, gl.TEXTURE_SAMPLES)).toEqual([4]);
  const depth = bindNewTexture(gl, gl.TEXTURE_2D_MULTISAMPLE);
  gl.texStorage2DMultisample(gl.TEXTURE_2D_MULTISAMPLE, 4, gl.DEPTH24_STENCIL8, 4, 4, true);
  bindNewTarget(gl, gl.RGBA8);
  gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.RGBA8, 4, 4);
  gl.framebufferTexture(gl.FRAMEBUFFER, gl.DEPTH_STENCIL_ATTACHMENT, depth, 0);
  gl.framebufferParameteri(gl.FRAMEBUFFER, gl.FRAMEBUFFER_DEFAULT_WIDTH, 3);
  expect(gl.getFramebufferParameteriv(gl.FRAMEBUFFER, gl.FRAMEBUFFER_DEFAULT_WIDTH)).toEqual([3]);
  expect(gl.checkFramebufferStatus(gl.FRAMEBUFFER)).toBe(gl.FRAMEBUFFER_COMPLETE);
  expect(gl.getMultisamplefv(gl.SAMPLE_POSITION, 0)).toEqual([0.375, 0.125]);

  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.clearBufferfi(gl.DEPTH_STENCIL, 0, 1, 0);
  gl.clearBufferiv(gl.STENCIL, 0, [7]);
  gl.enable(gl.STENCIL_TEST);
  gl.stencilFunc(gl.EQUAL, 7, 255);
  useEs(gl, { fragment: 'out vec4 color; void main() { color = vec4(gl_SampleID == 0 ? 0.8 : 0.); }' });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  gl.invalidateSubFramebuffer(gl.FRAMEBUFFER, 1, [gl.DEPTH_ATTACHMENT], 0, 0, 1, 1);
  gl.discardFramebufferEXT(gl.FRAMEBUFFER, 1, [gl.STENCIL_ATTACHMENT]);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, 0);
  gl.blitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, 0);
  gl.readBuffer(gl.BACK);
  const bytes = new Uint8Array(4);
  gl.readnPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, 4, bytes);
  expect([...bytes]).toEqual([51, 51, 51, 51]);
});
