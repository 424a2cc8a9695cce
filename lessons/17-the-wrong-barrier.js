// The wrong barrier
// Predict: A compute shader writes a storage buffer, and a storage barrier follows. Can the buffer now be drawn?

const stage = (type, source) => gl.createShaderProgramv(type, 1, [`#version 450\n${source}`]);
const [buffer] = gl.createBuffers(1);
gl.namedBufferStorage(buffer, 24, null, 0);
gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, buffer);
gl.useProgram(
  stage(
    gl.COMPUTE_SHADER,
    `layout(local_size_x = 3) in;
  layout(std430, binding = 0) buffer Corners { vec2 corners[]; };
  void main() {
    int corner = int(gl_LocalInvocationIndex);
    corners[corner] = vec2(corner - 1, 2 * (corner & 1) - 1);
  }`,
  ),
);
gl.dispatchCompute(1, 1, 1);
gl.memoryBarrier(gl.SHADER_STORAGE_BARRIER_BIT);

const [pipeline] = gl.createProgramPipelines(1);
gl.useProgramStages(
  pipeline,
  gl.VERTEX_SHADER_BIT,
  stage(
    gl.VERTEX_SHADER,
    `layout(location = 0) in vec2 corner;
  out gl_PerVertex { vec4 gl_Position; };
  void main() { gl_Position = vec4(corner, 0, 1.2); }`,
  ),
);
gl.useProgramStages(
  pipeline,
  gl.FRAGMENT_SHADER_BIT,
  stage(
    gl.FRAGMENT_SHADER,
    `out vec4 color;
  void main() { color = vec4(1); }`,
  ),
);
gl.useProgram(0);
gl.bindProgramPipeline(pipeline);
gl.bindVertexArray(gl.createVertexArrays(1)[0]);
gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
gl.enableVertexAttribArray(0);
gl.drawArrays(gl.TRIANGLES, 0, 3);

// Answer: Not safely. A barrier's bit names how the data is read next, not how it was written. Vertices come through a
// cache of their own, so this needs VERTEX_ATTRIB_ARRAY_BARRIER_BIT. Without it a GPU may draw the old contents.
