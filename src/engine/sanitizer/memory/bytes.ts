/** The planes of a buffer. Each has the buffer's own size, so that one offset serves for all. */
import type { Store } from '../../memory/store.js';
import type { Plane } from '../shader/variant.js';
import { wordsOf, type Shadow } from './shadow.js';

export function bytePlane(shadow: Shadow, name: Plane): Store | null {
  const plane = shadow.plane(name, shadow.store.byteLength);
  if (name !== 'unset') return plane;
  if (shadow.unsetChannels) plane?.write().fill(255, 0, shadow.store.byteLength);
  shadow.unsetChannels = 0;
  return plane;
}

export function setBytes(shadow: Shadow, start: number, end: number, isUnset: boolean): void {
  if (start === 0 && end >= shadow.store.byteLength) {
    shadow.forget();
    shadow.unsetChannels = isUnset ? 15 : 0;
    return;
  }
  shadow.planes.writer?.write().fill(0, start & ~3, (end + 3) & ~3);
  if (!shadow.planes.unset && isUnset === (shadow.unsetChannels !== 0)) return;
  bytePlane(shadow, 'unset')
    ?.write()
    .fill(isUnset ? 255 : 0, start, end);
  if (isUnset) shadow.rescan();
}

/** For each byte of the range, whether it is undefined; or one answer for all. */
export function unsetBytes(shadow: Shadow | undefined, start: number, end: number): Uint8Array | boolean {
  return shadow?.planes.unset?.read().subarray(start, end) ?? Boolean(shadow?.unsetChannels);
}

/** Whether a shader has written any of these bytes of a `writer` plane, at `stamp` or later. */
export function wasWrittenSince({ planes, lastStamp }: Shadow, stamp: number, start: number, end: number): boolean {
  if (lastStamp < stamp || !planes.writer) return false;
  return wordsOf(planes.writer)
    .subarray(start >>> 2, Math.ceil(end / 4))
    .some((word) => word >= stamp);
}
