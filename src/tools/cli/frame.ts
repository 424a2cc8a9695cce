import { PNG } from 'pngjs';
import { readSurface, type SurfacePicture } from '../../engine/commands/transfer/read-surface.js';
import type { Context } from '../../engine/model/context.js';
import { writeOutput } from './outputs.js';

export type Frame = SurfacePicture;

/** The context's surface, whatever state the script left. */
export function captureFrame({ deviceSettings, framebuffers }: Context): Frame {
  return readSurface(deviceSettings, framebuffers.default.surface!);
}

export function writePng(path: string, { width, height, data }: Frame, opaque: boolean): void {
  const image = new PNG({ width, height });
  image.data.set(data);
  if (opaque) for (let alpha = 3; alpha < image.data.length; alpha += 4) image.data[alpha] = 255;
  writeOutput(path, PNG.sync.write(image));
}
