// A geometry shader turns each of four points into a regular polygon, with three to six sides.
import { useNewProgram } from './program.js';

export const options = { width: 320, height: 320 };

export default function geometryPolygons(gl) {
  useNewProgram(gl, {
    [gl.VERTEX_SHADER]: `#version 150
      out int sides;
      void main() {
        sides = 3 + gl_VertexID;
        gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) - 0.5, 0.0, 1.0);
      }`,
    [gl.GEOMETRY_SHADER]: `#version 150
      layout(points) in;
      layout(triangle_strip, max_vertices = 6) out;
      in int sides[];
      out vec3 tint;
      void main() {
        // A strip covers a convex polygon by taking corners from the left and the right in turn.
        for (int index = 0; index < sides[0]; index++) {
          int corner = index % 2 == 0 ? index / 2 : -(index + 1) / 2;
          float angle = radians(360.0) * corner / sides[0];
          gl_Position = gl_in[0].gl_Position + vec4(sin(angle), cos(angle), 0.0, 0.0) * 0.4;
          tint = vec3(1.0, gl_PrimitiveIDIn / 3.0, 0.2);
          EmitVertex();
        }
      }`,
    [gl.FRAGMENT_SHADER]: `#version 150
      in vec3 tint;
      out vec4 color;
      void main() {
        color = vec4(tint, 1.0);
      }`,
  });
  gl.clearColor(0, 0, 0.2, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  gl.drawArrays(gl.POINTS, 0, 4);
}
