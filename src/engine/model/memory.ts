import { countBytes, reclaim, watchedCount } from '../memory/reclaimer.js';
import type { Allocator, Placement, Store } from '../memory/store.js';
import { fail } from './rule.js';
import { commonRules } from './rules/common.js';
import { sanitizing } from './sanitizing.js';

const ADDRESS_SPACE = 2 ** 32;

const NO_ROOM = 'the 4 GiB address space has no such room';

function explainFullAddressSpace(): string {
  const others = watchedCount() - 1;
  if (others < 1) return NO_ROOM;
  return (
    `${NO_ROOM} beside ${others} other ${others === 1 ? 'context' : 'contexts'}. One that is dropped is freed only after the program ` +
    'returns to the event loop. In a loop that makes many, put `await new Promise(setImmediate)` between them, or ' +
    'destroy each, with `gl.destroy()` or the `loseContext()` of the WebGL extension'
  );
}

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
  allocate(bytes: number, replacedBytes = 0, placement?: Placement): Store {
    if (this.used - replacedBytes + bytes > this.limit) {
      fail(commonRules.outOfMemory, { bytes, reason: `${this.used} are in use and memoryLimit is ${this.limit}` });
    }
    if (!(bytes < ADDRESS_SPACE)) fail(commonRules.outOfMemory, { bytes, reason: NO_ROOM });
    let store = this.allocator.allocate(bytes, placement);
    if (store === null && reclaim()) store = this.allocator.allocate(bytes, placement);
    if (store === null) fail(commonRules.outOfMemory, { bytes, reason: explainFullAddressSpace() });
    this.stores.add(store);
    this.used += store.byteLength;
    countBytes(store.byteLength);
    return store;
  }

  free(store: Store | null): void {
    if (store === null || !this.stores.delete(store)) return;
    this.used -= store.byteLength;
    countBytes(-store.byteLength);
    sanitizing.onFree?.(store);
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
