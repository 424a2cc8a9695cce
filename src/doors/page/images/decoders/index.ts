import type { Bitmap } from '../../../webgl/images/bitmap.js';
import { toBuffer } from '../modules.js';
import { decodeGif } from './gif.js';
import { decodeJpeg } from './jpeg.js';
import { decodePng } from './png.js';
import { decodeWebp } from './webp.js';

/** A file is known by how it starts, never by its name. Formats without a decoder are here to be named in the error. */
const FORMATS: [name: string, start: RegExp, decode?: (file: Buffer) => Bitmap | Promise<Bitmap>][] = [
  ['PNG', /^\x89PNG/, decodePng],
  ['JPEG', /^\xff\xd8/, decodeJpeg],
  ['WebP', /^RIFF.{4}WEBP/s, decodeWebp],
  ['GIF', /^GIF8[79]a/, decodeGif],
  ['AVIF', /^.{4}ftypavi[fs]/s],
  ['BMP', /^BM/],
  ['KTX', /^\xabKTX/],
  ['an HTML page', /^\s*<(!doctype )?html/i],
  ['SVG', /<svg/],
  ['a Git LFS pointer', /^version \S+git-lfs/],
];

export async function decodeImage(bytes: Uint8Array): Promise<Bitmap> {
  const file = toBuffer(bytes);
  const opening = file.toString('latin1', 0, 512);
  const [name, , decode] = FORMATS.find(([, start]) => start.test(opening)) ?? ['of an unknown format'];
  if (!decode) throw new Error(`it is ${name}, and only PNG, JPEG, WebP and GIF can be decoded`);
  return decode(file);
}
