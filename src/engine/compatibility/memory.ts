import { ForeignPointer } from '../model/foreign.js';
import { rejectType, requireByteLength, requireLength } from '../model/rule.js';
import { bytesOf } from '../model/values.js';

/** An array whose length only the command can work out. */
export type Memory = ArrayLike<number> | ForeignPointer | null;

export interface ElementsType {
  new (source: ArrayBuffer): ArrayLike<number>;
  from(values: ArrayLike<number>): ArrayLike<number>;
  readonly BYTES_PER_ELEMENT: number;
}

/** A copy of the first `count` elements. A `Uint8Array` is taken as raw memory, and any other array by its values. */
export function readElements(
  memory: Memory,
  Elements: ElementsType,
  count: number,
  parameter: string,
): ArrayLike<number> {
  if (count === 0) return [];
  const size = count * Elements.BYTES_PER_ELEMENT;
  if (memory instanceof ForeignPointer) return new Elements(memory.read(new Uint8Array(size)).buffer as ArrayBuffer);
  if (typeof memory !== 'object' || memory === null || !('length' in memory)) rejectType(parameter, 'must be an array');
  if (memory instanceof Uint8Array) {
    requireByteLength(memory.length, size, parameter);
    return new Elements(bytesOf(memory)!.slice(0, size).buffer);
  }
  requireLength(memory, count, parameter);
  return Elements.from(Array.prototype.slice.call(memory, 0, count));
}
