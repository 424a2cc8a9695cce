import { readPicture } from '../../../webgl/images/source.js';
import type { Scope } from '../../../webgl/realm.js';
import { bitmapOf, skia, skiaCanvasOf } from './skia.js';

/** RGBA, top row first, not premultiplied. */
export interface Screenshot {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

export function screenshot(window: Scope, element?: Element): Screenshot {
  const { devicePixelRatio: scale, document } = window;
  const area = element?.getBoundingClientRect() ?? { x: 0, y: 0, width: window.innerWidth, height: window.innerHeight };
  const [width, height] = [area.width, area.height].map((size) => Math.round(size * scale));
  if (width * height === 0)
    throw new Error(`screenshot: the element is ${width}×${height}. Give it a size, and put it in the document.`);
  const canvases = element?.localName === 'canvas' ? [element] : [...(element ?? document).querySelectorAll('canvas')];
  if (canvases.length === 0) throw new Error('screenshot: there is no canvas there, and only canvases are painted.');
  const context = skia().createCanvas(width, height).getContext('2d');
  const layers = (canvases as HTMLCanvasElement[]).map((canvas) => ({
    canvas,
    style: window.getComputedStyle(canvas),
  }));
  layers.sort((first, second) => (Number(first.style.zIndex) || 0) - (Number(second.style.zIndex) || 0));
  for (const { canvas, style } of layers) {
    const box = canvas.getBoundingClientRect();
    const bitmap = readPicture(canvas);
    if (typeof bitmap === 'string' || bitmap.data.length === 0 || style.visibility === 'hidden') continue;
    const place = [box.x - area.x, box.y - area.y, box.width, box.height].map((size) => Math.round(size * scale));
    context.globalAlpha = Number(style.opacity || 1);
    context.drawImage(skiaCanvasOf(bitmap), place[0], place[1], place[2], place[3]);
  }
  const { data } = bitmapOf(context, width, height);
  return { width, height, data };
}
