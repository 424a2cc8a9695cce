import { expect, it } from 'vitest';
import { cover, GREEN, openOld, RED, rows, WHITE } from '../support/compatibility.js';
import { bindNewBuffer, expectRule, pixelAt, useNewProgram } from '../support/gl.js';

const position = (gl) => gl.getFloatv(gl.CURRENT_RASTER_POSITION);
const drawColors = (gl, width, height, ...colors) =>
  gl.drawPixels(width, height, gl.RGBA, gl.UNSIGNED_BYTE, colors.flat());

const FORMS = ['rasterPos2', 'rasterPos3', 'rasterPos4', 'windowPos2', 'windowPos3'];

it.each(FORMS.flatMap((stem) => [...'sifd'].map((type) => stem + type)))(
  '%s and its vector form place the raster',
  (name) => {
    const gl = openOld();
    const size = Number(name.at(-2));
    const isWindow = name.startsWith('window');
    gl[name](...[1, 0, 0, 1].slice(0, size));
    expect(position(gl)).toEqual(isWindow ? [1, 0, 0, 1] : [4, 2, 0.5, 1]);
    gl[`${name}v`]([0, 1, 0, 1].slice(0, size));
    expect(position(gl)).toEqual(isWindow ? [0, 1, 0, 1] : [2, 4, 0.5, 1]);
  },
);

it('lights the raster position as it lights a vertex', () => {
  const gl = openOld({ width: 1, height: 1 });
  gl.enable(gl.LIGHTING);
  gl.enable(gl.LIGHT0);
  gl.lightfv(gl.LIGHT0, gl.POSITION, [1, 0, 2, 1]);
  gl.lightf(gl.LIGHT0, gl.LINEAR_ATTENUATION, 0.5);
  gl.materialfv(gl.FRONT, gl.SPECULAR, [0.5, 0, 0.2, 1]);
  gl.materialf(gl.FRONT, gl.SHININESS, 9);
  gl.begin(gl.POINTS);
  gl.vertex2f(0, 0);
  gl.end();
  gl.rasterPos2f(0, 0);
  expect(gl.getFloatv(gl.CURRENT_RASTER_COLOR).map((part) => Math.round(part * 255))).toEqual(pixelAt(gl));
});

it('draws a bitmap in the raster colour and moves on, unless the position was clipped', () => {
  const gl = openOld();
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  gl.color3f(1, 0, 0);
  gl.windowPos2i(1, 1);
  gl.color3f(0, 1, 0);
  gl.bitmap(2, 2, 1, 0, 2, 1, [0xc0, 0x80]);
  gl.pixelStorei(gl.UNPACK_LSB_FIRST, 1);
  gl.pixelStorei(gl.UNPACK_SKIP_PIXELS, 1);
  gl.bitmap(1, 2, 0, 0, 0, 0, [1, 2]);
  gl.rasterPos2f(2, 0);
  gl.bitmap(1, 1, 0, 0, 1, 1, [255]);
  expect(rows(gl)).toEqual(['...r', 'r...', 'rr..', '....']);
  expect(gl.getBooleanv(gl.CURRENT_RASTER_POSITION_VALID)).toEqual([false]);
});

it('zooms, flips, scissors and copies pixels', () => {
  const gl = openOld();
  gl.windowPos2i(0, 2);
  gl.pixelZoom(2, -1);
  drawColors(gl, 2, 2, RED, GREEN, WHITE, RED);
  gl.pixelZoom(1, 1);
  gl.windowPos2i(0, 2);
  gl.enable(gl.SCISSOR_TEST);
  gl.scissor(0, 0, 3, 4);
  gl.copyPixels(-1, 0, 4, 2, gl.COLOR);
  expect(rows(gl)).toEqual(['.rr.', '.ww.', 'rrgg', 'wwrr']);
});

it('covers every pixel of a large rectangle once', () => {
  const gl = openOld({ width: 301, height: 203 });
  const pixels = Uint8Array.from({ length: 301 * 203 * 4 }, (_, index) => index % 251);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE);
  gl.drawPixels(301, 203, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  expect(Buffer.compare(gl.readPixels(0, 0, 301, 203, gl.RGBA, gl.UNSIGNED_BYTE), pixels)).toBe(0);
});

it('sends pixels through texturing, and through a fragment shader', () => {
  const gl = openOld();
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, GREEN);
  gl.enable(gl.TEXTURE_2D);
  drawColors(gl, 1, 1, WHITE);
  expect(pixelAt(gl)).toEqual(GREEN);
  useNewProgram(gl, {
    vertex: '#version 120\nvoid main() { gl_Position = vec4(9); gl_FrontColor = vec4(0); }',
    fragment: '#version 120\nvoid main() { gl_FragColor = gl_Color.grba; }',
  });
  drawColors(gl, 1, 1, GREEN);
  expect(pixelAt(gl)).toEqual(RED);
});

it('takes the raster position through a vertex shader', () => {
  const gl = openOld();
  useNewProgram(gl, {
    vertex: `#version 120
      void main() { gl_Position = gl_Vertex.yxzw; gl_FrontColor = gl_Color.gbra; gl_TexCoord[1] = vec4(7); }`,
  });
  gl.color3f(1, 0, 0);
  gl.rasterPos2f(0.5, -0.5);
  expect(gl.getFloatv(gl.CURRENT_RASTER_POSITION)).toEqual([1, 3, 0.5, 1]);
  expect(gl.getFloatv(gl.CURRENT_RASTER_COLOR)).toEqual([0, 0, 1, 1]);
  gl.activeTexture(gl.TEXTURE1);
  expect(gl.getFloatv(gl.CURRENT_RASTER_TEXTURE_COORDS)).toEqual([7, 7, 7, 7]);
  gl.rasterPos2f(2, 0);
  expect(gl.getBooleanv(gl.CURRENT_RASTER_POSITION_VALID)).toEqual([false]);
});

it('tests the depths that it draws, and masks and shifts the stencil indices', () => {
  const gl = openOld();
  gl.clearDepth(0.5);
  gl.clear(gl.DEPTH_BUFFER_BIT);
  gl.enable(gl.DEPTH_TEST);
  gl.drawPixels(2, 1, gl.DEPTH_COMPONENT, gl.FLOAT, [0.25, 0.75]);
  expect(rows(gl)[3]).toBe('w...');
  gl.stencilMask(0x0f);
  gl.pixelTransferi(gl.INDEX_SHIFT, 1);
  gl.drawPixels(2, 1, gl.STENCIL_INDEX, gl.UNSIGNED_BYTE, [3, 9]);
  gl.pixelTransferi(gl.INDEX_SHIFT, 0);
  gl.windowPos2i(2, 0);
  gl.copyPixels(0, 0, 2, 1, gl.DEPTH_STENCIL);
  expect([...gl.readPixels(0, 0, 4, 1, gl.STENCIL_INDEX, gl.UNSIGNED_BYTE)]).toEqual([6, 2, 6, 2]);
  expect(gl.readPixels(2, 0, 1, 1, gl.DEPTH_COMPONENT, gl.FLOAT)[0]).toBeCloseTo(0.25, 5);
});

it('scales, biases and maps colours in both directions', () => {
  const gl = openOld();
  gl.pixelTransferf(gl.RED_SCALE, 0.5);
  gl.pixelTransferf(gl.BLUE_BIAS, 0.2);
  drawColors(gl, 1, 1, [200, 0, 0, 255]);
  expect(pixelAt(gl)).toEqual([50, 0, 102, 255]);
  gl.pixelTransferi(gl.MAP_COLOR, 1);
  gl.pixelMapfv(gl.PIXEL_MAP_G_TO_G, 2, [1, 0]);
  expect(pixelAt(gl)).toEqual([0, 255, 0, 0]);
});

it.each([
  ['fv', 1],
  ['uiv', 0xffffffff],
  ['usv', 0xffff],
])('keeps a map given by pixelMap%s', (suffix, one) => {
  const gl = openOld();
  gl[`pixelMap${suffix}`](gl.PIXEL_MAP_R_TO_R, 3, [0, one, 0]);
  expect(gl.getPixelMapfv(gl.PIXEL_MAP_R_TO_R)).toEqual([0, 1, 0]);
  expect(gl[`getPixelMap${suffix}`](gl.PIXEL_MAP_R_TO_R)).toEqual([0, one, 0]);
  expect(gl[`getnPixelMap${suffix}`](gl.PIXEL_MAP_R_TO_R)).toEqual([0, one, 0]);
  expectRule(gl, 'pixels/map-size', gl.INVALID_VALUE, () => gl[`pixelMap${suffix}`](gl.PIXEL_MAP_I_TO_R, 3, [0, 0, 0]));
});

it('stipples polygons with a pattern from a buffer, and gives it back', () => {
  const gl = openOld();
  const pattern = Uint8Array.from({ length: 128 }, (_, index) => (index & 4 ? 0x80 : 0x31));
  bindNewBuffer(gl, gl.PIXEL_UNPACK_BUFFER, pattern);
  gl.polygonStipple(0);
  gl.enable(gl.POLYGON_STIPPLE);
  cover(gl);
  expect(rows(gl)).toEqual(['w...', '..ww', 'w...', '..ww']);
  expect(gl.getPolygonStipple()).toEqual(pattern);
  expect(gl.getnPolygonStipple()).toEqual(pattern);
});

it('applies the transfer modes when a list runs, and not when it is made', () => {
  const gl = openOld();
  gl.pixelTransferf(gl.RED_SCALE, 0.5);
  gl.newList(1, gl.COMPILE);
  gl.drawPixels(1, 1, gl.LUMINANCE, gl.UNSIGNED_BYTE, [200]);
  gl.bitmap(1, 1, -1, 0, 0, 0, [0x80]);
  gl.pixelMapusv(gl.PIXEL_MAP_R_TO_R, 2, [0xffff, 0]);
  gl.endList();
  gl.callList(1);
  gl.pixelTransferf(gl.RED_SCALE, 1);
  expect([pixelAt(gl), pixelAt(gl, 1)]).toEqual([[100, 200, 200, 255], WHITE]);
  expect(gl.getPixelMapfv(gl.PIXEL_MAP_R_TO_R)).toEqual([1, 0]);
});

it('looks colour indices up, in drawn pixels and in textures', () => {
  const gl = openOld();
  gl.pixelMapfv(gl.PIXEL_MAP_I_TO_R, 2, [1, 0]);
  gl.pixelMapfv(gl.PIXEL_MAP_I_TO_G, 2, [0, 1]);
  gl.drawPixels(4, 1, gl.COLOR_INDEX, gl.UNSIGNED_BYTE, [0, 1, 3, 2]);
  expect(rows(gl)[3]).toBe('rggr');
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGB, 2, 1, 0, gl.COLOR_INDEX, gl.BITMAP, [0x80]);
  expect([...gl.getTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.UNSIGNED_BYTE)]).toEqual([...GREEN, ...RED]);
  gl.drawPixels(2, 1, gl.STENCIL_INDEX, gl.BITMAP, [0x40]);
  expect([...gl.readPixels(0, 0, 2, 1, gl.STENCIL_INDEX, gl.UNSIGNED_BYTE)]).toEqual([0, 1]);
});

it('accumulates', () => {
  const gl = openOld();
  gl.clearAccum(0, 0, 0.4, 0);
  gl.clear(gl.ACCUM_BUFFER_BIT);
  drawColors(gl, 1, 1, RED);
  gl.accum(gl.ACCUM, 0.8);
  gl.accum(gl.MULT, 0.5);
  gl.accum(gl.ADD, 0.2);
  gl.colorMask(true, true, true, false);
  gl.accum(gl.RETURN, 1);
  expect(pixelAt(gl)).toEqual([153, 51, 102, 255]);
  gl.accum(gl.LOAD, 1);
  gl.accum(gl.RETURN, 2);
  expect(pixelAt(gl)).toEqual([255, 102, 204, 255]);
});

it('restores only the groups that were saved', () => {
  const gl = openOld();
  gl.pushAttrib(gl.CURRENT_BIT);
  gl.windowPos2i(1, 1);
  gl.pixelZoom(3, 3);
  gl.popAttrib();
  expect([position(gl), gl.getFloatv(gl.ZOOM_X)]).toEqual([[0, 0, 0, 1], [3]]);
});

it('refuses pixels that have nowhere to go', () => {
  const gl = openOld();
  gl.bindFramebufferEXT(gl.FRAMEBUFFER, 1);
  gl.bindRenderbufferEXT(gl.RENDERBUFFER, 1);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 1, 1);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, 1);
  const error = gl.INVALID_OPERATION;
  expectRule(gl, 'pixels/missing-buffer', error, () => gl.drawPixels(1, 1, gl.DEPTH_COMPONENT, gl.FLOAT, [0]));
  expectRule(gl, 'pixels/integer-colors', error, () => gl.drawPixels(1, 1, gl.RED_INTEGER, gl.INT, [0]));
  expectRule(gl, 'pixels/no-accumulation-buffer', error, () => gl.accum(gl.LOAD, 1));
});

it.each([
  [1, 1],
  [1, -1],
  [2.5, 1.5],
  [-0.75, 2],
])('stores the same colors at a zoom of %d by %d, whether they are copied or pass through the pipeline', (x, y) => {
  const colors = Uint8Array.from({ length: 28 * 7 }, (_, at) => at * 37);
  const [copied, drawn] = [false, true].map((needsPipeline) => {
    const gl = openOld({ width: 16, height: 16 });
    if (needsPipeline) gl.enable(gl.BLEND);
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(1, 3, 13, 11);
    gl.windowPos2i(7, 8);
    gl.pixelZoom(x, y);
    gl.drawPixels(9, 7, gl.BGR, gl.UNSIGNED_BYTE, colors);
    const pixels = new Uint8Array(16 * 16 * 4);
    gl.readPixels(0, 0, 16, 16, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return [...pixels];
  });
  expect(new Set(copied).size).toBeGreaterThan(30);
  expect(copied).toEqual(drawn);
});
