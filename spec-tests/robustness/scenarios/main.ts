// Scenarios that need a process to themselves. The argument names one.
import * as dropped from './dropped-contexts.js';
import * as memory from './memory.js';
import * as workers from './workers.js';

const scenarios: Record<string, () => unknown> = { ...dropped, ...memory, ...workers };
await scenarios[process.argv[2]]();
