/** Collects jobs and the records that they point at, and runs them when something needs the result. */
import { Batch, Job, JobKind, Limit } from '../abi/records.js';
import type { Shader } from '../ir/shader.js';
import { OutOfMemory, type Store } from '../memory/store.js';
import { loadCore, type Core } from './core.js';
import { Heap } from './heap.js';
import { KernelTable } from './kernel-table.js';
import { Quarantine } from './quarantine.js';
import type { DeviceStore, PendingWork } from './store.js';
import { Threads } from './threads.js';
import type { Settings } from './types.js';

/** Taken at load, since a page's fixed clock replaces the global. */
const realNow = Date.now;

const MOST_JOBS = 8192;
const BLOCK_BYTES = 2 << 20;
/** A batch is cut short once it holds this much memory that the program has already freed. */
const MOST_RELEASED_BYTES = 32 << 20;
/** Below these, waking a worker costs more than it saves. */
const PRIMITIVES_WORTH_SHARING = 4096;
const TILES_WORTH_SHARING = 4;
/** A larger change to vertex data costs more to keep than a flush does. */
const MOST_KEPT_BYTES = 64 << 10;
/** A worker is silent for one invocation at most, so the seconds to wait for it follow from the loop budget. */
const LEAST_PATIENCE = 10;
const ITERATIONS_PER_SECOND = 1 << 21;

/** Who to tell when a job's shader runs away. */
export interface JobOwner {
  readonly settings: Settings;
  /** By stage index. */
  readonly shaders: readonly (Shader | undefined)[];
}

export class Queue implements PendingWork {
  readonly heap = new Heap();
  readonly core: Core = loadCore(this.heap);
  readonly kernels = new KernelTable(this.heap, this.core);
  batch = 1;
  allocatedBytes = 0;
  /** Called after each flush, when every address in the queue's memory has become stale. */
  readonly onFlush: (() => void)[] = [];
  /** Called when a buffer changes of which the queue has a copy. */
  readonly onStaleCopy: (() => void)[] = [];

  /** What `read` and `write` found since `startCommand`. */
  conflicts = false;
  usesExposed = false;
  /** Limits on the batch, which a command may only tighten. */
  serialGeometry = false;
  serialTiles = false;
  primitives = 0;

  private readonly threads = new Threads(this.heap, this.core, this.kernels);
  private readonly jobs = this.heap.require(MOST_JOBS * Job.bytes);
  private readonly owners: JobOwner[] = [];
  private readonly firstBlock = this.heap.require(BLOCK_BYTES);
  private readonly extraBlocks: [address: number, bytes: number][] = [];
  private next = this.firstBlock;
  private end = this.firstBlock + BLOCK_BYTES;
  private readonly released: DeviceStore[] = [];
  private readonly quarantine = new Quarantine();
  private readonly reports: (() => void)[] = [];
  private releasedBytes = 0;
  /** The jobs and the primitives up to the last rewrite. */
  private serialJobs = 0;
  private serialPrimitives = 0;
  private width = 0;
  private height = 0;
  private requestedThreads = 0;
  /** The largest of any context so far. */
  private loopBudget = 0;

  get hasRoomForJob(): boolean {
    return this.owners.length < MOST_JOBS;
  }

  /** Flushes if the batch has grown large, or is for a context with another number of threads. */
  startCommand(settings: Settings): void {
    if (settings.threads !== this.requestedThreads || this.extraBlocks.length > 0 || !this.hasRoomForJob) this.flush();
    this.requestedThreads = settings.threads;
    if (settings.loopBudget > this.loopBudget) this.loopBudget = settings.loopBudget;
    this.conflicts = this.usesExposed = false;
  }

  /** Keeps the kernel table bounded. Call it before compiling. */
  makeRoomForKernels(): void {
    if (!this.kernels.isFull) return;
    this.flush();
    this.kernels.empty();
  }

  /** Memory until the next flush, aligned to 16 bytes and holding anything. */
  take(byteLength: number): number {
    const bytes = (byteLength + 15) & ~15;
    if (this.next + bytes > this.end) {
      const size = Math.max(bytes, BLOCK_BYTES / 8);
      this.next = this.heap.require(size);
      this.end = this.next + size;
      this.extraBlocks.push([this.next, size]);
    }
    this.next += bytes;
    return this.next - bytes;
  }

  copy(words: Int32Array): number {
    const address = this.take(words.byteLength);
    const { length } = words;
    const memory = this.heap.words;
    const first = address >>> 2;
    // For a few words, a loop beats the call.
    if (length > 96) memory.set(words, first);
    else for (let index = 0; index < length; index++) memory[first + index] = words[index];
    return address;
  }

  /** Notes that the command reads a store, and returns the store's address. Tiles read what other tiles may write. */
  read(store: Store): number {
    (store as DeviceStore).shaderReadIn = this.batch;
    return this.readVertices(store);
  }

  /** For a command whose tiles each read only their own pixels, which keeps it in order with draws as a write is. */
  readInPlace(store: Store): number {
    const own = this.own(store);
    own.writtenIn = this.batch;
    return own.address;
  }

  /** Like `read`, for attributes and indices, which only the geometry phase reads. */
  readVertices(store: Store): number {
    const own = this.own(store);
    if (own.writtenIn === this.batch) this.conflicts = true;
    own.readIn = this.batch;
    return own.address;
  }

  /** The address of a copy of a uniform block, if its store is one that changes between draws; and otherwise 0. */
  copyIfRewritten(store: Store, offset: number, byteLength: number): number {
    const own = this.own(store);
    if (!own.isRewritten || own.exposed || own.writtenIn === this.batch) return 0;
    own.copiedIn = this.batch;
    const address = this.take(byteLength);
    this.heap.copy(address, own.address + offset, byteLength);
    return address;
  }

  forgetResources(): void {
    for (const forget of this.onStaleCopy) forget();
  }

  /** `rewrite.rs` says how. The draws before it lose their threads for geometry, so they must be small. */
  keepForVertices(address: number, byteLength: number): boolean {
    const { owners } = this;
    const isSmall = byteLength <= MOST_KEPT_BYTES && this.primitives - this.serialPrimitives < PRIMITIVES_WORTH_SHARING;
    if (!isSmall || owners.length === 0 || !this.hasRoomForJob || this.next + byteLength + 16 > this.end) return false;
    const kept = this.take(byteLength);
    this.heap.copy(kept, address, byteLength);
    const job = this.addJob(JobKind.rewrite, kept, owners[0]);
    this.heap.words[(job + Job.first) >>> 2] = address;
    this.heap.words[(job + Job.count) >>> 2] = byteLength;
    this.serialJobs = owners.length;
    this.serialPrimitives = this.primitives;
    return true;
  }

  /** Writes by two commands never conflict: each tile keeps its own in order. */
  write(store: Store): number {
    const own = this.own(store);
    if (own.readIn === this.batch) this.conflicts = true;
    own.writtenIn = this.batch;
    own.revision++;
    return own.address;
  }

  private own(store: Store): DeviceStore {
    const own = store as DeviceStore;
    if (own.freed) throw new Error('A store was drawn with after it was freed.');
    if (own.exposed) this.usesExposed = true;
    return own;
  }

  /**
   * Runs `encode`, which declares its reads and writes; and if those conflict with queued work, flushes and runs it
   * again. What still conflicts then is the command with itself.
   */
  ordered<Result>(encode: () => Result): Result {
    const result = encode();
    if (!this.conflicts || this.owners.length === 0) return result;
    this.flush();
    this.conflicts = false;
    return encode();
  }

  cover(width: number, height: number): void {
    this.width = Math.max(this.width, width);
    this.height = Math.max(this.height, height);
  }

  reserveScratch(bytes: number): void {
    if (!this.threads.reserveScratch(0, bytes)) throw new OutOfMemory();
  }

  /** Returns the job's address. The caller fills in the fields that its kind uses. */
  addJob(kind: number, state: number, owner: JobOwner): number {
    const job = this.jobs + (this.owners.push(owner) - 1) * Job.bytes;
    const { words } = this.heap;
    words[(job + Job.kind) >>> 2] = kind;
    words[(job + Job.state) >>> 2] = state;
    words[(job + Job.leader) >>> 2] = job;
    words[(job + Job.runaway) >>> 2] = 0;
    words[(job + Job.primitives) >>> 2] = 0;
    return job;
  }

  /** Runs the jobs, but keeps their records for more. */
  runJobs(): void {
    if (this.owners.length === 0) return;
    const [tilesWide, tilesHigh] = [this.width, this.height].map((pixels) => Math.ceil(pixels / Limit.tileSize));
    const sharesGeometry = !this.serialGeometry && this.primitives - this.serialPrimitives >= PRIMITIVES_WORTH_SHARING;
    const sharesTiles = !this.serialTiles && tilesWide * tilesHigh >= TILES_WORTH_SHARING;
    const threads = sharesGeometry || sharesTiles ? this.threads.enlist(this.requestedThreads) : 1;
    const { batch } = this.threads;
    const { words } = this.heap;
    words[(batch + Batch.jobs) >>> 2] = this.jobs;
    words[(batch + Batch.jobCount) >>> 2] = this.owners.length;
    words[(batch + Batch.serialJobs) >>> 2] = this.serialJobs;
    words[(batch + Batch.patience) >>> 2] = Math.max(LEAST_PATIENCE, this.loopBudget / ITERATIONS_PER_SECOND);
    words[(batch + Batch.tilesWide) >>> 2] = tilesWide;
    words[(batch + Batch.tilesHigh) >>> 2] = tilesHigh;
    words[(batch + Batch.geometryThreads) >>> 2] = sharesGeometry ? threads : 1;
    words[(batch + Batch.tileThreads) >>> 2] = sharesTiles ? threads : 1;

    // Whole milliseconds add up to the right total, and `performance` takes over one to load.
    const start = realNow();
    let isComplete = false;
    try {
      isComplete = this.core.exports.flush(batch) !== 0;
      if (!isComplete)
        throw new Error('A drawing thread failed, so the last draws are incomplete. Later ones go on without it.');
      if (sharesGeometry || sharesTiles) this.threads.busyTime += realNow() - start;
      this.noteRunaways();
    } finally {
      this.owners.length = this.primitives = this.serialJobs = this.serialPrimitives = 0;
      if (!isComplete) this.threads.resetMemory();
    }
  }

  private noteRunaways(): void {
    const { owners } = this;
    for (let index = 0; index < owners.length; index++) {
      const runaway = this.heap.words[(this.jobs + index * Job.bytes + Job.runaway) >>> 2];
      if (runaway === 0) continue;
      const { settings, shaders } = owners[index];
      this.reports.push(() => settings.onRunaway(shaders[runaway & 7]!, runaway >>> 3));
    }
  }

  /** `collect` can read results out of the queue's memory before it is reused. */
  flush(collect?: () => void): void {
    try {
      this.runJobs();
      collect?.();
    } finally {
      this.reset();
    }
    // A report can call back into the program, so the queue must be in order first.
    for (const report of this.reports.splice(0)) report();
  }

  private reset(): void {
    const { heap } = this;
    for (const [address, bytes] of this.extraBlocks.splice(0)) heap.free(address, bytes);
    for (const store of this.released.splice(0)) heap.free(store.address, store.blockBytes);
    this.next = this.firstBlock;
    this.end = this.firstBlock + BLOCK_BYTES;
    this.width = this.height = this.releasedBytes = 0;
    this.serialGeometry = this.serialTiles = false;
    this.batch++;
    for (const forget of this.onFlush) forget();
  }

  release(store: DeviceStore): void {
    this.allocatedBytes -= store.byteLength;
    if (store.wasExposed) for (const older of this.quarantine.admit(store)) this.recycle(older);
    else this.recycle(store);
  }

  private recycle(store: DeviceStore): void {
    if (!store.inUse) return this.heap.free(store.address, store.blockBytes);
    this.released.push(store);
    this.releasedBytes += store.blockBytes;
    if (this.releasedBytes > MOST_RELEASED_BYTES) this.flush();
  }
}
