// Commands that set fixed state.
import type { Command } from '../session.js';
import { enumValue, reals } from '../support.js';

export const STATE_COMMANDS: Command[] = [
  [
    /^clear color (.+)$/,
    (session, numbers) => {
      const [red, green, blue, alpha] = reals(`${numbers} 0 0 0`, 4);
      session.gl.clearColor(red, green, blue, alpha);
      session.clearBits |= session.gl.COLOR_BUFFER_BIT;
    },
  ],
  [
    /^clear depth (.+)$/,
    (session, depth) => {
      session.gl.clearDepth(reals(depth, 1)[0]);
      session.clearBits |= session.gl.DEPTH_BUFFER_BIT;
    },
  ],
  // Points are always sprites in the core profile.
  [/^enable GL_POINT_SPRITE$/, () => {}],
  [/^clear$/, ({ gl, clearBits }) => gl.clear(clearBits)],
  [
    /^(enable|disable) (GL_\w+)$/,
    ({ gl }, verb, name) =>
      gl[verb as 'enable' | 'disable'](enumValue(gl, name.replace(/CLIP_PLANE/, 'CLIP_DISTANCE'))),
  ],
  [/^depth ?func (GL_\w+)$/, ({ gl }, name) => gl.depthFunc(enumValue(gl, name))],
  [
    /^blend ?func (GL_\w+) (GL_\w+)$/,
    ({ gl }, source, destination) => gl.blendFunc(enumValue(gl, source), enumValue(gl, destination)),
  ],
  [/^hint (GL_\w+) (GL_\w+)$/, ({ gl }, target, mode) => gl.hint(enumValue(gl, target), enumValue(gl, mode))],
  [
    /^polygon mode (GL_\w+) (GL_\w+)$/,
    ({ gl }, face, mode) => gl.polygonMode(enumValue(gl, face), enumValue(gl, mode)),
  ],
  [
    /^provoking vertex (first|last)$/,
    ({ gl }, which) => gl.provokingVertex(which === 'first' ? gl.FIRST_VERTEX_CONVENTION : gl.LAST_VERTEX_CONVENTION),
  ],
  [/^viewport indexed (\d+) (.+)$/, ({ gl }, index, numbers) => gl.viewportIndexedfv(Number(index), reals(numbers, 4))],
  [/^patch parameter vertices (\d+)$/, ({ gl }, count) => gl.patchParameteri(gl.PATCH_VERTICES, Number(count))],
  [
    /^patch parameter default level outer (.+)$/,
    ({ gl }, numbers) => gl.patchParameterfv(gl.PATCH_DEFAULT_OUTER_LEVEL, reals(numbers, 4)),
  ],
  [
    /^patch parameter default level inner (.+)$/,
    ({ gl }, numbers) => gl.patchParameterfv(gl.PATCH_DEFAULT_INNER_LEVEL, reals(numbers, 2)),
  ],
  [
    /^memory barrier (.+)$/,
    ({ gl }, names) =>
      gl.memoryBarrier(names.split(/[ |]+/).reduce((bits, name) => (bits | enumValue(gl, name)) >>> 0, 0)),
  ],
  [/^texture barrier$/, ({ gl }) => gl.textureBarrier()],
  [/^(flush|finish)$/, ({ gl }, verb) => gl[verb as 'flush' | 'finish']()],
];
