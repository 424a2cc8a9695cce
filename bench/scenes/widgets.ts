import { newStripedTexture, screenOf } from './passes.js';
import { randomSequence, type Scene, useNewMesh, useNewProgram } from './scene.js';

const VERTEX = `
layout(location = 0) in vec2 position;
layout(location = 1) in vec2 place;
layout(location = 2) in vec4 paint;
out vec2 uv;
out vec4 tint;
void main() {
  uv = place;
  tint = paint;
  gl_Position = vec4(position * 2.0 - 1.0, 0.0, 1.0);
}`;

const FRAGMENT = `
in vec2 uv;
in vec4 tint;
uniform sampler2D skin;
out vec4 color;
void main() { color = tint * texture(skin, uv); }`;

/** Each widget rewrites the one vertex buffer, and has its own scissor box, texture and blending. */
export const widgets: Scene = {
  name: 'widgets',
  isFillBound: false,
  setup(gl) {
    const { width, height } = screenOf(gl);
    const skins = [32, 64, 128].map((size) => newStripedTexture(gl, size));
    useNewMesh(gl, [2, 2, 4], new Float32Array(32));
    useNewProgram(gl, VERTEX, FRAGMENT);
    const random = randomSequence();
    const list = Array.from({ length: 2000 }, () => {
      const [x, y, ...paint] = Array.from({ length: 5 }, random);
      const corners = [0, 1].flatMap((v) => [0, 1].flatMap((u) => [x + u * 0.03, y + v * 0.03, u, v, ...paint, 0.9]));
      return { left: Math.floor(x * width), bottom: Math.floor(y * height), vertices: Float32Array.from(corners) };
    });
    gl.enable(gl.BLEND);
    return () => {
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.enable(gl.SCISSOR_TEST);
      list.forEach(({ left, bottom, vertices }, index) => {
        gl.bufferSubData(gl.ARRAY_BUFFER, 0, vertices.byteLength, vertices);
        gl.scissor(left, bottom, 36, 20);
        gl.bindTexture(gl.TEXTURE_2D, skins[index % skins.length]);
        gl.blendFunc(gl.SRC_ALPHA, index % 4 === 0 ? gl.ONE : gl.ONE_MINUS_SRC_ALPHA);
        gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
      });
      gl.disable(gl.SCISSOR_TEST);
    };
  },
};
