import * as citations from './index.js';

/** The Node build uses this file's lazy twin, so that a program with no errors never loads the tables. */
export function loadCitations(): typeof citations {
  return citations;
}
