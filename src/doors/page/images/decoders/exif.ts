import type { Bitmap } from '../../../webgl/images/bitmap.js';
import { dataViewOf } from '../../../../engine/formats/pixel-box.js';

const ORIENTATION = 0x0112;

/** From 1 to 8. A picture without the tag, or with damaged metadata, is upright. */
function orientationOf(exif: DataView): number {
  try {
    const little = exif.getUint8(0) === 0x49;
    const directory = exif.getUint32(4, little);
    for (let index = 0; index < exif.getUint16(directory, little); index++) {
      const entry = directory + 2 + index * 12;
      if (exif.getUint16(entry, little) === ORIENTATION) return exif.getUint16(entry + 8, little);
    }
  } catch {
    // An offset led outside the data.
  }
  return 1;
}

/** Turns pixels the way that their Exif data says, which starts at its TIFF header. */
export function upright(bitmap: Bitmap, exif: Uint8Array | undefined): Bitmap {
  const orientation = exif ? orientationOf(dataViewOf(exif)) : 1;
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
