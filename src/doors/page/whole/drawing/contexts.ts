// The 2D and bitmap contexts of a canvas.
import type { Canvas, SKRSContext2D } from '@napi-rs/canvas';
import { blankBitmap, type Bitmap } from '../../../webgl/images/bitmap.js';
import { isImageSource, readPicture } from '../../../webgl/images/source.js';
import { define } from '../../define.js';
import type { Drawing } from '../../surface.js';
import { withStatedFonts } from './fonts.js';
import { bitmapOf, skia, skiaCanvasOf, skiaImageData } from './skia.js';

interface Sized {
  readonly width: number;
  readonly height: number;
}

const DEFAULT_FONT = '10px sans-serif';
const backings = new WeakMap<object, Canvas>();

/** `null` for an image that has not loaded, which draws nothing. */
function toSkia(source: unknown): unknown {
  if (source instanceof skia().Image || source instanceof skia().Canvas) return source;
  if (!isImageSource(source)) throw new TypeError('A 2D context takes only images, bitmaps and canvases as pictures.');
  if (backings.has(source)) return backings.get(source);
  const bitmap = readPicture(source);
  return typeof bitmap === 'string' || bitmap.data.length === 0 ? null : skiaCanvasOf(bitmap);
}

/** What the program set, by the font that the library was given for it. `save` and `restore` then need no help. */
const askedFonts = new Map<string, string>();
let sharedPrototype: object | undefined;

/** It goes between a context and the library's prototype, which other users of the library share. */
function pagePrototype(native: SKRSContext2D): object {
  const call = (name: string, context: object, given: unknown[]): unknown =>
    Reflect.apply(Reflect.get(native, name), context, given);
  const fontOf = (context: object): string => Reflect.get(native, 'font', context);
  const members = {
    get font(): string {
      return askedFonts.get(fontOf(this)) ?? DEFAULT_FONT;
    },
    set font(font: string) {
      const stated = withStatedFonts(String(font));
      // The last family draws nothing. It only tells apart fonts that come to the same files.
      const mark = `"${Buffer.from(String(font)).toString('hex')}"`;
      if (stated) Reflect.set(native, 'font', `${stated}, ${mark}`, this);
      if (fontOf(this).includes(mark.slice(1, -1))) askedFonts.set(fontOf(this), String(font));
    },
    drawImage(source: unknown, ...rest: unknown[]): void {
      const image = toSkia(source);
      if (image) call('drawImage', this, [image, ...rest]);
    },
    createPattern(source: unknown, repetition: unknown): unknown {
      const image = toSkia(source);
      return image && call('createPattern', this, [image, repetition]);
    },
    putImageData(image: Bitmap, ...rest: unknown[]): void {
      call('putImageData', this, [skiaImageData(image), ...rest]);
    },
  };
  for (const name of ['fillText', 'strokeText', 'measureText']) {
    define(members, name, function (this: SKRSContext2D, ...given: unknown[]) {
      if (!askedFonts.has(fontOf(this))) this.font = DEFAULT_FONT;
      // The default follows the machine's language.
      if (this.lang === 'inherit') this.lang = 'en';
      return call(name, this, given);
    });
  }
  for (const name of ['getImageData', 'createImageData']) {
    define(members, name, function (this: SKRSContext2D, ...given: unknown[]) {
      const image = call(name, this, given) as ImageData;
      // The library lives outside Jest's sandbox.
      Object.setPrototypeOf(image.data, Uint8ClampedArray.prototype);
      return image;
    });
  }
  return Object.setPrototypeOf(members, native);
}

function open2d(element: Sized, attributes: object): Drawing {
  const canvas = skia().createCanvas(Math.max(1, element.width), Math.max(1, element.height));
  const context = canvas.getContext('2d', { alpha: Reflect.get(attributes, 'alpha') !== false });
  Object.setPrototypeOf(context, (sharedPrototype ??= pagePrototype(Object.getPrototypeOf(context))));
  define(context, 'canvas', element);
  backings.set(element, canvas);
  return {
    context,
    read: () => bitmapOf(context, element.width, element.height),
    resized() {
      canvas.width = Math.max(1, element.width);
      if (canvas.height !== element.height) canvas.height = Math.max(1, element.height);
    },
  };
}

function openBitmapRenderer(element: Sized): Drawing {
  let shown: Bitmap | string = '';
  function transferFromImageBitmap(bitmap: ImageBitmap | null): void {
    shown = bitmap ? readPicture(bitmap) : '';
    bitmap?.close();
  }
  return {
    context: { canvas: element, transferFromImageBitmap },
    read: () => (typeof shown === 'string' ? blankBitmap(element.width, element.height) : { ...shown, isFinal: false }),
    resized() {},
  };
}

export function openDrawing(kind: unknown, element: Sized, attributes: object): Drawing | null {
  return kind === '2d' ? open2d(element, attributes) : kind === 'bitmaprenderer' ? openBitmapRenderer(element) : null;
}
