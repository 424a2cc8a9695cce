// What a program passed, whichever realm it came from.
import { ForeignPointer } from './foreign.js';
import { requireByteLength } from './rule.js';

/** Client memory, a plain array of elements of the call's `type`, a buffer offset, or a null pointer. */
export type Pixels = Uint8Array | ForeignPointer | readonly number[] | number | null;

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The bytes of a view or buffer from any realm, or `null` for anything else. */
export function bytesOf(value: unknown): Uint8Array | null {
  if (ArrayBuffer.isView(value)) {
    // A detached view has no bytes, and a new view of its buffer cannot be made.
    const isEmpty = value.buffer.byteLength === 0;
    return isEmpty ? new Uint8Array(0) : new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  if (!/^(Shared)?ArrayBuffer$/.test(tagOf(value))) return null;
  return (value as ArrayBuffer).byteLength === 0 ? new Uint8Array(0) : new Uint8Array(value as ArrayBuffer);
}

/** Memory that a command reads or writes as plain bytes. */
export type Bytes = Uint8Array | ForeignPointer;

/** A foreign pointer has no length: its program vouches for it, as in C. */
export function requireBytes(data: Bytes, size: number, parameter: string): void {
  if (!(data instanceof ForeignPointer)) requireByteLength(data.length, size, parameter);
}

/** What a query of a pointer gives. JavaScript's memory has no address, so it gives the offset alone. */
export function addressOf(memory: Bytes | null, offset: number): number {
  return (memory instanceof ForeignPointer ? memory.address : 0) + offset;
}

/** Fills `target` from the start of `data`. */
export function readBytes(data: Bytes, target: Uint8Array): Uint8Array {
  if (data instanceof ForeignPointer) return data.read(target);
  target.set(data.length === target.length ? data : data.subarray(0, target.length));
  return target;
}

export function writeBytes(data: Bytes, source: Uint8Array): void {
  if (data instanceof ForeignPointer) data.write(source);
  else data.set(source);
}
