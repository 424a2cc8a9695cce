// What crosses to the program as a bare pointer: syncs, callbacks, strings and mappings.
import { SyncObject } from '../../engine/model/sync.js';
import { encodeUtf8 } from '../../engine/model/text.js';
import type { DebugCallback, GLsync } from '../../engine/registry/types.js';
import type { Exchange } from './exchange.js';
import type { Mappings } from './mappings.js';
import { Step } from './protocol.js';

const NOT_A_SYNC: GLsync = { [Symbol.toStringTag]: 'GLsync' };
/** Syncs look like aligned addresses, well away from the small numbers that a program might pass by mistake. */
const FIRST_SYNC = 0x5000_0000;
const SYNC_SPACING = 16;
/** A deleted sync is remembered for a while, so that using it can be told from passing nonsense. */
const SYNCS_KEPT = 4096;

const pair = (low: number, high: number): bigint => BigInt(low) | (BigInt(high) << 32n);

export class Handles {
  private readonly syncs = new Map<number, GLsync>();
  private nextSync = FIRST_SYNC;
  private sweepAt = SYNCS_KEPT;
  private readonly callbacks = new WeakMap<object, bigint>();
  private readonly texts = new Map<string, number>();

  constructor(
    private readonly exchange: Exchange,
    private readonly mappings: Mappings,
  ) {}

  giveSync(sync: GLsync | null): number {
    if (sync === null) return 0;
    if (this.syncs.size >= this.sweepAt) {
      for (const [address, each] of this.syncs) if (SyncObject.of(each)!.freed) this.syncs.delete(address);
      this.sweepAt = 2 * this.syncs.size + SYNCS_KEPT;
    }
    this.nextSync += SYNC_SPACING;
    this.syncs.set(this.nextSync, sync);
    return this.nextSync;
  }

  syncOf(address: number): GLsync | null {
    return address === 0 ? null : (this.syncs.get(address) ?? NOT_A_SYNC);
  }

  /** The library calls the program's function as the GL call returns, in the thread that made it. */
  callbackOf(address: bigint): DebugCallback | null {
    if (address === 0n) return null;
    const callback: DebugCallback = (source, type, id, severity, _length, message, userParam) => {
      const text = encodeUtf8(`${message}\0`);
      const operands = [text.length, address, userParam as bigint, pair(source, type), pair(id, severity)];
      if (this.exchange.isOpen) this.exchange.add(Step.callback, operands, text);
    };
    this.callbacks.set(callback, address);
    return callback;
  }

  giveText(text: string | null): number {
    if (text === null) return 0;
    if (!this.texts.has(text)) {
      const bytes = encodeUtf8(`${text}\0`);
      this.texts.set(text, this.exchange.ask(Step.keepText, [bytes.length], bytes));
    }
    return this.texts.get(text)!;
  }

  giveMapping(view: Uint8Array | null): number {
    return view === null ? 0 : this.mappings.addressOf(view);
  }

  /** For the queries whose answer is a pointer. */
  addressOf(value: unknown): bigint {
    if (typeof value === 'function') return this.callbacks.get(value)!;
    return BigInt(value instanceof Uint8Array ? this.giveMapping(value) : ((value ?? 0) as number | bigint));
  }
}
