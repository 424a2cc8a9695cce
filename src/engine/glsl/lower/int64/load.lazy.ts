import type * as int64 from './index.js';

/** In a `.lazy.ts` file, the Node build turns `import()` into `require()`, which gives the module at once. */
export function loadInt64(): typeof int64 {
  return import('./index.js') as unknown as typeof int64;
}
