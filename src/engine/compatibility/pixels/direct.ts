// Viewers and emulators draw each frame as one rectangle of colors. While no stage would change or drop a fragment,
// it is copied, which is far faster than drawing its pixels one by one.
import { FRAGMENT_SHADER_ATI } from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import { deviceOf } from '../../commands/device-of.js';
import { surfaceOf } from '../../commands/device-surface.js';
import type { DrawState } from '../../device/types.js';
import { convertPixels } from '../../formats/convert.js';
import { rowStart, shiftBox, type Extent, type PixelBox } from '../../formats/pixel-box.js';
import { surfaceShape } from '../../formats/shape.js';
import type { Context } from '../../model/context.js';
import type { Image } from '../../model/pixels/image.js';
import { stateOf } from '../state.js';
import { copyAs } from './conversion.js';
import type { Coverage } from './coverage.js';

const COLORING = [GL.ALPHA_TEST, GL.FOG, GL.COLOR_SUM, FRAGMENT_SHADER_ATI];
const PLAIN_FORMATS: readonly number[] = [GL.RGBA8, GL.RGB8];
const ALL_CHANNELS = 15;

/** The images that take a rectangle's colors as they are, or `null` if its fragments need the pipeline. */
export function plainTargets(
  context: Context,
  { fragment, counters, target }: DrawState,
  { layout }: PixelBox,
): Image[] | null {
  // Other values would be rounded, and not always as the pipeline rounds them.
  if (!layout.color.every((channel) => !channel || (channel.encoding === 'unorm' && channel.bits === 8))) return null;
  const { enabled, isTexturing } = stateOf(context).settings;
  if (stateOf(context).assembly.fragment.enabled) return null;
  if (isTexturing || COLORING.some((each) => enabled.has(each)) || context.programs.activeAt('fragment')) return null;
  if (counters || fragment.logicOperation || target.samples > 1) return null;
  if ((fragment.depth && target.depth) || (fragment.stencil && target.stencil)) return null;
  if (fragment.colors.some(({ mask, blend }) => blend || mask !== ALL_CHANNELS)) return null;
  const framebuffer = context.framebuffers.draw.object;
  const images = framebuffer.drawBuffers.flatMap((buffer) => framebuffer.drawnImages(buffer));
  return images.every(({ internalFormat }) => PLAIN_FORMATS.includes(internalFormat)) ? images : null;
}

/** Fills `zoomed` with the pixel of `source` that each covered pixel shows. */
function gather(source: PixelBox, extent: Extent, { width, columns, rows }: Coverage, zoomed: PixelBox): void {
  if (columns.every((column, across) => column === columns[0] + across)) {
    const line = { width, height: 1, depth: 1 };
    rows.forEach((row, up) => convertPixels(shiftBox(source, columns[0], row, 0), shiftBox(zoomed, 0, up, 0), line));
    return;
  }
  const { bytes: size } = zoomed.layout;
  const converted = copyAs(zoomed.layout, source, extent);
  rows.forEach((row, up) => {
    const from = rowStart(converted, row, 0);
    let to = rowStart(zoomed, up, 0);
    for (const column of columns) {
      for (let byte = 0; byte < size; byte++) zoomed.bytes[to++] = converted.bytes[from + column * size + byte];
    }
  });
}

/** The copy goes through the device, where recordings see it. */
export function storeColors(
  context: Context,
  image: Image,
  source: PixelBox,
  extent: Extent,
  coverage: Coverage,
): void {
  const { x, y, width, height } = coverage;
  const destination = surfaceOf(image.withLayers(0, 1));
  const { byteLength, ...shape } = surfaceShape(destination.layout, width, height, 1, 1);
  const { memory } = context.group;
  const store = memory.allocate(byteLength);
  try {
    const zoomed = { bytes: store.write(), offset: 0, rowStride: shape.rowPitch, sliceStride: 0 };
    gather(source, extent, coverage, { ...zoomed, layout: image.format.pixel });
    deviceOf(context).blit({
      settings: context.deviceSettings,
      source: { ...destination, ...shape, store, offset: 0, width, height },
      from: [0, 0, width, height],
      destination,
      to: [x, y, x + width, y + height],
      aspect: 'color',
      filter: 'nearest',
      scissor: null,
    });
  } finally {
    memory.free(store);
  }
}
