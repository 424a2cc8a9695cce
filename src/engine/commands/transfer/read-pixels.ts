// §18.2: reading pixels.
import * as GL from '../../../generated/constants.js';
import { isFixedPoint, type Format } from '../../formats/format.js';
import type { Context } from '../../model/context.js';
import type { NumberArray } from '../../registry/types.js';
import { requireExtent } from '../textures/select.js';
import {
  finishPacking,
  packPixels,
  requireConvertible,
  requireTransfer,
  UNBOUNDED,
  type Destination,
  type Transfer,
} from './client-memory.js';
import { readInto, requireReadImages } from './read-source.js';

/** §18.2.8: whether colors are limited to [0, 1] beyond what their type does anyway. */
function clampsColor(context: Context, format: Format, { type }: Transfer): boolean {
  const mode = context.transfer.clampReadColor;
  if (mode === GL.FIXED_ONLY ? isFixedPoint(format) : mode === GL.TRUE) return true;
  return !isFixedPoint(format) && (type === GL.BYTE || type === GL.SHORT || type === GL.INT);
}

export function readnPixels(
  context: Context,
  x: number,
  y: number,
  width: number,
  height: number,
  format: number,
  type: number,
  bufSize: number,
  to: Destination,
): NumberArray | undefined {
  const extent = { width, height, depth: 1 };
  requireExtent(extent);
  const transfer = requireTransfer(context, format, type);
  const images = requireReadImages(context, transfer.layout.format.aspect);
  requireConvertible(transfer, images[0], true);
  const { box, result } = packPixels(context, transfer, extent, 2, bufSize, to);
  const clamp = clampsColor(context, images[0].format, transfer);
  finishPacking(context, transfer, ...readInto(context, images, { x, y, width, height }, box, { clamp }));
  return result;
}

export function readPixels(
  context: Context,
  x: number,
  y: number,
  width: number,
  height: number,
  format: number,
  type: number,
  to: Destination,
): NumberArray | undefined {
  return readnPixels(context, x, y, width, height, format, type, UNBOUNDED, to);
}
