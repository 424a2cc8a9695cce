import { bitmapReaders } from '../webgl/images/bitmap.js';
import { mergeOptions, type WebGLOptions } from '../webgl/options.js';
import { realmOf } from '../webgl/realm.js';
import { nameClass, PlainElement, PlainEvent } from './element.js';
import { Surface } from './surface.js';

/** Node's `Buffer` where its types are loaded. */
type FileBytes = typeof globalThis extends { Buffer: { prototype: infer NodeBuffer } } ? NodeBuffer : Uint8Array;

interface CanvasExtras {
  getContext(kind: 'webgl2', attributes?: WebGLContextAttributes & WebGLOptions): WebGL2RenderingContext;
  getContext(
    kind: 'webgl' | 'experimental-webgl',
    attributes?: WebGLContextAttributes & WebGLOptions,
  ): WebGLRenderingContext;
  /** The canvas as a PNG file, or as a JPEG with a `quality` from 0 to 1. */
  toBuffer(type?: 'image/png' | 'image/jpeg', quality?: number): FileBytes;
}

/** Typed as an element so that libraries accept it. docs/webgl.md lists the members that it has. */
export type Canvas = CanvasExtras & HTMLCanvasElement;

/** What `installGlobals` was given for this realm's own canvases. */
export const globalOptions: { current: WebGLOptions } = { current: {} };

/** As HTML reflects the attribute: what is negative or too large becomes the default. */
function toSize(value: unknown, fallback: number): number {
  const size = Number(value) >>> 0;
  return size > 0x7fffffff ? fallback : size;
}

export class PlainCanvas extends PlainElement {
  static {
    nameClass(this, 'HTMLCanvasElement');
  }

  #width: number;
  #height: number;
  readonly #surface: Surface;

  constructor(width = 300, height = 150, options: WebGLOptions = {}) {
    super('CANVAS');
    this.#width = toSize(width, 300);
    this.#height = toSize(height, 150);
    const announce = (type: string, statusMessage: string): boolean =>
      this.dispatchEvent(new PlainEvent(type, { statusMessage }));
    this.#surface = new Surface({ element: this, announce }, realmOf(globalThis), () =>
      mergeOptions(options, globalOptions.current),
    );
    bitmapReaders.set(this, () => this.#surface.read());
    // Programs written for other headless canvases assign these, so they are not plain getters.
    for (const [name, side] of [
      ['clientWidth', 'width'],
      ['clientHeight', 'height'],
    ] as const) {
      const set = (value: unknown): unknown => Object.defineProperty(this, name, { value, writable: true });
      Object.defineProperty(this, name, { configurable: true, get: () => this.#shownSize(side), set });
    }
  }

  #shownSize(side: 'width' | 'height'): number {
    return /^[\d.]+px$/.test(this.style[side]) ? parseFloat(this.style[side]) : this[side];
  }

  get width(): number {
    return this.#width;
  }

  set width(value: number) {
    this.#width = toSize(value, 300);
    this.#surface.resized();
  }

  get height(): number {
    return this.#height;
  }

  set height(value: number) {
    this.#height = toSize(value, 150);
    this.#surface.resized();
  }

  override setAttribute(name: string, value: unknown): void {
    super.setAttribute(name, value);
    if (name === 'width' || name === 'height') this[name] = parseInt(String(value));
  }

  getBoundingClientRect(): Omit<DOMRect, 'toJSON'> {
    const width = this.#shownSize('width');
    const height = this.#shownSize('height');
    return { x: 0, y: 0, left: 0, top: 0, width, height, right: width, bottom: height };
  }

  getContext(kind: string, attributes?: unknown): object | null {
    return this.#surface.getContext(kind, attributes);
  }

  toBuffer(type?: string, quality?: number): Uint8Array {
    if (type !== undefined && type !== 'image/png' && type !== 'image/jpeg')
      throw new TypeError(`toBuffer: type must be 'image/png' or 'image/jpeg', not '${type}'.`);
    return this.#surface.toBuffer(type, quality);
  }

  toDataURL(type?: string, quality?: number): string {
    return this.#surface.toDataURL(type, quality);
  }

  toBlob(callback: BlobCallback, type?: string, quality?: number): void {
    this.#surface.toBlob(Blob, callback, type, quality);
  }
}

/** A canvas whose `getContext` gives WebGL 1 or 2. `options` apply to that context, whoever asks for it. */
export function createCanvas(width = 300, height = 150, options: WebGLOptions = {}): Canvas {
  for (const [name, size] of Object.entries({ width, height })) {
    if (typeof size !== 'number')
      throw new TypeError(`createCanvas: ${name} must be a number. Call it as createCanvas(width, height).`);
    if (!(size >= 0 && size <= 0x7fffffff)) throw new RangeError(`createCanvas: ${name} cannot be ${size}.`);
  }
  return new PlainCanvas(width, height, options) as unknown as Canvas;
}
