import { expect, it, onTestFinished } from 'vitest';
import type { ContextOptions, GLContext, GLESContext } from '../../src/doors/desktop/index.js';
import { buildProgram, openGl } from './gl.js';
import { createMesaContext, hasMesa } from './mesa.js';

/** As `openGl`, for OpenGL ES. */
export function openEs(options: ContextOptions = {}): GLESContext {
  return openGl({ profile: 'es', ...options }) as GLESContext;
}

/** One test here, and the same on Mesa's ES 3.2, each in a context of 4×4 that must end with no error. */
export function itAndMesa(title: string, body: (gl: GLESContext) => void): void {
  it(title, () => body(openEs()));
  it.skipIf(!hasMesa())(`${title}, on Mesa too`, () => {
    const gl = createMesaContext({ profile: 'es', width: 4, height: 4, debug: true }) as GLESContext;
    onTestFinished(() => gl.destroy());
    body(gl);
    expect(gl.getError()).toBe(gl.NO_ERROR);
  });
}

export const HEADER = '#version 320 es\nprecision highp float; precision highp int;\n';

/** Covers the viewport when three vertices are drawn. */
export const COVER = 'void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }';
export const WHITE = 'out vec4 color; void main() { color = vec4(1); }';

/** Makes a program current. Sources with no `#version` are GLSL ES 3.20, and the usual two stages can be left out. */
export function useEs(
  gl: GLContext,
  sources: Record<string, string> = {},
  configure?: (program: number) => void,
): number {
  const stages = Object.entries(sources.compute ? sources : { vertex: COVER, fragment: WHITE, ...sources });
  const withHeader = (source: string): string =>
    source.includes('#version')
      ? source
      : source.replace(/^(#extension.*\n)*/, (extensions) => HEADER.replace('\n', `\n${extensions}`));
  const program = buildProgram(
    gl,
    Object.fromEntries(stages.map(([stage, source]) => [stage, withHeader(source)])),
    configure,
  );
  gl.useProgram(program);
  return program;
}

/** A new texture, left bound, with NEAREST filters. */
export function bindNewTexture(gl: GLContext, target: number = gl.TEXTURE_2D): number {
  const [texture] = gl.genTextures(1);
  gl.bindTexture(target, texture);
  if (
    target === gl.TEXTURE_BUFFER ||
    target === gl.TEXTURE_2D_MULTISAMPLE ||
    target === gl.TEXTURE_2D_MULTISAMPLE_ARRAY
  )
    return texture;
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  return texture;
}

/** A new framebuffer, left bound, with a 4×4 renderbuffer of each format as its colour attachments. */
export function bindNewTarget(gl: GLContext, ...formats: number[]): number {
  const [framebuffer] = gl.genFramebuffers(1);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.genRenderbuffers(formats.length).forEach((renderbuffer, index) => {
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorage(gl.RENDERBUFFER, formats[index], 4, 4);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0 + index, gl.RENDERBUFFER, renderbuffer);
  });
  return framebuffer;
}

export function pixel(gl: GLContext, x = 0, y = 0): number[] {
  const bytes = new Uint8Array(4);
  gl.readPixels(x, y, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  return [...bytes];
}

/** Draws one expression over the viewport, and gives the first pixel. `it` is a uniform of the given type. */
export function evaluate(gl: GLContext, type: string, expression: string): number[] {
  useEs(gl, { fragment: `uniform highp ${type} it; out vec4 color; void main() { color = vec4(${expression}); }` });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  return pixel(gl);
}

/** The start of the buffer that is bound to `target`. */
export function contents(gl: GLContext, target: number, Elements: any, length: number): number[] {
  const bytes = gl.mapBufferRange(target, 0, length * Elements.BYTES_PER_ELEMENT, gl.MAP_READ_BIT)!.slice();
  gl.unmapBuffer(target);
  return [...new Elements(bytes.buffer)];
}
