import type * as frameDebugger from './debugger.js';

export function loadDebugger(): typeof frameDebugger {
  return import('./debugger.js') as unknown as typeof frameDebugger;
}
