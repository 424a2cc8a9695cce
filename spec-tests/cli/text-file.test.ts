import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeText } from '../../src/tools/cli/text-file.js';

const ENCODINGS: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

it.each(Object.keys(ENCODINGS))('reads %s with or without a mark, and with any line ending', (encoding) => {
  const comments = fc.array(fc.constantFrom('é', 'привет', '表示', '🙂', 'plain'), { maxLength: 4 });
  const property = fc.property(comments, fc.constantFrom('\n', '\r\n', '\r'), fc.boolean(), (words, ending, marked) => {
    const lines = ['#version 330', ...words.map((word) => `// ${word}`), 'void main() {}'];
    expect(decodeText(ENCODINGS[encoding]((marked ? '\ufeff' : '') + lines.join(ending)))).toBe(lines.join('\n'));
  });
  fc.assert(property, { seed: 9 });
});

it('reads legacy code pages without letting a comment swallow the next line', () => {
  expect(decodeText(Buffer.from('// caf\xe9\nint a;', 'latin1'))).toBe('// café\nint a;');
  expect(decodeText(Buffer.from('// \x95\x5c\r\nint a;', 'latin1'))).toMatch(/[^\\]\nint a;$/);
});

it('names the cause when it cannot tell', () => {
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 65, 0, 0, 0))).toThrow(/UTF-32/);
  expect(() => decodeText(Uint8Array.of(1, 0, 0, 2, 3))).toThrow(/NUL bytes/);
});
