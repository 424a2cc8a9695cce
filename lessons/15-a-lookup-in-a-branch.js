// A texture lookup in a branch
// Predict: Only the stripes need the texture, so only they read it. What could go wrong at their edges?

const stage = (type, source) => gl.createShaderProgramv(type, 1, [`#version 450\n${source}`]);
const vertex = stage(
  gl.VERTEX_SHADER,
  `out gl_PerVertex { vec4 gl_Position; };
  void main() { gl_Position = vec4(gl_VertexID - 1, 2 * (gl_VertexID & 1) - 1, 0, 1.2); }`,
);
const fragment = stage(
  gl.FRAGMENT_SHADER,
  `uniform sampler2D image;
  out vec4 color;
  void main() {
    vec2 uv = gl_FragCoord.xy / 100.0;
    color = vec4(1);
    if (mod(gl_FragCoord.x, 14.0) < 7.0) color = texture(image, uv);
  }`,
);
const [pipeline] = gl.createProgramPipelines(1);
gl.useProgramStages(pipeline, gl.VERTEX_SHADER_BIT, vertex);
gl.useProgramStages(pipeline, gl.FRAGMENT_SHADER_BIT, fragment);
gl.bindProgramPipeline(pipeline);
gl.bindVertexArray(gl.createVertexArrays(1)[0]);

const [texture] = gl.createTextures(gl.TEXTURE_2D, 1);
gl.textureStorage2D(texture, 2, gl.RGBA8, 2, 2);
gl.clearTexImage(texture, 0, gl.RGBA, gl.UNSIGNED_BYTE, [40, 90, 255, 255]);
gl.generateTextureMipmap(texture);
gl.bindTextureUnit(0, texture);
gl.drawArrays(gl.TRIANGLES, 0, 3);

// Answer: A lookup picks its mipmap level by comparing uv with that of the pixel beside it. At an edge that neighbour
// has not taken the branch, so the level is undefined, and some GPUs draw a seam. A discard before the lookup does the
// same. Read the texture before the if, or use textureLod.
