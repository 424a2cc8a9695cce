// What platform.node.ts does, by the browser's own means.
import { drawForeignImage } from '../../webgl/images/foreign.browser.js';
import type * as Node from './platform.node.js';

const { createImageBitmap: decode } = globalThis;

export const absoluteUrl: typeof Node.absoluteUrl = (location) => new URL(location, globalThis.location.href).href;

export const readLocalUrl: typeof Node.readLocalUrl = async () => null;

export const findOrigin: typeof Node.findOrigin = async () => null;

export const decodeImage: typeof Node.decodeImage = async (bytes) => {
  const image = await decode(new Blob([bytes.slice()]));
  const { width, height, data } = drawForeignImage(image, image.width, image.height)!;
  return { width, height, data: new Uint8Array(data.buffer), premultiplied: false };
};

export const encodeImage: typeof Node.encodeImage = ({ width, height, data }, type, quality) => {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')!.putImageData(new ImageData(new Uint8ClampedArray(data), width, height), 0, 0);
  return Uint8Array.from(atob(canvas.toDataURL(type, quality).split(',')[1]), (character) => character.charCodeAt(0));
};

export const toBase64: typeof Node.toBase64 = (bytes) =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
