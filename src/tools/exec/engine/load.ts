import { createRequire } from 'node:module';
import { PACKAGE_ROOT } from '../../package-root.js';
import type * as OnDemand from './on-demand.js';

let loaded: typeof OnDemand | undefined;

/** In the middle of a call, where `import()` could not be awaited. */
export function onDemand(): typeof OnDemand {
  return (loaded ??= createRequire(PACKAGE_ROOT)('./dist/cjs/native-on-demand.js'));
}
