export { GLError } from '../model/errors.js';
export type { ImageFile } from './images/load.js';
export type { WebGLOptions } from './options.js';
export { createCanvas, type Canvas } from './page/canvas.js';
export { installGlobals } from './page/globals.js';
export { loadImage, type LoadedImage } from './page/image.js';
