import { lent } from '../formats/quick-rows.js';
import { blit } from './blit.js';
import { DeviceCounters } from './counters.js';
import { dispatch } from './dispatch.js';
import { Drawer } from './draw.js';
import { PipelineEncoder } from './encode-pipeline.js';
import { clear } from './fill.js';
import { halve } from './halve.js';
import { roundToPages } from './heap.js';
import { Queue } from './queue.js';
import { succeedEarlierSandboxes, whenSucceeded } from './sandboxes.js';
import { rowShuffler } from './shuffle.js';
import { DeviceStore } from './store.js';
import type { Device } from './types.js';

let device: Device | undefined;
/** Node 20 never frees a sandbox that has run ES modules. There a device lasts only while something uses its queue. */
let retired: WeakRef<Queue> | undefined;
const devices = new WeakMap<Queue, Device>();

/** The process's one device, which every context shares. */
export function getDevice(): Device {
  return (device ??= openDevice());
}

function openDevice(): Device {
  succeedEarlierSandboxes();
  const queue = retired?.deref() ?? new Queue();
  if (!devices.has(queue)) devices.set(queue, createDevice(queue));
  lent.shuffler = rowShuffler(queue);
  whenSucceeded(() => {
    retired = new WeakRef(queue);
    device = lent.shuffler = undefined;
  });
  return devices.get(queue)!;
}

function createDevice(queue: Queue): Device {
  const encoder = new PipelineEncoder(queue);
  const drawer = new Drawer(queue, encoder);
  return {
    get allocatedBytes() {
      return queue.allocatedBytes;
    },
    allocate(byteLength, placement) {
      const { heap } = queue;
      const blockBytes = placement?.wholePages ? roundToPages(byteLength) : byteLength;
      const take = (): number => (placement?.wholePages ? heap.allocatePages(blockBytes) : heap.allocate(blockBytes));
      let address = take();
      if (address === 0) {
        // Queued work may be holding memory that the program has freed.
        queue.flush();
        address = take();
      }
      if (address === 0) return null;
      queue.allocatedBytes += byteLength;
      return new DeviceStore(heap, queue, address, byteLength, blockBytes);
    },
    draw: (state, call) => drawer.draw(state, call),
    dispatch: (request) => dispatch(queue, request),
    clear: (settings, surface, area, texel, mask) => clear(queue, settings, surface, area, texel, mask),
    blit: (request) => blit(queue, encoder, request),
    halve: (request) => halve(queue, request),
    createCounters: () => new DeviceCounters(queue),
    flush: () => queue.flush(),
  };
}
