/** Applies a block codec to whole boxes of texels. A decoded texel is four bytes, or has 16-bit channels. */
import type { TexelLayout } from '../layout.js';
import { dataViewOf, rowStart, type ByteBox, type Extent } from '../pixel-box.js';
import { signExtend, type BlockCodec } from './codec.js';

const USUAL_FOOTPRINT = [4, 4] as const;
const ONE_TEXEL = [1, 1] as const;

/** The width and height of a block. Without a codec, that is one texel. */
export function footprintOf(codec: BlockCodec | undefined): readonly [number, number] {
  return codec ? (codec.footprint ?? USUAL_FOOTPRINT) : ONE_TEXEL;
}

/** How many blocks cover a box of texels. */
export function blocksCovering(codec: BlockCodec | undefined, { width, height, depth }: Extent): Extent {
  const [across, up] = footprintOf(codec);
  return { width: Math.ceil(width / across), height: Math.ceil(height / up), depth };
}

/** Visits each block with its byte offset and the position of its first texel. */
function forEachBlock(
  codec: BlockCodec,
  blocks: ByteBox,
  extent: Extent,
  visit: (at: number, x: number, y: number, z: number) => void,
): void {
  const [across, up] = footprintOf(codec);
  for (let z = 0; z < extent.depth; z++) {
    for (let y = 0; y < extent.height; y += up) {
      let at = rowStart(blocks, y / up, z);
      for (let x = 0; x < extent.width; x += across, at += codec.blockBytes) visit(at, x, y, z);
    }
  }
}

export function decodeBlocks(
  codec: BlockCodec,
  blocks: ByteBox,
  to: ByteBox,
  layout: TexelLayout,
  extent: Extent,
): void {
  const [across, up] = footprintOf(codec);
  const texels = new Int32Array(across * up * 4);
  const wide = layout.color[0].bits === 16;
  const size = layout.bytes;
  const output = dataViewOf(to.bytes);
  forEachBlock(codec, blocks, extent, (at, x, y, z) => {
    codec.decode(blocks.bytes, at, texels);
    const columns = Math.min(across, extent.width - x);
    const rows = Math.min(up, extent.height - y);
    for (let row = 0; row < rows; row++) {
      let out = rowStart(to, y + row, z) + x * size;
      for (let first = row * across * 4; first < (row * across + columns) * 4; first += 4, out += size) {
        if (wide) {
          for (let c = 0; c * 2 < size; c++) output.setUint16(out + c * 2, texels[first + c], true);
        } else {
          output.setInt32(
            out,
            texels[first] | (texels[first + 1] << 8) | (texels[first + 2] << 16) | (texels[first + 3] << 24),
            true,
          );
        }
      }
    }
  });
}

/** Blocks that overhang the box repeat its edge. */
export function encodeBlocks(
  codec: BlockCodec,
  from: ByteBox,
  layout: TexelLayout,
  blocks: ByteBox,
  extent: Extent,
): void {
  const texels = new Int32Array(64).fill(255);
  const { bits, encoding } = layout.color[0];
  const { bytes } = from;
  forEachBlock(codec, blocks, extent, (at, x, y, z) => {
    for (let texel = 0; texel < 16; texel++) {
      const column = Math.min(x + (texel & 3), extent.width - 1);
      const start = rowStart(from, Math.min(y + (texel >> 2), extent.height - 1), z) + column * layout.bytes;
      for (let c = 0; c < layout.color.length; c++) {
        const value = bits === 8 ? bytes[start + c] : bytes[start + c * 2] | (bytes[start + c * 2 + 1] << 8);
        texels[texel * 4 + c] = encoding === 'snorm' ? signExtend(value, bits) : value;
      }
    }
    blocks.bytes.fill(0, at, at + codec.blockBytes);
    codec.encode!(texels, blocks.bytes, at);
  });
}
