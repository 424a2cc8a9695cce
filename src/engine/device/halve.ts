/** Makes a mipmap level of four-byte texels in the core, on all threads. */
import { Attachment, Fill, JobKind } from '../abi/records.js';
import type { ByteBox } from '../formats/pixel-box.js';
import { srgbByteTable, srgbToLinear } from '../formats/srgb.js';
import type { Queue } from './queue.js';
import { RecordWriter } from './record.js';
import type { Halving } from './types.js';

const LIGHT_STEPS = 16383;

/** The core's `LightTables`. */
function lightTables(): Int32Array {
  const light = Uint16Array.from(srgbByteTable(), (linear) => Math.round(linear * LIGHT_STEPS));
  const tables = new Uint8Array(light.byteLength + LIGHT_STEPS + 1);
  tables.set(new Uint8Array(light.buffer));
  for (let byte = 1; byte < 256; byte++) {
    tables.fill(byte, light.byteLength + Math.ceil(srgbToLinear((byte - 0.5) / 255) * LIGHT_STEPS));
  }
  return new Int32Array(tables.buffer);
}

export function halve(queue: Queue, { settings, source, target, extent, srgb }: Halving): void {
  queue.flush();
  queue.startCommand(settings);
  const fill = new RecordWriter(queue, Fill.bytes);
  const place = (at: number, { bytes, offset, rowStride, sliceStride }: ByteBox): void => {
    fill.word(at + Attachment.address, bytes.byteOffset + offset);
    fill.word(at + Attachment.rowPitch, rowStride);
    fill.word(at + Attachment.layerPitch, sliceStride);
  };
  place(Fill.source, source);
  place(Fill.destination, target);
  fill.wordList(Fill.area, [0, 0, extent.width, extent.height]);
  fill.word(Fill.layers, extent.depth);
  if (srgb) fill.word(Fill.lightTables, queue.kernels.table('light', lightTables));
  queue.cover(extent.width, extent.height);
  queue.addJob(JobKind.halve, fill.address, { settings, shaders: [] });
  queue.flush();
}
