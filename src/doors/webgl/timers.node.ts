// The browser build takes timers.browser.ts instead.
import * as timers from 'node:timers';

/** Not the global, which a test runner may have faked before this loads. Taken now, as some later fake this one too. */
export const schedule: (work: () => void, milliseconds: number) => unknown = timers.setTimeout;
