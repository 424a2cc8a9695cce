import type { Queue } from './queue.js';

/** Fills in a record of the queue's memory, by the byte offsets of `abi.ts`. It starts as zeros. */
export class RecordWriter {
  readonly address: number;
  private readonly words: Int32Array;
  private readonly floats: Float32Array;

  constructor(queue: Queue, bytes: number) {
    this.address = queue.take(bytes);
    // Views from before the memory grew still see this part of it.
    this.words = queue.heap.words;
    this.floats = queue.heap.floats;
    for (let offset = 0; offset < bytes; offset += 4) this.word(offset, 0);
  }

  word(offset: number, value: number): void {
    this.words[(this.address + offset) >>> 2] = value;
  }

  float(offset: number, value: number): void {
    this.floats[(this.address + offset) >>> 2] = value;
  }

  wordList(offset: number, values: ArrayLike<number>): void {
    for (let index = 0; index < values.length; index++) this.word(offset + 4 * index, values[index]);
  }

  floatList(offset: number, values: ArrayLike<number>): void {
    for (let index = 0; index < values.length; index++) this.float(offset + 4 * index, values[index]);
  }
}

/** Remembers the last result until the next flush, since consecutive draws share most of their state. */
export function rememberLast<A, B, C, Result>(
  queue: Queue,
  compute: (a: A, b: B, c: C) => Result,
): (a: A, b: B, c: C) => Result {
  let last: { a: A; b: B; c: C; result: Result } | null = null;
  queue.onFlush.push(() => (last = null));
  return (a, b, c) => {
    if (!last || last.a !== a || last.b !== b || last.c !== c) last = { a, b, c, result: compute(a, b, c) };
    return last.result;
  };
}

const shortNames = new Map<string, string>();

/** A short stand-in for a description of state, which keeps kernel keys quick to join and to look up. */
export function shortName(description: string): string {
  let name = shortNames.get(description);
  if (name === undefined) shortNames.set(description, (name = `${shortNames.size.toString(36)} `));
  return name;
}
