import type * as Node from './timers.node.js';

export const schedule: typeof Node.schedule = setTimeout;
