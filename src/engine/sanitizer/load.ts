import * as sanitizer from './index.js';

/** The Node build uses this file's lazy twin, so that other programs never load the sanitizer. */
export function loadSanitizer(): typeof sanitizer {
  return sanitizer;
}
