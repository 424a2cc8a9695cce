import { useNewProgram } from '../../examples/program.js';
import { readColors } from './formats.js';
import { bindNewFramebuffer, texture2D } from './support.js';

const programs = new WeakMap<object, Map<string, number>>();

/** Makes a GLSL 4.50 program current. Each is built once for a context. */
export function useProgram(gl: any, vertex: string, fragment: string, geometry?: string) {
  const known = programs.get(gl) ?? new Map();
  if (!programs.has(gl)) gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  programs.set(gl, known);
  const key = vertex + fragment + geometry;
  if (!known.has(key)) {
    const stages = [
      [gl.VERTEX_SHADER, vertex],
      [gl.FRAGMENT_SHADER, fragment],
      ...(geometry ? [[gl.GEOMETRY_SHADER, geometry]] : []),
    ];
    known.set(
      key,
      useNewProgram(gl, Object.fromEntries(stages.map(([type, source]) => [type, `#version 450\n${source}`]))),
    );
  }
  gl.useProgram(known.get(key));
  return known.get(key);
}

const COVER = 'void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }';

export const useCover = (gl: any, fragment: string) => useProgram(gl, COVER, fragment);
export const cover = (gl: any) => gl.drawArrays(gl.TRIANGLES, 0, 3);

/** Runs `draw` on a new, zeroed RGBA32F framebuffer, and gives its pixels. */
export function renderFloats(gl: any, size: number[], draw: () => void): Float32Array {
  const color = texture2D(gl, 'RGBA32F', size);
  const depth = texture2D(gl, 'DEPTH24_STENCIL8', size);
  const framebuffer = bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: color, DEPTH_STENCIL_ATTACHMENT: depth });
  gl.viewport(0, 0, ...size);
  gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
  gl.clearBufferfi(gl.DEPTH_STENCIL, 0, 1, 0);
  draw();
  const pixels = readColors(gl, color, 'RGBA32F', size);
  gl.deleteFramebuffers(1, [framebuffer]);
  gl.deleteTextures(2, [color, depth]);
  return pixels;
}

/** The value of a GLSL expression of type `vec4`. */
export function evaluate(gl: any, declarations: string, expression: string) {
  useCover(gl, `${declarations} out vec4 color; void main() { color = ${expression}; }`);
  return [...renderFloats(gl, [1, 1], () => cover(gl))];
}

/** Feeds attribute `location` with four floats a vertex. */
export function setAttribute(gl: any, location: number, values: number[]) {
  const data = new Float32Array(values);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.genBuffers(1)[0]);
  gl.bufferData(gl.ARRAY_BUFFER, data.byteLength, data, gl.STATIC_DRAW);
  gl.vertexAttribPointer(location, 4, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(location);
}

/** Depths as floats and stencil indices of the read framebuffer. */
export function readDepthStencil(gl: any, size: number[], hasStencil = true) {
  const depths = new Float32Array(size[0] * size[1]);
  const stencils = new Uint32Array(size[0] * size[1]);
  gl.readPixels(0, 0, ...size, gl.DEPTH_COMPONENT, gl.FLOAT, depths);
  if (hasStencil) gl.readPixels(0, 0, ...size, gl.STENCIL_INDEX, gl.UNSIGNED_INT, stencils);
  return { depths, stencils };
}
