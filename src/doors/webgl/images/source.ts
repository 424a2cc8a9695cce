// What `texImage2D` takes as a picture. Other packages' objects are known by their shape, so none is a dependency.
import { bytesOf, tagOf } from '../../../engine/model/values.js';
import { fail } from '../../../engine/model/rule.js';
import { reject, type Converter } from '../idl.js';
import { rules } from '../rules.js';
import { bitmapReaders, blankBitmap, IS_BLANK, type Bitmap } from './bitmap.js';
import { drawForeignImage } from './foreign.node.js';

interface Picture {
  readonly width: number;
  readonly height: number;
  readonly data?: unknown;
  readonly src?: unknown;
  getContext?(kind: '2d'): { getImageData?(x: number, y: number, width: number, height: number): Picture } | null;
}

const isSize = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;

export function isImageSource(value: unknown): value is Picture {
  if (typeof value !== 'object' || value === null) return false;
  const { width, height, data, getContext } = value as Picture;
  if (bitmapReaders.has(value)) return true;
  if (!isSize(width) || !isSize(height)) return false;
  return (
    typeof getContext === 'function' ||
    ArrayBuffer.isView(data) ||
    Array.isArray(data) ||
    'src' in value ||
    tagOf(value) === 'ImageBitmap'
  );
}

function readData({ width, height, data }: Picture): Bitmap | string {
  const bytes = Array.isArray(data) ? Uint8Array.from(data) : bytesOf(data)!;
  if (bytes.length === width * height * 4) return { width, height, data: bytes, premultiplied: false };
  return `a ${width}×${height} picture needs ${width * height * 4} bytes of RGBA, but its data has ${bytes.length}`;
}

/** The pixels of a picture, or why it has none. */
export function readPicture(picture: Picture): Bitmap | string {
  const read = bitmapReaders.get(picture);
  if (read) return read() ?? 'the image has not loaded, or has been closed';
  const { width, height } = picture;
  if (picture.getContext) {
    const drawing = width * height > 0 && !Reflect.get(picture, IS_BLANK) ? picture.getContext('2d') : null;
    return drawing?.getImageData ? readData(drawing.getImageData(0, 0, width, height)) : blankBitmap(width, height);
  }
  if (ArrayBuffer.isView(picture.data) || Array.isArray(picture.data)) return readData(picture);
  const drawn = width * height > 0 ? drawForeignImage(picture, width, height) : null;
  return drawn
    ? readData(drawn)
    : 'the pixels of this image cannot be read. Load it with loadImage, or draw it on a canvas';
}

/** A picture as an argument. Its pixels are read only once the call has been checked. */
export class ImageSource {
  constructor(private readonly picture: Picture) {}

  read(): Bitmap {
    const bitmap = readPicture(this.picture);
    return typeof bitmap === 'string' ? fail(rules.unusableSource, { problem: bitmap }) : bitmap;
  }
}

export const imageSource: Converter<ImageSource> = (value, position) =>
  isImageSource(value) ? new ImageSource(value) : reject(value, position, 'an image, a canvas or ImageData');
