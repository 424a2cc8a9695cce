// Files and image codecs in Node. The browser build takes platform.browser.ts instead. All of it loads on first use.
import { createRequire } from 'node:module';
import type { Bitmap } from '../../webgl/images/bitmap.js';
import { upright } from './exif.js';

interface Modules {
  pngjs: typeof import('pngjs');
  'jpeg-js': typeof import('jpeg-js');
  'node:fs': typeof import('node:fs');
  'node:querystring': typeof import('node:querystring');
  'node:url': typeof import('node:url');
  'node:buffer': typeof import('node:buffer');
}

function load<Name extends keyof Modules>(name: Name): Modules[Name] {
  return createRequire(import.meta.url)(name);
}

function toBuffer(bytes: Uint8Array): Buffer {
  return load('node:buffer').Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** One letter before a colon is a drive. */
const isUrl = (location: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(location);

/** The file that a location names: as a path or else, as glTF files and pages write it, as a relative URL. */
function findFile(location: string): string | undefined {
  const decoded = load('node:querystring').unescape(location.replace(/[?#].*/, ''));
  return [location, decoded].find((path) => load('node:fs').existsSync(path));
}

/** Makes a path into a `file:` URL, and leaves a URL as it is. With `mustExist` it also leaves a path to nothing. */
export function absoluteUrl(location: string, mustExist = false): string {
  const path = isUrl(location) ? undefined : (findFile(location) ?? (mustExist ? undefined : location));
  return path === undefined ? location : load('node:url').pathToFileURL(path).href;
}

/** `null` for a URL that only `fetch` can read. */
export async function readLocalUrl(url: string): Promise<Uint8Array | null> {
  if (url.startsWith('file:')) return load('node:fs').promises.readFile(load('node:url').fileURLToPath(url));
  const blob = url.startsWith('blob:') ? load('node:buffer').resolveObjectURL(url) : undefined;
  return blob ? new Uint8Array(await blob.arrayBuffer()) : null;
}

/** pngjs refuses a file that goes on after its last chunk, as some editors leave them. */
function withoutTrailer(file: Buffer): Buffer {
  for (let chunk = 8; chunk + 12 <= file.length; chunk += 12 + file.readUInt32BE(chunk)) {
    if (file.toString('latin1', chunk + 4, chunk + 8) === 'IEND') return file.subarray(0, chunk + 12);
  }
  return file;
}

export async function decodeImage(bytes: Uint8Array, type: 'image/png' | 'image/jpeg'): Promise<Bitmap> {
  const file = toBuffer(bytes);
  const { width, height, data } =
    type === 'image/png'
      ? load('pngjs').PNG.sync.read(withoutTrailer(file))
      : load('jpeg-js').decode(file, { useTArray: true, maxMemoryUsageInMB: 2048 });
  const bitmap = {
    width,
    height,
    data: new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
    premultiplied: false,
  };
  return type === 'image/jpeg' ? upright(bitmap, bytes) : bitmap;
}

/** `quality` is from 0 to 1. */
export function encodeImage(
  { width, height, data }: Bitmap,
  type: 'image/png' | 'image/jpeg',
  quality: number,
): Uint8Array {
  const image = { width, height, data: toBuffer(data) };
  if (type === 'image/jpeg') return load('jpeg-js').encode(image, Math.max(1, Math.round(quality * 100))).data;
  return load('pngjs').PNG.sync.write(image as import('pngjs').PNG);
}

export function toBase64(bytes: Uint8Array): string {
  return toBuffer(bytes).toString('base64');
}
