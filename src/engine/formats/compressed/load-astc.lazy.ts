import type * as formats from './astc-formats.js';

/** In a `.lazy.ts` file, the Node build turns `import()` into `require()`, which gives the module at once. */
export function loadAstc(): typeof formats {
  return import('./astc-formats.js') as unknown as typeof formats;
}
