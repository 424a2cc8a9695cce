import type { DeviceStore } from './store.js';

const MOST_BYTES = 64 << 20;
const MOST_STORES = 1024;

/** Keeps freed stores that were persistently mapped out of use for a while, so that a late write harms nothing. */
export class Quarantine {
  private readonly stores: DeviceStore[] = [];
  private bytes = 0;

  /** Returns the stores that may now be used again. */
  admit(store: DeviceStore): DeviceStore[] {
    const { stores } = this;
    const leaving: DeviceStore[] = [];
    stores.push(store);
    this.bytes += store.byteLength;
    while (this.bytes > MOST_BYTES || stores.length > MOST_STORES) {
      this.bytes -= stores[0].byteLength;
      leaving.push(stores.shift()!);
    }
    return leaving;
  }
}
