// A surface is an object of its own, as in EGL.
import { expect, onTestFinished, test } from 'vitest';
import { useNewProgram } from '../../examples/program.js';
import { openDoor } from '../../src/doors/desktop/create-context.js';
import { CONTEXT, openContext } from '../../src/engine/commands/contexts/open-context.js';
import { readOptions } from '../../src/engine/commands/contexts/options.js';
import { getDevice } from '../../src/engine/device/index.js';
import { Memory } from '../../src/engine/model/memory.js';
import { Surface, type SurfaceConfig } from '../../src/engine/model/pixels/surface.js';
import { coreProfile } from '../../src/engine/profiles/core.js';
import * as GL from '../../src/generated/constants.js';

const RED = [255, 0, 0, 255];
const GREEN = [0, 255, 0, 255];
const BLANK = [0, 0, 0, 0];

function makeSurface(config: Partial<SurfaceConfig> = {}, memory = new Memory(getDevice(), Infinity)) {
  const usual = { width: 4, height: 2, samples: 0, color: GL.RGBA8, depthStencil: GL.NONE };
  const surface = new Surface(memory, { ...usual, buffering: 'double', ...config });
  onTestFinished(() => surface.free());
  return surface;
}

function open(...surfaces: [] | [Surface, Surface?]): any {
  const gl: any = openDoor(openContext(coreProfile(45), readOptions({}), null));
  onTestFinished(() => gl.destroy());
  if (surfaces.length > 0) gl[CONTEXT].framebuffers.show(...surfaces);
  return gl;
}

function clear(gl: any, color: number[]) {
  gl.clearColor(...color.map((value) => value / 255));
  gl.clear(gl.COLOR_BUFFER_BIT);
}

function drawGreen(gl: any) {
  useNewProgram(gl, {
    [gl.VERTEX_SHADER]:
      '#version 450\nvoid main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }',
    [gl.FRAGMENT_SHADER]: '#version 450\nout vec4 color;\nvoid main() { color = vec4(0, 1, 0, 1); }',
  });
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}

function pixel(gl: any, buffer: number, x = 0) {
  gl.readBuffer(buffer);
  return [...gl.readPixels(x, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE)];
}

test('a context may have no surface, and takes its viewport from the first', () => {
  const gl = open();
  expect(gl.checkFramebufferStatus(gl.FRAMEBUFFER)).toBe(gl.FRAMEBUFFER_UNDEFINED);
  clear(gl, RED);
  expect(gl.getError()).toBe(gl.INVALID_FRAMEBUFFER_OPERATION);
  expect(gl.getIntegerv(gl.VIEWPORT)).toEqual([0, 0, 0, 0]);
  gl[CONTEXT].framebuffers.show(makeSurface());
  gl[CONTEXT].framebuffers.show(makeSurface({ width: 9 }));
  expect([gl.getIntegerv(gl.VIEWPORT), gl.getIntegerv(gl.SCISSOR_BOX)]).toEqual(Array(2).fill([0, 0, 4, 2]));
  clear(gl, RED);
  expect(pixel(gl, gl.BACK, 8)).toEqual(RED);
});

test.each([0, 4])('a swap shows the back buffer in the front one, with %i samples', (samples) => {
  const surface = makeSurface({ samples });
  const gl = open(surface);
  drawGreen(gl);
  expect(pixel(gl, gl.FRONT)).toEqual(BLANK);
  surface.swap();
  clear(gl, RED);
  expect([pixel(gl, gl.FRONT), pixel(gl, gl.BACK)]).toEqual([GREEN, RED]);
});

test('FRONT_AND_BACK clears and draws both', () => {
  const gl = open(makeSurface());
  gl.drawBuffer(gl.FRONT_AND_BACK);
  clear(gl, RED);
  expect([pixel(gl, gl.FRONT), pixel(gl, gl.BACK)]).toEqual([RED, RED]);
  drawGreen(gl);
  expect([pixel(gl, gl.FRONT), pixel(gl, gl.BACK)]).toEqual([GREEN, GREEN]);
});

test('a single-buffered surface has only a front', () => {
  const gl = open(makeSurface({ buffering: 'single' }));
  expect([gl.getIntegerv(gl.DOUBLEBUFFER), gl.getIntegerv(gl.DRAW_BUFFER)]).toEqual([[0], [gl.FRONT]]);
  gl.drawBuffer(gl.BACK);
  expect(gl.getError()).toBe(gl.INVALID_OPERATION);
});

test('a surface outlives a context, and a resize reaches every context that uses it', () => {
  const memory = new Memory(getDevice(), Infinity);
  const surface = makeSurface({}, memory);
  const [first, second] = [open(surface), open(surface)];
  drawGreen(second);
  clear(first, RED);
  first.destroy();
  expect(pixel(second, second.BACK)).toEqual(RED);
  surface.resize(16, 2);
  second.viewport(0, 0, 16, 2);
  second.drawArrays(second.TRIANGLES, 0, 3);
  expect(pixel(second, second.BACK, 15)).toEqual(GREEN);
  second.destroy();
  surface.free();
  expect(memory.used).toBe(0);
});

test('a context can read one surface while it draws to another', () => {
  const [drawn, read] = [makeSurface(), makeSurface()];
  clear(open(read), RED);
  const gl = open(drawn, read);
  clear(gl, GREEN);
  gl.bindFramebuffer(gl.FRAMEBUFFER, 0);
  expect(pixel(gl, gl.BACK)).toEqual(RED);
  gl.blitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  gl[CONTEXT].framebuffers.show(drawn);
  expect([pixel(gl, gl.BACK), pixel(gl, gl.BACK, 1)]).toEqual([RED, GREEN]);
});
