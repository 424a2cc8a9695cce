import { expect, it, onTestFinished } from 'vitest';
import { CONTEXT } from '../../src/engine/commands/contexts/open-context.js';
import { createContext, type ContextOptions, type GLContext } from '../../src/doors/desktop/index.js';
import type { Report } from '../../src/engine/model/errors.js';

/** A small debug context that is destroyed after the test, which fails if a GL error was left unread. */
export function openGl(options: ContextOptions = {}): GLContext {
  const gl = createContext({ width: 4, height: 4, debug: true, ...options });
  let lastError = '';
  gl[CONTEXT].observers.add(({ rule, message }) => (lastError = rule.error ? message : lastError));
  onTestFinished(() => {
    const isClean = gl[CONTEXT].destroyed || gl.getError() === gl.NO_ERROR;
    gl.destroy();
    expect(isClean, lastError).toBe(true);
  });
  return gl;
}

export function reportsOf(gl: GLContext, calls: () => unknown): Report[] {
  const reports: Report[] = [];
  const observer = (report: Report): unknown => reports.push(report);
  gl[CONTEXT].observers.add(observer);
  try {
    calls();
  } finally {
    gl[CONTEXT].observers.delete(observer);
  }
  return reports;
}

/** Expects that `calls` breaks this one rule and no other, with this error or none. Gives the message. */
export function expectRule(gl: GLContext, id: string, error: number, calls: () => unknown): string {
  expect(gl.getError(), 'an earlier error').toBe(gl.NO_ERROR);
  const reports = reportsOf(gl, calls);
  expect(reports.map(({ rule }) => rule.id)).toEqual([id]);
  expect(gl.getError()).toBe(error);
  expect(reports[0].message).not.toMatch(/undefined[,.:)]* (of|in|has)|\[object|NaN/);
  return reports[0].message;
}

type Sources = Partial<
  Record<'vertex' | 'tessControl' | 'tessEvaluation' | 'geometry' | 'fragment' | 'compute', string>
>;

/** Sources without a `#version` are GLSL 4.50. `configure` runs just before the link. */
export function buildProgram(gl: GLContext, sources: Sources, configure?: (program: number) => void): number {
  const program = gl.createProgram();
  for (const [stage, source] of Object.entries(sources)) {
    const shader = gl.createShader(gl[`${stage.replace(/[A-Z]/, '_$&').toUpperCase()}_SHADER` as 'VERTEX_SHADER']);
    gl.shaderSource(shader, 1, [source.includes('#version') ? source : `#version 450\n${source}`], null);
    gl.compileShader(shader);
    expect(gl.getShaderiv(shader, gl.COMPILE_STATUS), gl.getShaderInfoLog(shader)).toEqual([1]);
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  }
  configure?.(program);
  gl.linkProgram(program);
  expect(gl.getProgramiv(program, gl.LINK_STATUS), gl.getProgramInfoLog(program)).toEqual([1]);
  return program;
}

/** Builds a program and makes it current, with a new vertex array. */
export function useNewProgram(gl: GLContext, sources: Sources, configure?: (program: number) => void): number {
  const program = buildProgram(gl, sources, configure);
  gl.useProgram(program);
  gl.bindVertexArray(gl.genVertexArrays(1)[0]);
  return program;
}

/** Covers the viewport when three vertices are drawn. */
export const COVER = 'void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }';
export const GREEN = 'out vec4 color; void main() { color = vec4(0, 1, 0, 1); }';

/** A new buffer, left bound to `target`. A number as `data` is a size. */
export function bindNewBuffer(gl: GLContext, target: number, data: ArrayBufferView | number): number {
  const [buffer] = gl.genBuffers(1);
  gl.bindBuffer(target, buffer);
  if (typeof data === 'number') gl.bufferData(target, data, null, gl.STATIC_DRAW);
  else gl.bufferData(target, data.byteLength, data, gl.STATIC_DRAW);
  return buffer;
}

export function readBuffer(
  gl: GLContext,
  buffer: number,
  Elements: new (bytes: ArrayBuffer) => ArrayLike<number> = Uint8Array,
): number[] {
  const [size] = gl.getNamedBufferParameteriv(buffer, gl.BUFFER_SIZE);
  return Array.from(new Elements(gl.getNamedBufferSubData(buffer, 0, size)!.buffer as ArrayBuffer));
}

export function pixelAt(gl: GLContext, x = 0, y = 0): number[] {
  return Array.from(gl.readPixels(x, y, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE)!);
}

/** What transform feedback records, into binding 0, of the points that `draw` makes. */
export function capturePoints(
  gl: GLContext,
  draw: () => void,
  Elements: new (bytes: ArrayBuffer) => ArrayLike<number>,
  length: number,
): number[] {
  const [buffer] = gl.createBuffers(1);
  gl.namedBufferData(buffer, 1024, null, gl.STREAM_READ);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
  gl.beginTransformFeedback(gl.POINTS);
  draw();
  gl.endTransformFeedback();
  return readBuffer(gl, buffer, Elements).slice(0, length);
}

type Outcome = 'INVALID_ENUM' | 'INVALID_VALUE' | 'INVALID_OPERATION' | 'NO_ERROR';

/** One test for each entry. A key is the id of the one rule that its calls break, a colon, and what they do. */
export function itBreaks(cases: Record<string, [outcome: Outcome, calls: (gl: GLContext) => unknown]>): void {
  for (const [key, [outcome, calls]] of Object.entries(cases)) {
    const [id, description] = key.split(': ');
    it(`${outcome === 'NO_ERROR' ? 'warns of' : 'refuses'} ${description}`, () => {
      const gl = openGl();
      expectRule(gl, id, gl[outcome], () => calls(gl));
    });
  }
}
