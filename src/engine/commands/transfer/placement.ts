/** Where the pixel storage modes put an image in client memory (OpenGL 4.6 §8.4.4.1 and §8.7). */
import { isEmpty, type Extent } from '../../formats/pixel-box.js';
import type { PixelStore } from '../../model/pixels/transfer-settings.js';

export interface Placement {
  readonly offset: number;
  readonly rowStride: number;
  readonly sliceStride: number;
  /** One past the last byte touched. The last row is not padded. */
  readonly end: number;
  /** The bytes that the alignment adds to each row. */
  readonly padding: number;
  /** The modes that it follows, for a message. */
  readonly store?: PixelStore;
  /** What is touched of each row, and how many rows and slices there are. */
  readonly rowBytes: number;
  readonly height: number;
  readonly depth: number;
}

function place(
  offset: number,
  rowStride: number,
  sliceStride: number,
  unitBytes: number,
  extent: Extent,
  padding = 0,
  store?: PixelStore,
): Placement {
  const { width, height, depth } = extent;
  const last = (depth - 1) * sliceStride + (height - 1) * rowStride + width * unitBytes;
  return {
    offset,
    rowStride,
    sliceStride,
    end: isEmpty(extent) ? 0 : offset + last,
    padding,
    store,
    rowBytes: width * unitBytes,
    height,
    depth,
  };
}

/** `dimensions` is that of the command: the image height and skipped images count only for 3. */
export function placePixels(store: PixelStore, pixelBytes: number, extent: Extent, dimensions: number): Placement {
  const rowBytes = (store.rowLength || extent.width) * pixelBytes;
  const rowStride = Math.ceil(rowBytes / store.alignment) * store.alignment;
  const sliceStride = rowStride * ((dimensions === 3 && store.imageHeight) || extent.height);
  const skipImages = dimensions === 3 ? store.skipImages : 0;
  const offset = store.skipPixels * pixelBytes + store.skipRows * rowStride + skipImages * sliceStride;
  return place(offset, rowStride, sliceStride, pixelBytes, extent, rowStride - rowBytes, store);
}

const SPREADING_MODES = {
  rowLength: 'ROW_LENGTH',
  imageHeight: 'IMAGE_HEIGHT',
  skipPixels: 'SKIP_PIXELS',
  skipRows: 'SKIP_ROWS',
  skipImages: 'SKIP_IMAGES',
} as const;

/** The storage modes that make an image take more room than its pixels do, as sentences that follow another. */
export function explainSpread(placement: Placement, mode: 'PACK' | 'UNPACK'): string {
  const { store, end, padding, rowStride, rowBytes, height, depth } = placement;
  const set = Object.entries(SPREADING_MODES).flatMap(([key, name]) => {
    const value = store?.[key as keyof typeof SPREADING_MODES];
    return value && end > (rowBytes + padding) * height * depth - padding ? `${mode}_${name} is ${value}` : [];
  });
  const spread =
    set.length > 0 ? `. ${set.join(' and ')}, perhaps from earlier code; pixelStorei can set it back to 0` : '';
  return (
    spread +
    (padding > 0 && end > rowStride ? `. Rows are padded to ${mode}_ALIGNMENT, which pixelStorei can set to 1` : '')
  );
}

/** Places 4×4 blocks; `blocks` counts them. A mode applies only once the block parameters it needs are set. */
export function placeBlocks(store: PixelStore, blockBytes: number, blocks: Extent, dimensions: number): Placement {
  const byWidth = store.blockSize > 0 && store.blockWidth > 0;
  const byHeight = byWidth && store.blockHeight > 0;
  const byDepth = byHeight && store.blockDepth > 0 && dimensions === 3;
  const rowStride = blockBytes * ((byWidth && Math.ceil(store.rowLength / store.blockWidth)) || blocks.width);
  const rows = (byHeight && dimensions === 3 && Math.ceil(store.imageHeight / store.blockHeight)) || blocks.height;
  const sliceStride = rowStride * rows;
  let offset = 0;
  if (byWidth) offset += Math.floor(store.skipPixels / store.blockWidth) * blockBytes;
  if (byHeight) offset += Math.floor(store.skipRows / store.blockHeight) * rowStride;
  if (byDepth) offset += Math.floor(store.skipImages / store.blockDepth) * sliceStride;
  return place(offset, rowStride, sliceStride, blockBytes, blocks);
}
