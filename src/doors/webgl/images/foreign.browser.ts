// What foreign.node.ts does, by the browser's own means.
import type * as Node from './foreign.node.js';

const { OffscreenCanvas: Scratch } = globalThis;

export const drawForeignImage: typeof Node.drawForeignImage = (image, width, height) => {
  const drawing = new Scratch(width, height).getContext('2d')!;
  drawing.drawImage(image as CanvasImageSource, 0, 0, width, height);
  return drawing.getImageData(0, 0, width, height);
};

export const foreignImageData: typeof Node.foreignImageData = () => null;
