// A short seeded part of `npm run fuzz`, and what its long runs have found.
import { describe, expect, it } from 'vitest';
import { createCanvas } from '../../src/doors/page/index.js';
import { GREEN, openGl, useNewProgram } from '../support/gl.js';
import { readSnippet, SnippetError } from '../../src/tools/snippet/index.js';
import { runInput } from './fuzz/targets.js';

it.for([
  ['glsl', 12, 'drew'],
  ['preprocessor', 10, 'linked'],
  ['c', 8, 'drew'],
  ['gl', 5, 'drew'],
  ['webgl', 5, 'drew'],
] as const)('finds nothing in a short run on %s', ([target, inputs, goal], { task }) => {
  Object.assign(task.meta, { incidental: true });
  const reached = Array.from({ length: inputs }, (_, index) => [...runInput(target, index + 1)]);
  expect(reached.flat()).toContain(goal);
});

describe('findings', () => {
  it('takes a bigint as the count of an array', () => {
    const gl: any = openGl();
    const program = useNewProgram(gl, { vertex: 'uniform vec4 u; void main() { gl_Position = u; }', fragment: GREEN });
    gl.uniform4fv(0, 1n, [1, 2, 3, 4]);
    expect(gl.getUniformfv(program, 0)).toEqual([1, 2, 3, 4]);
    expect(gl.getUniformIndices(program, 1n, ['u'])).toEqual([0]);
  });

  it('names a bad count that follows its array', () => {
    const gl: any = openGl();
    expect(() => gl.multiDrawArrays(gl.POINTS, [], [], Symbol())).toThrow(/^multiDrawArrays: drawcount/);
  });

  it('takes a detached array as an empty one in WebGL', () => {
    const gl: any = createCanvas(1, 1, { log: false }).getContext('webgl2');
    const detached = new Float32Array(4);
    structuredClone(detached.buffer, { transfer: [detached.buffer] });
    gl.clearStencil(detached);
    expect(gl.getExtension(detached)).toBeNull();
    gl.clearBufferfv(gl.COLOR, 0, detached);
    expect(gl.getError()).toBe(gl.INVALID_VALUE);
  });

  it.each(['(long)(1.0 / 0.0)', '(long)1e300 * (long)1e300'])('keeps %s a 64-bit integer', (value) => {
    const printed: string[] = [];
    const host = { gl: openGl(), file: 'wide.c', print: (text: string) => void printed.push(text) };
    readSnippet(`long wide = ${value}; printf("%ld\\n", wide >> 1);`)(host);
    expect(printed.join('').trim()).toBe('0');
  });

  it.each([
    ['as written', `puts("${'x'.repeat(8_000_000)}");`],
    ['once its macros are expanded', `#define S "${'x'.repeat(100_000)}"\nputs(${'S '.repeat(1000)});`],
  ])('refuses a snippet that is too long %s', (_, source) => {
    expect(() => readSnippet(source)).toThrow(/the snippet is too long/);
  });

  it.each([
    ['a long chain', `int a = 1; a = ${'a + '.repeat(20_000)}1;`, /too long/],
    ['a constant argument that divides by zero', 'glGenBuffers(1, 1 / 0);', /by zero/],
  ])('points at %s in a snippet', (_, source, cause) => {
    expect(() => readSnippet(source)).toThrow(SnippetError);
    expect(() => readSnippet(source)).toThrow(cause);
  });

  it('works out each constant of a snippet once', () => {
    const printed: string[] = [];
    const doubled = Array.from({ length: 60 }, (_, step) => `const double c${step + 1} = c${step} + c${step};`);
    const run = readSnippet(`const double c0 = 1; ${doubled.join('')} printf("%g", c60);`);
    run({ gl: openGl(), file: 'doubled.c', print: (text: string) => void printed.push(text) });
    expect(printed.join('')).toContain('1.15292e+18');
  });

  it("stops a snippet's endless loop of slow calls", () => {
    const host = { gl: openGl(), file: 'endless.c', mostSeconds: 0.02, print() {} };
    expect(() => readSnippet('for (;;) { glClear(GL_COLOR_BUFFER_BIT); glFinish(); }')(host)).toThrow(/0.02 seconds/);
  });
});
