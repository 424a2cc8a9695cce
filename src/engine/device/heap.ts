/** The one shared WebAssembly memory of the process, and the allocator that divides it up. */

import { OutOfMemory } from '../memory/store.js';

const PAGE = 65536;
const MAX_PAGES = 65536;
const ALIGNMENT = 64;
/** The core's static data and first stack lie below this. */
const RESERVED = 8 * PAGE;
/** Kernels read whole vectors, and texels of no weight up to a row further, which can reach past the last block. */
const GUARD = 3 * PAGE;
const LEAST_GROWTH = 256;

const NO_ADDRESS_SPACE =
  'glassbox-gl could not reserve its WebAssembly memory. Node sets aside 10 GB of address space for one, though it uses ' +
  'little of it. If `ulimit -v` limits this process, lift the limit, or set NODE_OPTIONS=--disable-wasm-trap-handler ' +
  '(Node 20.15 and later), which needs no such room.';

/** Shared memory reserves its maximum at once, so where address space is rationed a smaller one may still fit. */
function reserveMemory(): WebAssembly.Memory {
  for (let maximum = MAX_PAGES; ; maximum /= 2) {
    try {
      return new WebAssembly.Memory({ initial: LEAST_GROWTH, maximum, shared: true });
    } catch (cause) {
      // By name, because under a test runner the error can be of another realm.
      if ((cause as Error).name !== 'RangeError') throw cause;
      if (maximum === LEAST_GROWTH) throw new RangeError(NO_ADDRESS_SPACE, { cause });
    }
  }
}

export function roundToPages(byteLength: number): number {
  return Math.max(1, Math.ceil(byteLength / PAGE)) * PAGE;
}

export class Heap {
  readonly memory = reserveMemory();
  bytes = new Uint8Array(this.memory.buffer);
  words = new Int32Array(this.memory.buffer);
  floats = new Float32Array(this.memory.buffer);
  /** Filling and copying shared memory from JavaScript are slow, so the core takes these over once it is loaded. */
  zero = (address: number, size: number): void => void this.bytes.fill(0, address, address + size);
  copy = (to: number, from: number, size: number): void => void this.bytes.copyWithin(to, from, from + size);

  /** The memory has a new buffer object each time that it grows. */
  private readonly buffers = new WeakSet<ArrayBufferLike>([this.bytes.buffer]);
  private top = RESERVED;
  /** Nothing from here up has ever been handed out, so it is zero and costs no resident memory. */
  private untouched = RESERVED;
  private readonly gapSizes = new Map<number, number>();
  private readonly gapStarts = new Map<number, number>();
  /** The starts of gaps, by the highest bit of their size. */
  private readonly classes: Set<number>[] = Array.from({ length: 33 }, () => new Set());

  /** The address of `byteLength` zero bytes, or 0 when there is no room. */
  allocate(byteLength: number): number {
    const size = blockSize(byteLength);
    if (!(size < MAX_PAGES * PAGE)) return 0;
    const address = this.takeGap(size) || this.takeTop(size);
    if (address === 0) return 0;
    if (address < this.untouched) this.zero(address, Math.min(size, this.untouched - address));
    this.untouched = Math.max(this.untouched, address + size);
    return address;
  }

  /** Like `allocate`, but at the start of a page. `byteLength` is a whole number of pages. */
  allocatePages(byteLength: number): number {
    const padded = byteLength + PAGE - ALIGNMENT;
    const start = this.allocate(padded);
    if (start === 0) return 0;
    const address = roundToPages(start);
    const after = start + padded - (address + byteLength);
    if (after > 0) this.free(address + byteLength, after);
    if (address > start) this.free(start, address - start);
    return address;
  }

  holds(view: Uint8Array): boolean {
    return this.buffers.has(view.buffer);
  }

  /** For the device's own needs, which no GL error can report. */
  require(byteLength: number): number {
    const address = this.allocate(byteLength);
    if (address === 0) throw new OutOfMemory();
    return address;
  }

  free(address: number, byteLength: number): void {
    let start = address;
    let end = address + blockSize(byteLength);
    const before = this.gapStarts.get(start);
    if (before !== undefined) this.removeGap((start = before));
    if (this.gapSizes.has(end)) end += this.removeGap(end);
    if (end === this.top) this.top = start;
    else this.addGap(start, end - start);
  }

  private takeGap(size: number): number {
    for (let index = sizeClass(size); index < this.classes.length; index++) {
      let tried = 0;
      for (const start of this.classes[index]) {
        if (this.gapSizes.get(start)! >= size) {
          const spare = this.removeGap(start) - size;
          if (spare > 0) this.addGap(start + size, spare);
          return start;
        }
        if (++tried === 16) break;
      }
    }
    return 0;
  }

  private takeTop(size: number): number {
    const missing = Math.ceil((this.top + size + GUARD - this.bytes.length) / PAGE);
    if (missing > 0 && !this.grow(Math.max(missing, LEAST_GROWTH)) && !this.grow(missing)) return 0;
    this.top += size;
    return this.top - size;
  }

  private grow(pages: number): boolean {
    // One page stays out of reach, so that no block ends at an address that wraps to zero.
    if (this.bytes.length / PAGE + pages >= MAX_PAGES) return false;
    try {
      this.memory.grow(pages);
    } catch {
      return false;
    }
    this.bytes = new Uint8Array(this.memory.buffer);
    this.words = new Int32Array(this.memory.buffer);
    this.floats = new Float32Array(this.memory.buffer);
    this.buffers.add(this.bytes.buffer);
    return true;
  }

  private addGap(start: number, size: number): void {
    this.gapSizes.set(start, size);
    this.gapStarts.set(start + size, start);
    this.classes[sizeClass(size)].add(start);
  }

  private removeGap(start: number): number {
    const size = this.gapSizes.get(start)!;
    this.gapSizes.delete(start);
    this.gapStarts.delete(start + size);
    this.classes[sizeClass(size)].delete(start);
    return size;
  }
}

function blockSize(byteLength: number): number {
  return Math.max(1, Math.ceil(byteLength / ALIGNMENT)) * ALIGNMENT;
}

function sizeClass(size: number): number {
  return 32 - Math.clz32(size);
}
