import type { GLContext } from '../../src/doors/desktop/index.js';

export interface Scene {
  readonly name: string;
  /** Most of its time goes on pixels. */
  readonly isFillBound: boolean;
  /** Makes the scene's objects, and returns what draws one frame. `amount` scales its triangles or draws. */
  setup(gl: GLContext, amount: number): () => void;
}

export function useNewProgram(gl: GLContext, vertex: string, fragment: string): number {
  return useNewStages(gl, [gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]);
}

export function useNewStages(gl: GLContext, ...stages: [type: number, source: string][]): number {
  const program = gl.createProgram();
  for (const [type, source] of stages) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, 1, [`#version 450 core\n${source}`], null);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramiv(program, gl.LINK_STATUS)[0]) throw new Error(gl.getProgramInfoLog(program));
  gl.useProgram(program);
  return program;
}

/** Binds a vertex array of interleaved float attributes with the given sizes. */
export function useNewMesh(gl: GLContext, sizes: number[], vertices: Float32Array, indices?: Uint32Array): number {
  const [array] = gl.genVertexArrays(1);
  gl.bindVertexArray(array);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.genBuffers(1)[0]);
  gl.bufferData(gl.ARRAY_BUFFER, vertices.byteLength, vertices, gl.STATIC_DRAW);
  const bytesBefore = (count: number): number => sizes.slice(0, count).reduce((sum, size) => sum + size * 4, 0);
  sizes.forEach((size, location) => {
    gl.vertexAttribPointer(location, size, gl.FLOAT, false, bytesBefore(sizes.length), bytesBefore(location));
    gl.enableVertexAttribArray(location);
  });
  if (indices) {
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.genBuffers(1)[0]);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices.byteLength, indices, gl.STATIC_DRAW);
  }
  return array;
}

/** A square from -1 to 1, to draw as a strip of four vertices. */
export function useNewSquare(gl: GLContext): number {
  return useNewMesh(gl, [2], Float32Array.of(-1, -1, 1, -1, -1, 1, 1, 1));
}

/** Numbers in [0, 1), the same on every run. */
export function randomSequence(): () => number {
  let state = 1;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
