// Two vertex stages and two fragment stages, each a program of its own, mixed in a pipeline without linking again.
export const options = { width: 320, height: 320 };

function vertexSource(outline) {
  return `#version 450
  out gl_PerVertex { vec4 gl_Position; };
  layout(location = 0) out vec2 place;
  layout(location = 0) uniform vec2 center;
  void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
    place = ${outline};
    gl_Position = vec4(center + place * 0.4, 0.0, 1.0);
  }`;
}

function fragmentSource(shade) {
  // The name differs from the output's. Between programs, the location is what matches.
  return `#version 450
  layout(location = 0) in vec2 position;
  out vec4 color;
  void main() {
    color = vec4(${shade}, 1.0);
  }`;
}

function createStage(gl, type, source) {
  const program = gl.createShaderProgramv(type, 1, [source]);
  if (!gl.getProgramiv(program, gl.LINK_STATUS)[0]) throw new Error(gl.getProgramInfoLog(program));
  return program;
}

export default function mixedPipeline(gl) {
  const outlines = ['corner', 'vec2(corner.x - corner.y, corner.x + corner.y) * 0.5'];
  const shades = ['position * 0.5 + 0.5, 0.0', '0.0, 0.4, step(0.5, length(position))'];
  const vertexStages = outlines.map((outline) => createStage(gl, gl.VERTEX_SHADER, vertexSource(outline)));
  const fragmentStages = shades.map((shade) => createStage(gl, gl.FRAGMENT_SHADER, fragmentSource(shade)));

  const [pipeline] = gl.createProgramPipelines(1);
  gl.bindProgramPipeline(pipeline);
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  gl.clearColor(1, 1, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  vertexStages.forEach((vertexStage, column) => {
    gl.useProgramStages(pipeline, gl.VERTEX_SHADER_BIT, vertexStage);
    fragmentStages.forEach((fragmentStage, row) => {
      gl.useProgramStages(pipeline, gl.FRAGMENT_SHADER_BIT, fragmentStage);
      gl.programUniform2f(vertexStage, 0, column - 0.5, row - 0.5);
      gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
    });
  });
}
