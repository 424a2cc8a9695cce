import * as twgl from 'twgl.js';

const VERTEX = `#version 300 es
in vec4 position; in vec3 normal; in vec2 texcoord;
uniform Camera { mat4 viewProjection; };
uniform mat4 world;
out vec3 facing; out vec2 uv;
void main() { facing = mat3(world) * normal; uv = texcoord * 4.0; gl_Position = viewProjection * world * position; }`;

const FRAGMENT = `#version 300 es
precision highp float;
in vec3 facing; in vec2 uv;
uniform sampler2D pattern; uniform vec3 tint;
out vec4 color;
void main() { color = vec4(texture(pattern, uv).rgb * tint * (0.6 + 0.4 * dot(normalize(facing), vec3(0.36, 0.8, 0.48))), 1); }`;

export default function primitives(canvas) {
  const { m4, primitives } = twgl;
  const gl = canvas.getContext('webgl2');
  const program = twgl.createProgramInfo(gl, [VERTEX, FRAGMENT]);
  const shapes = [
    primitives.createSphereBufferInfo(gl, 0.9, 32, 16),
    primitives.createTorusBufferInfo(gl, 0.8, 0.3, 40, 20),
    primitives.createCubeBufferInfo(gl, 1.3),
  ];
  const pattern = twgl.createTexture(gl, {
    src: [255, 255, 255, 255, 110, 110, 110, 255, 110, 110, 110, 255, 255, 255, 255, 255],
    minMag: gl.LINEAR,
  });
  const camera = twgl.createUniformBlockInfo(gl, program, 'Camera');
  const view = m4.inverse(m4.lookAt([0, 2, 6], [0, 0, 0], [0, 1, 0]));
  twgl.setBlockUniforms(camera, {
    viewProjection: m4.multiply(m4.perspective(0.7, canvas.width / canvas.height, 1, 20), view),
  });
  function frame() {
    gl.enable(gl.DEPTH_TEST);
    gl.clearColor(0.15, 0.18, 0.25, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.useProgram(program.program);
    twgl.setUniformBlock(gl, program, camera);
    shapes.forEach((shape, index) => {
      const world = m4.rotateY(m4.rotateX(m4.translation([(index - 1) * 2.4, 0, 0]), 0.5), 0.6);
      twgl.setBuffersAndAttributes(gl, program, shape);
      twgl.setUniforms(program, { world, pattern, tint: [0, 1, 2].map((channel) => (channel === index ? 1 : 0.55)) });
      twgl.drawBufferInfo(gl, shape);
    });
  }
  return { gl, frame };
}
