// Looking at any color image, whether a surface's or a framebuffer object's.
import { getDevice } from '../../../engine/device/index.js';
import type { Settings, Surface } from '../../../engine/device/types.js';
import { clientLayout } from '../../../engine/formats/client.js';
import { convertPixels } from '../../../engine/formats/convert.js';
import { flipRows, scratchBox } from '../../../engine/formats/pixel-box.js';
import { surfaceShape } from '../../../engine/formats/shape.js';
import * as GL from '../../../generated/constants.js';
import type { Picture } from '../news.js';

/** Whether every pixel of the first layer is the same. It stops at the first row that is not. */
export function isFlat({ store, offset, layout, width, height, rowPitch }: Surface): boolean {
  const bytes = store.read();
  const rowBytes = width * layout.bytes;
  const same = (first: number, second: number, length: number): boolean =>
    Buffer.compare(bytes.subarray(first, first + length), bytes.subarray(second, second + length)) === 0;
  if (!same(offset, offset + layout.bytes, rowBytes - layout.bytes)) return false;
  for (let y = 1; y < height; y++) if (!same(offset, offset + y * rowPitch, rowBytes)) return false;
  return true;
}

function readFirstSample({ store, offset, layout, width, height, rowPitch }: Surface): Picture {
  const extent = { width, height, depth: 1 };
  const box = scratchBox(clientLayout(GL.RGBA, GL.UNSIGNED_BYTE)!, extent);
  const color = layout.color.map((channel) =>
    channel.encoding.endsWith('int') ? { ...channel, encoding: 'unorm' as const } : channel,
  );
  const source = { bytes: store.read(), offset, rowStride: rowPitch, sliceStride: 0, layout: { ...layout, color } };
  convertPixels(source, flipRows(box, height), extent);
  for (let alpha = 3; alpha < box.bytes.length; alpha += 4) box.bytes[alpha] = 255;
  return { width, height, data: box.bytes };
}

export function firstPixel(image: Surface): Uint8Array {
  return readFirstSample({ ...image, width: 1, height: 1 }).data;
}

/** The first layer as a window would show it: resolved, and opaque. */
export function pictureOf(image: Surface, settings: Settings): Picture {
  const { layout, width, height } = image;
  const shape = surfaceShape(layout, width, height, 1, 1);
  const store = image.samples > 1 ? getDevice().allocate(shape.byteLength) : null;
  if (!store) return readFirstSample(image);
  try {
    const destination: Surface = { ...image, ...shape, store, offset: 0, layers: 1, samples: 1 };
    const corners = [0, 0, width, height] as const;
    const area = { from: corners, to: corners, scissor: null };
    getDevice().blit({
      settings,
      source: { ...image, layers: 1 },
      destination,
      ...area,
      aspect: 'color',
      filter: 'nearest',
    });
    return readFirstSample(destination);
  } finally {
    store.free();
  }
}
