// The words in which the tables of pointers are written.
import type { Pointer, Size } from '../../src/engine/registry/description.js';

export type Fact = Partial<Omit<Pointer, 'direction'>>;

export const elements = (count: string | number, times = 1): Fact => ({
  size: typeof count === 'number' ? { kind: 'elements', times: count } : { kind: 'elements', times, count },
});
export const values = (of: string): Fact => ({ size: { kind: 'values', of } });
export const text = (length?: string): Fact => ({ size: { kind: 'text', length } });
export const texts = (count: string, lengths?: string): Fact => ({ size: { kind: 'texts', count, lengths } });
export const room = (parameter: string, unit: 'bytes' | 'elements' = 'elements'): Fact => ({
  capacity: [parameter, unit],
});
export const answer = (capacity: string): Fact => ({ size: { kind: 'answer' }, ...room(capacity) });
export const image = (extent?: string): Size => ({
  kind: 'image',
  format: 'format',
  type: 'type',
  extent: extent?.split(' '),
});
export const unpacked = (size: Size): Fact => ({ size, buffer: 'PIXEL_UNPACK_BUFFER' });
export const packed = (size: Size, bounded = false): Fact => ({
  size,
  buffer: 'PIXEL_PACK_BUFFER',
  ...(bounded && room('bufSize', 'bytes')),
});

/** Commands, the parameters of theirs that the fact is about, and the fact. Later rows add to earlier ones. */
export type Row = readonly [commands: string, parameters: string, fact: Fact];
