import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { PNG } from 'pngjs';
import * as commands from '../../engine/commands/index.js';
import type { Context } from '../../engine/model/context.js';
import * as GL from '../../generated/constants.js';
import { fileError } from './usage-error.js';

export interface Frame {
  readonly width: number;
  readonly height: number;
  /** RGBA, bottom row first. */
  readonly pixels: Uint8Array;
}

/** The default framebuffer, whatever state the script left. It changes that state, so the script must be done. */
export function captureFrame(context: Context): Frame {
  const { width, height } = context.settings;
  const pixels = new Uint8Array(width * height * 4);
  commands.bindFramebuffer(context, GL.READ_FRAMEBUFFER, 0);
  commands.readBuffer(context, GL.BACK);
  commands.bindBuffer(context, GL.PIXEL_PACK_BUFFER, 0);
  commands.pixelStorei(context, GL.PACK_ALIGNMENT, 1);
  for (const pname of [GL.PACK_ROW_LENGTH, GL.PACK_SKIP_ROWS, GL.PACK_SKIP_PIXELS])
    commands.pixelStorei(context, pname, 0);
  commands.readPixels(context, 0, 0, width, height, GL.RGBA, GL.UNSIGNED_BYTE, pixels);
  return { width, height, pixels };
}

export function writePng(path: string, { width, height, pixels }: Frame, opaque: boolean): void {
  const image = new PNG({ width, height });
  const rowBytes = width * 4;
  for (let row = 0; row < height; row++) {
    image.data.set(pixels.subarray(row * rowBytes, (row + 1) * rowBytes), (height - 1 - row) * rowBytes);
  }
  if (opaque) for (let alpha = 3; alpha < image.data.length; alpha += 4) image.data[alpha] = 255;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, PNG.sync.write(image));
  } catch (error) {
    throw fileError('write', path, error);
  }
}
