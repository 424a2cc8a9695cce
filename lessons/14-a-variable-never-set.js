// A variable that is never set
// Predict: Four quarters are added up. The picture is orange here. Will it be on every GPU?

const stage = (type, source) => gl.createShaderProgramv(type, 1, [`#version 450\n${source}`]);
const vertex = stage(
  gl.VERTEX_SHADER,
  `out gl_PerVertex { vec4 gl_Position; };
  void main() { gl_Position = vec4(gl_VertexID - 1, 2 * (gl_VertexID & 1) - 1, 0, 1.2); }`,
);
const fragment = stage(
  gl.FRAGMENT_SHADER,
  `out vec4 color;
  void main() {
    vec4 sum;
    for (int i = 0; i < 4; i++) sum += vec4(1, 0.5, 0, 1) / 4.0;
    color = sum;
  }`,
);
const [pipeline] = gl.createProgramPipelines(1);
gl.useProgramStages(pipeline, gl.VERTEX_SHADER_BIT, vertex);
gl.useProgramStages(pipeline, gl.FRAGMENT_SHADER_BIT, fragment);
gl.bindProgramPipeline(pipeline);
gl.bindVertexArray(gl.createVertexArrays(1)[0]);
gl.drawArrays(gl.TRIANGLES, 0, 3);

// Answer: No. GLSL does not set sum to zero, so on some GPUs it starts as whatever was in the register. No error is
// raised, but the sanitizer follows the value to a pixel and names the line. Write vec4 sum = vec4(0), and it is silent.
