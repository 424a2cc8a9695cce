import * as compatibility from './compatibility.js';

/** The Node build uses this file's lazy twin, so that other programs never load the profile. */
export function loadCompatibility(): typeof compatibility {
  return compatibility;
}
