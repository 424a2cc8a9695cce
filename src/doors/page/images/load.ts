import { bytesOf, tagOf } from '../../../engine/model/values.js';
import type { Bitmap } from '../../webgl/images/bitmap.js';
import { absoluteUrl, decodeImage, readLocalUrl } from './platform.node.js';

/** A path, a URL, or the bytes of a file. */
export type ImageFile = string | URL | Blob | ArrayBufferLike | ArrayBufferView;

function readDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(',');
  const body = url
    .slice(comma + 1)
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

function isBlob(file: unknown): file is Blob {
  return typeof (file as Blob)?.arrayBuffer === 'function' || ['Blob', 'File'].includes(tagOf(file));
}

/** Before version 27, jsdom's `Blob` shows its bytes only to its window's `FileReader`, which may be out of reach. */
async function readBlob(blob: Blob): Promise<Uint8Array> {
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

function nameOf(file: ImageFile): string {
  const location = typeof file === 'string' ? file : (file as URL)?.href;
  if (location !== undefined) return location.replace(/^(data:.{48}).+/s, '$1…');
  if (!isBlob(file)) return 'the image';
  return (file as File).name || `a Blob of ${file.size} bytes${file.type && ` (${file.type})`}`;
}

export async function loadBitmap(file: ImageFile): Promise<Bitmap> {
  try {
    const bytes = await readFile(file);
    if (bytes.length === 0) throw new Error('it is empty');
    return await decodeImage(bytes);
  } catch (cause) {
    throw new Error(`Cannot load ${nameOf(file)}: ${(cause as Error).message}`, { cause });
  }
}
