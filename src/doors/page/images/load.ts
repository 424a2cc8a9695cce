import { bytesOf, tagOf } from '../../../engine/model/values.js';
import type { Bitmap } from '../../webgl/images/bitmap.js';
import { absoluteUrl, decodeImage, findOrigin, readLocalUrl } from './platform.node.js';

/** A path, a URL, or the bytes of a file. */
export type ImageFile = string | URL | Blob | ArrayBufferLike | ArrayBufferView;

export function readDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(',');
  const body = url
    .slice(comma + 1)
    .replace(/[\u0080-\uffff]+/g, encodeURIComponent)
    .replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  const characters = url.slice(0, comma).endsWith(';base64') ? atob(body) : body;
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

async function readUrl(url: string): Promise<Uint8Array> {
  const local = url.startsWith('data:') ? readDataUrl(url) : await readLocalUrl(url);
  if (local) return local;
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

export function isBlob(file: unknown): file is Blob {
  return typeof (file as Blob)?.arrayBuffer === 'function' || ['Blob', 'File'].includes(tagOf(file));
}

/** Before version 27, jsdom's `Blob` shows its bytes only to its window's `FileReader`, which may be out of reach. */
export async function readBlob(blob: Blob): Promise<Uint8Array> {
  if (typeof blob.arrayBuffer === 'function') return new Uint8Array(await blob.arrayBuffer());
  const inner = Object.getOwnPropertySymbols(blob).find(({ description }) => description === 'impl');
  const bytes = inner && bytesOf(Reflect.get(blob, inner)._buffer);
  if (bytes) return bytes;
  throw new Error('this kind of Blob cannot be read');
}

async function readFile(file: ImageFile): Promise<Uint8Array> {
  if (typeof file === 'string') return readUrl(absoluteUrl(file));
  if (typeof (file as URL)?.href === 'string') return readUrl((file as URL).href);
  if (isBlob(file)) return readBlob(file);
  const bytes = bytesOf(file);
  if (bytes) return bytes;
  throw new Error('it is not a path, a URL, a Blob or bytes');
}

export function nameOf(file: ImageFile): string {
  const location = typeof file === 'string' ? file : (file as URL)?.href;
  if (location !== undefined) return location.replace(/^(data:.{48}).+/s, '$1…');
  if (!isBlob(file)) return 'the image';
  return (file as File).name || `a Blob of ${file.size} bytes${file.type && ` (${file.type})`}`;
}

/** `installPage` sets these: images then come from its root, and its 2D canvas decodes more formats. */
export const pageImages: {
  read?(source: string): Promise<Uint8Array>;
  decode?(bytes: Uint8Array): Promise<Bitmap> | null;
} = {};

/** Libraries learn whether a browser has AVIF by decoding a tiny sample. */
const isProbe = (bytes: Uint8Array): boolean =>
  bytes.length < 1024 && String.fromCharCode(...bytes.subarray(4, 11)) === 'ftypavi';

export class ImageFailure extends Error {
  constructor(
    /** `null` if no picture can be the worse for it. */
    readonly asset: string | null,
    message: string,
    cause: unknown,
  ) {
    super(message, { cause });
  }
}

export async function loadBitmap(file: ImageFile, read = readFile): Promise<Bitmap> {
  let bytes: Uint8Array | undefined;
  try {
    bytes = await read(file);
    if (bytes.length === 0) throw new Error('it is empty');
    return await (pageImages.decode?.(bytes) ?? decodeImage(bytes));
  } catch (cause) {
    const isNameless = typeof file === 'string' ? /^(blob|data):/.test(file) : isBlob(file);
    const origin = bytes && isNameless ? await findOrigin(bytes) : null;
    const name = origin ?? nameOf(file);
    // An empty source is how a program cancels a load.
    const isHarmless = file === '' || (bytes && isNameless && !origin && isProbe(bytes));
    throw new ImageFailure(isHarmless ? null : name, `Cannot load ${name}: ${(cause as Error).message}`, cause);
  }
}
