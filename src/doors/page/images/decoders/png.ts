// pngjs is stricter than a browser about chunks, and too trusting of short data. So it is given a file that has only the
// chunks that it needs, and exactly the rows that the header promises.
import type { Bitmap } from '../../../webgl/images/bitmap.js';
import { concat, load, toBuffer } from '../modules.js';
import { CUT_SHORT, requireSize, toBitmap } from './decoded.js';
import { upright } from './exif.js';

const SIGNATURE_BYTES = 8;
/** zlib's default of 16 KB makes a large picture slow. */
const CHUNK_BYTES = 1 << 20;
const [GREY, RGB, INDEXED] = [0, 2, 3];
const CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
/** The left, top and steps of each interlace pass. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

/** Node's own came in 20.15. */
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** The compressed pixels, and the sound chunks before them. */
function readChunks(file: Buffer): { chunks: Map<string, Buffer>; compressed: Buffer } {
  const chunks = new Map<string, Buffer>();
  const parts: Buffer[] = [];
  for (let at = SIGNATURE_BYTES; at + 12 <= file.length;) {
    const type = file.toString('latin1', at + 4, at + 8);
    const end = at + 8 + file.readUInt32BE(at);
    if (end + 4 > file.length || (parts.length > 0 && type !== 'IDAT')) break;
    const isSound = crc32(file.subarray(at + 4, end)) === file.readInt32BE(end);
    if (!isSound && /^[A-Z]/.test(type)) throw new Error(`the checksum of its ${type} chunk is wrong`);
    if (type === 'IDAT') parts.push(file.subarray(at + 8, end));
    else if (isSound && !chunks.has(type)) chunks.set(type, file.subarray(at + 8, end));
    at = end + 4;
  }
  return { chunks, compressed: concat(parts) };
}

function inflateRows(compressed: Buffer, header: Buffer): Buffer {
  const [width, height, bits] = [header.readUInt32BE(0), header.readUInt32BE(4), header[8] * CHANNELS[header[9]]];
  requireSize(width, height);
  if (!bits) throw new Error('its header is damaged');
  let length = 0;
  for (const [left, top, across, down] of header[12] ? ADAM7 : [[0, 0, 1, 1]]) {
    const rowBytes = Math.ceil((Math.ceil((width - left) / across) * bits) / 8);
    if (rowBytes > 0) length += (1 + rowBytes) * Math.ceil((height - top) / down);
  }
  const { inflateRawSync, constants } = load('node:zlib');
  // Browsers check neither zlib's own sum nor what follows the last row.
  const options = {
    finishFlush: constants.Z_SYNC_FLUSH,
    maxOutputLength: 2 * length + 2 ** 20,
    chunkSize: CHUNK_BYTES,
  };
  const rows = inflateRawSync(compressed.subarray(2), options);
  if (rows.length < length) throw new Error(CUT_SHORT);
  return rows.subarray(0, length);
}

/** Its checksum is left zero. */
function chunk(type: string, body: Uint8Array): Uint8Array[] {
  const start = toBuffer(new Uint8Array(8));
  start.writeUInt32BE(body.length);
  start.write(type, 4, 'latin1');
  return [start, body, new Uint8Array(4)];
}

/** An index past the palette's end gets its last color, and alphas past its end are dropped. */
function paletteChunks(chunks: Map<string, Buffer>): Uint8Array[] {
  const [colors, alphas] = [chunks.get('PLTE'), chunks.get('tRNS')];
  if (!colors?.length) throw new Error('it has no palette');
  const padded = concat([colors, ...Array(256).fill(colors.subarray(-3))]).subarray(0, 768);
  return [...chunk('PLTE', padded), ...(alphas ? chunk('tRNS', alphas.subarray(0, colors.length / 3)) : [])];
}

/** Makes one color transparent, and keeps its RGB, which filtering shows. */
function applyColorKey(samples: Uint8Array | Uint16Array, key: Buffer, colorType: number): void {
  if (key.length < CHANNELS[colorType] * 2) return;
  const [red, green, blue] = [0, 2, 4].map((at) => key.readUInt16BE(colorType === GREY ? 0 : at));
  for (let at = 0; at < samples.length; at += 4)
    if (samples[at] === red && samples[at + 1] === green && samples[at + 2] === blue) samples[at + 3] = 0;
}

function toBytes(samples: Uint8Array | Uint16Array, depth: number): Uint8Array {
  if (depth === 8) return samples as Uint8Array;
  const [bytes, scale] = [new Uint8Array(samples.length), 255 / (2 ** depth - 1)];
  for (let at = 0; at < bytes.length; at++) bytes[at] = samples[at] * scale + 0.5;
  return bytes;
}

export function decodePng(file: Buffer): Bitmap {
  const { chunks, compressed } = readChunks(file);
  const header = chunks.get('IHDR');
  if (header?.length !== 13 || compressed.length === 0) throw new Error(CUT_SHORT);
  const [depth, colorType] = header.subarray(8);
  const tidy = concat([
    file.subarray(0, SIGNATURE_BYTES),
    ...chunk('IHDR', header),
    ...(colorType === INDEXED ? paletteChunks(chunks) : []),
    ...chunk(
      'IDAT',
      load('node:zlib').deflateSync(inflateRows(compressed, header), { level: 0, chunkSize: CHUNK_BYTES }),
    ),
    ...chunk('IEND', new Uint8Array(0)),
  ]);
  const { width, height, data } = load('pngjs').PNG.sync.read(tidy, { checkCRC: false, skipRescale: true });
  if (chunks.has('tRNS') && [GREY, RGB].includes(colorType)) applyColorKey(data, chunks.get('tRNS')!, colorType);
  const bitmap = toBitmap({ width, height, data: toBytes(data, colorType === INDEXED ? 8 : depth) });
  return upright(bitmap, chunks.get('eXIf'));
}
