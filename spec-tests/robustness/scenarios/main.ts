// Scenarios that need a process to themselves. The first argument names one, and the second is a number for it.
import * as memory from './memory.js';
import * as workers from './workers.js';

const [name, number] = process.argv.slice(2);
const scenarios: Record<string, (number?: number) => unknown> = { ...memory, ...workers };
await scenarios[name](number === undefined ? undefined : Number(number));
