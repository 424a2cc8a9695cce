import { hashOf } from '../format/file.js';

/** Keeps each distinct value once. */
export class Pool<Value> {
  readonly values: Value[] = [];
  /** In characters. */
  size = 0;
  private readonly indices = new Map<string, number>();

  add(value: Value, key = JSON.stringify(value)): number {
    let index = this.indices.get(key);
    if (index === undefined) {
      this.indices.set(key, (index = this.values.push(value) - 1));
      this.size += key.length;
    }
    return index;
  }
}

const BLOCK_BYTES = 1024;

/** The first place from `start` to `end` at which two arrays differ, or `end`. */
export function firstDifference(a: Uint8Array, b: Uint8Array, start = 0, end = a.length): number {
  let at = start;
  if (((a.byteOffset + at) | (b.byteOffset + at)) % 4 === 0 && end - at >= 64) {
    const length = (end - at) >>> 2;
    const [wordsOfA, wordsOfB] = [a, b].map(
      ({ buffer, byteOffset }) => new Int32Array(buffer, byteOffset + at, length),
    );
    let word = 0;
    while (word < length && wordsOfA[word] === wordsOfB[word]) word++;
    at += word * 4;
  }
  while (at < end && a[at] === b[at]) at++;
  return at;
}

/** The stretches in which `now` differs from `before`. Changes that lie close together make one. */
export function changedRanges(before: Uint8Array, now: Uint8Array): [start: number, end: number][] {
  const ranges: [number, number][] = [];
  const { length } = now;
  for (let start = firstDifference(before, now); start < length;) {
    start -= start % 4;
    let end = start;
    let next = start;
    while (next < length && next < end + BLOCK_BYTES) {
      end = Math.min(length, next - (next % 4) + BLOCK_BYTES);
      next = firstDifference(before, now, end);
    }
    while (before[end - 1] === now[end - 1]) end--;
    ranges.push([start, end]);
    start = next;
  }
  return ranges;
}

/** Keeps a copy of each distinct run of bytes. */
export class BytePool {
  readonly values: Uint8Array[] = [];
  size = 0;
  private readonly byHash = new Map<number, number[]>();

  add(bytes: Uint8Array): number {
    const hash = hashOf(bytes);
    const alike = this.byHash.get(hash) ?? [];
    const isSame = (kept: Uint8Array): boolean =>
      kept.length === bytes.length && firstDifference(kept, bytes) === bytes.length;
    const known = alike.find((index) => isSame(this.values[index]));
    if (known !== undefined) return known;
    this.byHash.set(hash, [...alike, this.values.length]);
    this.size += bytes.length;
    return this.values.push(new Uint8Array(bytes)) - 1;
  }
}
