import { clientType } from '../../formats/client.js';
import { rejectType, requireByteLength } from '../../model/rule.js';
import * as GL from '../../registry/constants.js';
import type { Pixels } from '../front-door/arguments.js';

/** The one pixel that a clear fills with, or `null` for zeros. */
export function clearValueBytes(data: Pixels, type: number, needed: number): Uint8Array | null {
  if (data === null || data === 0) return null;
  if (typeof data === 'number') rejectType('data', 'must be a typed array or null, not an offset');
  if (type === GL.HALF_FLOAT && !(data instanceof Uint8Array))
    rejectType('data', 'must be a typed array for HALF_FLOAT');
  const Elements =
    type === GL.FLOAT
      ? Float32Array
      : ({ 1: Uint8Array, 2: Uint16Array }[clientType(type)!.elementBytes] ?? Uint32Array);
  const bytes = data instanceof Uint8Array ? data : new Uint8Array(new Elements(data).buffer);
  requireByteLength(bytes.length, needed, 'data');
  return bytes;
}
