import { Heap } from './heap.js';
import { DeviceStore } from './store.js';
import type { Device } from './types.js';

export { OutOfMemory } from './heap.js';
export { SAMPLE_POSITIONS, surfaceShape } from './surface.js';

let device: Device | undefined;

function unfinished(): never {
  throw new Error('Drawing is not implemented yet.');
}

/** The process's one device, which every context shares. */
export function getDevice(): Device {
  if (device) return device;
  const heap = new Heap();
  let allocatedBytes = 0;
  const work = {
    batch: 1,
    flush(): void {},
    release(store: DeviceStore): void {
      allocatedBytes -= store.byteLength;
      heap.free(store.address, store.byteLength);
    },
  };
  return (device = {
    get allocatedBytes() {
      return allocatedBytes;
    },
    allocate(byteLength) {
      const address = heap.allocate(byteLength);
      if (address) allocatedBytes += byteLength;
      return address ? new DeviceStore(heap, work, address, byteLength) : null;
    },
    draw: unfinished,
    dispatch: unfinished,
    clear: unfinished,
    blit: unfinished,
    createCounters: unfinished,
    flush: work.flush,
  });
}
