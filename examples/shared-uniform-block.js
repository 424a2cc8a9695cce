// Two programs read one uniform buffer, so a single update moves and recolours what both of them draw.
import { useNewProgram } from './program.js';

export const options = { width: 480, height: 240 };

const SCENE_BLOCK = `
layout(std140) uniform Scene {
  mat2 turn;
  vec3 tint;
};`;
const SCENE_BINDING = 3;

function buildSquare(gl, centerX, shade) {
  const program = useNewProgram(gl, {
    [gl.VERTEX_SHADER]: `#version 330
      ${SCENE_BLOCK}
      out vec2 corner;
      void main() {
        corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
        gl_Position = vec4(turn * corner * vec2(0.3, 0.6) + vec2(${centerX}, 0.0), 0.0, 1.0);
      }`,
    [gl.FRAGMENT_SHADER]: `#version 330
      ${SCENE_BLOCK}
      in vec2 corner;
      out vec4 color;
      void main() {
        color = vec4(tint * ${shade}, 1.0);
      }`,
  });
  // Each program numbers its blocks for itself; what they share is the binding point.
  gl.uniformBlockBinding(program, gl.getUniformBlockIndex(program, 'Scene'), SCENE_BINDING);
  return program;
}

export default function sharedUniformBlock(gl) {
  const programs = [buildSquare(gl, -0.5, '1.0'), buildSquare(gl, 0.5, 'min(length(corner), 1.0)')];

  // In std140 each column of a matrix, and a vec3, starts on a multiple of 16 bytes.
  const [cosine, sine] = [Math.SQRT1_2, Math.SQRT1_2];
  const scene = new Float32Array([cosine, sine, 0, 0, -sine, cosine, 0, 0, 1, 0.6, 0.2, 0]);
  const [buffer] = gl.createBuffers(1);
  gl.namedBufferStorage(buffer, scene.byteLength, scene, 0);
  gl.bindBufferBase(gl.UNIFORM_BUFFER, SCENE_BINDING, buffer);

  gl.clearColor(0, 0, 0.2, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  for (const program of programs) {
    gl.useProgram(program);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  }
}
