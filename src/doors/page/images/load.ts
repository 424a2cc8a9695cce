import { bytesOf } from '../../../engine/model/values.js';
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

async function readFile(file: ImageFile): Promise<Uint8Array> {
  if (typeof file === 'string') return readUrl(absoluteUrl(file));
  if (typeof (file as URL)?.href === 'string') return readUrl((file as URL).href);
  if (typeof (file as Blob)?.arrayBuffer === 'function') return new Uint8Array(await (file as Blob).arrayBuffer());
  const bytes = bytesOf(file);
  if (bytes) return bytes;
  throw new Error('it is not a path, a URL, a Blob or bytes');
}

export async function loadBitmap(file: ImageFile): Promise<Bitmap> {
  try {
    const bytes = await readFile(file);
    if (bytes[0] === 0x89 && bytes[1] === 0x50) return await decodeImage(bytes, 'image/png');
    if (bytes[0] === 0xff && bytes[1] === 0xd8) return await decodeImage(bytes, 'image/jpeg');
    throw new Error(bytes.length === 0 ? 'it is empty' : 'it is neither PNG nor JPEG');
  } catch (cause) {
    const location = typeof file === 'string' ? file : (file as URL)?.href;
    const name = location === undefined || location.startsWith('data:') ? 'the image' : location;
    throw new Error(`Cannot load ${name}: ${(cause as Error).message}`, { cause });
  }
}
