// GLASSBOX_RUNS and GLASSBOX_SEED make this a longer or a different run.
import { describe, expect, it, onTestFinished } from 'vitest';
import type { GLContext } from '../../src/doors/desktop/index.js';
import { COVER, openGl, useNewProgram } from '../support/gl.js';
import { createMesaContext, hasMesa } from '../support/mesa.js';
import { randomProgram } from './random-shaders.js';
import { shadeWords } from './rendering.js';

const RUNS = Number(process.env.GLASSBOX_RUNS ?? 8);
const FIRST_SEED = Number(process.env.GLASSBOX_SEED ?? 1);
const SIZE = 8;
const COUNT = SIZE * SIZE;

function inFragments(gl: GLContext, program: string): Uint32Array {
  const main = `out uvec4 words; void main() { words = result(uint(gl_FragCoord.x) + uint(gl_FragCoord.y) * ${SIZE}u); }`;
  return shadeWords(gl, SIZE, { vertex: COVER, fragment: `${program}\n${main}` });
}

/** Leaves the last result zero, so that a group of invocations is incomplete. */
function intoBuffer(gl: GLContext, target: number, run: () => void): Uint32Array {
  const words = new Uint32Array(COUNT * 4);
  const [buffer] = gl.createBuffers(1);
  gl.namedBufferData(buffer, words.byteLength, words, gl.STREAM_READ);
  gl.bindBufferBase(target, 0, buffer);
  run();
  gl.memoryBarrier(gl.ALL_BARRIER_BITS);
  gl.getNamedBufferSubData(buffer, 0, words.byteLength, words);
  return words;
}

function inVertices(gl: GLContext, program: string): Uint32Array {
  useNewProgram(gl, {
    vertex: `${program}\nlayout(xfb_offset = 0) out uvec4 words; void main() { words = result(gl_VertexID); }`,
  });
  return intoBuffer(gl, gl.TRANSFORM_FEEDBACK_BUFFER, () => {
    gl.beginTransformFeedback(gl.POINTS);
    gl.drawArrays(gl.POINTS, 0, COUNT - 1);
    gl.endTransformFeedback();
  });
}

function inCompute(gl: GLContext, program: string): Uint32Array {
  const main = `layout(local_size_x = 21) in; layout(std430) buffer Results { uvec4 words[]; };
    void main() { words[gl_GlobalInvocationID.x] = result(gl_GlobalInvocationID.x); }`;
  useNewProgram(gl, { compute: `${program}\n${main}` });
  return intoBuffer(gl, gl.SHADER_STORAGE_BUFFER, () => gl.dispatchCompute(3, 1, 1));
}

const SEEDS = Array.from({ length: RUNS }, (_, index) => FIRST_SEED + index);

describe('random shaders with divergent control flow', () => {
  it.skipIf(!hasMesa()).each(SEEDS)('compute what Mesa computes, seed %i', (seed) => {
    const run = [inFragments, inVertices, inFragments, inCompute][seed % 4];
    const program = randomProgram(seed, run === inFragments);
    const mesa = createMesaContext({ width: SIZE, height: SIZE });
    onTestFinished(() => mesa.destroy());
    const expected = run(mesa, program);
    expect(run(openGl(), program), program).toEqual(expected);
    expect(new Set(expected).size).toBeGreaterThan(COUNT / 4);
  });

  it.each(SEEDS.slice(0, RUNS / 2))('compute the same in every stage, seed %i', (seed) => {
    const program = randomProgram(seed, false);
    const [first, ...others] = [inFragments, inVertices, inCompute].map((run) => run(openGl(), program).slice(0, -4));
    for (const other of others) expect(other, program).toEqual(first);
  });
});
