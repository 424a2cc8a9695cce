// The door for programs in other processes. protocol.ts says how their calls arrive.
import type { Addon } from './addon.js';
import { Connection } from './connection.js';
import { MalformedStream, ProgramGone } from './exchange.js';
import type { Ending, Watcher } from './watcher.js';

export { loadAddon } from './addon.js';
export type { Ending, Watcher };

/** Worker threads and a watcher's sockets need the event loop now and then. */
const MILLISECONDS_BETWEEN_TURNS = 50;

/** Runs calls until the event loop is due a turn. `null` if the program goes on. */
function serveForAWhile(connection: Connection, addon: Addon): Ending | null {
  const due = Date.now() + MILLISECONDS_BETWEEN_TURNS;
  do {
    const isGone = !connection.awaitCalls() && addon.isProgramGone();
    connection.runCalls();
    if (connection.hasSaidGoodbye) return { how: 'exited' };
    if (isGone) return { how: 'died' };
  } while (Date.now() < due);
  return null;
}

function endingOf(thrown: unknown): Ending {
  if (thrown instanceof ProgramGone) return { how: 'died' };
  const reason =
    thrown instanceof MalformedStream
      ? `the program's stream of calls is malformed: ${thrown.message}`
      : `the engine failed: ${thrown instanceof Error ? thrown.stack : thrown}`;
  return { how: 'failed', reason };
}

/** Serves the program that started this process, to its end. The process should then exit, which releases the program. */
export async function serve(watcher: Watcher, addon: Addon): Promise<void> {
  let connection: Connection | undefined;
  let ending: Ending | null = null;
  try {
    connection = new Connection(addon, watcher);
    while ((ending = serveForAWhile(connection, addon)) === null) await new Promise(setImmediate);
  } catch (thrown) {
    ending = endingOf(thrown);
  }
  const code = await watcher.finish(ending);
  if (ending.how === 'exited') connection!.replyToGoodbye(code);
}
