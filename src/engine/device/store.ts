import type { Store } from '../memory/store.js';
import type { Heap } from './heap.js';

/** What a store needs to know of the work that is queued. */
export interface PendingWork {
  /** Numbers the work queued since the last flush. */
  readonly batch: number;
  flush(): void;
  /** Lets queued draws fetch their vertices from these bytes as they are now. False if it cannot. */
  keepForVertices(address: number, byteLength: number): boolean;
  /** Makes later draws look at their buffers again. */
  forgetResources(): void;
  /** Frees the store now, or once the queued work is done with it. */
  release(store: DeviceStore): void;
}

export class DeviceStore implements Store {
  /** The last batches that read and wrote it. */
  readIn = 0;
  writtenIn = 0;
  /** The last batch in which more than vertex fetching read it, and the last that took a copy as a uniform block. */
  shaderReadIn = 0;
  copiedIn = 0;
  /** A change has had to wait for shaders, so draws had better copy the blocks that they read from it. */
  isRewritten = false;
  revision = 0;
  freed = false;
  /** The program may still hold a view of it, which nothing can take back. */
  wasExposed = false;
  private isExposed = false;
  private view: Uint8Array | null = null;

  constructor(
    private readonly heap: Heap,
    private readonly work: PendingWork,
    readonly address: number,
    readonly byteLength: number,
    /** What the heap gave, padding included. */
    readonly blockBytes: number,
  ) {}

  get exposed(): boolean {
    return this.isExposed;
  }

  set exposed(exposed: boolean) {
    // Flushing also makes the device look at its snapshots afresh, and so notice the change.
    if (exposed !== this.isExposed && this.inUse) this.work.flush();
    this.isExposed = exposed;
    this.wasExposed ||= exposed;
  }

  get inUse(): boolean {
    const { batch } = this.work;
    return this.readIn === batch || this.writtenIn === batch || this.copiedIn === batch;
  }

  read(): Uint8Array {
    if (this.freed) throw new Error('A store was used after it was freed.');
    if (this.writtenIn === this.work.batch) this.work.flush();
    return (this.view ??= new Uint8Array(this.heap.bytes.buffer, this.address, this.byteLength));
  }

  write(): Uint8Array {
    if (this.readIn === this.work.batch) this.work.flush();
    return this.change();
  }

  writeRange(offset: number, byteLength: number): Uint8Array {
    const { work } = this;
    if (this.readIn !== work.batch) return this.change();
    this.isRewritten ||= this.shaderReadIn === work.batch;
    const isVertexData = this.shaderReadIn !== work.batch && this.writtenIn !== work.batch;
    return isVertexData && work.keepForVertices(this.address + offset, byteLength) ? this.change() : this.write();
  }

  copyFrom(source: Store): void {
    const from = source.read();
    this.heap.copy(this.write().byteOffset, from.byteOffset, Math.min(from.length, this.byteLength));
  }

  private change(): Uint8Array {
    if (this.copiedIn === this.work.batch) this.work.forgetResources();
    this.revision++;
    return this.read();
  }

  free(): void {
    if (this.freed) throw new Error('A store was freed twice.');
    this.freed = true;
    this.work.release(this);
  }
}
