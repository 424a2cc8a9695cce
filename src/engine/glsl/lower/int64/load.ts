import * as int64 from './index.js';

/** The Node build uses this file's lazy twin, so that other programs never load the arithmetic. */
export function loadInt64(): typeof int64 {
  return int64;
}
