// What the examples share: building a program, and a vertex shader that covers the viewport.

/** `sources` maps shader types such as `gl.VERTEX_SHADER` to GLSL. The new program is made current. */
export function useNewProgram(gl, sources) {
  const program = gl.createProgram();
  for (const [type, source] of Object.entries(sources)) {
    const shader = gl.createShader(Number(type));
    gl.shaderSource(shader, 1, [source], null);
    gl.compileShader(shader);
    if (!gl.getShaderiv(shader, gl.COMPILE_STATUS)[0]) throw new Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramiv(program, gl.LINK_STATUS)[0]) throw new Error(gl.getProgramInfoLog(program));
  gl.useProgram(program);
  return program;
}

const COVER = `#version 450
out vec2 uv;
void main() {
  uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);
}`;

/** Runs a fragment shader over the whole viewport. Its input `uv` goes from 0 to 1. */
export function drawCover(gl, fragmentSource) {
  useNewProgram(gl, { [gl.VERTEX_SHADER]: COVER, [gl.FRAGMENT_SHADER]: fragmentSource });
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}
