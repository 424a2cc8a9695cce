// The program's side of a pixel transfer: storage modes, typed arrays and pixel buffers.
import { desktopType } from '../../../engine/commands/embedded/formats.js';
import { Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import * as commands from '../../../engine/commands/index.js';
import { clientType } from '../../../engine/formats/client.js';
import type { PixelStore } from '../../../engine/model/pixels/transfer-settings.js';
import { fail } from '../../../engine/model/rule.js';
import { requireNonNegative } from '../../../engine/model/rules/common.js';
import { tagOf } from '../../../engine/model/values.js';
import * as GL from '../../../generated/constants.js';
import { WEB } from '../constants.js';
import { int, uint, viewedBytes, type View } from '../idl.js';
import { command } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { requireSingleUse } from './buffers.js';

export const storageModes = new Vocabulary('pixel storage mode', () => ({
  es2: [
    GL.PACK_ALIGNMENT,
    GL.UNPACK_ALIGNMENT,
    WEB.UNPACK_FLIP_Y_WEBGL,
    WEB.UNPACK_PREMULTIPLY_ALPHA_WEBGL,
    WEB.UNPACK_COLORSPACE_CONVERSION_WEBGL,
  ],
  es3: [
    GL.PACK_ROW_LENGTH,
    GL.PACK_SKIP_PIXELS,
    GL.PACK_SKIP_ROWS,
    GL.UNPACK_ROW_LENGTH,
    GL.UNPACK_IMAGE_HEIGHT,
    GL.UNPACK_SKIP_PIXELS,
    GL.UNPACK_SKIP_ROWS,
    GL.UNPACK_SKIP_IMAGES,
  ],
}));
const conversions = new Vocabulary('color space conversion', () => ({ es2: [GL.NONE, WEB.BROWSER_DEFAULT_WEBGL] }));

export const pixelStorei = command([uint, int], (state, pname, value) => {
  const { context } = state;
  storageModes.require(state.context, pname);
  if (pname === WEB.UNPACK_FLIP_Y_WEBGL) context.transfer.flipY = value !== 0;
  else if (pname === WEB.UNPACK_PREMULTIPLY_ALPHA_WEBGL)
    context.transfer.alpha = value !== 0 ? 'premultiply' : undefined;
  else if (pname === WEB.UNPACK_COLORSPACE_CONVERSION_WEBGL)
    state.colorspaceConversion = conversions.require(state.context, value);
  else commands.pixelStorei(context, pname, value);
});

function arrayNameFor(type: number): string {
  const { elementBytes, encoding, depthStencil } = clientType(desktopType(type))!;
  if (encoding === 'float' && elementBytes === 4) return depthStencil ? 'null' : 'Float32Array';
  return `${encoding === 'snorm' ? 'Int' : 'Uint'}${elementBytes * 8}Array`;
}

/** The bytes of an array of pixels from an element on. The array's type must be the one that goes with `type`. */
export function pixelBytes(pixels: View, type: number, offset: number): Uint8Array {
  const expected = arrayNameFor(type);
  const given = tagOf(pixels);
  const isHalves = given === 'Float16Array' && desktopType(type) === GL.HALF_FLOAT;
  if (given.replace('Clamped', '') !== expected && !isHalves) fail(rules.arrayType, { type, given, expected });

  return viewedBytes(pixels, offset);
}

/** A pixel buffer must be bound exactly when the pixels are an offset into one. */
export function requirePixelBuffer(
  { context }: WebGLState,
  direction: 'pixelPack' | 'pixelUnpack',
  pixels: unknown,
): void {
  const { target: buffer, slot: binding } = context.buffers[direction];
  if ((buffer !== null) !== (typeof pixels === 'number')) fail(rules.pixelBuffer, { binding, bound: buffer !== null });
  if (buffer === null) return;
  requireNonNegative('offset', pixels as number);
  requireSingleUse(context, buffer);
}

/** Rows and images cannot overlap. `height` is given only for three-dimensional transfers. */
export function requireStoreHolds(
  { rowLength, imageHeight, skipPixels, skipRows }: PixelStore,
  width: number,
  height?: number,
): void {
  if (width >= 0 && skipPixels + width > (rowLength || width)) {
    fail(rules.pixelStore, {
      problem: `${width} pixels after skipping ${skipPixels} do not fit in a row of ${rowLength || width}. Set the ROW_LENGTH mode`,
    });
  }
  if (height !== undefined && height >= 0 && skipRows + height > (imageHeight || height)) {
    fail(rules.pixelStore, {
      problem: `${height} rows after skipping ${skipRows} do not fit in an image of ${imageHeight || height}. Set UNPACK_IMAGE_HEIGHT`,
    });
  }
}
