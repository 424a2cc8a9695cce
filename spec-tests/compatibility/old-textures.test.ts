import { expect, it } from 'vitest';
import { openOld } from '../support/compatibility.js';
import { expectRule, openGl, pixelAt } from '../support/gl.js';

function textured() {
  const gl = openOld({ width: 4, height: 4 });
  gl.bindTexture(gl.TEXTURE_2D, 7);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  gl.texEnvi(gl.TEXTURE_ENV, gl.TEXTURE_ENV_MODE, gl.REPLACE);
  gl.enable(gl.TEXTURE_2D);
  gl.color4ub(1, 2, 3, 4);
  return gl;
}

function sample(gl, s = 0.5) {
  gl.texCoord2f(s, 0.5);
  gl.rectf(-1, -1, 1, 1);
  return pixelAt(gl);
}

it.each([
  [1, [10, 10, 10, 4]],
  [2, [10, 10, 10, 40]],
  [3, [10, 20, 30, 4]],
  [4, [10, 20, 30, 40]],
  ['ALPHA', [1, 2, 3, 40]],
  ['LUMINANCE12_ALPHA4', [10, 10, 10, 40]],
  ['COMPRESSED_INTENSITY', [10, 10, 10, 10]],
  ['SLUMINANCE8_ALPHA8', [1, 1, 1, 40]],
])('samples the internal format %s', (name, expected) => {
  const gl = textured();
  gl.texImage2D(gl.TEXTURE_2D, 0, gl[name] ?? name, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, [10, 20, 30, 40]);
  expect(sample(gl)).toEqual(expected);
});

it('spreads luminance on the way in, and sums it on the way out of a framebuffer', () => {
  const gl = textured();
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.LUMINANCE_ALPHA, gl.UNSIGNED_BYTE, [50, 60]);
  expect(sample(gl)).toEqual([50, 50, 50, 60]);
  expect([...gl.readPixels(0, 0, 1, 1, gl.LUMINANCE_ALPHA, gl.UNSIGNED_BYTE)]).toEqual([150, 60]);
  expectRule(gl, 'common/bad-enum', gl.INVALID_ENUM, () => gl.copyTexImage2D(gl.TEXTURE_2D, 0, 3, 0, 0, 1, 1, 0));
  gl.copyTexImage2D(gl.TEXTURE_2D, 0, gl.INTENSITY, 0, 0, 1, 1, 0);
  expect([...gl.getTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.UNSIGNED_BYTE)]).toEqual([50, 0, 0, 255]);
  const sizes = [gl.TEXTURE_RED_SIZE, gl.TEXTURE_LUMINANCE_SIZE, gl.TEXTURE_INTENSITY_SIZE];
  expect(sizes.flatMap((pname) => gl.getTexLevelParameteriv(gl.TEXTURE_2D, 0, pname))).toEqual([0, 0, 8]);
});

it('keeps the alpha of a row of sRGB luminance texels', () => {
  const gl = textured();
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.SLUMINANCE_ALPHA, 2, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, [9, 7, 7, 128, 8, 7, 7, 64]);
  expect([...gl.getTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.UNSIGNED_BYTE)]).toEqual([9, 0, 0, 128, 8, 0, 0, 64]);
});

it('blends half the border in with CLAMP, but only under a linear filter', () => {
  const gl = textured();
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.ALPHA, 1, 1, 0, gl.ALPHA, gl.UNSIGNED_BYTE, [55]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP);
  gl.texParameterfv(gl.TEXTURE_2D, gl.TEXTURE_BORDER_COLOR, [0, 0, 0, 1]);
  expect(sample(gl, 5)[3]).toBe(155);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  expect(sample(gl, 5)[3]).toBe(55);
  const core = openGl();
  expectRule(core, 'common/bad-enum', gl.INVALID_ENUM, () =>
    core.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP),
  );
});

it('keeps mipmaps up to date with GENERATE_MIPMAP', () => {
  const gl = textured();
  gl.texParameteri(gl.TEXTURE_2D, gl.GENERATE_MIPMAP, 1);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.LUMINANCE, 2, 1, 0, gl.LUMINANCE, gl.UNSIGNED_BYTE, [0, 100]);
  expect(gl.getTexImage(gl.TEXTURE_2D, 1, gl.LUMINANCE, gl.UNSIGNED_BYTE)[0]).toBe(50);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 1, 1, gl.LUMINANCE, gl.UNSIGNED_BYTE, [200]);
  expect(gl.getTexImage(gl.TEXTURE_2D, 1, gl.LUMINANCE, gl.UNSIGNED_BYTE)[0]).toBe(150);
});

it('reads depth as DEPTH_TEXTURE_MODE says', () => {
  const gl = textured();
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.DEPTH_COMPONENT, 1, 1, 0, gl.DEPTH_COMPONENT, gl.FLOAT, [0.2]);
  expect(sample(gl)).toEqual([51, 51, 51, 4]);
  gl.texParameteri(gl.TEXTURE_2D, gl.DEPTH_TEXTURE_MODE, gl.ALPHA);
  expect(sample(gl)).toEqual([1, 2, 3, 51]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  expect(sample(gl)).toEqual([1, 2, 3, 255]);
});

it('keeps priorities, and every texture resident', () => {
  const gl = textured();
  gl.prioritizeTextures(1, [7], [0.25]);
  expect([gl.getTexParameterfv(gl.TEXTURE_2D, gl.TEXTURE_PRIORITY)].flat()).toEqual([0.25]);
  expect(gl.areTexturesResident(1, [7], new Uint8Array(1))).toBe(true);
});

it('makes an object of a name that was never generated, and does not hand that name out', () => {
  const gl = openOld();
  gl.bindTexture(gl.TEXTURE_2D, 2);
  gl.bindBuffer(gl.ARRAY_BUFFER, 9);
  gl.bindFramebufferEXT(gl.FRAMEBUFFER, 9);
  gl.bindRenderbufferEXT(gl.RENDERBUFFER, 9);
  expect([gl.isTexture(2), gl.isBuffer(9), gl.isFramebuffer(9), gl.isRenderbuffer(9)]).not.toContain(false);
  expect([...gl.genTextures(2)]).toEqual([1, 3]);
});

it("drops an image's border, and says so", () => {
  const gl = openOld();
  const texels = Uint8Array.from({ length: 16 }, (_, index) => index);
  expectRule(gl, 'texture/border-dropped', gl.NO_ERROR, () =>
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.LUMINANCE8, 4, 4, 1, gl.LUMINANCE, gl.UNSIGNED_BYTE, texels),
  );
  gl.pixelStorei(gl.PACK_ALIGNMENT, 1);
  expect([...gl.getTexImage(gl.TEXTURE_2D, 0, gl.RED, gl.UNSIGNED_BYTE)!]).toEqual([5, 6, 9, 10]);
  gl.copyTexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 0, 0, 4, 3, 1);
  expect(
    [gl.TEXTURE_WIDTH, gl.TEXTURE_HEIGHT].flatMap((name) => gl.getTexLevelParameteriv(gl.TEXTURE_2D, 0, name)),
  ).toEqual([2, 1]);
});

it('has the formats of EXT_abgr, EXT_texture_integer and EXT_texture_snorm', () => {
  const gl = openOld();
  const [ABGR, LUMINANCE_ALPHA8I, LUMINANCE_ALPHA_INTEGER, INTENSITY_SNORM] = [0x8000, 0x8d93, 0x8d9d, 0x9013];
  const roundTrip = (internal, format, type, data, readAs) => {
    gl.texImage2D(gl.TEXTURE_2D, 0, internal, 1, 1, 0, format, type, data);
    return [...gl.getTexImage(gl.TEXTURE_2D, 0, readAs, type)!];
  };
  expect(roundTrip(gl.RGBA8, ABGR, gl.UNSIGNED_BYTE, Uint8Array.of(1, 2, 3, 4), gl.RGBA)).toEqual([4, 3, 2, 1]);
  expect(roundTrip(LUMINANCE_ALPHA8I, LUMINANCE_ALPHA_INTEGER, gl.BYTE, Int8Array.of(-5, 6), gl.RGBA_INTEGER)).toEqual([
    -5, 0, 0, 6,
  ]);
  expect(roundTrip(INTENSITY_SNORM, gl.LUMINANCE, gl.BYTE, Int8Array.of(-127), gl.RGBA)).toEqual([-127, 0, 0, 127]);
});

it.each([
  ['ALPHA8', [0, 0, 0, 153]],
  ['LUMINANCE8_ALPHA8', [102, 0, 0, 153]],
  ['INTENSITY8', [51, 0, 0, 255]],
])('clears and blends into %s', (format, expected) => {
  const gl = openOld();
  gl.bindRenderbufferEXT(gl.RENDERBUFFER, 1);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl[format], 4, 4);
  gl.bindFramebufferEXT(gl.FRAMEBUFFER, 1);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, 1);
  gl.clearColor(0.2, 1, 1, 0.6);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.DST_ALPHA, gl.ZERO);
  gl.color4f(format === 'INTENSITY8' ? 1 : 2 / 3, 0, 0, 1);
  gl.rectf(-1, -1, 1, 1);
  expect([...gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE)!]).toEqual(expected);
});

it('begins a query on a name that was never generated, and takes the spellings of EXT_texture_object', () => {
  const gl = openOld() as any;
  gl.beginQuery(gl.SAMPLES_PASSED, 9);
  gl.rectf(-1, -1, 1, 1);
  gl.endQuery(gl.SAMPLES_PASSED);
  expect(gl.getQueryObjectuiv(9, gl.QUERY_RESULT)).toEqual([16]);
  const [texture] = gl.genTexturesEXT(1);
  gl.bindTextureEXT(gl.TEXTURE_2D, texture);
  expect(gl.isTextureEXT(texture)).toBe(true);
});
