/** The jobs that the core does without a kernel: clears, and resolves of 8-bit colour. */
import { Fill, JobKind } from '../abi/records.js';
import { writeAttachment } from './encode-output.js';
import { type Box, cutBox, isEmptyBox } from './encode-raster.js';
import type { Queue } from './queue.js';
import { RecordWriter } from './record.js';
import type { Rectangle, Settings, Surface } from './types.js';

const PATTERN_BYTES = Fill.mask - Fill.pattern;

function addFill(
  queue: Queue,
  kind: number,
  settings: Settings,
  surface: Surface,
  box: Box,
  source?: Surface,
  isShifted = false,
): RecordWriter {
  queue.startCommand(settings);
  const record = queue.ordered(() => {
    const fill = new RecordWriter(queue, Fill.bytes);
    writeAttachment(fill, Fill.destination, surface, queue.write(surface.store));
    if (source)
      writeAttachment(
        fill,
        Fill.source,
        source,
        isShifted ? queue.read(source.store) : queue.readInPlace(source.store),
      );
    return fill;
  });
  record.wordList(Fill.area, box);
  record.word(Fill.texelBytes, surface.layout.bytes);
  record.word(Fill.samples, surface.samples);
  record.word(Fill.layers, surface.layers);
  queue.cover(box[2], box[3]);
  queue.addJob(kind, record.address, { settings, shaders: [] });
  return record;
}

export function clear(
  queue: Queue,
  settings: Settings,
  surface: Surface,
  area: Rectangle,
  texel: Uint8Array,
  mask: Uint8Array,
): void {
  const box = cutBox([0, 0, surface.width, surface.height], area);
  if (isEmptyBox(box)) return;
  const { address } = addFill(queue, JobKind.clear, settings, surface, box);
  const { bytes } = queue.heap;
  for (let index = 0; index < PATTERN_BYTES; index++) {
    bytes[address + Fill.pattern + index] = texel[index % surface.layout.bytes];
    bytes[address + Fill.mask + index] = mask[index % surface.layout.bytes];
  }
}

/** Each pixel of `box` comes from the pixel of `source` that is `shift` away. */
export function resolve(
  queue: Queue,
  settings: Settings,
  source: Surface,
  destination: Surface,
  box: Box,
  shift: number[],
): void {
  const offset = source.offset + shift[0] * source.layout.bytes + shift[1] * source.rowPitch;
  addFill(queue, JobKind.resolve, settings, destination, box, { ...source, offset }, shift[0] !== 0 || shift[1] !== 0);
}
