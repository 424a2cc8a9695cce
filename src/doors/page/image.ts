// Images for programs that expect a browser's.
import { bitmapReaders, withAlpha, type Bitmap } from '../webgl/images/bitmap.js';
import { loadBitmap, type ImageFile } from './images/load.js';
import { isImageSource, readPicture } from '../webgl/images/source.js';
import { nameClass, PlainElement, PlainEvent } from './element.js';

/** The loading of one image element. */
export class ImageRequest {
  bitmap: Bitmap | null = null;
  complete = true;
  /** Settles when the latest source has loaded or failed. */
  done: Promise<void> = Promise.resolve();

  constructor(
    element: object,
    private readonly announce: (type: string, error?: Error) => void,
  ) {
    bitmapReaders.set(element, () => this.bitmap);
  }

  start(file: ImageFile): void {
    this.bitmap = null;
    this.complete = false;
    const settle = (bitmap: Bitmap | null, error?: Error): void => {
      if (this.done !== done) return;
      this.bitmap = bitmap;
      this.complete = true;
      // Outside the promise, so that a listener's exception is not taken for a failure to load.
      queueMicrotask(() => this.announce(error ? 'error' : 'load', error));
      if (error) throw error;
    };
    const done: Promise<void> = loadBitmap(file).then(settle, (error) => settle(null, error));
    done.catch(() => {});
    this.done = done;
  }
}

export class PlainImage extends PlainElement {
  static {
    nameClass(this, 'HTMLImageElement');
  }

  crossOrigin: string | null = null;
  #source: ImageFile = '';
  #size: { width?: number; height?: number };
  readonly #request = new ImageRequest(this, (type, error) =>
    this.dispatchEvent(new PlainEvent(type, error && { error, message: error.message })),
  );

  constructor(width?: number, height?: number) {
    super('IMG');
    this.#size = { width, height };
  }

  get src(): ImageFile {
    return this.#source;
  }

  set src(file: ImageFile) {
    this.#source = file;
    this.#request.start(file);
  }

  get complete(): boolean {
    return this.#request.complete;
  }

  get naturalWidth(): number {
    return this.#request.bitmap?.width ?? 0;
  }

  get naturalHeight(): number {
    return this.#request.bitmap?.height ?? 0;
  }

  get width(): number {
    return this.#size.width ?? this.naturalWidth;
  }

  set width(width: number) {
    this.#size.width = width;
  }

  get height(): number {
    return this.#size.height ?? this.naturalHeight;
  }

  set height(height: number) {
    this.#size.height = height;
  }

  get data(): Uint8Array | undefined {
    return this.#request.bitmap?.data;
  }

  decode(): Promise<void> {
    return this.#request.done;
  }
}

/** Typed as an element so that libraries accept it. `data` is RGBA, top row first, not premultiplied. */
export type LoadedImage = HTMLImageElement & { readonly data: Uint8Array };

/** Decodes a PNG or JPEG from a path, a URL, a `Blob` or bytes, for use as a texture source. */
export async function loadImage(file: ImageFile): Promise<LoadedImage> {
  const image = new PlainImage();
  image.src = file;
  await image.decode();
  return image as unknown as LoadedImage;
}

export class PlainImageData {
  static {
    nameClass(this, 'ImageData');
  }

  readonly data: Uint8ClampedArray;
  readonly width: number;
  readonly height: number;
  readonly colorSpace = 'srgb';

  constructor(first: Uint8ClampedArray | number, second: number, third?: number) {
    const isSize = typeof first === 'number';
    this.width = isSize ? first : second;
    this.height = isSize ? second : (third ?? first.length / 4 / second);
    this.data = isSize ? new Uint8ClampedArray(first * second * 4) : first;
    if (
      !(this.height > 0 && this.width > 0 && Number.isInteger(this.height)) ||
      this.data.length !== this.width * this.height * 4
    ) {
      throw new RangeError(`ImageData: ${this.data.length} bytes are not ${this.width}×${this.height} pixels.`);
    }
  }
}

export class PlainImageBitmap {
  static {
    nameClass(this, 'ImageBitmap');
  }

  #bitmap: Bitmap | null;

  constructor(bitmap: Bitmap) {
    this.#bitmap = bitmap;
    bitmapReaders.set(this, () => this.#bitmap);
  }

  get width(): number {
    return this.#bitmap?.width ?? 0;
  }

  get height(): number {
    return this.#bitmap?.height ?? 0;
  }

  close(): void {
    this.#bitmap = null;
  }
}

/** A rectangle of `source` at a new size, by nearest pixel. What lies outside the source is transparent. */
function resample(
  source: Bitmap,
  [left, top, across, down]: number[],
  { resizeWidth, resizeHeight, imageOrientation }: ImageBitmapOptions,
): Bitmap {
  const width = resizeWidth ?? Math.ceil((across * (resizeHeight ?? down)) / down);
  const height = resizeHeight ?? Math.ceil((down * width) / across);
  const from = new Uint32Array(source.data.slice().buffer);
  const to = new Uint32Array(width * height);
  for (let row = 0; row < height; row++) {
    const y = top + Math.floor(((imageOrientation === 'flipY' ? height - row - 0.5 : row + 0.5) * down) / height);
    for (let column = 0; column < width && y >= 0 && y < source.height; column++) {
      const x = left + Math.floor(((column + 0.5) * across) / width);
      if (x >= 0 && x < source.width) to[row * width + column] = from[y * source.width + x];
    }
  }
  return { ...source, width, height, data: new Uint8Array(to.buffer) };
}

export async function createImageBitmap(image: unknown, ...rest: unknown[]): Promise<PlainImageBitmap> {
  const source = isImageSource(image) ? readPicture(image) : await loadBitmap(image as Blob);
  if (typeof source === 'string') throw new Error(`createImageBitmap: ${source}.`);
  const options = (rest[rest.length >= 4 ? 4 : 0] ?? {}) as ImageBitmapOptions;
  const [x, y, width, height] = rest.length >= 4 ? (rest as number[]) : [0, 0, source.width, source.height];
  if (!width || !height) throw new RangeError('createImageBitmap: the image has no pixels.');
  const area = [Math.min(x, x + width), Math.min(y, y + height), Math.abs(width), Math.abs(height)];
  return new PlainImageBitmap({
    ...withAlpha(resample(source, area, options), options.premultiplyAlpha !== 'none'),
    isFinal: true,
  });
}
