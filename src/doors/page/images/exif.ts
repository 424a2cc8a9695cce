import { dataViewOf } from '../../../engine/formats/pixel-box.js';
import type { Bitmap } from '../../webgl/images/bitmap.js';

const APP1 = 0xffe1;
const START_OF_SCAN = 0xffda;
const EXIF = 0x45786966;
const ORIENTATION = 0x0112;

/** From 1 to 8. A file without the tag, or with damaged metadata, is upright. */
function orientationOf(file: DataView): number {
  try {
    for (let at = 2; file.getUint16(at) !== START_OF_SCAN; at += 2 + file.getUint16(at + 2)) {
      if (file.getUint16(at) !== APP1 || file.getUint32(at + 4) !== EXIF) continue;
      const header = at + 10;
      const little = file.getUint8(header) === 0x49;
      const directory = header + file.getUint32(header + 4, little);
      for (let index = 0; index < file.getUint16(directory, little); index++) {
        const entry = directory + 2 + index * 12;
        if (file.getUint16(entry, little) === ORIENTATION) return file.getUint16(entry + 8, little);
      }
    }
  } catch {
    // An offset led outside the file.
  }
  return 1;
}

/** Turns a JPEG's pixels the way that its Exif data says, as browsers do. */
export function upright(bitmap: Bitmap, file: Uint8Array): Bitmap {
  const orientation = orientationOf(dataViewOf(file));
  if (orientation < 2 || orientation > 8) return bitmap;
  const transposes = orientation >= 5;
  const mirrorsX = [2, 3, 7, 8].includes(orientation);
  const mirrorsY = [3, 4, 6, 7].includes(orientation);
  const [width, height] = transposes ? [bitmap.height, bitmap.width] : [bitmap.width, bitmap.height];
  const from = new Uint32Array(bitmap.data.slice().buffer);
  const to = from.map((_, index) => {
    const column = index % width;
    const row = (index - column) / width;
    const x = transposes ? row : column;
    const y = transposes ? column : row;
    return from[(mirrorsY ? bitmap.height - 1 - y : y) * bitmap.width + (mirrorsX ? bitmap.width - 1 - x : x)];
  });
  return { ...bitmap, width, height, data: new Uint8Array(to.buffer) };
}
