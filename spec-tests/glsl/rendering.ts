import type { GLContext } from '../../src/doors/desktop/index.js';
import { useNewProgram } from '../support/gl.js';

/** Draws three vertices into a cleared square RGBA32UI target, and gives its words. */
export function shadeWords(gl: GLContext, size: number, sources: Parameters<typeof useNewProgram>[1]): Uint32Array {
  const [renderbuffer] = gl.createRenderbuffers(1);
  const words = new Uint32Array(size * size * 4);
  gl.namedRenderbufferStorage(renderbuffer, gl.RGBA32UI, size, size);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffers(1)[0]);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, renderbuffer);
  gl.viewport(0, 0, size, size);
  gl.clearBufferuiv(gl.COLOR, 0, [0, 0, 0, 0]);
  useNewProgram(gl, sources);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  gl.readPixels(0, 0, size, size, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
  return words;
}
