import { Flag, Viewport as ViewportRecord } from '../abi/records.js';
import type { Queue } from './queue.js';
import { RecordWriter } from './record.js';
import type { RasterState, Rectangle, RenderTarget, Viewport } from './types.js';

const SUBPIXELS = 256;

/** Left, bottom, right and top, with the last two excluded. */
export type Box = readonly [number, number, number, number];

/** The pixels of `box` whose centres are in `rectangle`. */
export function cutBox([left, bottom, right, top]: Box, rectangle: Rectangle | null): Box {
  if (!rectangle) return [left, bottom, right, top];
  const { x, y, width, height } = rectangle;
  const within = (bound: number, least: number, most: number): number =>
    Math.min(Math.max(Math.ceil(bound - 0.5), least), most);
  return [
    within(x, left, right),
    within(y, bottom, top),
    within(x + width, left, right),
    within(y + height, bottom, top),
  ];
}

export const isEmptyBox = ([left, bottom, right, top]: Box): boolean => left >= right || bottom >= top;

export interface EncodedRaster {
  readonly viewports: number;
  readonly flags: number;
  readonly depthResolution: number;
}

function writeViewport(record: RecordWriter, at: number, viewport: Viewport, raster: RasterState, whole: Box): void {
  const { x, y, width, height, near, far } = viewport;
  const up = raster.clipOriginUpperLeft ? -1 : 1;
  const [depthScale, depthOffset] = raster.depthZeroToOne ? [far - near, near] : [(far - near) / 2, (far + near) / 2];
  record.floatList(at + ViewportRecord.scale, [(width / 2) * SUBPIXELS, (height / 2) * SUBPIXELS * up, depthScale, 1]);
  record.floatList(at + ViewportRecord.offset, [
    (x + width / 2) * SUBPIXELS,
    (y + height / 2) * SUBPIXELS,
    depthOffset,
  ]);
  const scissor = cutBox(whole, viewport.scissor);
  record.wordList(at + ViewportRecord.scissor, scissor);
  record.wordList(at + ViewportRecord.inside, cutBox(scissor, viewport));
  record.floatList(
    at + ViewportRecord.depthBounds,
    raster.depthClamp ? [Math.min(near, far), Math.max(near, far)] : [0, 1],
  );
}

export function encodeRaster(queue: Queue, raster: RasterState, target: RenderTarget): EncodedRaster {
  const record = new RecordWriter(queue, raster.viewports.length * ViewportRecord.bytes);
  const whole: Box = [0, 0, target.width, target.height];
  raster.viewports.forEach((viewport, index) =>
    writeViewport(record, index * ViewportRecord.bytes, viewport, raster, whole),
  );
  const switches: [number, boolean][] = [
    [Flag.discard, raster.discard],
    [Flag.cullFront, raster.cull === 'front' || raster.cull === 'both'],
    [Flag.cullBack, raster.cull === 'back' || raster.cull === 'both'],
    // Flipping y would flip facing too, which §14.6.1 undoes.
    [Flag.frontIsClockwise, raster.frontIsClockwise !== raster.clipOriginUpperLeft],
    [Flag.polygonLines, raster.polygonMode === 'line'],
    [Flag.polygonPoints, raster.polygonMode === 'point'],
    [Flag.polygonOffset, raster.polygonOffset !== null],
    [Flag.pointOriginLowerLeft, raster.pointOriginLowerLeft],
    [Flag.clipPointCenters, raster.clipPointCenters],
    [Flag.firstVertexProvokes, raster.firstVertexProvokes],
    [Flag.depthClamp, raster.depthClamp],
    [Flag.depthZeroToOne, raster.depthZeroToOne],
    [Flag.multisample, raster.smooth ?? (raster.multisample && target.samples > 1)],
  ];
  const depth = target.depth?.layout.depth;
  return {
    viewports: record.address,
    flags: switches.reduce((flags, [flag, isOn]) => (isOn ? flags | flag : flags), 0),
    // A float near 1 cannot tell apart depths that are closer than 2⁻²³ once they have been interpolated.
    // A little over one step of 16 bits, so that rounding cannot bring the two depths together again.
    depthResolution: depth?.encoding === 'float' ? 0 : depth?.bits === 16 ? 65 / (1 << 22) : 1 / (1 << 23),
  };
}
