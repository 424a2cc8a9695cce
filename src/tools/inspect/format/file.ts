// A recording's file: a header of 24 bytes, then its JSON and its blobs, deflated together. docs/debugger.md has the layout.
import { deflateSync, inflateSync } from 'fflate';
import { damaged, RecordingError } from './codec.js';
import type { Log, Moment } from './log.js';

export const VERSION = 2;
const MAGIC = Uint8Array.from('\x89GLREC\r\n', (character) => character.charCodeAt(0));
const Header = { version: 8, checksum: 12, jsonBytes: 16, contentBytes: 20, bytes: 24 } as const;
const MOST_CONTENT_BYTES = 2 ** 31 - 1;
const MOST_JSON_BYTES = 500 << 20;
/** Deflate cannot pack more than this into one byte. */
const HIGHEST_RATIO = 1032;

/** A recording as JSON holds it. Nothing in it has been checked. */
export interface Stored {
  readonly log: Log;
  /** The size of each. */
  readonly stores: readonly number[];
  readonly owners: readonly unknown[];
  readonly tables: Readonly<Record<string, readonly unknown[]>>;
  readonly work: readonly unknown[];
  /** One for each piece of work. */
  readonly origins: readonly unknown[];
  /** The last picture that the program showed. */
  readonly screen: Moment | null;
  /** The program had a window, which shows no alpha. */
  readonly isWindow: boolean;
  /** The work passed its limit, and later work is missing. */
  readonly isCutShort: boolean;
  readonly blobs: readonly Uint8Array[];
}

/** Reads whole words where it can, since it passes over every texture. */
export function hashOf(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let hash = bytes.length;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  for (; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
  return hash >>> 0;
}

const padded = (length: number): number => length + (-length & 3);

export function writeFile({ blobs, ...rest }: Stored): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify({ ...rest, blobs: blobs.map(({ length }) => length) }));
  const parts = [json, ...blobs];
  const content = new Uint8Array(parts.reduce((sum, { length }) => sum + padded(length), 0));
  parts.reduce((at, part) => (content.set(part, at), at + padded(part.length)), 0);
  const packed = deflateSync(content, { level: content.length > 32 << 20 ? 1 : 4 });
  const file = new Uint8Array(Header.bytes + packed.length);
  const header = new DataView(file.buffer);
  file.set(MAGIC);
  file.set(packed, Header.bytes);
  header.setUint32(Header.version, VERSION, true);
  header.setUint32(Header.jsonBytes, json.length, true);
  header.setUint32(Header.contentBytes, content.length, true);
  header.setUint32(Header.checksum, hashOf(file.subarray(Header.jsonBytes)), true);
  return file;
}

export function isFile(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

export function refuseVersion(version: unknown): never {
  const which = typeof version === 'number' ? `version ${version}` : 'an unknown version';
  throw new RecordingError(`The recording has ${which} of the format, and this glassbox-gl reads up to ${VERSION}.`);
}

export function readFile(file: Uint8Array): Stored {
  if (file.length < Header.bytes) damaged('it is cut short');
  const header = new DataView(file.buffer, file.byteOffset);
  const field = (name: keyof typeof Header): number => header.getUint32(Header[name], true);
  if (field('version') !== VERSION) refuseVersion(field('version'));
  if (field('checksum') !== hashOf(file.subarray(Header.jsonBytes)))
    damaged('its checksum is wrong, so it was cut short or changed');
  const [jsonBytes, contentBytes] = [field('jsonBytes'), field('contentBytes')];
  if (contentBytes > Math.min(MOST_CONTENT_BYTES, file.length * HIGHEST_RATIO) || jsonBytes > MOST_JSON_BYTES)
    damaged('it claims more data than it can hold');
  let content: Uint8Array;
  let json: Omit<Stored, 'blobs'> & { blobs: unknown };
  try {
    content = inflateSync(file.subarray(Header.bytes), { out: new Uint8Array(contentBytes) });
    json = Object(JSON.parse(new TextDecoder().decode(content.subarray(0, jsonBytes))));
  } catch {
    return damaged('its content cannot be unpacked');
  }
  if (!Array.isArray(json.blobs)) damaged('it has no list of its data');
  let at = padded(jsonBytes);
  const blobs = json.blobs.map((length) => {
    if (!Number.isInteger(length) || length < 0 || at + length > content.length) damaged('some of its data is missing');
    at += padded(length);
    return content.subarray(at - padded(length), at - padded(length) + length);
  });
  return { ...json, blobs };
}
