// texImage and texSubImage in all their forms.
import {
  desktopFormat,
  desktopType,
  internalFormats,
  pixelFormats,
  pixelTypes,
  requireCombination,
} from '../../../engine/commands/embedded/formats.js';
import { embeddedRules } from '../../../engine/commands/embedded/rules.js';
import { requireLevelSize } from '../../../engine/commands/embedded/textures.js';
import * as commands from '../../../engine/commands/index.js';
import { requireExtent, requireImage } from '../../../engine/commands/textures/select.js';
import { requireScratch } from '../../../engine/commands/transfer/client-memory.js';
import { clientLayout } from '../../../engine/formats/client.js';
import { convertPixels } from '../../../engine/formats/convert.js';
import { flipRows, shiftBox, type Extent } from '../../../engine/formats/pixel-box.js';
import { faceOf } from '../../../engine/model/pixels/texture-target.js';
import type { TextureObject } from '../../../engine/model/pixels/texture.js';
import { PixelStore } from '../../../engine/model/pixels/transfer-settings.js';
import { fail } from '../../../engine/model/rule.js';
import { failEnum } from '../../../engine/model/rules/common.js';
import type { Pixels } from '../../../engine/model/values.js';
import * as GL from '../../../generated/constants.js';
import { initializeDepth } from '../drawing-buffer.js';
import { int, int64, nullable, optional, uint, uint64, view, type Converter, type View } from '../idl.js';
import { boxOf, type Bitmap } from '../images/bitmap.js';
import { ImageSource, imageSource, isImageSource } from '../images/source.js';
import { command, overloads, type Method } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { boundTexture, imageTargets, layeredTargets } from './textures.js';
import { pixelBytes, requirePixelBuffer, requireStoreHolds } from './transfers.js';

/** A typed array, an image, an offset into the unpack buffer, or nothing. */
type Source = View | ImageSource | number | null;

interface Upload {
  readonly dimensions: 2 | 3;
  readonly target: number;
  readonly level: number;
  /** For a new image. */
  readonly definition?: { readonly internalFormat: number; readonly border: number };
  /** For a part of an image. */
  readonly origin?: readonly [x: number, y: number, z: number];
  /** Left out where the source gives it. */
  readonly extent?: Extent;
  readonly format: number;
  readonly type: number;
}

const NORMALIZED_FORMATS = new Map([
  [GL.RED_INTEGER, GL.RED],
  [GL.RG_INTEGER, GL.RG],
  [GL.RGB_INTEGER, GL.RGB],
  [GL.RGBA_INTEGER, GL.RGBA],
]);
// prettier-ignore
const IMAGE_TYPES = [
  GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT_5_6_5, GL.UNSIGNED_SHORT_4_4_4_4, GL.UNSIGNED_SHORT_5_5_5_1, GL.HALF_FLOAT, GL.FLOAT,
  GL.UNSIGNED_INT_10F_11F_11F_REV, GL.UNSIGNED_INT_2_10_10_10_REV,
];

function requireFormats(state: WebGLState, texture: TextureObject, upload: Upload, source: Source): void {
  const { target, level, definition, format, type } = upload;
  if (definition) internalFormats.require(state.context, definition.internalFormat, embeddedRules.badInternalFormat);
  pixelFormats.require(state.context, format);
  pixelTypes.require(state.context, type);
  if (definition) {
    requireCombination(state.context, definition.internalFormat, format, type);
  } else {
    if (type === GL.FLOAT_32_UNSIGNED_INT_24_8_REV && typeof source !== 'number')
      failEnum('type of an array of pixels', type);
    const { internalFormat, format: stored } = requireImage({ texture, face: faceOf(target) }, level);
    requireCombination(state.context, internalFormat, format, type);
    if (state.version === 1 && desktopType(type) !== stored.clientType)
      fail(embeddedRules.formatCombination, { internalFormat: stored.internalFormat, format, type });
  }
  const isDepth = format === GL.DEPTH_COMPONENT || format === GL.DEPTH_STENCIL;
  if (state.version === 1 && isDepth && (!definition || target !== GL.TEXTURE_2D || level !== 0 || source !== null))
    fail(rules.depthTexture);
}

/** Tightly packed pixels in the call's format and type: the part of the image that the storage modes select. */
function packImage(
  { context }: WebGLState,
  { dimensions, format, type }: Upload,
  extent: Extent,
  bitmap: Bitmap,
): Uint8Array {
  const { unpack, flipY, alpha } = context.transfer;
  const layout = clientLayout(NORMALIZED_FORMATS.get(format) ?? desktopFormat(format), desktopType(type));
  if (NORMALIZED_FORMATS.has(format) && type === GL.UNSIGNED_INT_2_10_10_10_REV)
    failEnum('integer type for a picture', type);
  if (!layout?.color.length || !IMAGE_TYPES.includes(desktopType(type)))
    fail(rules.arrayType, { type, given: 'picture', expected: 'a typed array' });
  const imageHeight = (dimensions === 3 && unpack.imageHeight) || extent.height;
  const firstRow = unpack.skipRows + (dimensions === 3 ? unpack.skipImages * imageHeight : 0);
  const lastRow = firstRow + (extent.depth - 1) * imageHeight + extent.height;
  if (unpack.skipPixels + extent.width > bitmap.width || lastRow > bitmap.height) {
    fail(rules.pixelStore, {
      problem: `the size and the UNPACK_SKIP modes select pixels outside the ${bitmap.width}×${bitmap.height} source`,
    });
  }
  const whole = flipY && !bitmap.isFinal ? flipRows(boxOf(bitmap), bitmap.height) : boxOf(bitmap);
  const part = { ...shiftBox(whole, unpack.skipPixels, firstRow, 0), sliceStride: whole.rowStride * imageHeight };
  const keepsAlpha = bitmap.isFinal || (alpha !== undefined) === bitmap.premultiplied;
  const packed = requireScratch(layout, extent);
  convertPixels(part, packed, extent, { alpha: keepsAlpha ? undefined : (alpha ?? 'unpremultiply') });
  return packed.bytes;
}

function store({ context }: WebGLState, upload: Upload, { width, height, depth }: Extent, pixels: Pixels): void {
  const { dimensions, target, level, definition, origin } = upload;
  const data = [desktopFormat(upload.format), desktopType(upload.type), pixels] as const;
  if (origin && dimensions === 2)
    commands.texSubImage2D(context, target, level, origin[0], origin[1], width, height, ...data);
  else if (origin) commands.texSubImage3D(context, target, level, ...origin, width, height, depth, ...data);
  else if (dimensions === 2)
    commands.texImage2D(context, target, level, definition!.internalFormat, width, height, definition!.border, ...data);
  else
    commands.texImage3D(
      context,
      target,
      level,
      definition!.internalFormat,
      width,
      height,
      depth,
      definition!.border,
      ...data,
    );
}

/** The storage modes have been applied already, so they are set aside. */
function storePacked(state: WebGLState, upload: Upload, extent: Extent, pixels: Uint8Array): void {
  const { transfer } = state.context;
  const { unpack, flipY, alpha } = transfer;
  Object.assign(transfer, {
    unpack: Object.assign(new PixelStore(), { alignment: 1 }),
    flipY: false,
    alpha: undefined,
  });
  try {
    store(state, upload, extent, pixels);
  } finally {
    Object.assign(transfer, { unpack, flipY, alpha });
  }
}

function transfer(state: WebGLState, upload: Upload, source: Source, offset = 0): void {
  const { context } = state;
  const { dimensions, target, level, definition } = upload;
  const texture = boundTexture(state, target, dimensions === 2 ? imageTargets : layeredTargets);
  requirePixelBuffer(state, 'pixelUnpack', source);
  requireFormats(state, texture, upload, source);
  const bitmap = source instanceof ImageSource ? source.read() : null;
  const extent = upload.extent ?? { width: bitmap!.width, height: bitmap!.height, depth: 1 };
  requireExtent(extent);
  if (definition) requireLevelSize(state.context, level, extent.width, extent.height);
  if (bitmap) return storePacked(state, upload, extent, packImage(state, upload, extent, bitmap));
  if (source === null) {
    if (!definition) fail(rules.nullData, { parameter: 'pixels' });
    store(state, upload, extent, null);
    return initializeDepth(context, texture.image(level, faceOf(target)));
  }
  const { unpack, flipY, alpha } = context.transfer;
  if ((flipY || alpha) && (dimensions === 3 || typeof source === 'number')) {
    fail(rules.pixelStore, {
      problem:
        'UNPACK_FLIP_Y_WEBGL and UNPACK_PREMULTIPLY_ALPHA_WEBGL must be false for pixel buffers and for 3D arrays of pixels',
    });
  }
  requireStoreHolds(unpack, extent.width, dimensions === 3 ? extent.height : undefined);
  if (typeof source === 'number') return store(state, upload, extent, source);
  const { byteLength, BYTES_PER_ELEMENT = 1 } = source as View;
  if (offset * BYTES_PER_ELEMENT > byteLength)
    fail(rules.arrayTooShort, { problem: `srcOffset, ${offset}, is past the end of the array` });
  store(state, upload, extent, pixelBytes(source as View, upload.type, offset));
}

/** The forms of a command differ in what follows its numbers. */
type Tail = readonly [Converter<Source>, Converter<number>?];
type Describe = (...numbers: number[]) => Upload;

function form(head: readonly Converter<number>[], describe: Describe, tail: Tail): ReturnType<typeof command> {
  const count = head.length;
  return command([...head, ...tail] as Converter<unknown>[], (state, ...given) =>
    transfer(
      state,
      describe(...(given.slice(0, count) as number[])),
      given[count] as Source,
      given[count + 1] as number,
    ),
  );
}

/** Web IDL picks among the forms by the number of arguments, and then by the type of the source. */
function uploader(
  version: 1 | 2,
  head: readonly Converter<number>[],
  describe: Describe,
  unsized?: ReturnType<typeof form>,
): Method {
  const fromArray = form(head, describe, [nullable(view)]);
  const fromPart = form(head, describe, [nullable(view), optional(uint64)]);
  const fromImage = form(head, describe, [imageSource]);
  const fromBuffer = form(head, describe, [int64]);
  return overloads((unsized ?? fromArray).required, (given) => {
    if (given.length <= head.length) return given.length === unsized?.required ? unsized : undefined;
    const source: unknown = given[head.length];
    if (version === 2 && given.length > head.length + 1) return fromPart;
    if (version === 1 || source === null || source === undefined || ArrayBuffer.isView(source)) return fromArray;
    return isImageSource(source) ? fromImage : fromBuffer;
  });
}

const flat = (width: number, height: number): Extent => ({ width, height, depth: 1 });

export const uploadMethods = (version: 1 | 2) =>
  ({
    texImage2D: uploader(
      version,
      [uint, int, int, int, int, int, uint, uint],
      (target, level, internalFormat, width, height, border, format, type) => ({
        dimensions: 2,
        target,
        level,
        definition: { internalFormat, border },
        extent: flat(width, height),
        format,
        type,
      }),
      form(
        [uint, int, int, uint, uint],
        (target, level, internalFormat, format, type) => ({
          dimensions: 2,
          target,
          level,
          definition: { internalFormat, border: 0 },
          format,
          type,
        }),
        [imageSource],
      ),
    ),
    texSubImage2D: uploader(
      version,
      [uint, int, int, int, int, int, uint, uint],
      (target, level, x, y, width, height, format, type) => ({
        dimensions: 2,
        target,
        level,
        origin: [x, y, 0],
        extent: flat(width, height),
        format,
        type,
      }),
      form(
        [uint, int, int, int, uint, uint],
        (target, level, x, y, format, type) => ({ dimensions: 2, target, level, origin: [x, y, 0], format, type }),
        [imageSource],
      ),
    ),
  }) as const;

export const uploadMethods2 = {
  texImage3D: uploader(
    2,
    [uint, int, int, int, int, int, int, uint, uint],
    (target, level, internalFormat, width, height, depth, border, format, type) => ({
      dimensions: 3,
      target,
      level,
      definition: { internalFormat, border },
      extent: { width, height, depth },
      format,
      type,
    }),
  ),
  texSubImage3D: uploader(
    2,
    [uint, int, int, int, int, int, int, int, uint, uint],
    (target, level, x, y, z, width, height, depth, format, type) => ({
      dimensions: 3,
      target,
      level,
      origin: [x, y, z],
      extent: { width, height, depth },
      format,
      type,
    }),
  ),
};
