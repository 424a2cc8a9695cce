import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { withAlpha, type Bitmap } from '../../doors/webgl/images/bitmap.js';
import { isImageSource, readPicture } from '../../doors/webgl/images/source.js';
import { settle } from '../../engine/commands/contexts/settle.js';
import { readSurface } from '../../engine/commands/transfer/read-surface.js';
import type { Context } from '../../engine/model/context.js';
import { bytesOf } from '../../engine/model/values.js';
import { findContext } from '../inspect/context-of.js';
import { canvasOf, requireReadable } from './canvases.js';
import type { Pixels } from './difference.js';

function decodePng(bytes: Uint8Array, origin: string): Bitmap {
  try {
    const { width, height, data } = PNG.sync.read(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    return { width, height, data, premultiplied: false };
  } catch (error) {
    throw new Error(`toMatchImage: ${origin} is not a PNG that can be read.`, { cause: error });
  }
}

export function readPng(path: string): Bitmap {
  return decodePng(readFileSync(path), path);
}

export function encodePng({ width, height, data }: Pixels): Buffer {
  return PNG.sync.write({ width, height, data: Buffer.from(data) } as PNG);
}

function defaultFramebuffer(context: Context): Bitmap {
  settle(context, 'toMatchImage');
  return { ...readSurface(context.deviceSettings, context.framebuffers.default.surface!), premultiplied: false };
}

/** Straight alpha, as a PNG has it. `null` if the value is no kind of picture. */
export function pictureOf(value: unknown): Bitmap | null {
  const context = findContext(value);
  if (context?.destroyed) throw new Error('toMatchImage: the context is destroyed or lost, so it has no picture.');
  if (context && context.profile.api !== 'WebGL') return defaultFramebuffer(context);
  if (context) return pictureOf(canvasOf(value));
  const bytes = bytesOf(value);
  if (bytes) return decodePng(bytes, 'the array of bytes');
  if (!isImageSource(value)) return null;
  requireReadable(value);
  const bitmap = readPicture(value);
  if (typeof bitmap === 'string') throw new Error(`toMatchImage: ${bitmap}.`);
  return withAlpha(bitmap, false);
}
