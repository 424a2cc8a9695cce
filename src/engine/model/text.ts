// GL counts the length of text in bytes, which here means bytes of UTF-8.

const NOT_ASCII = /[\u0080-\uffff]/;

export function encodeUtf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function decodeUtf8(bytes: Uint8Array): string {
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
}

export function utf8Length(text: string): number {
  return NOT_ASCII.test(text) ? encodeUtf8(text).length : text.length;
}

/** What the `*_LENGTH` queries report: room for the terminator too, or 0 for no text. */
export function terminatedLength(text: string): number {
  return text === '' ? 0 : utf8Length(text) + 1;
}

/** The longest run of whole characters that fits in `bytes`. */
export function truncateUtf8(text: string, bytes: number): string {
  if (!NOT_ASCII.test(text)) return text.slice(0, bytes);
  if (text.length * 3 <= bytes) return text;
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

/** A string argument with its length argument. A negative length means that the text ends at a NUL. */
export function countedText(text: string, length: number): string {
  if (length >= 0) return truncateUtf8(text, length);
  const end = text.indexOf('\0');
  return end < 0 ? text : text.slice(0, end);
}
