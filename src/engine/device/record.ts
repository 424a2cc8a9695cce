import type { Queue } from './queue.js';

/** Fills in a record of the queue's memory, by the byte offsets of `abi.ts`. It starts as zeros, or as a copy. */
export class RecordWriter {
  readonly address: number;
  private readonly words: Int32Array;
  private readonly floats: Float32Array;

  constructor(queue: Queue, contents: number | Int32Array) {
    this.address = typeof contents === 'number' ? queue.take(contents) : queue.copy(contents);
    // Views from before the memory grew still see this part of it.
    this.words = queue.heap.words;
    this.floats = queue.heap.floats;
    if (typeof contents !== 'number') return;
    const { words } = this;
    const first = this.address >>> 2;
    for (let index = first; index < first + contents / 4; index++) words[index] = 0;
  }

  word(offset: number, value: number): void {
    this.words[(this.address + offset) >>> 2] = value;
  }

  setBits(offset: number, bits: number): void {
    this.words[(this.address + offset) >>> 2] |= bits;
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
  holdsCopies = false,
): (a: A, b: B, c: C) => Result {
  let last: { a: A; b: B; c: C; result: Result } | null = null;
  queue.onFlush.push(() => (last = null));
  if (holdsCopies) queue.onStaleCopy.push(() => (last = null));
  return (a, b, c) => {
    if (!last || last.a !== a || last.b !== b || last.c !== c) last = { a, b, c, result: compute(a, b, c) };
    return last.result;
  };
}
