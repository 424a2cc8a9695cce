import type { ContextOptions, GLCompatibilityContext } from '../../src/doors/desktop/index.js';
import { openGl } from './gl.js';

/** As `openGl`, for the compatibility profile. */
export function openOld(options: ContextOptions = {}): GLCompatibilityContext {
  return openGl({ profile: 'compatibility', ...options }) as GLCompatibilityContext;
}

export const BLACK = [0, 0, 0, 0];
export const RED = [255, 0, 0, 255];
export const GREEN = [0, 255, 0, 255];
export const WHITE = [255, 255, 255, 255];

/** Fills the viewport, if the matrices are the identity. */
export function cover(gl: GLCompatibilityContext): void {
  gl.rectf(-1, -1, 1, 1);
}

/** The picture from the top, with a letter for each pixel's nearest pure colour, and a dot for black. */
export function rows(gl: GLCompatibilityContext): string[] {
  const [, , width, height] = gl.getIntegerv(gl.VIEWPORT);
  const bytes = gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE)!;
  const letter = (at: number): string =>
    '.rgybmcw'[(bytes[at] >> 7) + (bytes[at + 1] >> 7) * 2 + (bytes[at + 2] >> 7) * 4];
  return Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, x) => letter(((height - 1 - row) * width + x) * 4)).join(''),
  );
}
