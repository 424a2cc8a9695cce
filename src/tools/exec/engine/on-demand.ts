// What only a program with something wrong needs. It is an entry of the build, so that `load.ts` can require it.
export { whyBlack } from '../../inspect/black/index.js';
export { inC } from './c-names.js';
export { foldLeaks, leaksOf } from './leaks.js';
export { locate } from './symbols.js';
