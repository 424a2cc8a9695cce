import type * as sanitizer from './index.js';

/** In a `.lazy.ts` file, the Node build turns `import()` into `require()`, which gives the module at once. */
export function loadSanitizer(): typeof sanitizer {
  return import('./index.js') as unknown as typeof sanitizer;
}
