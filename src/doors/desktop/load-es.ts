import * as es from './es.js';

/** The Node build uses this file's lazy twin, so that other programs never load the profile. */
export function loadEs(): typeof es {
  return es;
}
