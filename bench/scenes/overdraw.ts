import { randomSequence, type Scene, useNewProgram, useNewSquare } from './scene.js';

const VERTEX = `
layout(location = 0) in vec2 position;
layout(location = 0) uniform vec3 placement;
out vec2 local;
void main() {
  local = position * 3.0 + placement.z * 20.0;
  gl_Position = vec4(placement.xy + position * 0.6, placement.z + 0.05 * position.x, 1.0);
}`;

const FRAGMENT = `
in vec2 local;
out vec4 color;
void main() {
  vec2 p = local;
  for (int octave = 1; octave <= 8; octave++) p += 0.6 / octave * sin(p.yx * octave + 0.3 * octave);
  color = vec4(0.5 + 0.5 * cos(p.xyx + vec3(0.0, 2.0, 4.0)), 1.0);
}`;

/** The cards come in no order of depth. */
export const overdraw: Scene = {
  name: 'overdraw',
  isFillBound: true,
  setup(gl) {
    useNewSquare(gl);
    useNewProgram(gl, VERTEX, FRAGMENT);
    const random = randomSequence();
    const cards = Array.from({ length: 24 }, () => [0, 1, 2].map(() => random() * 1.4 - 0.7));
    gl.enable(gl.DEPTH_TEST);
    return () => {
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      for (const card of cards) {
        gl.uniform3fv(0, 1, card);
        gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
      }
    };
  },
};
