import { randomSequence, useNewProgram, useNewSquare, type Scene } from './scene.js';

export const VERTEX = `
layout(location = 0) in vec2 position;
uniform vec4 placement;
out vec2 local;
void main() {
  local = position;
  gl_Position = vec4(placement.xy + position * placement.w * vec2(9.0, 16.0), placement.z, 1.0);
}`;

export const FRAGMENT = `
in vec2 local;
uniform vec3 tint;
out vec4 color;
void main() { color = vec4(tint * (1.0 - 0.3 * dot(local, local)), 1.0); }`;

export const draws: Scene = {
  name: 'draws',
  isFillBound: false,
  setup(gl, amount) {
    useNewSquare(gl);
    const program = useNewProgram(gl, VERTEX, FRAGMENT);
    const [placement, tint] = ['placement', 'tint'].map((name) => gl.getUniformLocation(program, name));
    const values = Float32Array.from({ length: 5000 * amount * 7 }, randomSequence());
    gl.enable(gl.DEPTH_TEST);
    return () => {
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      for (let at = 0; at < values.length; at += 7) {
        gl.uniform4f(
          placement,
          values[at] * 2 - 1,
          values[at + 1] * 2 - 1,
          values[at + 2],
          0.0008 + values[at + 3] * 0.001,
        );
        gl.uniform3f(tint, values[at + 4], values[at + 5], values[at + 6]);
        gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
      }
    };
  },
};
