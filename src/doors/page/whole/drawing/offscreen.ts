import { blankBitmap, bitmapReaders, type Bitmap } from '../../../webgl/images/bitmap.js';
import { realmOf } from '../../../webgl/realm.js';
import { globalOptions } from '../../canvas.js';
import { nameClass, PlainEvent } from '../../element.js';
import { PlainImageBitmap } from '../../image.js';
import { Surface, surfaceOf } from '../../surface.js';
import { Emitter } from '../events.js';

/** Where the picture of an element comes from, once it has handed over control. A transfer moves it. */
export interface Placeholder {
  read(): Bitmap;
}

export const placeholders = new WeakMap<object, Placeholder>();

export class PageOffscreenCanvas extends Emitter {
  static {
    nameClass(this, 'OffscreenCanvas');
  }

  #width: number;
  #height: number;
  readonly #surface: Surface;

  constructor(width: number, height: number) {
    super();
    if (!(width >= 0 && height >= 0)) throw new TypeError('OffscreenCanvas needs a width and a height.');
    this.#width = Math.trunc(width);
    this.#height = Math.trunc(height);
    const announce = (type: string, statusMessage: string): boolean =>
      this.dispatchEvent(new PlainEvent(type, { statusMessage }));
    this.#surface = new Surface({ element: this, announce }, realmOf(globalThis), () => globalOptions.current);
    bitmapReaders.set(this, () => this.#surface.read());
  }

  get width(): number {
    return this.#width;
  }

  set width(width: number) {
    this.#width = width >>> 0;
    this.#surface.resized();
  }

  get height(): number {
    return this.#height;
  }

  set height(height: number) {
    this.#height = height >>> 0;
    this.#surface.resized();
  }

  getContext(kind: string, attributes?: unknown): object | null {
    return this.#surface.getContext(kind, attributes);
  }

  transferToImageBitmap(): PlainImageBitmap {
    const bitmap = new PlainImageBitmap({ ...this.#surface.read(), isFinal: true });
    this.#surface.clear();
    return bitmap;
  }

  convertToBlob({ type, quality }: ImageEncodeOptions = {}): Promise<Blob> {
    return new Promise((resolve, reject) => {
      const settle = (blob: Blob | null): void =>
        blob ? resolve(blob) : reject(new DOMException('The canvas has no pixels.', 'IndexSizeError'));
      this.#surface.toBlob(Blob, settle, type, quality);
    });
  }
}

export function transferControl(element: HTMLCanvasElement): PageOffscreenCanvas {
  // Asking for no kind of context gives the element its surface.
  element.getContext('');
  const surface = surfaceOf(element)!;
  if (surface.hasContext)
    throw new DOMException('This canvas has a context, or has handed over control.', 'InvalidStateError');
  const canvas = new PageOffscreenCanvas(element.width, element.height);
  const placeholder = { read: () => surfaceOf(canvas)?.read() ?? blankBitmap(element.width, element.height) };
  placeholders.set(canvas, placeholder);
  surface.show('placeholder', { context: {}, read: () => placeholder.read(), resized() {} });
  return canvas;
}
