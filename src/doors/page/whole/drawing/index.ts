// Gives a page or a worker the 2D canvas and what goes with it.
import type { Scope } from '../../../webgl/realm.js';
import { define, defineLazily } from '../../define.js';
import { PlainImageData } from '../../image.js';
import { pageImages } from '../../images/load.js';
import { pageDrawings } from '../../surface.js';
import { openDrawing } from './contexts.js';
import { fontSetOf, PageFontFace } from './font-faces.js';
import { PageOffscreenCanvas, transferControl } from './offscreen.js';
import { decodeOtherFormats, skia } from './skia.js';

const nativeContext = (): object => skia().createCanvas(1, 1).getContext('2d').constructor;

export function installDrawing(scope: Scope): void {
  pageDrawings.open = openDrawing;
  pageImages.decode = decodeOtherFormats;
  define(scope, 'OffscreenCanvas', PageOffscreenCanvas);
  define(scope, 'ImageData', PlainImageData);
  define(scope, 'FontFace', PageFontFace);
  define(scope.document ?? scope, 'fonts', fontSetOf(scope.document));
  for (const name of ['CanvasRenderingContext2D', 'OffscreenCanvasRenderingContext2D'])
    defineLazily(scope, name, nativeContext);
  for (const name of ['Path2D', 'DOMMatrix', 'DOMPoint', 'DOMRect', 'CanvasGradient', 'CanvasPattern', 'TextMetrics'])
    if (!(name in scope)) defineLazily(scope, name, () => Reflect.get(skia(), name));
  if (!scope.document) return;
  define(scope.HTMLCanvasElement.prototype, 'transferControlToOffscreen', function (this: HTMLCanvasElement) {
    return transferControl(this);
  });
}
