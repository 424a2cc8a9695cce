import fc from 'fast-check';
import { afterAll, expect, onTestFinished } from 'vitest';
import { createContext } from '../../src/doors/desktop/index.js';
import * as constants from '../../src/generated/constants.js';
import { createMesaContext } from '../support/mesa.js';

export const GL: any = constants;

/** GLASSBOX_RUNS multiplies the number of cases, and GLASSBOX_SEED changes them. */
export function forAll<Value>(runs: number, arbitrary: fc.Arbitrary<Value>, check: (value: Value) => void) {
  const seed = Number(process.env.GLASSBOX_SEED ?? 4);
  const numRuns = Math.ceil(runs * Number(process.env.GLASSBOX_RUNS ?? 1));
  fc.assert(
    fc.property(fc.noBias(arbitrary), (value) => void check(value)),
    { seed, numRuns, includeErrorInReport: true },
  );
}

export const oneOf = (names: string) => fc.constantFrom(...names.split(/\s+/));
export const between = (min: number, max: number) => fc.integer({ min, max });
export const seeds = fc.noShrink(between(1, 1e9));

/** Numbers from 0 to 1, for bulk data that is not worth shrinking. */
export function randomFrom(seed: number) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

export function randomBytes(seed: number, length: number) {
  const random = randomFrom(seed);
  return new Uint8Array(length).map(() => random() * 256);
}

/** A context that ends with the test. Errors are thrown unless the options say otherwise. */
export function open(options = {}): any {
  const gl = createContext({ width: 8, height: 8, throwOnError: true, ...options });
  onTestFinished(() => gl.destroy());
  return gl;
}

/**
 * Runs a function on our context and on Mesa's, and gives both results in that order. The two contexts last for the
 * test file, so that Mesa keeps its compiled shaders; the function must set whatever state it depends on.
 */
export function peers(options = {}) {
  let contexts: any[] = [];
  afterAll(() => contexts.forEach((gl) => gl.destroy()));
  return <Result>(run: (gl: any, isMesa: boolean) => Result): Result[] => {
    const settings = { width: 8, height: 8, ...options };
    if (contexts.length === 0)
      contexts = [createContext({ ...settings, throwOnError: true }), createMesaContext(settings)];
    return contexts.map((gl, index) => {
      const result = run(gl, index === 1);
      expect(gl.getError(), `the error of ${index === 1 ? 'Mesa' : 'our context'}`).toBe(0);
      return result;
    });
  };
}

type Tolerance = number | ((expected: number, index: number) => number);

/** Compares pixels of `stride` numbers each. Up to `outliers` of them may differ by more than the tolerance. */
export function expectClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance: Tolerance,
  outliers = 0,
  stride = 4,
) {
  expect(actual.length).toBe(expected.length);
  const wrong = new Set<number>();
  for (let index = 0; index < actual.length; index++) {
    const allowed = typeof tolerance === 'number' ? tolerance : tolerance(expected[index], index);
    const close = Object.is(actual[index], expected[index]) || Math.abs(actual[index] - expected[index]) <= allowed;
    if (!close) wrong.add(Math.floor(index / stride));
  }
  if (wrong.size <= outliers) return;
  const show = (values: ArrayLike<number>, pixel: number) =>
    Array.from({ length: stride }, (_, at) => Number(values[pixel * stride + at]?.toPrecision(7))).join(' ');
  const examples = [...wrong]
    .slice(0, 4)
    .map((pixel) => `#${pixel}: ${show(actual, pixel)} instead of ${show(expected, pixel)}`);
  expect.fail(`${wrong.size} of ${actual.length / stride} pixels differ; ${examples.join('; ')}`);
}

/** The size arguments of each target that takes pixels. */
export const TARGET_DIMENSIONS: Record<string, number> = {
  TEXTURE_2D: 2,
  TEXTURE_1D: 1,
  TEXTURE_3D: 3,
  TEXTURE_1D_ARRAY: 2,
  TEXTURE_2D_ARRAY: 3,
  TEXTURE_RECTANGLE: 2,
  TEXTURE_CUBE_MAP: 3,
  TEXTURE_CUBE_MAP_ARRAY: 3,
};

/** The nearest size that a target allows, with a cube map's faces as its depth. */
export function fitSize(target: string, [width, height, depth]: number[]) {
  if (target.includes('CUBE')) return [width, width, target.includes('ARRAY') ? 12 : 6];
  return [width, TARGET_DIMENSIONS[target] > 1 ? height : 1, TARGET_DIMENSIONS[target] > 2 ? depth : 1];
}

export function createTexture(gl: any, target: string, format: string, size: number[], levels = 1) {
  const [texture] = gl.createTextures(gl[target], 1);
  const dimensions = target === 'TEXTURE_CUBE_MAP' ? 2 : TARGET_DIMENSIONS[target];
  gl[`textureStorage${dimensions}D`](texture, levels, gl[format], ...size.slice(0, dimensions));
  return texture;
}

/** `pixels` is the format, the type and the data. */
export function upload(
  gl: any,
  texture: number,
  target: string,
  level: number,
  size: number[],
  pixels: any[],
  offset = [0, 0, 0],
) {
  const dimensions = TARGET_DIMENSIONS[target];
  gl[`textureSubImage${dimensions}D`](
    texture,
    level,
    ...offset.slice(0, dimensions),
    ...size.slice(0, dimensions),
    ...pixels,
  );
}

export const volume = (size: number[]) => size.reduce((product, edge) => product * edge);
export const texture2D = (gl: any, format = 'RGBA8', size = [4, 4], levels = 1) =>
  createTexture(gl, 'TEXTURE_2D', format, size, levels);

/** A bound framebuffer with a level 0 of each texture at the attachment that names it. */
export function bindNewFramebuffer(gl: any, attachments: Record<string, number> = {}) {
  const [framebuffer] = gl.createFramebuffers(1);
  for (const [point, texture] of Object.entries(attachments))
    gl.namedFramebufferTexture(framebuffer, gl[point], texture, 0);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  return framebuffer;
}

export function setEnabled(gl: any, capabilities: Record<string, boolean>) {
  for (const [name, enabled] of Object.entries(capabilities)) gl[enabled ? 'enable' : 'disable'](gl[name]);
}
