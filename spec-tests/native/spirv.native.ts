// Here because it needs glslangValidator.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as GL from '../../src/generated/constants.js';
import { mistakes, operands } from '../glsl/int64-cases.js';
import { compileToSpirv, throughSpirv } from '../spirv/through-spirv.js';
import { openGl } from '../support/gl.js';

const EXAMPLES = new URL('../../examples/', import.meta.url);
const files = [...readdirSync(EXAMPLES).filter((name) => /(?<!program|\.test)\.js$/.test(name)), 'earth/index.js'];

test.each(files)('examples/%s draws the same pixels from SPIR-V as from GLSL', async (file) => {
  const { default: run, options } = await import(new URL(file, EXAMPLES).href);
  const contexts = [openGl({ ...options, version: '4.6' }), throughSpirv(openGl({ ...options, version: '4.6' }))];
  const [fromGlsl, fromSpirv] = contexts.map((gl) => {
    run(gl);
    return Buffer.from(gl.readPixels(0, 0, options.width, options.height, GL.RGBA, GL.UNSIGNED_BYTE));
  });
  expect(contexts[1].linkedCount).toBeGreaterThan(0);
  expect(fromSpirv.filter((value, index) => value !== fromGlsl[index]).length).toBe(0);
});

test.each(['int64_t', 'uint64_t'])('%s computes from SPIR-V what bigints do', (type) => {
  const gl = throughSpirv(openGl({ version: '4.6' }));
  expect(mistakes(gl, type, operands(400)).slice(0, 5)).toEqual([]);
  expect(gl.linkedCount).toBe(1);
});

test('the sample module is what its source compiles to', () => {
  const sample = (extension) => readFileSync(new URL(`../../fixtures/spirv/sample.${extension}`, import.meta.url));
  // The header names the compiler's version.
  const body = (bytes) => Buffer.from(bytes).subarray(20);
  expect(body(compileToSpirv(GL.COMPUTE_SHADER, sample('comp').toString()).buffer).equals(body(sample('spv')))).toBe(
    true,
  );
});
