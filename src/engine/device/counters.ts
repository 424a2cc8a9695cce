import { Counter } from '../abi/records.js';
import type { Queue } from './queue.js';
import type { Counters, Statistics } from './types.js';

const BYTES = Counter.count * 8;
const STREAMS = [0, 1, 2, 3];

export class DeviceCounters implements Counters {
  readonly address: number;
  /** The one total that is kept on this side. */
  verticesSubmitted = 0;

  constructor(private readonly queue: Queue) {
    this.address = queue.heap.require(BYTES);
  }

  read(): Statistics {
    this.queue.flush();
    const totals = new BigUint64Array(this.queue.heap.bytes.buffer, this.address, Counter.count);
    const entries = Object.entries(Counter)
      .filter(([, index]) => index < Counter.count)
      .map(([name, index]) => [
        name,
        index < Counter.primitivesGenerated
          ? Number(totals[index])
          : STREAMS.map((stream) => Number(totals[index + stream])),
      ]);
    return { ...Object.fromEntries(entries), verticesSubmitted: this.verticesSubmitted };
  }

  free(): void {
    this.queue.flush();
    this.queue.heap.free(this.address, BYTES);
  }
}
