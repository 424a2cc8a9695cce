import { describe, expect, it } from 'vitest';
import { createCanvas } from '../../src/doors/page/index.js';
import { bindNewBuffer, COVER, expectRule, GREEN, openGl, pixelAt, useNewProgram } from '../support/gl.js';
import { ENDLESS_PROGRAMS, endlessLine, runMany } from './endless-shaders.js';

function expectToDraw(gl) {
  useNewProgram(gl, { vertex: COVER, fragment: GREEN });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect(pixelAt(gl)).toEqual([0, 255, 0, 255]);
}

describe('a loop that never ends', () => {
  it.each(Object.entries(ENDLESS_PROGRAMS))('is stopped and pointed at: %s', (_, sources) => {
    const gl = openGl({ width: 130, height: 130, threads: 2, loopBudget: 100_000 });
    useNewProgram(gl, sources);
    const { stage, line } = endlessLine(sources);
    const message = expectRule(gl, 'shader/runaway', gl.NO_ERROR, () => runMany(gl, sources));
    expect(message).toContain(`line ${line} of the ${stage} shader`);
    expectToDraw(gl);
  });

  it.each([
    ['queued together', ''],
    ['run one by one', 'atomicAdd(count, 1u);'],
  ])('ends the whole of a multi-draw whose parts are %s', (_, effect) => {
    const gl = openGl({ loopBudget: 1000 });
    const fragment = `buffer Count { uint count; }; uniform int zero; out vec4 color;
      void main() { ${effect} while (gl_FragCoord.x < 1.0 && zero == 0) {} color = vec4(1); }`;
    const vertex = 'void main() { gl_Position = vec4(gl_VertexID == 0 ? -0.75 : 0.25, -0.75, 0, 1); }';
    useNewProgram(gl, { vertex, fragment });
    gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 16));
    expectRule(gl, 'shader/runaway', gl.NO_ERROR, () => [
      gl.multiDrawArrays(gl.POINTS, [0, 1], [1, 1], 2),
      gl.finish(),
    ]);
    expect(pixelAt(gl, 2, 0)).toEqual([0, 0, 0, 0]);
    gl.multiDrawArrays(gl.POINTS, [0, 1], [0, 1], 2);
    expect(pixelAt(gl, 2, 0)).toEqual([255, 255, 255, 255]);
  });

  it('is stopped whatever #line says', () => {
    for (const line of [0, 2 ** 29]) {
      const gl = openGl({ loopBudget: 1000 });
      useNewProgram(gl, { vertex: COVER, fragment: `#line ${line}\nvoid main() { for (;;) {} }` });
      expectRule(gl, 'shader/runaway', gl.NO_ERROR, () => [gl.drawArrays(gl.TRIANGLES, 0, 3), gl.finish()]);
    }
  });

  it('is not taken for one that runs a million times with a texture lookup', () => {
    const gl = openGl({ width: 1, height: 1 });
    const fragment = `uniform sampler2D image; out vec4 color;
      void main() { for (int i = 0; i < 1000000; i++) color.g += texture(image, vec2(i)).a; }`;
    useNewProgram(gl, { vertex: COVER, fragment });
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, [0, 0, 0, 255]);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    expect(pixelAt(gl)).toEqual([0, 255, 0, 0]);
  });
});

describe('an absurd count', () => {
  const MOST = 2 ** 31 - 1;
  const ALL = 2 ** 32 - 1;

  it('skips its draw, and says so', () => {
    const gl = openGl();
    useNewProgram(gl, { vertex: COVER, fragment: GREEN });
    bindNewBuffer(gl, gl.DRAW_INDIRECT_BUFFER, Uint32Array.of(ALL, ALL, ALL, ALL, ALL));
    bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, 8);
    for (const draw of [
      () => gl.drawArrays(gl.TRIANGLES, 0, MOST),
      () => gl.drawArraysInstanced(gl.POINTS, 0, 1, 1 << 28),
      () => gl.drawElementsInstanced(gl.TRIANGLES, 3, gl.UNSIGNED_BYTE, 0, MOST),
      () => gl.multiDrawArrays(gl.TRIANGLES, [0, 0], [MOST, 3], 2),
      () => gl.drawArraysIndirect(gl.TRIANGLES, 0),
      () => gl.drawElementsIndirect(gl.TRIANGLES, gl.UNSIGNED_INT, 0),
    ]) {
      expect(expectRule(gl, 'draw/over-budget', gl.NO_ERROR, draw)).toContain('drawBudget');
    }
    expect(pixelAt(gl)).toEqual([0, 0, 0, 0]);
    expectToDraw(gl);
  });

  it('skips its dispatch', () => {
    const gl = openGl();
    useNewProgram(gl, { compute: 'layout(local_size_x = 1) in; void main() {}' });
    bindNewBuffer(gl, gl.DISPATCH_INDIRECT_BUFFER, Uint32Array.of(65535, 65535, 1));
    expectRule(gl, 'draw/over-budget', gl.NO_ERROR, () => gl.dispatchCompute(65535, 65535, 65535));
    expectRule(gl, 'draw/over-budget', gl.NO_ERROR, () => gl.dispatchComputeIndirect(0));
  });

  it('is judged by drawBudget, which the draws of one command share', () => {
    const gl = openGl({ drawBudget: 60 });
    useNewProgram(gl, { vertex: COVER, fragment: GREEN });
    gl.multiDrawArrays(gl.TRIANGLES, [3, 0], [30, 30], 2);
    expect(pixelAt(gl)).toEqual([0, 255, 0, 255]);
    expectRule(gl, 'draw/over-budget', gl.NO_ERROR, () => gl.multiDrawArrays(gl.TRIANGLES, [0, 0], [30, 33], 2));
    expectToDraw(gl);
  });

  it('is logged by WebGL', () => {
    const messages = [];
    const gl = createCanvas(1, 1, { log: (message) => messages.push(message) }).getContext('webgl2');
    const program = gl.createProgram();
    for (const type of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, 'void main() {}');
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.colorMask(false, false, false, false);
    gl.drawArraysInstanced(gl.TRIANGLES, 0, MOST, MOST);
    expect(messages).toEqual([expect.stringContaining('[draw/over-budget]')]);
  });
});
