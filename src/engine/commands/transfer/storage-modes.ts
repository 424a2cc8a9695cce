import * as GL from '../../../generated/constants.js';
import type { PixelStore } from '../../model/pixels/transfer-settings.js';

type StorageMode = readonly [direction: 'pack' | 'unpack', mode: keyof PixelStore];

const MODES: Record<keyof PixelStore, readonly [pack: number, unpack: number]> = {
  swapBytes: [GL.PACK_SWAP_BYTES, GL.UNPACK_SWAP_BYTES],
  lsbFirst: [GL.PACK_LSB_FIRST, GL.UNPACK_LSB_FIRST],
  rowLength: [GL.PACK_ROW_LENGTH, GL.UNPACK_ROW_LENGTH],
  imageHeight: [GL.PACK_IMAGE_HEIGHT, GL.UNPACK_IMAGE_HEIGHT],
  skipPixels: [GL.PACK_SKIP_PIXELS, GL.UNPACK_SKIP_PIXELS],
  skipRows: [GL.PACK_SKIP_ROWS, GL.UNPACK_SKIP_ROWS],
  skipImages: [GL.PACK_SKIP_IMAGES, GL.UNPACK_SKIP_IMAGES],
  alignment: [GL.PACK_ALIGNMENT, GL.UNPACK_ALIGNMENT],
  blockWidth: [GL.PACK_COMPRESSED_BLOCK_WIDTH, GL.UNPACK_COMPRESSED_BLOCK_WIDTH],
  blockHeight: [GL.PACK_COMPRESSED_BLOCK_HEIGHT, GL.UNPACK_COMPRESSED_BLOCK_HEIGHT],
  blockDepth: [GL.PACK_COMPRESSED_BLOCK_DEPTH, GL.UNPACK_COMPRESSED_BLOCK_DEPTH],
  blockSize: [GL.PACK_COMPRESSED_BLOCK_SIZE, GL.UNPACK_COMPRESSED_BLOCK_SIZE],
};

const modes = new Map<number, StorageMode>();

/** Tables 8.1 and 18.1, by `pname`. */
export function storageModes(): ReadonlyMap<number, StorageMode> {
  if (modes.size > 0) return modes;
  for (const mode of Object.keys(MODES) as (keyof PixelStore)[]) {
    modes.set(MODES[mode][0], ['pack', mode]);
    modes.set(MODES[mode][1], ['unpack', mode]);
  }
  return modes;
}
