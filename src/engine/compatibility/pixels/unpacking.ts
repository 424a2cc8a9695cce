// §8.4.4: pixels that the program gives, which here may also be colour indices or single bits.
import * as GL from '../../../generated/constants.js';
import { fetchPixels, requireScratch, requireTransfer, type Transfer } from '../../commands/transfer/client-memory.js';
import { clientLayout } from '../../formats/client.js';
import type { Extent, PixelBox } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import type { Pixels } from '../../model/values.js';
import { compatibilityRules } from '../rules.js';
import { unpackBits } from './bits.js';
import { colorsOfIndices, copyAs, FLOAT_COLORS, unpacked } from './conversion.js';

/** The layout is that of the pixels once they are unpacked. */
export function indexTransfer(context: Context, format: number, type: number): Transfer | undefined {
  if (format !== GL.COLOR_INDEX && (format !== GL.STENCIL_INDEX || type !== GL.BITMAP)) return undefined;
  const { layout } = requireTransfer(context, GL.STENCIL_INDEX, type === GL.BITMAP ? GL.UNSIGNED_BYTE : type);
  return { format, type, layout: format === GL.COLOR_INDEX ? FLOAT_COLORS : layout };
}

function fetchBits(
  context: Context,
  extent: Extent,
  dimensions: number,
  pixels: Pixels,
  nullable: boolean,
): PixelBox | null {
  if (dimensions === 3) fail(compatibilityRules.notSupported, { feature: 'three-dimensional images of type BITMAP' });
  const { width, height } = extent;
  const isSet = unpackBits(context, width, height, pixels, nullable);
  if (!isSet) return null;
  const box = requireScratch(clientLayout(GL.STENCIL_INDEX, GL.UNSIGNED_BYTE)!, extent);
  for (let at = 0; at < width * height; at++) box.bytes[at] = Number(isSet(at % width, Math.floor(at / width)));
  return box;
}

export function unpack(
  context: Context,
  transfer: Transfer,
  extent: Extent,
  dimensions: number,
  pixels: Pixels,
  nullable: boolean,
): PixelBox | null {
  const { format, type } = transfer;
  const isIndexed = format === GL.COLOR_INDEX;
  const box =
    type === GL.BITMAP
      ? fetchBits(context, extent, dimensions, pixels, nullable)
      : fetchPixels(
          context,
          isIndexed ? requireTransfer(context, GL.STENCIL_INDEX, type) : transfer,
          extent,
          dimensions,
          pixels,
          nullable,
        );
  if (!box) return null;
  if (!isIndexed) return unpacked(context, box, transfer.layout.format, extent);
  return colorsOfIndices(context, copyAs(clientLayout(GL.STENCIL_INDEX, GL.FLOAT)!, box, extent), extent);
}
