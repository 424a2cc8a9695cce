/** Finds which kinds of half float a texture holds. Tuned kernels decode finite ones in half the time. */
import { Halves } from '../abi/records.js';
import type { Queue } from './queue.js';
import type { DeviceStore } from './store.js';
import type { Surface } from './types.js';

/** A larger level is searched only once it has stopped changing. */
const MOST_BYTES_AT_ONCE = 20 << 20;

const findings = new WeakMap<Surface, { revision: number; kinds: number | null }>();

export function halvesIn(queue: Queue, level: Surface): number {
  const { revision, address, writtenIn, exposed } = level.store as DeviceStore;
  if (writtenIn === queue.batch || exposed) return Halves.any;
  const earlier = findings.get(level);
  const isUnchanged = earlier?.revision === revision;
  if (isUnchanged && earlier.kinds !== null) return earlier.kinds;
  const bytes = (level.layers - 1) * level.layerPitch + level.height * level.rowPitch;
  const searches = isUnchanged || bytes <= MOST_BYTES_AT_ONCE;
  const kinds = searches ? queue.core.exports.kinds_of_halves(address + level.offset, bytes) : null;
  findings.set(level, { revision, kinds });
  return kinds ?? Halves.any;
}
