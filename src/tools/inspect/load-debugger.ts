import * as frameDebugger from './debugger.js';

/** The Node build uses this file's lazy twin. */
export function loadDebugger(): typeof frameDebugger {
  return frameDebugger;
}
