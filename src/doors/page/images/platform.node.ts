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

const FILES_REMEMBERED = 64;
const latestFiles = new Set<string>();

export async function readFile(path: string): Promise<Uint8Array> {
  const bytes = await load('node:fs').promises.readFile(path);
  latestFiles.delete(path);
  if (latestFiles.add(path).size > FILES_REMEMBERED) latestFiles.delete([...latestFiles][0]);
  return bytes;
}

const latestDownloads = new Map<string, string>();
const fingerprintOf = (bytes: Uint8Array): string => `${bytes.length} ${toBase64(bytes.subarray(0, 2048))}`;

/** For what did not come from `readFile` in this thread. */
export function noteDownload(url: string, bytes: Uint8Array): void {
  if (/^(blob|data):/.test(url)) return;
  if (latestDownloads.set(fingerprintOf(bytes), url).size > FILES_REMEMBERED)
    latestDownloads.delete([...latestDownloads.keys()][0]);
}

/** Loaders pass on nameless bytes. This finds the file, among those read lately, that is them or holds them. */
export async function findOrigin(bytes: Uint8Array): Promise<string | null> {
  const wanted = toBuffer(bytes);
  // A few bytes are in any file by chance.
  const isTelling = wanted.length >= 12;
  let holder: string | null = null;
  for (const path of [...latestFiles].reverse()) {
    const file = await load('node:fs')
      .promises.readFile(path)
      .catch(() => null);
    if (file?.equals(wanted)) return path;
    if (isTelling && (file?.includes(wanted) || file?.includes(toBase64(bytes)))) holder ??= `an image inside ${path}`;
  }
  return latestDownloads.get(fingerprintOf(bytes)) ?? holder;
}

/** `null` for a URL that only `fetch` can read. */
export async function readLocalUrl(url: string): Promise<Uint8Array | null> {
  if (url.startsWith('file:')) return readFile(load('node:url').fileURLToPath(url));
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
