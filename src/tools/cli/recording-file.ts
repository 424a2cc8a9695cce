import { readFileSync } from 'node:fs';
import { RecordingError } from '../inspect/format/codec.js';
import { contentsOf, storedOf } from '../inspect/format/contents.js';
import type { Stored } from '../inspect/format/file.js';
import { Player } from '../inspect/replay/player.js';
import { fileError, printable, UsageError } from './usage-error.js';

/** A fault of the recording that `work` meets is told as one of the file. */
export function blaming<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof RecordingError || error instanceof RangeError
      ? new UsageError(`${path}: ${error.message}`)
      : error;
  }
}

export function openFile(path: string): { stored: Stored; player: Player } {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
  return blaming(path, () => {
    const stored = storedOf(new Uint8Array(bytes));
    const player = new Player(contentsOf(stored));
    if (player.contents.isCutShort)
      console.error(printable(`glassbox: ${path} passed its size limit, so its later draws are missing`));
    return { stored, player };
  });
}
