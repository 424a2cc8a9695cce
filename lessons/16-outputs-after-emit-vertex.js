// Outputs after EmitVertex
// Predict: The geometry shader sets the color once, and emits three vertices. Are all three green?

const stage = (type, source) => gl.createShaderProgramv(type, 1, [`#version 450\n${source}`]);
const vertex = stage(gl.VERTEX_SHADER, 'void main() {}');
const geometry = stage(
  gl.GEOMETRY_SHADER,
  `layout(points) in;
  layout(triangle_strip, max_vertices = 3) out;
  out gl_PerVertex { vec4 gl_Position; };
  layout(location = 0) out vec4 tint;
  void main() {
    tint = vec4(0, 1, 0, 1);
    for (int corner = 0; corner < 3; corner++) {
      gl_Position = vec4(corner - 1, 2 * (corner & 1) - 1, 0, 1.2);
      EmitVertex();
    }
  }`,
);
const fragment = stage(
  gl.FRAGMENT_SHADER,
  `layout(location = 0) in vec4 tint;
  out vec4 color;
  void main() { color = tint; }`,
);
const [pipeline] = gl.createProgramPipelines(1);
gl.useProgramStages(pipeline, gl.VERTEX_SHADER_BIT, vertex);
gl.useProgramStages(pipeline, gl.GEOMETRY_SHADER_BIT, geometry);
gl.useProgramStages(pipeline, gl.FRAGMENT_SHADER_BIT, fragment);
gl.bindProgramPipeline(pipeline);
gl.bindVertexArray(gl.createVertexArrays(1)[0]);
gl.drawArrays(gl.POINTS, 0, 1);

// Answer: Only the first is sure to be. EmitVertex leaves every output undefined, and a driver that keeps them, as this
// one does, hides the mistake. Move the line that sets tint into the loop.
