import { blankBitmap, type Bitmap } from '../../../webgl/images/bitmap.js';
import { concat } from '../modules.js';
import { CUT_SHORT, requireSize } from './decoded.js';
import { SquooshDecoder } from './squoosh.js';

const FIRST_CHUNK = 12;
/** Of a `VP8X` chunk, which comes first where there is one. */
const FLAGS = 20;
const CANVAS_SIZE = 24;
const HAS_ALPHA = 0x10;

const libwebp = new SquooshDecoder('@jsquash/webp/codec/dec/webp_dec');

function findFirstFrame(file: Buffer): Buffer | null {
  for (let at = FIRST_CHUNK; at + 8 <= file.length;) {
    const size = file.readUInt32LE(at + 4);
    if (file.toString('latin1', at, at + 4) === 'ANMF') return file.subarray(at + 8, at + 8 + size);
    at += 8 + size + (size & 1);
  }
  return null;
}

async function decodeStill(file: Buffer): Promise<Bitmap> {
  return (await libwebp.decode(file)).bitmap;
}

/** libwebp's simple decoder takes no animation, so the frame is made a file of its own. */
async function decodeFrame(file: Buffer, frame: Buffer): Promise<Bitmap> {
  if (frame.length < 16) throw new Error(CUT_SHORT);
  const [width, height] = [0, 3].map((at) => file.readUIntLE(CANVAS_SIZE + at, 3) + 1);
  const [left, top] = [0, 3].map((at) => frame.readUIntLE(at, 3) * 2);
  requireSize(width, height);
  const still = concat([file.subarray(0, CANVAS_SIZE), frame.subarray(6, 12), frame.subarray(16)]);
  still.writeUInt32LE(still.length - 8, 4);
  still[FLAGS] = HAS_ALPHA;
  const part = await decodeStill(still);
  if (left + part.width > width || top + part.height > height) throw new Error('its first frame lies outside it');
  const whole = blankBitmap(width, height);
  const rowBytes = part.width * 4;
  for (let row = 0; row < part.height; row++)
    whole.data.set(part.data.subarray(row * rowBytes, (row + 1) * rowBytes), ((top + row) * width + left) * 4);
  return whole;
}

/** Chromium ignores the Exif orientation of a WebP. */
export async function decodeWebp(file: Buffer): Promise<Bitmap> {
  const frame = findFirstFrame(file);
  return frame ? decodeFrame(file, frame) : decodeStill(file);
}
