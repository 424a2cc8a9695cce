// Files and image codecs in Node. The browser build takes platform.browser.ts instead. All of it loads on first use.
import type { Bitmap } from '../../webgl/images/bitmap.js';
import { load, toBuffer } from './modules.js';

export { decodeImage } from './decoders/index.js';

/** One letter before a colon is a drive. */
const isUrl = (location: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(location);

/** The file that a location names: as a path or else, as glTF files and pages write it, as a relative URL. */
function findFile(location: string): string | undefined {
  const decoded = load('node:querystring').unescape(location.replace(/[?#].*/, ''));
  const { existsSync, statSync } = load('node:fs');
  return [location, decoded].find((path) => existsSync(path) && !statSync(path).isDirectory());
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
