import type { ByteBox } from '../../engine/formats/pixel-box.js';
import { ForeignPointer, type ForeignRows } from '../../engine/model/foreign.js';
import { storeNumbers } from '../desktop/out-parameters.js';
import type { Exchange } from './exchange.js';

export interface ArrayType<Elements extends ArrayBufferView = ArrayBufferView & { length: number }> {
  new (length: number): Elements;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Elements;
  readonly BYTES_PER_ELEMENT: number;
}

export class ProgramPointer extends ForeignPointer {
  constructor(
    readonly exchange: Exchange,
    readonly address: number,
    private readonly Elements: ArrayType = Uint8Array,
    /** For results that are pointers: what the program knows each as. */
    private readonly translate?: (value: unknown) => bigint,
  ) {
    super();
  }

  override copyRows(
    direction: 'read' | 'write',
    there: ForeignRows,
    here: ByteBox,
    rowBytes: number,
    height: number,
    depth: number,
  ): void {
    this.exchange.copyRows(direction, this.address, there, here, rowBytes, height, depth);
  }

  override writeValues(values: readonly unknown[]): void {
    const elements = this.translate ? BigUint64Array.from(values, this.translate) : new this.Elements(values.length);
    if (!this.translate) storeNumbers(values as number[], elements as Int32Array);
    this.write(new Uint8Array(elements.buffer));
  }
}
