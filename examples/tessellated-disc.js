// Three square patches are tessellated more and more finely, and bent into discs. Their edges are drawn on top.
import { useNewProgram } from './program.js';

export const options = { width: 600, height: 200 };

export default function tessellatedDisc(gl) {
  useNewProgram(gl, {
    [gl.VERTEX_SHADER]: `#version 450
      void main() {
        gl_Position = vec4((gl_VertexID - 1) / 1.5, 0.0, 0.0, 1.0);
      }`,
    [gl.TESS_CONTROL_SHADER]: `#version 450
      layout(vertices = 1) out;
      patch out vec2 center;
      void main() {
        float level = float[](1.0, 3.0, 9.0)[gl_PrimitiveID];
        center = gl_in[0].gl_Position.xy;
        gl_TessLevelOuter = float[](level, level, level, level);
        gl_TessLevelInner = float[](level, level);
      }`,
    [gl.TESS_EVALUATION_SHADER]: `#version 450
      layout(quads) in;
      patch in vec2 center;
      void main() {
        vec2 square = gl_TessCoord.xy * 2.0 - 1.0;
        vec2 disc = square * sqrt(1.0 - square.yx * square.yx / 2.0);
        gl_Position = vec4(center + disc * vec2(0.3, 0.9), 0.0, 1.0);
      }`,
    [gl.FRAGMENT_SHADER]: `#version 450
      layout(location = 0) uniform vec3 tint;
      out vec4 color;
      void main() {
        color = vec4(tint, 1.0);
      }`,
  });
  gl.clearColor(0, 0, 0, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  gl.patchParameteri(gl.PATCH_VERTICES, 1);

  gl.uniform3f(0, 0.2, 0.4, 0.8);
  gl.drawArrays(gl.PATCHES, 0, 3);
  gl.polygonMode(gl.FRONT_AND_BACK, gl.LINE);
  gl.uniform3f(0, 1, 1, 1);
  gl.drawArrays(gl.PATCHES, 0, 3);
}
