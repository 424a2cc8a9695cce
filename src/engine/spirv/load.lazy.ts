import type * as spirv from './index.js';

/** In a `.lazy.ts` file, the Node build turns `import()` into `require()`, which gives the module at once. */
export function loadSpirv(): typeof spirv {
  return import('./index.js') as unknown as typeof spirv;
}
