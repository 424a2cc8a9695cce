// The arguments of the call in progress. The generated decoders read them in order, each by its slot.
import type { Context } from '../../engine/model/context.js';
import type { DebugCallback, GLsync } from '../../engine/registry/types.js';
import { MalformedStream, type Exchange } from './exchange.js';
import type { Handles } from './handles.js';
import { ProgramPointer, type ArrayType } from './pointer.js';
import { Layout, Step } from './protocol.js';

const WORD = 2 ** 32;
const HEADER_WORDS = 4;
/** No array or text that a command takes whole is near this, so a longer one is a wrong count. */
const LONGEST_ARRAY = 1 << 28;

/** A call that is dropped, because following its pointer would only crash the program. */
export class UnreadableArgument extends Error {}

export class Call {
  /** The context that the call is for. */
  context!: Context;
  /** In words. */
  private start = 0;
  /** In bytes. */
  private nextSpan = 0;
  private spanStart = 0;
  private end = 0;
  private readonly words: Uint32Array;
  private readonly floats: Float32Array;
  private readonly doubles: Float64Array;
  private readonly bytes: Buffer;

  constructor(
    private readonly shared: ArrayBuffer,
    private readonly exchange: Exchange,
    readonly handles: Handles,
  ) {
    this.words = new Uint32Array(shared);
    this.floats = new Float32Array(shared);
    this.doubles = new Float64Array(shared);
    this.bytes = Buffer.from(shared);
  }

  /** `at` and `length` are in bytes. */
  begin(at: number, length: number, argumentCount: number): void {
    this.start = (at >> 2) + HEADER_WORDS;
    this.nextSpan = (this.start << 2) + 8 * argumentCount;
    this.end = at + length;
    if (this.nextSpan > this.end) throw new MalformedStream('a call is shorter than its arguments');
  }

  get site(): number {
    return this.address(-1);
  }

  uint(slot: number): number {
    return this.words[this.start + 2 * slot];
  }

  int(slot: number): number {
    return this.words[this.start + 2 * slot] | 0;
  }

  float(slot: number): number {
    return this.floats[this.start + 2 * slot];
  }

  double(slot: number): number {
    return this.doubles[(this.start >> 1) + slot];
  }

  /** A pointer, or any unsigned 64-bit number. */
  address(slot: number): number {
    const high = this.words[this.start + 2 * slot + 1];
    return high === 0 ? this.uint(slot) : this.uint(slot) + high * WORD;
  }

  int64(slot: number): number {
    const high = this.words[this.start + 2 * slot + 1] | 0;
    return high === 0 ? this.uint(slot) : this.uint(slot) + high * WORD;
  }

  /** All 64 bits, for a uniform, or a pointer that is only handed back. */
  opaque(slot: number): bigint {
    return this.bytes.readBigUInt64LE((this.start + 2 * slot) << 2);
  }

  sync(slot: number): GLsync | null {
    return this.handles.syncOf(this.address(slot));
  }

  callback(slot: number): DebugCallback | null {
    return this.handles.callbackOf(this.opaque(slot));
  }

  /** The length of the next span. Unless it is too long to have been copied, its bytes are at `spanStart`. */
  private takeSpan(): number {
    const at = this.nextSpan;
    const length = this.words[at >> 2] + this.words[(at >> 2) + 1] * WORD;
    this.spanStart = at + 8;
    this.nextSpan = this.spanStart + (length > Layout.longestSpan ? 0 : (length + 7) & ~7);
    if (!(this.nextSpan <= this.end)) throw new MalformedStream('a call is shorter than its arrays');
    return length;
  }

  private fetch(address: number, length: number): Uint8Array<ArrayBuffer> {
    if (length > LONGEST_ARRAY) throw new UnreadableArgument(`its count asks for an array of ${length} bytes`);
    const bytes = new Uint8Array(length);
    new ProgramPointer(this.exchange, address).read(bytes);
    return bytes;
  }

  /** A view of the ring is good only until the call ends, and commands copy what they keep. */
  numbers<Elements extends ArrayBufferView>(slot: number, Type: ArrayType<Elements>): Elements {
    const length = this.takeSpan();
    const count = Math.floor(length / Type.BYTES_PER_ELEMENT);
    const address = this.address(slot);
    // The entry point decides whether a null array is allowed.
    if (address === 0) return null!;
    if (length <= Layout.longestSpan) return new Type(this.shared, this.spanStart, count);
    return new Type(this.fetch(address, length).buffer, 0, count);
  }

  data(slot: number): Uint8Array | ProgramPointer | null {
    const length = this.takeSpan();
    if (length > Layout.longestSpan || this.address(slot) === 0) return this.pointer(slot);
    return new Uint8Array(this.shared, this.spanStart, length);
  }

  text(slot: number): string {
    const length = this.takeSpan();
    const address = this.address(slot);
    if (address === 0) return null!;
    if (length > Layout.longestSpan) return Buffer.from(this.fetch(address, length).buffer).toString();
    return this.bytes.toString('utf8', this.spanStart, this.spanStart + length);
  }

  /** `owner` is what the first argument must name. `lengths` is the slot of an array that says where each text ends. */
  texts(slot: number, count: number, owner: 'shader' | 'program' | null, lengths?: number): string[] {
    if (this.address(slot) === 0) return null!;
    if (count <= 0) return [];
    // The command will refuse the name, so the pointers need not be good.
    if (owner && this.context.group.programs.find(this.uint(0))?.kind !== owner)
      return new Array<string>(Math.min(count, Layout.longestSpan)).fill('');
    const addresses = new BigUint64Array(this.fetch(this.address(slot), 8 * count).buffer);
    const lengthsAt = lengths === undefined ? 0 : this.address(lengths);
    const given = lengthsAt === 0 ? null : new Int32Array(this.fetch(lengthsAt, 4 * count).buffer);
    return Array.from(addresses, (each, index) => {
      const address = Number(each);
      if (address === 0) return null!;
      const length = given && given[index] >= 0 ? given[index] : this.exchange.ask(Step.measure, [address]);
      return Buffer.from(this.fetch(address, length).buffer).toString();
    });
  }

  pointer(slot: number, Type?: ArrayType): ProgramPointer | null {
    const address = this.address(slot);
    return address === 0 ? null : new ProgramPointer(this.exchange, address, Type);
  }

  /** Where a command writes a pointer. */
  pointerToPointer(slot: number): ProgramPointer | null {
    const address = this.address(slot);
    const translate = (value: unknown): bigint => this.handles.addressOf(value);
    return address === 0 ? null : new ProgramPointer(this.exchange, address, BigUint64Array, translate);
  }

  /** A call that did not wait had a number too small to be an address, which the command refuses unless it is an offset. */
  pointerOrOffset(slot: number, isBufferBound: boolean, Type?: ArrayType): ProgramPointer | number | null {
    return isBufferBound || !this.exchange.isOpen ? this.address(slot) : this.pointer(slot, Type);
  }

  vertexPointer(slot: number): ProgramPointer | number | null {
    const { behaviors, buffers } = this.context;
    return this.pointerOrOffset(slot, buffers.array.target !== null || !behaviors.hasClientArrays);
  }

  pointersOrOffsets(slot: number, isBufferBound: boolean): (ProgramPointer | number)[] {
    const addresses = this.numbers(slot, BigUint64Array);
    const follows = !isBufferBound && this.exchange.isOpen;
    const convert = (address: bigint): ProgramPointer | number =>
      follows && address !== 0n ? new ProgramPointer(this.exchange, Number(address)) : Number(address);
    return addresses && Array.from(addresses, convert);
  }
}
