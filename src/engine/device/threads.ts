/** The threads that run batches: their memory, and the workers behind all but the first. */
import { Batch, Limit } from '../abi/records.js';
import type { Core } from './core.js';
import type { Heap } from './heap.js';
import type { KernelTable } from './kernel-table.js';
import { coreCount, mayBlock, startWorker } from './platform.js';
import { Directory, WorkerState } from './worker-source.js';

const STACK_BYTES = 256 << 10;
/**
 * Milliseconds of drawing after which workers start by default. One takes some 40 ms to start, and during a first frame
 * it would take them from the engine's own compiler threads.
 */
const WORTH_A_WORKER = 120;

interface Block {
  readonly address: number;
  readonly bytes: number;
}

export class Threads {
  /** The address of the `Batch` record. */
  readonly batch: number;
  /** Milliseconds spent in batches that could have used more threads. */
  busyTime = 0;

  private readonly directory: number;
  private readonly states: number[] = [];
  private readonly scratch: Block[] = [];
  private cores = 0;
  private published: Block[] = [];
  private publishedGeneration = 0;
  private list: Block | null = null;

  constructor(
    private readonly heap: Heap,
    private readonly core: Core,
    private readonly kernels: KernelTable,
  ) {
    this.batch = heap.require(Batch.bytes);
    this.directory = heap.require(4 * (Directory.states + Limit.threads));
    heap.words[(this.batch + Batch.mayBlock) >>> 2] = Number(mayBlock(heap.memory));
    this.addThread();
  }

  private addThread(): boolean {
    const address = this.heap.allocate(this.core.exports.thread_bytes() + STACK_BYTES);
    if (address === 0) return false;
    this.heap.words[((this.batch + Batch.threads) >>> 2) + this.states.length] = address + STACK_BYTES;
    this.states.push(address + STACK_BYTES);
    return true;
  }

  /** Gives a thread memory for frames and groups. Returns false if there is no room. */
  reserveScratch(thread: number, bytes: number): boolean {
    const old = this.scratch[thread];
    if (old && old.bytes >= bytes) return true;
    const address = this.heap.allocate(bytes);
    if (address === 0) return false;
    if (old) this.heap.free(old.address, old.bytes);
    this.scratch[thread] = { address, bytes };
    this.heap.words[((this.batch + Batch.scratch) >>> 2) + thread] = address;
    return true;
  }

  /** Readies up to `requested` threads, 0 being the default, and returns how many there are. */
  enlist(requested: number): number {
    if (requested === 0 && this.busyTime < WORTH_A_WORKER) return 1;
    const wanted = Math.min(requested || (this.cores ||= coreCount()), Limit.threads);
    if (wanted < 2 || !this.publishKernels()) return 1;
    let count = 1;
    while (count < wanted && this.readyWorker(count)) count++;
    return count;
  }

  private readyWorker(thread: number): boolean {
    const { heap, batch, directory } = this;
    if (thread === this.states.length && !this.addThread()) return false;
    if (!this.reserveScratch(thread, this.scratch[0]?.bytes ?? 0)) return false;
    const word = (directory >>> 2) + Directory.states + thread;
    if (Atomics.load(heap.words, word) === WorkerState.absent) {
      heap.words[word] = WorkerState.running;
      // The stack grows down from the start of the thread's state.
      const setup = { module: this.core.module, memory: heap.memory, stackTop: this.states[thread] };
      if (!startWorker({ ...setup, thread, batch, directory })) heap.words[word] = WorkerState.failed;
    }
    return heap.words[word] === WorkerState.running;
  }

  /** Copies new kernels into shared memory. Returns false if there was no room for them all. */
  private publishKernels(): boolean {
    const { heap, kernels } = this;
    const isStale = this.publishedGeneration !== kernels.generation;
    if (this.list && !isStale && this.published.length === kernels.modules.length) return true;
    const directory = this.directory >>> 2;
    Atomics.add(heap.words, directory + Directory.version, 1);
    if (isStale) {
      for (const { address, bytes } of this.published.splice(0)) heap.free(address, bytes);
      this.publishedGeneration = kernels.generation;
    }
    const isComplete = this.extendList();
    heap.words[directory + Directory.generation] = kernels.generation;
    heap.words[directory + Directory.count] = this.published.length;
    heap.words[directory + Directory.list] = this.list?.address ?? 0;
    heap.words[(this.batch + Batch.kernelVersion) >>> 2] =
      Atomics.add(heap.words, directory + Directory.version, 1) + 1;
    return isComplete;
  }

  private extendList(): boolean {
    const { heap, published } = this;
    const { modules } = this.kernels;
    if (!this.list || this.list.bytes < modules.length * 8) {
      const bytes = modules.length * 16 + 1024;
      const address = heap.allocate(bytes);
      if (address === 0) return false;
      if (this.list) {
        heap.bytes.copyWithin(address, this.list.address, this.list.address + this.list.bytes);
        heap.free(this.list.address, this.list.bytes);
      }
      this.list = { address, bytes };
    }
    for (const module of modules.slice(published.length)) {
      const address = heap.allocate(module.length);
      if (address === 0) return false;
      heap.bytes.set(module, address);
      heap.words.set([address, module.length], (this.list.address >>> 2) + published.length * 2);
      published.push({ address, bytes: module.length });
    }
    return true;
  }

  /** After a failure, what the threads had binned must not be drawn by a later batch. */
  resetMemory(): void {
    for (const address of this.states) this.heap.zero(address, this.core.exports.thread_bytes());
  }
}
