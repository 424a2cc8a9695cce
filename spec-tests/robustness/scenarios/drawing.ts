import assert from 'node:assert/strict';
import type { GLContext } from '../../../src/doors/desktop/index.js';
import type { FuzzCase } from '../../glsl/fuzzing.js';
import { useShaders } from '../fuzz/scene.js';

export function useSources(gl: GLContext, sources: Record<string, string>): void {
  const shaders = Object.entries(sources).map(([stage, source]) => ({
    stage,
    source: source.startsWith('#version') ? source : `#version 450\n${source}`,
  }));
  assert(useShaders(gl, shaders as FuzzCase['shaders']));
  gl.bindVertexArray(gl.genVertexArrays(1)[0]);
}

/** Fills the viewport with `number`, by a shader that no other number shares. */
export function drawNumber(gl: GLContext, number: number): void {
  useSources(gl, { fragment: `out vec4 color; void main() { color = unpackUnorm4x8(${number}u); }` });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}

export function expectNumber(gl: GLContext, number: number): void {
  const [, , width, height] = gl.getIntegerv(gl.VIEWPORT);
  const { buffer } = gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE)!;
  assert(
    new Uint32Array(buffer).every((pixel) => pixel === number),
    `every pixel is ${number}`,
  );
}
