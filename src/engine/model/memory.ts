import { fail } from './rule.js';
import { commonRules } from './rules/common.js';
import type { Allocator, Store } from './storage.js';

const ADDRESS_SPACE = 2 ** 32;

let emptyStore: Store | undefined;

/** A share group's device memory, counted against its `memoryLimit`. It refers to no object, so it can outlive them. */
export class Memory {
  used = 0;
  private readonly stores = new Set<Store>();
  /** Other things that the device made for the group's contexts. */
  readonly extras = new Set<{ free(): void }>();

  constructor(
    private readonly allocator: Allocator,
    readonly limit: number,
  ) {}

  /**
   * Zeroed memory, or `OUT_OF_MEMORY`. Allocate before changing anything, then free the old store; `replacedBytes` says
   * how much that will give back, so that redefining a store does not count twice against the limit.
   */
  allocate(bytes: number, replacedBytes = 0): Store {
    if (this.used - replacedBytes + bytes > this.limit) {
      fail(commonRules.outOfMemory, { bytes, reason: `${this.used} are in use and memoryLimit is ${this.limit}` });
    }
    const store = bytes < ADDRESS_SPACE ? this.allocator.allocate(bytes) : null;
    if (store === null) fail(commonRules.outOfMemory, { bytes, reason: 'the 4 GiB address space has no such room' });
    this.stores.add(store);
    this.used += store.byteLength;
    return store;
  }

  free(store: Store | null): void {
    if (store === null || !this.stores.delete(store)) return;
    this.used -= store.byteLength;
    store.free();
  }

  freeExtra(extra: { free(): void } | null): void {
    if (extra !== null && this.extras.delete(extra)) extra.free();
  }

  /** Stands in where the device needs a store and the program gave none. */
  get emptyStore(): Store {
    return (emptyStore ??= this.allocator.allocate(0) ?? this.allocate(0));
  }

  /** For a share group that was garbage-collected without being destroyed. */
  freeAll(): void {
    for (const store of this.stores) this.free(store);
    for (const extra of this.extras) this.freeExtra(extra);
  }
}
