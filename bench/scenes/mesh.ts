import { type Scene, useNewMesh, useNewProgram } from './scene.js';

const VERTEX = `
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
uniform mat4 modelView, projection;
out vec3 eyePosition, eyeNormal;
void main() {
  vec4 eye = modelView * vec4(position, 1.0);
  eyePosition = eye.xyz;
  eyeNormal = mat3(modelView) * normal;
  gl_Position = projection * eye;
}`;

const FRAGMENT = `
in vec3 eyePosition, eyeNormal;
uniform vec3 light;
out vec4 color;
void main() {
  vec3 n = normalize(eyeNormal), l = normalize(light - eyePosition);
  float shine = pow(max(dot(n, normalize(l - normalize(eyePosition))), 0.0), 40.0);
  color = vec4(vec3(0.9, 0.5, 0.2) * (0.1 + max(dot(n, l), 0.0)) + 0.5 * shine, 1.0);
}`;

/** A rippled torus. */
function torus(columns: number, rows: number): { vertices: Float32Array; indices: Uint32Array } {
  const point = (column: number, row: number): number[] => {
    const [around, across] = [(column / columns) * 2 * Math.PI, (row / rows) * 2 * Math.PI];
    const tube = 0.42 + 0.03 * Math.sin(around * 14) * Math.sin(across * 7);
    const radius = 1 + tube * Math.cos(across);
    return [radius * Math.cos(around), radius * Math.sin(around), tube * Math.sin(across)];
  };
  const vertices = new Float32Array((columns + 1) * (rows + 1) * 6);
  const indices = new Uint32Array(columns * rows * 6);
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const here = point(column, row);
      const [u, v] = [point(column + 0.1, row), point(column, row + 0.1)].map((next) =>
        next.map((x, axis) => x - here[axis]),
      );
      const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
      const first = row * (columns + 1) + column;
      vertices.set([...here, ...normal.map((x) => x / Math.hypot(...normal))], first * 6);
      if (row === rows || column === columns) continue;
      const above = first + columns + 1;
      indices.set([first, first + 1, above + 1, first, above + 1, above], (row * columns + column) * 6);
    }
  }
  return { vertices, indices };
}

export const mesh: Scene = {
  name: 'mesh',
  isFillBound: false,
  setup(gl, amount) {
    const side = Math.round(500 * Math.sqrt(amount));
    const { vertices, indices } = torus(side, side);
    useNewMesh(gl, [3, 3], vertices, indices);
    const program = useNewProgram(gl, VERTEX, FRAGMENT);
    const at = (name: string): number => gl.getUniformLocation(program, name);
    gl.uniformMatrix4fv(at('modelView'), 1, false, [1, 0, 0, 0, 0, 0.6, -0.8, 0, 0, 0.8, 0.6, 0, 0, 0.15, -3.2, 1]);
    gl.uniformMatrix4fv(at('projection'), 1, false, [1.46, 0, 0, 0, 0, 2.6, 0, 0, 0, 0, -1.2, -1, 0, 0, -2.2, 0]);
    gl.uniform3f(at('light'), 2, 3, 0);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.CULL_FACE);
    return () => {
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      gl.drawElements(gl.TRIANGLES, indices.length, gl.UNSIGNED_INT, 0);
    };
  },
};
