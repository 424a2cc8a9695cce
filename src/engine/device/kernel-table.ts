/** The compiled kernels of the process, which all contexts share, and the constants that they read. */
import { Limit } from '../abi/records.js';
import type { Host } from '../codegen/machine.js';
import type { BuiltKernel } from '../codegen/stages/kernel.js';
import type { Shader } from '../ir/shader.js';
import { FIRST_KERNEL, type Core } from './core.js';
import type { Heap } from './heap.js';
import type { Key } from './key.js';

export interface Kernel extends Omit<BuiltKernel, 'bytes'> {
  /** In the function table. */
  readonly index: number;
}

/** Past either limit the whole table is emptied, and what is still in use is compiled again. */
const MOST_FUNCTIONS = 1024;
const MOST_BYTES = 12 << 20;
const POOL_BYTES = 256 << 10;

export class KernelTable implements Host {
  /** The modules in table order, from `FIRST_KERNEL`, for workers to load too. */
  readonly modules: Uint8Array<ArrayBuffer>[] = [];
  /** Counts the times that the table has been emptied. */
  generation = 0;
  hasTuned = false;

  private kernels = new WeakMap<Shader, Map<Key, Kernel>>();
  private readonly sharedFunctions = new Map<string, number>();
  private readonly tables = new Map<unknown, { address: number; bytes: number }>();
  private readonly constants = new Map<number | string, number>();
  private readonly pool: number;
  private readonly functions: WebAssembly.Table;
  /** The word at which the core's counts of quads start. */
  private readonly heat: number;
  private bytes = 0;

  constructor(
    private readonly heap: Heap,
    core: Core,
  ) {
    this.functions = core.table;
    this.heat = core.exports.heat() >>> 2;
    this.pool = heap.require(POOL_BYTES);
  }

  get isFull(): boolean {
    return this.modules.length >= MOST_FUNCTIONS || this.bytes >= MOST_BYTES;
  }

  /** No queued work may refer to the table. */
  empty(): void {
    this.modules.forEach((_, place) => this.functions.set(FIRST_KERNEL + place, null));
    for (const { address, bytes } of this.tables.values()) this.heap.free(address, bytes);
    for (const map of [this.sharedFunctions, this.tables, this.constants]) map.clear();
    this.kernels = new WeakMap();
    this.modules.length = this.bytes = 0;
    this.generation++;
  }

  /** `key` must tell apart all the kernels of one shader. */
  kernel(shader: Shader, key: Key, build: (isTuned: boolean) => BuiltKernel): Kernel {
    let variants = this.kernels.get(shader);
    if (!variants) this.kernels.set(shader, (variants = new Map()));
    let kernel = variants.get(key);
    if (!kernel || this.heap.words[this.heat + kernel.index] >= kernel.tuneAfter) {
      this.hasTuned ||= kernel !== undefined;
      const { bytes, frameBytes, tuneAfter } = build(kernel !== undefined);
      variants.set(key, (kernel = { index: this.install(bytes), frameBytes, tuneAfter }));
    }
    return kernel;
  }

  sharedFunction(key: string, make: () => Uint8Array<ArrayBuffer>): number {
    let index = this.sharedFunctions.get(key);
    if (index === undefined) this.sharedFunctions.set(key, (index = this.install(make())));
    return index;
  }

  constant(words: readonly number[]): number {
    const key = words.every((word) => word === words[0]) ? words[0] : words.join();
    let address = this.constants.get(key);
    if (address === undefined) {
      if (this.constants.size * 16 === POOL_BYTES) return 0;
      address = this.pool + this.constants.size * 16;
      this.heap.words.set(words, address >>> 2);
      this.constants.set(key, address);
    }
    return address;
  }

  table(key: unknown, make: () => Int32Array): number {
    let table = this.tables.get(key);
    if (!table) {
      const words = make();
      table = { address: this.heap.require(words.byteLength), bytes: words.byteLength };
      this.heap.words.set(words, table.address >>> 2);
      this.tables.set(key, table);
      this.bytes += table.bytes;
    }
    return table.address;
  }

  private install(bytes: Uint8Array<ArrayBuffer>): number {
    const imports = { env: { memory: this.heap.memory, table: this.functions } };
    const { run } = new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
    const index = FIRST_KERNEL + this.modules.length;
    if (index >= this.functions.length) this.functions.grow(64);
    this.functions.set(index, run);
    this.modules.push(bytes);
    if (index < Limit.countedKernels) this.heap.words[this.heat + index] = 0;
    this.bytes += bytes.length;
    return index;
  }
}
