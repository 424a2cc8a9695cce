import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { forAll } from '../pixels/support.js';
import { bindNewBuffer, expectRule, openGl } from '../support/gl.js';

const SAMPLE = new Uint32Array(
  Uint8Array.from(readFileSync(new URL('../../fixtures/spirv/sample.spv', import.meta.url))).buffer,
);
const bitsOf = (value) => new Uint32Array(Float32Array.of(value).buffer)[0];

function load(gl, words = SAMPLE, type = gl.COMPUTE_SHADER) {
  const shader = gl.createShader(type);
  gl.shaderBinary(1, [shader], gl.SHADER_BINARY_FORMAT_SPIR_V, words, words.byteLength);
  return shader;
}

function link(gl, ...shaders) {
  const program = gl.createProgram();
  for (const shader of shaders) gl.attachShader(program, shader);
  gl.linkProgram(program);
  return program;
}

function build(gl, words = SAMPLE, constants = {}) {
  const shader = load(gl, words);
  gl.specializeShader(
    shader,
    'main',
    Object.keys(constants).length,
    Object.keys(constants).map(Number),
    Object.values(constants),
  );
  expect(gl.getShaderInfoLog(shader)).toBe('');
  return link(gl, shader);
}

/** The count of invocations, and the four values. Float n of the uniform block is n. */
function run(gl, program) {
  gl.bindBufferBase(
    gl.UNIFORM_BUFFER,
    1,
    bindNewBuffer(
      gl,
      gl.UNIFORM_BUFFER,
      Float32Array.from({ length: 64 }, (_, index) => index),
    ),
  );
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 20));
  gl.useProgram(program);
  gl.dispatchCompute(1, 1, 1);
  const { buffer } = gl.getBufferSubData(gl.SHADER_STORAGE_BUFFER, 0, 20);
  return [new Uint32Array(buffer)[0], ...new Float32Array(buffer, 4)];
}

/** A copy in which each decoration of this kind and value has another value. */
function redecorated(kind, from, to) {
  const words = SAMPLE.slice();
  for (let at = 5; at < words.length; at += words[at] >>> 16) {
    const last = at + (words[at] >>> 16) - 1;
    if ([71, 72].includes(words[at] & 0xffff) && words[last - 1] === kind && words[last] === from) words[last] = to;
  }
  return words;
}

const [ARRAY_STRIDE, MATRIX_STRIDE] = [6, 7];

describe('a SPIR-V module', () => {
  it('runs with the defaults of its constants, or with those given', () => {
    const gl = openGl({ version: '4.6' });
    expect(gl.getString(gl.VERSION)).toMatch(/^4\.6 /);
    expect(run(gl, build(gl))).toEqual([1, 52 * 2 + 0.5, 4, 8 * 16 + 9 * 17, 5]);
    expect(run(gl, build(gl, SAMPLE, { 0: 7, 1: bitsOf(-1), 2: 1 })).slice(0, 3)).toEqual([7, -10.5, 1]);
  });

  it('lays out its blocks as no GLSL could', () => {
    const gl = openGl();
    expect(run(gl, build(gl, redecorated(ARRAY_STRIDE, 16, 48)))[3]).toBe(8 * 24 + 9 * 25);
    expect(run(gl, build(gl, redecorated(MATRIX_STRIDE, 16, 8)))[3]).toBe(4 * 16 + 5 * 17);
  });

  it('has locations but no names, and survives as a program binary', () => {
    const gl = openGl();
    const { binaryFormat, binary } = gl.getProgramBinary(build(gl, redecorated(ARRAY_STRIDE, 16, 48)))!;
    const program = gl.createProgram();
    gl.programBinary(program, binaryFormat, binary, binary.length);
    expect([
      gl.getActiveUniform(program, 0)!.name,
      gl.getUniformLocation(program, 'bias'),
      gl.getUniformLocation(program, ''),
    ]).toEqual(['', -1, -1]);
    gl.programUniform1f(program, 3, 0);
    expect(run(gl, program).slice(1, 4)).toEqual([104, 4, 8 * 24 + 9 * 25]);
    expect(gl.getStringi(gl.SPIR_V_EXTENSIONS, gl.getIntegerv(gl.NUM_SPIR_V_EXTENSIONS)[0] - 1)).toMatch(/^SPV_/);
  });

  it('is refused, or fails with a log, when it is misused', () => {
    const gl = openGl();
    const shader = load(gl);
    expectRule(gl, 'spirv/not-module', gl.INVALID_VALUE, () => load(gl, SAMPLE.subarray(1)));
    expectRule(gl, 'spirv/not-compilable', gl.INVALID_OPERATION, () => gl.compileShader(shader));
    expectRule(gl, 'spirv/no-entry-point', gl.INVALID_VALUE, () => gl.specializeShader(shader, 'other', 0, null, null));
    expectRule(gl, 'spirv/no-constant', gl.INVALID_VALUE, () => gl.specializeShader(shader, 'main', 1, [9], [0]));
    expectRule(gl, 'spirv/other-stage', gl.INVALID_OPERATION, () =>
      gl.specializeShader(load(gl, SAMPLE, gl.VERTEX_SHADER), 'main', 0, null, null),
    );
    gl.specializeShader(shader, 'main', 0, null, null);
    expectRule(gl, 'spirv/not-specializable', gl.INVALID_OPERATION, () =>
      gl.specializeShader(shader, 'main', 0, null, null),
    );
    const other = gl.createShader(gl.COMPUTE_SHADER);
    gl.shaderSource(other, 1, ['#version 450\nvoid unused() {}'], null);
    gl.compileShader(other);
    expect(gl.getProgramInfoLog(link(gl, shader, other))).toContain('cannot be linked with GLSL');
    const crooked = load(gl, redecorated(ARRAY_STRIDE, 16, 6));
    gl.specializeShader(crooked, 'main', 0, null, null);
    expect(gl.getShaderInfoLog(crooked)).toContain('multiple of 4');
    gl.shaderSource(shader, 0, [], null);
    expect([shader, crooked].flatMap((each) => gl.getShaderiv(each, gl.SPIR_V_BINARY))).toEqual([0, 1]);
  });

  it('that is damaged gets a verdict, and runs if it links', () => {
    const gl = openGl({ debug: false, loopBudget: 10_000 });
    const word = fc.oneof(fc.nat(160), fc.constantFrom(...SAMPLE), fc.constantFrom(0x7fffffff, 0xffffffff, 0x10000));
    const edits = fc.array(fc.tuple(fc.noBias(fc.integer({ min: 1, max: SAMPLE.length - 1 })), word), {
      minLength: 1,
      maxLength: 2,
    });
    const verdicts = new Set();
    forAll(150, edits, (changes) => {
      const words = SAMPLE.slice();
      for (const [place, value] of changes) words[place] = value;
      const shader = load(gl, words);
      gl.specializeShader(shader, 'main', 0, null, null);
      const isRefused = gl.getError() !== gl.NO_ERROR;
      const [status] = gl.getShaderiv(shader, gl.COMPILE_STATUS);
      verdicts.add(status);
      expect(isRefused || status === 1 || gl.getShaderInfoLog(shader).startsWith('error: the SPIR-V module')).toBe(
        true,
      );
      const program = link(gl, shader);
      if (gl.getProgramiv(program, gl.LINK_STATUS)[0]) run(gl, program);
      gl.getError();
    });
    expect(verdicts.size).toBe(2);
  });
});
