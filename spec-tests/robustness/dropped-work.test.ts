// A command that is abandoned for its budget is told to a program that set nothing up.
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { createContext, GLError } from '../../src/doors/desktop/index.js';
import { createCanvas } from '../../src/doors/page/index.js';
import { toHaveNoGLErrors } from '../../src/tools/testing/context-matchers.js';
import { pictureOf } from '../../src/tools/testing/pictures.js';
import { bindNewBuffer, COVER, expectRule, GREEN, openGl, pixelAt, readBuffer, useNewProgram } from '../support/gl.js';

const ENDLESS = 'out lowp vec4 color; void main() { for (;;) color = vec4(1); }';
let printed: string[];

beforeEach(() => {
  printed = [];
  const spy = vi.spyOn(console, 'warn').mockImplementation((message) => void printed.push(message));
  return () => spy.mockRestore();
});

function desktop(options = {}, fragment = ENDLESS) {
  const gl = createContext({ width: 4, height: 4, loopBudget: 1000, ...options });
  onTestFinished(() => gl.destroy());
  useNewProgram(gl, { vertex: COVER, fragment });
  return gl;
}

function webgl(options = {}) {
  const gl = createCanvas(4, 4, { loopBudget: 1000, ...options }).getContext('webgl2');
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, COVER],
    [gl.FRAGMENT_SHADER, ENDLESS],
  ] as const) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, `#version 300 es\n${source}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  return gl;
}

const draw = (gl) => gl.drawArrays(gl.TRIANGLES, 0, 3);
const drawTooMuch = (gl) => gl.drawArraysInstanced(gl.TRIANGLES, 0, 3, 2 ** 31 - 1);
const readPixel = (gl) => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));

describe.each([
  ['desktop', desktop, { readPixel, toMatchImage: pictureOf }],
  ['WebGL', webgl, { readPixel, toMatchImage: pictureOf, toBuffer: (gl) => gl.canvas.toBuffer() }],
])('on %s', (_, open, readers) => {
  it.each(Object.entries(readers))('a runaway is printed, or thrown, by %s', (_, read) => {
    const gl = open();
    draw(gl);
    read(gl);
    expect(printed).toEqual([expect.stringContaining('[shader/runaway]')]);
    expect(gl.getError()).toBe(gl.NO_ERROR);
    const strict = open({ throwOnError: true });
    expect(() => [draw(strict), read(strict)]).toThrow(expect.objectContaining({ rule: 'shader/runaway' }));
    read(strict);
    expect(printed).toHaveLength(1);
  });

  it('a skipped draw is printed, or thrown, even after many other messages', () => {
    const gl = open();
    for (let count = 0; count < 40; count++) gl.enable(0);
    drawTooMuch(gl);
    expect(printed.at(-1)).toContain('[draw/over-budget]');
    expect(() => drawTooMuch(open({ throwOnError: true }))).toThrow(GLError);
  });

  it.each([draw, drawTooMuch])('toHaveNoGLErrors fails, though nothing was read: %#', (command) => {
    const gl = open();
    expect(toHaveNoGLErrors(gl).pass).toBe(true);
    command(gl);
    const { pass, message } = toHaveNoGLErrors(gl);
    expect([pass, message()]).toEqual([false, expect.stringMatching(/(loop|draw)Budget/)]);
  });
});

it('goes to a debug callback in place of the console', () => {
  const gl = desktop({ debug: true });
  const callback = vi.fn();
  gl.debugMessageCallback(callback, null);
  drawTooMuch(gl);
  expect([callback.mock.calls.length, printed]).toEqual([1, []]);
});

it('reaches a sharing context that reads the result, and no unrelated one', () => {
  const drawing = desktop();
  const sharing = desktop({ share: drawing, throwOnError: true });
  const unrelated = desktop({ throwOnError: true }, GREEN);
  draw(drawing);
  unrelated.finish();
  expect(() => sharing.finish()).toThrow(/in a context that shares objects/);
  expect(toHaveNoGLErrors(drawing).pass).toBe(false);
});

it('tells of an indirect dispatch with too many groups', () => {
  const gl = openGl();
  useNewProgram(gl, { compute: 'layout(local_size_x = 1) in; void main() {}' });
  bindNewBuffer(gl, gl.DISPATCH_INDIRECT_BUFFER, Uint32Array.of(65536, 1, 1));
  expectRule(gl, 'draw/too-many-groups', gl.NO_ERROR, () => gl.dispatchComputeIndirect(0));
});

describe('the default budgets let through', () => {
  function compute(source: string, groups: number): number {
    const gl = openGl({ throwOnError: true });
    useNewProgram(gl, { compute: `buffer Result { uint result; }; ${source}` });
    const buffer = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 4);
    gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, buffer);
    gl.dispatchCompute(groups, groups, 1);
    return readBuffer(gl, buffer, Uint32Array)[0];
  }

  it('1025×1025 groups of 16×16', () => {
    const source = `layout(local_size_x = 16, local_size_y = 16) in;
      void main() { if (gl_GlobalInvocationID.xy == uvec2(16399)) result = 7u; }`;
    expect(compute(source, 1025)).toBe(7);
  });

  it('a group of 1,024 that loops 20,000 times over two barriers', () => {
    const source = `layout(local_size_x = 1024) in; shared uint cells[1024];
      void main() {
        uint own = gl_LocalInvocationIndex;
        cells[own] = 0u;
        for (int step = 0; step < 20000; step++) {
          barrier();
          uint next = cells[(own + 1u) % 1024u] + 1u;
          barrier();
          cells[own] = next;
        }
        result = cells[own];
      }`;
    expect(compute(source, 1)).toBe(20000);
  });

  it('fifty million steps in one pixel', () => {
    const gl = openGl({ width: 1, height: 1, throwOnError: true });
    const fragment = `out vec4 color; void main() { int i = int(gl_FragCoord.x); while (i < 50000000) i++; color = vec4(i == 50000000); }`;
    useNewProgram(gl, { vertex: COVER, fragment });
    draw(gl);
    expect(pixelAt(gl)).toEqual([255, 255, 255, 255]);
  });
});
