import type * as compatibility from './compatibility.js';

/** In a `.lazy.ts` file, the Node build turns `import()` into `require()`, which gives the module at once. */
export function loadCompatibility(): typeof compatibility {
  return import('./compatibility.js') as unknown as typeof compatibility;
}
