import { blankBitmap, type Bitmap } from '../../../webgl/images/bitmap.js';
import { load } from '../modules.js';
import { CUT_SHORT, DAMAGED, requireSize } from './decoded.js';

/** The first frame. */
export function decodeGif(file: Buffer): Bitmap {
  let reader;
  try {
    reader = new (load('omggif').GifReader)(file);
  } catch (cause) {
    throw new Error(DAMAGED, { cause });
  }
  if (reader.numFrames() === 0) throw new Error(CUT_SHORT);
  const frame = reader.frameInfo(0);
  requireSize(reader.width, reader.height);
  requireSize(frame.width, frame.height);
  if (frame.data_offset + frame.data_length > file.length) throw new Error(CUT_SHORT);
  const bitmap = blankBitmap(reader.width, reader.height);
  reader.decodeAndBlitFrameRGBA(0, bitmap.data);
  return bitmap;
}
