import { writeSync } from 'node:fs';
import { printable } from '../printable.js';

/** `process.stderr` would change the mode of a descriptor that the program shares, and may write after an exit. */
export function printLine(text: string): void {
  let rest = Buffer.from(`${printable(text)}\n`);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(2, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Relative to the working folder, if it is inside that. */
export function shortened(path: string): string {
  const folder = `${workingFolder()}/`;
  return folder.length > 1 && path.startsWith(folder) ? path.slice(folder.length) : path;
}

/** Shortens the places that a sentence names. */
export function withShortPlaces(text: string): string {
  return text.replaceAll(` at ${workingFolder()}/`, ' at ');
}

function workingFolder(): string {
  try {
    return process.cwd();
  } catch {
    return '';
  }
}
