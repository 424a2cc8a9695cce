import type * as es from './es.js';

/** In a `.lazy.ts` file, the Node build turns `import()` into `require()`, which gives the module at once. */
export function loadEs(): typeof es {
  return import('./es.js') as unknown as typeof es;
}
