import { getDevice } from '../../device/index.js';
import type { Context } from '../../model/context.js';
import { GLError } from '../../model/errors.js';

/**
 * For what reads a context's results without being one of its commands: finishes queued work, and reports any that was
 * abandoned, in the name of `reader`. Throws under `throwOnError`.
 */
export function settle(context: Context, reader: string): void {
  const { command } = context;
  getDevice().flush();
  context.command = reader;
  try {
    context.sanitizer?.settle(true);
    context.deliverWarnings();
  } finally {
    context.command = command;
  }
}

/** For a tool that gives its own verdict, from the context's history or as an observer. */
export function settleWithoutThrowing(context: Context, reader: string): void {
  try {
    settle(context, reader);
  } catch (thrown) {
    if (!(thrown instanceof GLError)) throw thrown;
  }
}
