// What the model and the device agree on. It is all that either knows of the other.

/** A range of device memory. */
export interface Store {
  readonly byteLength: number;
  /** The bytes, after queued work that writes them has finished. The view stays valid until `free`. */
  read(): Uint8Array;
  /** The bytes, after queued work that reads or writes them has finished. The view stays valid until `free`. */
  write(): Uint8Array;
  /** Like `write`, for a change to just this range that follows at once. It can often spare waiting for draws. */
  writeRange(offset: number, byteLength: number): Uint8Array;
  /** Takes all the bytes of a store of the same length, far faster than a copy between their views. */
  copyFrom(source: Store): void;
  /** Changes whenever the bytes may have: at `write`, and when work that writes them is queued. */
  readonly revision: number;
  /**
   * Set while the program holds a persistent mapping. It may then touch the bytes at any time, so work that uses the
   * store runs at once instead of being queued.
   */
  exposed: boolean;
  /** Gives the memory back. Queued work that uses it still sees it. */
  free(): void;
}

export interface Placement {
  /**
   * The store starts on a multiple of 64 KiB, and nothing else lies in its last page, so that the operating system can
   * map other pages over it. Its `byteLength` is still what was asked for.
   */
  readonly wholePages?: boolean;
}

export interface Allocator {
  /** Zeroed memory aligned to 64 bytes, or `null` when the address space is full. */
  allocate(byteLength: number, placement?: Placement): Store | null;
}

/** The address space has no room for what a draw, clear or dispatch needs. That command has changed nothing. */
export class OutOfMemory extends Error {
  constructor() {
    super('The address space has no room for the working memory of a draw.');
  }
}
