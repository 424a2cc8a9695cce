export { GLError } from '../../engine/model/errors.js';
export type { ImageFile } from './images/load.js';
export type { WebGLOptions } from '../webgl/options.js';
export { createCanvas, type Canvas } from './canvas.js';
export { installGlobals } from './globals.js';
export { loadImage, type LoadedImage } from './image.js';
