import type { Bitmap } from '../../../webgl/images/bitmap.js';
import { concat, load, toBuffer } from '../modules.js';
import { CUT_SHORT, DAMAGED, requireSize, toBitmap } from './decoded.js';
import { upright } from './exif.js';
import { SquooshDecoder } from './squoosh.js';

const START_OF_IMAGE = Uint8Array.of(0xff, 0xd8);
const END_OF_IMAGE = Uint8Array.of(0xff, 0xd9);
const START_OF_SCAN = 0xda;
const APP1 = 0xe1;
const APP14 = 0xee;
/** Says that the four channels are CMYK, which is what a file without it means too. */
const PLAIN_ADOBE_SEGMENT = Uint8Array.of(0xff, APP14, 0, 14, 0x41, 0x64, 0x6f, 0x62, 0x65, 0, 100, 0, 0, 0, 0, 0);

const mozjpeg = new SquooshDecoder('@jsquash/jpeg/codec/dec/mozjpeg_dec');

const hasLength = (marker: number): boolean => marker >= 0xc0 && marker !== 0xff && (marker < 0xd0 || marker > 0xd9);
const isFrame = ([, marker]: Buffer): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

/** The segments before the first scan, without any stray bytes between them, and all that follows. */
function split(file: Buffer): { segments: Buffer[]; scans: Buffer } {
  const segments: Buffer[] = [];
  for (let at = 2; at + 4 <= file.length;) {
    if (file[at] !== 0xff || !hasLength(file[at + 1])) at++;
    else if (file[at + 1] === START_OF_SCAN) return { segments, scans: file.subarray(at) };
    else segments.push(file.subarray(at, (at += 2 + file.readUInt16BE(at + 2))));
  }
  throw new Error(CUT_SHORT);
}

/** MozJPEG's build gives no CMYK. */
function decodeInks(segments: Buffer[], scans: Buffer): Bitmap {
  const adobe = segments.some(([, marker]) => marker === APP14) ? [] : [PLAIN_ADOBE_SEGMENT];
  const file = concat([START_OF_IMAGE, ...adobe, ...segments, scans, END_OF_IMAGE]);
  const { decode } = load('jpeg-js');
  try {
    return toBitmap(decode(file, { useTArray: true, tolerantDecoding: false, maxMemoryUsageInMB: 2048 }));
  } catch (cause) {
    throw new Error(`${DAMAGED} (${(cause as Error).message})`, { cause });
  }
}

async function decodeColors(segments: Buffer[], scans: Buffer): Promise<Bitmap> {
  // With an end of its own, a file that lacks only that is whole, and one that lacks pixels draws a warning.
  const file = concat([START_OF_IMAGE, ...segments, scans, END_OF_IMAGE]);
  const { bitmap, warnings } = await mozjpeg.decode(file, false);
  const isCut = !scans.includes(toBuffer(END_OF_IMAGE)) && warnings.some((text) => /premature end/i.test(text));
  if (isCut) throw new Error(CUT_SHORT);
  return bitmap;
}

export async function decodeJpeg(file: Buffer): Promise<Bitmap> {
  const { segments, scans } = split(file);
  const frame = segments.find(isFrame);
  if (!frame || frame.length < 10) throw new Error('it has no frame header');
  requireSize(frame.readUInt16BE(7), frame.readUInt16BE(5));
  const exif = segments.find((segment) => segment[1] === APP1 && segment.toString('latin1', 4, 9) === 'Exif\0');
  const channels = frame[9];
  return upright(await (channels === 4 ? decodeInks : decodeColors)(segments, scans), exif?.subarray(10));
}
