/** Points, lines and patches. */
import { randomSequence, type Scene, useNewMesh, useNewProgram, useNewStages } from './scene.js';

const SCATTERED = `
layout(location = 0) in vec2 position;
layout(location = 1) in vec3 paint;
out vec3 tint;
void main() {
  tint = paint;
  gl_PointSize = 2.0 + 10.0 * paint.b;
  gl_Position = vec4(position * 2.0 - 1.0, 0.0, 1.0);
}`;

const SPARK = `
in vec3 tint;
out vec4 color;
void main() { color = vec4(tint, 0.3 * (1.0 - smoothstep(0.1, 0.5, length(gl_PointCoord - 0.5)))); }`;

const TINTED = `
in vec3 tint;
out vec4 color;
void main() { color = vec4(tint, 1.0); }`;

const scatter = (count: number): Float32Array => Float32Array.from({ length: count * 5 }, randomSequence());

export const sprites: Scene = {
  name: 'sprites',
  isFillBound: false,
  setup(gl) {
    const count = 60_000;
    useNewMesh(gl, [2, 3], scatter(count));
    useNewProgram(gl, SCATTERED, SPARK);
    gl.enable(gl.PROGRAM_POINT_SIZE);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE);
    return () => {
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.drawArrays(gl.POINTS, 0, count);
    };
  },
};

export const lines: Scene = {
  name: 'lines',
  isFillBound: false,
  setup(gl) {
    const count = 4000;
    useNewMesh(gl, [2, 3], scatter(count));
    useNewProgram(gl, SCATTERED, TINTED);
    return () => {
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.drawArrays(gl.LINE_STRIP, 0, count);
    };
  },
};

const PATCH = `
layout(location = 0) in vec2 position;
void main() { gl_Position = vec4(position, 0.0, 1.0); }`;

const CONTROL = `
layout(vertices = 1) out;
void main() {
  gl_out[gl_InvocationID].gl_Position = gl_in[0].gl_Position;
  gl_TessLevelInner = float[](16.0, 16.0);
  gl_TessLevelOuter = float[](16.0, 16.0, 16.0, 16.0);
}`;

const EVALUATION = `
layout(quads) in;
out vec3 tint;
void main() {
  vec2 p = gl_in[0].gl_Position.xy + gl_TessCoord.xy;
  float height = sin(p.x) * cos(1.3 * p.y) + 0.2 * sin(4.0 * p.x + 3.0 * p.y);
  tint = mix(vec3(0.1, 0.3, 0.5), vec3(0.9, 0.9, 0.7), height * 0.4 + 0.5);
  gl_Position = vec4(p.x * 1.6 - 16.0, height + p.y * 1.6 - 11.0, p.y - 10.0, 11.0 + p.y * 0.6);
}`;

export const tessellation: Scene = {
  name: 'tessellation',
  isFillBound: false,
  setup(gl) {
    const side = 20;
    const corners = Array.from({ length: side * side }, (_, index) => [index % side, Math.floor(index / side)]);
    useNewMesh(gl, [2], Float32Array.from(corners.flat()));
    useNewStages(
      gl,
      [gl.VERTEX_SHADER, PATCH],
      [gl.TESS_CONTROL_SHADER, CONTROL],
      [gl.TESS_EVALUATION_SHADER, EVALUATION],
      [gl.FRAGMENT_SHADER, TINTED],
    );
    gl.patchParameteri(gl.PATCH_VERTICES, 1);
    gl.enable(gl.DEPTH_TEST);
    return () => {
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      // A row at a time, since llvmpipe garbles a draw of more than about 65,000 vertices.
      for (let row = 0; row < side; row++) gl.drawArrays(gl.PATCHES, row * side, side);
    };
  },
};
