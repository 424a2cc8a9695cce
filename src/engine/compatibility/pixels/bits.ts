// §8.4.4.1 and §14.6.2: images of one bit for each pixel, and the polygon stipple, which is one.
import * as GL from '../../../generated/constants.js';
import {
  deliver,
  locateSource,
  locateTarget,
  UNBOUNDED,
  type Destination,
} from '../../commands/transfer/client-memory.js';
import { placePixels, type Placement } from '../../commands/transfer/placement.js';
import { rowStart } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { PixelStore } from '../../model/pixels/transfer-settings.js';
import type { Pixels } from '../../model/values.js';
import type { NumberArray } from '../../registry/types.js';
import type { Bodies } from '../body.js';
import { listOf } from '../limits.js';
import { stateOf } from '../state.js';

const STIPPLE_SIDE = 32;

function placeBits(store: PixelStore, width: number, height: number): Placement {
  const inBytes = { ...store, rowLength: Math.ceil((store.rowLength || width) / 8), skipPixels: store.skipPixels >> 3 };
  return placePixels(
    inBytes,
    1,
    { width: width && Math.ceil(((store.skipPixels & 7) + width) / 8), height, depth: 1 },
    2,
  );
}

const byteOf = ({ skipPixels }: PixelStore, x: number): number => ((skipPixels & 7) + x) >> 3;

function maskOf({ skipPixels, lsbFirst }: PixelStore, x: number): number {
  const place = (skipPixels + x) & 7;
  return lsbFirst ? 1 << place : 128 >> place;
}

export type Bits = (x: number, y: number) => boolean;

/** `null` if there are none. Read them before anything else touches memory. */
export function unpackBits(
  context: Context,
  width: number,
  height: number,
  pixels: Pixels,
  nullable: boolean,
): Bits | null {
  const { unpack } = context.transfer;
  const placement = placeBits(unpack, width, height);
  const box = locateSource(context, pixels, placement, GL.UNSIGNED_BYTE, nullable);
  return box && ((x, y) => (box.bytes[rowStart(box, y, 0) + byteOf(unpack, x)] & maskOf(unpack, x)) !== 0);
}

function getnPolygonStipple(context: Context, bufSize: number, to: Destination): NumberArray | undefined {
  const { pack } = context.transfer;
  const placement = placeBits(pack, STIPPLE_SIDE, STIPPLE_SIDE);
  const { box, result } = locateTarget(context, placement, GL.UNSIGNED_BYTE, bufSize, to);
  stateOf(context).settings.polygonStipple.forEach((row, y) => {
    for (let x = 0; x < STIPPLE_SIDE; x++) {
      const [at, mask] = [rowStart(box, y, 0) + byteOf(pack, x), maskOf(pack, x)];
      box.bytes[at] = row << x < 0 ? box.bytes[at] | mask : box.bytes[at] & ~mask;
    }
  });
  deliver(box, placement.rowBytes, STIPPLE_SIDE, 1);
  return result;
}

export const STIPPLE_BODIES: Bodies = {
  polygonStipple(context, mask: Pixels): void {
    const isSet = unpackBits(context, STIPPLE_SIDE, STIPPLE_SIDE, mask, false)!;
    const state = stateOf(context);
    state.settings.polygonStipple = listOf(STIPPLE_SIDE, (y) =>
      listOf(STIPPLE_SIDE, (x) => Number(isSet(x, y))).reduce((row, bit) => row * 2 + bit),
    );
    state.settingsChanged();
  },
  getPolygonStipple: (context, to: Destination) => getnPolygonStipple(context, UNBOUNDED, to),
  getnPolygonStipple,
};
