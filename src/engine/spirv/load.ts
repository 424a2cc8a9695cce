import * as spirv from './index.js';

/** The Node build uses this file's lazy twin, so that other programs never load the reader. */
export function loadSpirv(): typeof spirv {
  return spirv;
}
