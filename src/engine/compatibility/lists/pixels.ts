// A list keeps pixels as they were unpacked when it was made, and runs with storage modes that describe its copy.
import * as GL from '../../../generated/constants.js';
import { fetchPixels, unpackBlocks } from '../../commands/transfer/client-memory.js';
import { clientLayout } from '../../formats/client.js';
import { copyRows, type ByteBox, type Extent } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import { ForeignPointer } from '../../model/foreign.js';
import { PixelStore } from '../../model/pixels/transfer-settings.js';
import { bytesOf, type Pixels } from '../../model/values.js';
import type { Step } from './state.js';

export interface Unpacked {
  /** `null` also if the arguments are wrong, which the command will say when it runs. */
  readonly bytes: Uint8Array<ArrayBuffer> | null;
  readonly modes?: Partial<PixelStore>;
}

const TIGHT: PixelStore = { ...new PixelStore(), alignment: 1 };
const NOTHING: Unpacked = { bytes: null };

export function toPixels(given: unknown): Pixels {
  if (given instanceof ForeignPointer || Array.isArray(given)) return given;
  return typeof given === 'object' ? bytesOf(given) : Number(given);
}

function withModes<Result>({ transfer: { unpack } }: Context, modes: Partial<PixelStore>, run: () => Result): Result {
  const before = { ...unpack };
  Object.assign(unpack, modes);
  try {
    return run();
  } finally {
    Object.assign(unpack, before);
  }
}

function tighten(box: ByteBox | null, rowBytes: number, { height, depth }: Extent): Unpacked {
  if (!box) return NOTHING;
  const bytes = new Uint8Array(rowBytes * height * depth);
  copyRows(box, { bytes, offset: 0, rowStride: rowBytes, sliceStride: rowBytes * height }, rowBytes, height, depth);
  return { bytes };
}

const extentOf = ([width, height = 1, depth = 1]: readonly number[]): Extent => ({ width, height, depth });

export function copyImage(context: Context, format: number, type: number, sizes: number[], pixels: Pixels): Unpacked {
  if (type === GL.BITMAP) return copyBitmap(context, sizes, pixels);
  const layout = clientLayout(format === GL.COLOR_INDEX ? GL.RED : format, type);
  if (!layout || sizes.some((size) => size < 0)) return NOTHING;
  const extent = extentOf(sizes);
  const box = fetchPixels(context, { format, type, layout }, extent, sizes.length, pixels, true);
  return tighten(box, extent.width * layout.bytes, extent);
}

/** Whole bytes are kept, so the copy may start with some bits to skip. */
export function copyBitmap(context: Context, [width, ...rest]: number[], pixels: Pixels): Unpacked {
  if (width < 0) return NOTHING;
  const { rowLength, skipPixels, lsbFirst } = context.transfer.unpack;
  const rowBytes = Math.ceil(((skipPixels % 8) + width) / 8);
  const inBytes = { rowLength: Math.ceil((rowLength || width) / 8), skipPixels: skipPixels >> 3 };
  const { bytes } = withModes(context, inBytes, () =>
    copyImage(context, GL.RED, GL.UNSIGNED_BYTE, [rowBytes, ...rest], pixels),
  );
  return { bytes, modes: { rowLength: rowBytes * 8, skipPixels: skipPixels % 8, lsbFirst } };
}

/** Elements that no storage mode applies to. */
export function copyRun(context: Context, type: number, count: number, pixels: Pixels): Unpacked {
  return withModes(context, TIGHT, () => copyImage(context, GL.RED, type, [count], pixels));
}

export function copyBlocks(context: Context, size: number, sizes: number[], pixels: Pixels): Unpacked {
  const { blockSize, blockWidth } = context.transfer.unpack;
  if (blockSize === 0 || blockWidth === 0 || sizes.some((each) => each < 0))
    return copyRun(context, GL.UNSIGNED_BYTE, size, pixels);
  const blocks = extentOf(sizes.map((each, axis) => (axis < 2 ? Math.ceil(each / 4) : each)));
  return tighten(
    unpackBlocks(context, blockSize, blocks, sizes.length, pixels, true),
    blocks.width * blockSize,
    blocks,
  );
}

export function withOwnPixels(step: Step, modes: Partial<PixelStore> = {}): Step {
  const allModes = { ...TIGHT, ...modes };
  return (context) => {
    // The buffer is only hidden. Unbinding it could free it.
    const binding = context.buffers.pixelUnpack;
    const { target } = binding;
    binding.target = null;
    try {
      withModes(context, allModes, () => step(context));
    } finally {
      binding.target = target;
    }
  };
}
