// Images for programs that expect a browser's.
import { tagOf } from '../../engine/model/values.js';
import { bitmapReaders, withAlpha, type Bitmap } from '../webgl/images/bitmap.js';
import { failureReporter } from './failed-assets.js';
import { track } from './work.js';
import { isBlob, loadBitmap, nameOf, type ImageFailure, type ImageFile } from './images/load.js';
import { crop, resize } from './images/resize.js';
import { foreignImageData } from '../webgl/images/foreign.node.js';
import { isImageSource, readPicture } from '../webgl/images/source.js';
import { nameClass, PlainElement, PlainEvent } from './element.js';

/** The loading of one image element. */
export class ImageRequest {
  bitmap: Bitmap | null = null;
  complete = true;
  #failure: ImageFailure | null = null;
  /** Settles when the latest source has loaded or failed. */
  done: Promise<void> = Promise.resolve();

  constructor(
    element: object,
    private readonly announce: (type: string, error?: Error) => void,
  ) {
    bitmapReaders.set(element, () => {
      if (this.#failure?.asset) failureReporter()(this.#failure.asset, this.#failure.message);
      return this.bitmap ?? this.#failure?.message ?? null;
    });
  }

  /** The failure of a quiet image has no event, and counts only if the image is used. */
  start(file: ImageFile, isQuiet = false, read?: (file: ImageFile) => Promise<Uint8Array>): void {
    this.bitmap = this.#failure = null;
    this.complete = false;
    const report = failureReporter();
    const settle = (bitmap: Bitmap | null, error?: ImageFailure): void => {
      if (this.done !== done) return;
      this.bitmap = bitmap;
      this.#failure = error ?? null;
      this.complete = true;
      if (error?.asset && !isQuiet) report(error.asset, error.message);
      // Outside the promise, so that a listener's exception is not taken for a failure to load.
      if (!error || !isQuiet) void Promise.resolve().then(() => this.announce(error ? 'error' : 'load', error));
      if (error) throw error;
    };
    const loading = track(`the image ${nameOf(file)}`, loadBitmap(file, read));
    const done: Promise<void> = loading.then(settle, (error) => settle(null, error));
    done.catch(() => {});
    this.done = done;
  }
}

/** Images of `loadImage`, whose failure goes straight to the program. */
const awaited = new WeakSet<object>();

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
    this.#request.start(file, awaited.delete(this));
  }

  override setAttribute(name: string, value: unknown): void {
    super.setAttribute(name, value);
    if (name.toLowerCase() === 'src') this.src = String(value);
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

/** Decodes a PNG, JPEG, WebP or GIF from a path, a URL, a `Blob` or bytes, for use as a texture source. */
export async function loadImage(file: ImageFile): Promise<LoadedImage> {
  const image = new PlainImage();
  awaited.add(image);
  image.src = file;
  await image.decode();
  return image as unknown as LoadedImage;
}

/** Where `@napi-rs/canvas` is installed, each of these is one of that package's, which takes no other. */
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
    const twin = new.target === PlainImageData && foreignImageData(this.data, this.width, this.height);
    if (!twin) return;
    return Object.defineProperty(twin, Symbol.toStringTag, { value: 'ImageData' }) as PlainImageData;
  }

  static [Symbol.hasInstance](value: object): boolean {
    return (
      Object.prototype.isPrototypeOf.call(this.prototype, value) ||
      (this === PlainImageData && tagOf(value) === 'ImageData')
    );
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

const RESIZE_QUALITIES = ['pixelated', 'low', 'medium', 'high'];

function decodeBlob(blob: Blob): Promise<Bitmap> {
  const report = failureReporter();
  return track('createImageBitmap', loadBitmap(blob)).catch((error: ImageFailure) => {
    // Libraries also try arguments that are no file, to see what is supported.
    if (error.asset && isBlob(blob)) report(error.asset, error.message);
    throw error;
  });
}

export async function createImageBitmap(image: unknown, ...rest: unknown[]): Promise<PlainImageBitmap> {
  const source = isImageSource(image) ? readPicture(image) : await decodeBlob(image as Blob);
  if (typeof source === 'string') throw new Error(`createImageBitmap: ${source}.`);
  const options = (rest[rest.length >= 4 ? 4 : 0] ?? {}) as ImageBitmapOptions;
  const { resizeWidth, resizeHeight, resizeQuality } = options;
  if (resizeQuality !== undefined && !RESIZE_QUALITIES.includes(resizeQuality))
    throw new TypeError(`createImageBitmap: resizeQuality must be one of ${RESIZE_QUALITIES.join(', ')}.`);
  const given = rest.length >= 4 ? (rest.slice(0, 4) as number[]) : [0, 0, source.width, source.height];
  const [x, y, signedAcross, signedDown] = given.map((value) => value | 0);
  const [across, down] = [Math.abs(signedAcross), Math.abs(signedDown)];
  const width = Math.trunc(resizeWidth ?? Math.ceil((across * (resizeHeight ?? down)) / down));
  const height = Math.trunc(resizeHeight ?? Math.ceil((down * width) / across));
  if (!(across && down && width > 0 && height > 0)) throw new RangeError('createImageBitmap: the image has no pixels.');
  const area = [Math.min(x, x + signedAcross), Math.min(y, y + signedDown), across, down];
  const part = withAlpha(crop(source, area, options.imageOrientation === 'flipY'), options.premultiplyAlpha !== 'none');
  return new PlainImageBitmap({ ...resize(part, width, height, resizeQuality), isFinal: true });
}
