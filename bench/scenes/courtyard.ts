/** The world of the lit scenes: a floor, and rows of spheres that are drawn one by one. */
import type { GLContext } from '../../src/doors/desktop/index.js';
import { useNewMesh } from './scene.js';

/** Gives `world`, `normal` and `uv`. `fromLight` is an orthographic view along the light. */
export const COURTYARD_VERTEX = `
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 direction;
layout(location = 0) uniform vec4 placement;
layout(location = 1) uniform bool isShadowPass;
out vec3 world, normal, fromLight;
out vec2 uv;
void main() {
  world = placement.xyz + position * placement.w;
  normal = direction;
  uv = world.xz * 0.2 + world.y * 0.1;
  fromLight = mat3(0.8, -0.48, -0.36, 0.0, 0.6, -0.8, -0.6, -0.64, -0.48) * world / 18.0;
  vec3 eye = mat3(1.0, 0.0, 0.0, 0.0, 0.8, 0.6, 0.0, -0.6, 0.8) * (world - vec3(0.0, 7.0, 9.5));
  gl_Position = isShadowPass ? vec4(fromLight, 1.0) : vec4(eye.xy * vec2(1.2, 2.13), -1.05 * eye.z - 2.05, -eye.z);
}`;

export const COURTYARD_INPUTS = `
in vec3 world, normal, fromLight;
in vec2 uv;
const vec3 eye = vec3(0.0, 7.0, 9.5), sun = vec3(0.36, 0.8, 0.48);`;

const SEGMENTS = 24;

function useNewSphere(gl: GLContext): { array: number; count: number } {
  const vertices: number[] = [];
  const indices: number[] = [];
  for (let row = 0; row <= SEGMENTS; row++) {
    for (let column = 0; column <= SEGMENTS; column++) {
      const [around, down] = [(column / SEGMENTS) * 2 * Math.PI, (row / SEGMENTS) * Math.PI];
      const point = [Math.sin(down) * Math.cos(around), Math.cos(down), Math.sin(down) * Math.sin(around)];
      vertices.push(...point, ...point);
      const [first, below] = [row, row + 1].map((each) => each * (SEGMENTS + 1) + column);
      if (row < SEGMENTS && column < SEGMENTS) indices.push(first, first + 1, below, first + 1, below + 1, below);
    }
  }
  const array = useNewMesh(gl, [3, 3], Float32Array.from(vertices), Uint32Array.from(indices));
  return { array, count: indices.length };
}

/** Returns what clears and draws it, from the back to the front, with the program in use. */
export function newCourtyard(gl: GLContext): () => void {
  const corners = [-1, 1].flatMap((x) => [-1, 1].flatMap((z) => [x, 0, z, 0, 1, 0]));
  const floor = useNewMesh(gl, [3, 3], Float32Array.from(corners));
  const sphere = useNewSphere(gl);
  return () => {
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.CULL_FACE);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.bindVertexArray(floor);
    gl.uniform4f(0, 0, 0, 0, 30);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
    gl.bindVertexArray(sphere.array);
    for (let index = 0; index < 35; index++) {
      gl.uniform4f(0, (index % 7) * 2.6 - 7.8, 1, Math.floor(index / 7) * 2.6 - 6.5, 1);
      gl.drawElements(gl.TRIANGLES, sphere.count, gl.UNSIGNED_INT, 0);
    }
    gl.disable(gl.DEPTH_TEST);
  };
}
