import { realpathSync } from 'node:fs';
import { readSnippet, SnippetError } from '../snippet/index.js';
import { printable, ScriptFault } from './usage-error.js';

/** `provide` is called only once the whole snippet has been read without fault. */
export function runSnippet(path: string, source: string, provide: () => object, print: (text: string) => void): void {
  try {
    const run = readSnippet(source);
    const status = run({ gl: provide(), file: realpathSync(path), print });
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
