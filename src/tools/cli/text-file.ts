import { readFileSync } from 'node:fs';
import { fileError, UsageError } from './usage-error.js';

function startsWith(bytes: Uint8Array, ...mark: number[]): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}

/** Source code is mostly ASCII, so UTF-16 without a mark shows as zeros in every other byte. */
function guessUtf16(bytes: Uint8Array): string | null {
  const zeros = [0, 0];
  bytes.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  const [even, odd] = zeros;
  if (bytes.length % 2 !== 0 || Math.max(even, odd) < Math.max(2, bytes.length / 8)) return null;
  return odd > even * 4 ? 'utf-16le' : even > odd * 4 ? 'utf-16be' : null;
}

function decodeLegacy(bytes: Uint8Array): string {
  // In Shift-JIS, GBK and Big5 a character can end in the byte of a backslash, which would splice a comment's next line.
  const safe = bytes.map((byte, index) => {
    const endsLine = bytes[index + 1] === 0x0a || bytes[index + 1] === 0x0d;
    return byte === 0x5c && bytes[index - 1] > 0x80 && endsLine ? 0x3f : byte;
  });
  return new TextDecoder('windows-1252').decode(safe);
}

function decodeCharacters(bytes: Uint8Array): string {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff))
    throw new Error('it is UTF-32; save it as UTF-8');
  const utf16 = startsWith(bytes, 0xff, 0xfe)
    ? 'utf-16le'
    : startsWith(bytes, 0xfe, 0xff)
      ? 'utf-16be'
      : guessUtf16(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeLegacy(startsWith(bytes, 0xef, 0xbb, 0xbf) ? bytes.subarray(3) : bytes);
  }
}

/** Text as people save it: UTF-8, UTF-16 or a legacy code page, with any line ending. Lines end in `\n` afterwards. */
export function decodeText(bytes: Uint8Array): string {
  let text = decodeCharacters(bytes);
  // Some tools end a file with a NUL or with the DOS end-of-file mark.
  if (text.endsWith('\0') || text.endsWith('\x1a')) text = text.slice(0, -1);
  if (text.includes('\0'))
    throw new Error('it has NUL bytes, so it is not text in any encoding that can be recognised');
  return text.replace(/\r\n?/g, '\n');
}

export function readTextFile(path: string): string {
  let bytes: Uint8Array;
  try {
    bytes = new Uint8Array(readFileSync(path));
  } catch (error) {
    throw fileError('read', path, error);
  }
  try {
    return decodeText(bytes);
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${(error as Error).message}`);
  }
}
