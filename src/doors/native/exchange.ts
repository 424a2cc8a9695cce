// The engine's replies: steps that the library carries out in the program, while its call waits.
import type { ByteBox, Extent } from '../../engine/formats/pixel-box.js';
import type { ForeignRows } from '../../engine/model/foreign.js';
import type { Addon } from './addon.js';
import { Counter, Layout, Step, STEP_BYTES } from './protocol.js';

/** The program ended while the engine needed something of it. */
export class ProgramGone extends Error {}

/** What the program sent cannot have come from our library. */
export class MalformedStream extends Error {}

const END = Layout.exchangeStart + Layout.exchangeBytes;
/** Leaves room for the step itself and the one that ends the list. */
const MOST_DATA = Layout.exchangeBytes - 2 * STEP_BYTES;
const WORD = 2 ** 32;

export class Exchange {
  /** The program's call waits for a reply. Only then can its memory be reached. */
  isOpen = false;
  private end: number = Layout.exchangeStart;
  private replies = 0;
  private readonly bytes: Uint8Array;
  private readonly words: Uint32Array;

  constructor(
    shared: ArrayBuffer,
    private readonly addon: Addon,
  ) {
    this.bytes = new Uint8Array(shared);
    this.words = new Uint32Array(shared);
  }

  private put(at: number, value: number | bigint): void {
    const isBig = typeof value === 'bigint';
    this.words[at >> 2] = isBig ? Number(value & 0xffffffffn) : value;
    this.words[(at >> 2) + 1] = isBig ? Number(value >> 32n) : Math.floor(value / WORD);
  }

  private append(kind: number, operands: readonly (number | bigint)[], dataBytes: number): number {
    const at = this.end;
    this.put(at, kind);
    for (let index = 0; index < operands.length; index++) this.put(at + 8 + 8 * index, operands[index]);
    this.end = at + STEP_BYTES + ((dataBytes + 7) & ~7);
    return at;
  }

  /** Gives where the step is. It is carried out with the rest, at the latest as the call ends. */
  add(kind: number, operands: readonly (number | bigint)[], data: Uint8Array | number = 0): number {
    if (!this.isOpen) throw new MalformedStream('a call that needs a reply did not wait for one');
    const dataBytes = typeof data === 'number' ? data : data.length;
    if (this.end + 2 * STEP_BYTES + dataBytes > END) this.flush();
    const at = this.append(kind, operands, dataBytes);
    if (typeof data !== 'number') this.bytes.set(data, at + STEP_BYTES);
    return at;
  }

  /** Has the step carried out at once, and gives its result. */
  ask(kind: number, operands: readonly number[], data?: Uint8Array): number {
    const at = this.add(kind, operands, data);
    this.flush();
    return this.words[(at >> 2) + 2] + this.words[(at >> 2) + 3] * WORD;
  }

  private send(): void {
    this.end = Layout.exchangeStart;
    this.replies = (this.replies + 1) >>> 0;
    Atomics.store(this.words, Counter.replies, this.replies);
    if (Atomics.load(this.words, Counter.programAsleep) !== 0) this.addon.wakeProgram(Counter.replies);
  }

  private flush(): void {
    this.append(Step.more, [0, 0], 0);
    this.send();
    for (;;) {
      const seen = Atomics.load(this.words, Counter.acknowledgements);
      if (seen === this.replies) return;
      if (!this.addon.awaitProgram(Counter.acknowledgements, seen) && this.addon.isProgramGone())
        throw new ProgramGone();
    }
  }

  finish(result: number, waiting: number): void {
    this.append(Step.done, [result, waiting], 0);
    this.isOpen = false;
    this.send();
  }

  /** Copies rows between the program, from `address` on, and the engine. */
  copyRows(
    direction: 'read' | 'write',
    address: number,
    there: ForeignRows,
    here: ByteBox,
    rowBytes: number,
    height: number,
    depth: number,
  ): void {
    const isOneRun = there.rowStride === rowBytes && here.rowStride === rowBytes;
    const [runBytes, runs] = isOneRun ? [rowBytes * height, 1] : [rowBytes, height];
    for (let z = 0; z < depth; z++) {
      for (let done = 0; done < runBytes; done += MOST_DATA) {
        const width = Math.min(MOST_DATA, runBytes - done);
        const runsAtOnce = Math.floor(MOST_DATA / width);
        for (let y = 0; y < runs; y += runsAtOnce) {
          const remote = address + there.offset + z * there.sliceStride + y * there.rowStride + done;
          const local = { ...here, offset: here.offset + z * here.sliceStride + y * here.rowStride + done };
          this.copyPiece(direction, remote, there.rowStride, local, width, Math.min(runsAtOnce, runs - y));
        }
      }
    }
  }

  /** Sends RGBA pixels to the program as BGRA, which is how most windows take them. */
  writeSwapped(address: number, stride: number, source: ByteBox, { width, height }: Extent, isOpaque: boolean): void {
    const { bytes, offset, rowStride } = source;
    const rowBytes = width * 4;
    const rowsAtOnce = Math.floor(MOST_DATA / rowBytes);
    for (let y = 0; y < height; y += rowsAtOnce) {
      const rows = Math.min(rowsAtOnce, height - y);
      const data = this.add(Step.write, [address + y * stride, rowBytes, rows, stride], rowBytes * rows) + STEP_BYTES;
      const set = isOpaque ? 0xff000000 : 0;
      this.addon.copyRows(this.bytes, data, rowBytes, bytes, offset + y * rowStride, rowStride, rowBytes, rows, 1, set);
    }
  }

  private copyPiece(
    direction: 'read' | 'write',
    address: number,
    stride: number,
    { bytes, offset, rowStride }: ByteBox,
    width: number,
    rows: number,
  ): void {
    const data = this.add(Step[direction], [address, width, rows, stride], width * rows) + STEP_BYTES;
    if (direction === 'read') this.flush();
    if (direction === 'read') this.addon.copyRows(bytes, offset, rowStride, this.bytes, data, width, width, rows, 0, 0);
    else this.addon.copyRows(this.bytes, data, width, bytes, offset, rowStride, width, rows, 0, 0);
  }
}
