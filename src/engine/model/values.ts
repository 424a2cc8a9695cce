// What a program passed, whichever realm it came from.

/** Client memory, a plain array of elements of the call's `type`, a buffer offset, or a null pointer. */
export type Pixels = Uint8Array | readonly number[] | number | null;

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
