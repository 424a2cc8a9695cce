// The same spokes twice: on the left drawn directly, on the right with four samples off screen and then resolved.
import { useNewProgram } from './program.js';

const SIZE = 240;
const SPOKES = 36;

export const options = { width: SIZE * 2, height: SIZE };

const VERTEX = `#version 450
void main() {
  float angle = (gl_InstanceID + 0.4 * (gl_VertexID - 1)) * radians(360.0 / ${SPOKES}.0) + 0.03;
  gl_Position = vec4((gl_VertexID == 0 ? 0.0 : 0.92) * vec2(cos(angle), sin(angle)), 0.0, 1.0);
}`;

const FRAGMENT = `#version 450
out vec4 color;
void main() {
  color = vec4(1.0);
}`;

function drawSpokes(gl) {
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.drawArraysInstanced(gl.TRIANGLES, 0, 3, SPOKES);
}

export default function offscreenMultisampling(gl) {
  useNewProgram(gl, { [gl.VERTEX_SHADER]: VERTEX, [gl.FRAGMENT_SHADER]: FRAGMENT });
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  gl.viewport(0, 0, SIZE, SIZE);
  gl.clearColor(0, 0, 0, 1);
  drawSpokes(gl);

  const [samples] = gl.createRenderbuffers(1);
  gl.namedRenderbufferStorageMultisample(samples, 4, gl.RGBA8, SIZE, SIZE);
  const [framebuffer] = gl.createFramebuffers(1);
  gl.namedFramebufferRenderbuffer(framebuffer, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, samples);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
  drawSpokes(gl);

  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, 0);
  gl.blitNamedFramebuffer(framebuffer, 0, 0, 0, SIZE, SIZE, SIZE, 0, SIZE * 2, SIZE, gl.COLOR_BUFFER_BIT, gl.NEAREST);
}
