// Writes down device work. A store's bytes are taken when work first needs them, and again after the processor has
// changed them, so a recording can start anywhere and holds nothing that it does not use.
import type { Store } from '../../../engine/memory/store.js';
import { accessesOf } from '../format/accesses.js';
import type { Writer } from '../format/codec.js';
import type { Stored } from '../format/file.js';
import type { Moment } from '../format/log.js';
import type { Origin, Owner, Work } from '../format/work.js';
import * as format from '../format/work.js';
import { BytePool, changedRanges, Pool } from './pool.js';

/** About what a piece of work takes in memory, apart from what it shares. */
const BYTES_OF_WORK = 400;

interface Followed {
  readonly index: number;
  readonly hasOwner: boolean;
  /** The store's revision when the tape last agreed with it. */
  revision: number;
  /** A copy of the bytes that a replay will have, unless the device has written since. */
  shadow: Uint8Array | null;
  /** How much work there was after the last that changed it. */
  changedAt: number;
  isDrawnTo?: boolean;
}

const isFreed = (store: Store): boolean => (store as { freed?: boolean }).freed === true;

const NO_ORIGIN: Origin = { command: '', call: '', place: null, program: '' };

export class Tape implements Writer {
  isCutShort = false;
  draws = 0;
  private readonly work: unknown[] = [];
  private readonly origins: unknown[] = [];
  private readonly sizes: number[] = [];
  private readonly owners: (() => unknown)[] = [];
  private readonly tables = new Map<string, Pool<unknown>>();
  private readonly blobs = new BytePool();
  private readonly followed = new WeakMap<Store, Followed>();

  constructor(
    private readonly maxBytes: number,
    /** What it gives is asked at the end, since programs label their objects late. */
    private readonly findOwner: (store: Store) => (() => Owner) | undefined,
  ) {}

  get length(): number {
    return this.work.length;
  }

  share(table: string, json: unknown): number {
    if (!this.tables.has(table)) this.tables.set(table, new Pool());
    return this.tables.get(table)!.add(json);
  }

  keepBytes(bytes: Uint8Array): number {
    return this.blobs.add(bytes);
  }

  numberOf(store: object): number {
    return this.follow(store as Store).index;
  }

  private follow(store: Store): Followed {
    let followed = this.followed.get(store);
    if (followed) return followed;
    const index = this.sizes.push(store.byteLength) - 1;
    const owner = this.findOwner(store);
    followed = { index, hasOwner: owner !== undefined, revision: -1, shadow: null, changedAt: 0 };
    this.followed.set(store, followed);
    if (owner) this.owners.push(() => format.owner.write(owner(), this));
    return followed;
  }

  private get size(): number {
    let size = this.blobs.size + this.work.length * BYTES_OF_WORK;
    for (const table of this.tables.values()) size += table.size;
    return size;
  }

  /** Brings the tape up to date with what the processor has written. */
  sync(store: Store): Moment {
    const followed = this.follow(store);
    if ((followed.revision !== store.revision || store.exposed) && !isFreed(store)) {
      const now = store.read();
      const isWhole = followed.shadow === null;
      const shadow = (followed.shadow ??= new Uint8Array(now.length));
      const runs = changedRanges(shadow, now).map(([offset, end]) => ({ offset, bytes: now.subarray(offset, end) }));
      for (const { offset, bytes } of runs) shadow.set(bytes, offset);
      if (isWhole || runs.length > 0)
        followed.changedAt = this.work.push(format.work.write({ kind: 'write', store, isWhole, runs }, this));
      followed.revision = store.revision;
    }
    return { store: followed.index, work: followed.changedAt };
  }

  isDrawnTo(store: Store): boolean {
    return this.followed.get(store)?.isDrawnTo ?? false;
  }

  /** An upload to an image that is also drawn to belongs in the history of its pixels, so it is taken at once. */
  syncIfDrawnTo(store: Store | undefined): void {
    if (store && !this.isCutShort && this.isDrawnTo(store)) this.sync(store);
  }

  /** Where a replay finds the store as it is now, if it can. */
  momentOf(store: Store): (Moment & { wasDrawn: boolean }) | undefined {
    const followed = this.followed.get(store);
    const isCurrent = followed?.revision === store.revision && followed.hasOwner && !this.isCutShort;
    if (!isCurrent) return undefined;
    return { store: followed.index, work: followed.changedAt, wasDrawn: followed.shadow === null };
  }

  /** A `WorkWatcher`. */
  readonly take = (work: Work): (() => void) | null => {
    if ((this.isCutShort ||= this.size > this.maxBytes)) return null;
    // The engine's own images are left out. If other work ever reads one, its bytes are taken then.
    const filled = work.kind === 'clear' ? work.surface : work.kind === 'blit' ? work.destination : null;
    if (filled && !this.follow(filled.store).hasOwner) return null;
    const accesses = accessesOf(work);
    for (const { store } of accesses) this.sync(store);
    const json = format.work.write(work, this);
    return () => {
      const length = this.work.push(json);
      if (work.kind === 'draw') this.draws++;
      for (const { store, use } of accesses) {
        const followed = this.followed.get(store)!;
        followed.revision = store.revision;
        if (use !== 'read') Object.assign(followed, { shadow: null, changedAt: length, isDrawnTo: true });
      }
    };
  };

  /** For a tape that is cut short: takes a store as it is now, whatever was drawn to it meanwhile. */
  retake(store: Store): Moment {
    Object.assign(this.follow(store), { revision: -1, shadow: null });
    return this.sync(store);
  }

  get hasUnclaimedWork(): boolean {
    return this.origins.length < this.work.length;
  }

  /** Says where the work since the last claim came from. */
  claim(origin = NO_ORIGIN): void {
    if (!this.hasUnclaimedWork) return;
    const json = format.origin.write(origin, this);
    while (this.hasUnclaimedWork) this.origins.push(json);
  }

  /** Later work does not change what this gives. */
  get stored(): Omit<Stored, 'log' | 'screen' | 'isWindow'> {
    this.claim();
    const owners = this.owners.map((write) => write());
    const tables = Object.fromEntries([...this.tables].map(([name, { values }]) => [name, [...values]]));
    const [work, origins, stores, blobs] = [[...this.work], [...this.origins], [...this.sizes], [...this.blobs.values]];
    return { stores, owners, tables, work, origins, blobs, isCutShort: this.isCutShort };
  }
}
