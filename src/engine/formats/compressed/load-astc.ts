import * as formats from './astc-formats.js';

/** The Node build uses this file's lazy twin, so that a program with no ASTC textures never loads the decoder. */
export function loadAstc(): typeof formats {
  return formats;
}
