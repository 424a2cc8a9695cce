// Mapped buffers. An ordinary mapping is a copy in the program's heap, where its own memory checker sees misuse. A
// persistent one is the store's very pages, shared between the two processes.
import type { BufferObject, Mapping } from '../../engine/model/buffer.js';
import { fail } from '../../engine/model/rule.js';
import { commonRules } from '../../engine/model/rules/common.js';
import * as GL from '../../generated/constants.js';
import type { Addon } from './addon.js';
import type { Exchange } from './exchange.js';
import { ProgramPointer } from './pointer.js';
import { Layout, Step } from './protocol.js';

const PAGE = 1 << 16;
/** §6.3: a mapping's address less its offset is a multiple of MIN_MAP_BUFFER_ALIGNMENT. */
const ALIGNMENT = 64;

interface Lent {
  readonly buffer: BufferObject;
  /** Of the mapping's first byte, and of the memory that holds it. */
  readonly address: number;
  readonly block: number;
  /** The shared pages, for a persistent mapping. */
  readonly pages: Uint8Array | null;
}

export class Mappings {
  private readonly lent = new Map<Mapping, Lent>();
  private readonly addresses = new WeakMap<Uint8Array, number>();
  /** While the program can write a store directly, a call that ran late would read bytes meant for a later one. */
  writableShares = 0;

  constructor(
    private readonly exchange: Exchange,
    private readonly addon: Addon,
  ) {}

  addressOf(view: Uint8Array): number {
    return this.addresses.get(view) ?? 0;
  }

  lend(buffer: BufferObject): void {
    this.takeBackEnded();
    const mapping = buffer.mapping!;
    const lent = mapping.access & GL.MAP_PERSISTENT_BIT ? this.share(buffer, mapping) : this.copy(buffer, mapping);
    if (lent === null) {
      buffer.mapping = null;
      fail(commonRules.outOfMemory, { bytes: mapping.length, reason: 'the program has no room for the mapping' });
    }
    this.lent.set(mapping, lent);
    this.addresses.set(mapping.view, lent.address);
  }

  private copy(buffer: BufferObject, mapping: Mapping): Lent | null {
    const skew = mapping.offset % ALIGNMENT;
    const block = this.exchange.ask(Step.allocate, [skew + mapping.length]);
    if (block === 0) return null;
    const pointer = new ProgramPointer(this.exchange, block + skew);
    pointer.write(mapping.view);
    // A call that ends a mapping without waiting also discards the store, so nothing is lost.
    mapping.fetch = (offset, length) => {
      if (this.exchange.isOpen) pointer.read(mapping.view.subarray(offset, offset + length), offset);
    };
    return { buffer, address: pointer.address, block, pages: null };
  }

  private share(buffer: BufferObject, { view, access }: Mapping): Lent | null {
    const start = view.byteOffset - (view.byteOffset % PAGE);
    const pages = new Uint8Array(view.buffer, start, Math.ceil((view.byteOffset + view.length - start) / PAGE) * PAGE);
    if (!this.addon.sharePages(pages)) return null;
    const block = this.exchange.ask(Step.map, [Layout.mappingsStart + start, pages.length]);
    if (block === 0) {
      this.addon.unsharePages(pages);
      return null;
    }
    if (access & GL.MAP_WRITE_BIT) this.writableShares++;
    return { buffer, address: block + view.byteOffset - start, block, pages };
  }

  /** Many commands can end a mapping, and not all wait, so this is done with each reply. */
  takeBackEnded(): void {
    if (this.lent.size === 0) return;
    for (const [mapping, { buffer, block, pages }] of this.lent) {
      if (buffer.mapping === mapping) continue;
      this.lent.delete(mapping);
      this.exchange.add(pages ? Step.unmap : Step.free, [block, pages?.length ?? 0]);
      if (pages) this.addon.unsharePages(pages);
      if (pages && mapping.access & GL.MAP_WRITE_BIT) this.writableShares--;
    }
  }
}
