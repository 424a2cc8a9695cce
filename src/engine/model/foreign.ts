// What the engine needs of a door whose program runs in another process.
import type { ByteBox } from '../formats/pixel-box.js';
import type { BufferObject } from './buffer.js';
import type { CallSite } from './call-site.js';

/** Rows and slices in the program's memory, from `offset` bytes past a pointer. */
export type ForeignRows = Omit<ByteBox, 'bytes'>;

/**
 * A pointer into the program's memory. A command follows it only once it is known to be valid, and then touches just the
 * bytes that the specification names.
 */
export abstract class ForeignPointer {
  abstract readonly address: number;

  abstract copyRows(
    direction: 'read' | 'write',
    there: ForeignRows,
    here: ByteBox,
    rowBytes: number,
    height: number,
    depth: number,
  ): void;

  /** Stores results as elements of the pointer's type. */
  abstract writeValues(values: readonly unknown[]): void;

  read(bytes: Uint8Array, offset = 0): Uint8Array {
    this.copyRun('read', bytes, offset);
    return bytes;
  }

  write(bytes: Uint8Array): void {
    this.copyRun('write', bytes, 0);
  }

  private copyRun(direction: 'read' | 'write', bytes: Uint8Array, offset: number): void {
    const strides = { rowStride: 0, sliceStride: 0 };
    this.copyRows(direction, { offset, ...strides }, { bytes, offset: 0, ...strides }, bytes.length, 1, 1);
  }
}

export interface ForeignProgram {
  /** Where the call in progress was made. */
  site(): CallSite;
  /** The buffer has a new mapping, which the program must be able to reach. */
  mapped(buffer: BufferObject): void;
}

/** What a native program asked its window system for. */
export interface ForeignSettings {
  readonly program: ForeignProgram;
  readonly forwardCompatible: boolean;
  readonly losesOnReset: boolean;
}
