import type * as citations from './index.js';

/** In a `.lazy.ts` file, the Node build turns `import()` into `require()`, which gives the module at once. */
export function loadCitations(): typeof citations {
  return import('./index.js') as unknown as typeof citations;
}
