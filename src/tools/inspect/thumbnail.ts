import { clientLayout } from '../../engine/formats/client.js';
import { convertPixels } from '../../engine/formats/convert.js';
import { rowStart, scratchBox, type Extent, type PixelBox } from '../../engine/formats/pixel-box.js';
import * as GL from '../../generated/constants.js';
import { encodeRuns, type Picture } from './recording-format.js';

export const PREVIEW_EDGE = { screen: 320, other: 64 };

/** The first layer and sample, at most `edge` pixels each way. Depth and stencil show as gray. */
export function thumbnailOf(source: PixelBox, size: Pick<Extent, 'width' | 'height'>, edge: number): Picture {
  const scale = Math.max(1, Math.max(size.width, size.height) / edge);
  const [width, height] = [size.width, size.height].map((side) => Math.max(1, Math.floor(side / scale)));
  const extent = { width, height, depth: 1 };
  const { bytes, depth, stencil, color } = source.layout;
  const gray = depth ?? stencil;
  const shown = (gray ? [gray, gray, gray] : color).map((channel) =>
    channel?.encoding.endsWith('int') ? { ...channel, encoding: 'unorm' as const } : channel,
  );
  const picked = scratchBox({ ...source.layout, color: shown, depth: undefined, stencil: undefined }, extent);
  let to = 0;
  for (let y = height - 1; y >= 0; y--) {
    const row = rowStart(source, Math.floor(y * scale), 0);
    for (let x = 0; x < width; x++) {
      const from = row + Math.floor(x * scale) * bytes;
      for (let byte = 0; byte < bytes; byte++) picked.bytes[to++] = source.bytes[from + byte];
    }
  }
  const converted = scratchBox(clientLayout(GL.RGBA, GL.UNSIGNED_BYTE)!, extent);
  convertPixels(picked, converted, extent);
  return { width, height, runs: encodeRuns(converted.bytes) };
}
