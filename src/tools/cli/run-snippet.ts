import { realpathSync } from 'node:fs';
import { readSnippet, SnippetError, type Host } from '../snippet/index.js';
import { printable, ScriptFault } from './usage-error.js';

/** `provide` is called only once the whole snippet has been read without fault. */
export function runSnippet(
  path: string,
  source: string,
  provide: (options?: object) => object,
  host: Pick<Host, 'frames' | 'print'>,
): void {
  try {
    const run = readSnippet(source);
    const status = run({
      ...host,
      get gl() {
        return provide();
      },
      open: provide,
      file: realpathSync(path),
    });
    // Even a snippet with no GL call has a frame to save.
    provide();
    if (status === 0) return;
    console.error(printable(`${path} ended with status ${status}`));
    // Only the low byte leaves a process, and a failure must not become 0.
    process.exitCode = status & 255 || 1;
  } catch (error) {
    if (!(error instanceof SnippetError)) throw error;
    const { line, column, message } = error;
    const excerpt = source.split('\n')[line - 1]?.trim().slice(0, 160);
    throw new ScriptFault(`${path}:${line}:${column}: ${message}${excerpt ? `\n    ${excerpt}` : ''}`);
  }
}
