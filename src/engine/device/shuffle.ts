/** Rearranges the bytes of long rows with the core's vector instructions, which JavaScript lacks. */
import type { RowShuffler } from '../formats/quick-rows.js';
import type { Queue } from './queue.js';

const PATTERN_BYTES = 32;
const MOST_PIXELS = 16384;
/** With room to match an alignment, and for the last step's whole vector. */
const ROW_BYTES = MOST_PIXELS * 4 + 32;

export function rowShuffler({ heap, core }: Queue): RowShuffler {
  let scratch = 0;
  return (input, output, inStep, outStep, pattern, count) => {
    if (count > MOST_PIXELS || (scratch ||= heap.allocate(PATTERN_BYTES + 2 * ROW_BYTES)) === 0) return null;
    heap.bytes.set(pattern, scratch);
    const [readsHeap, writesHeap] = [heap.holds(input), heap.holds(output)];
    return (from, to) => {
      // V8 copies shared memory a byte at a time unless both sides are aligned alike.
      const [source, target] = [input.byteOffset + from, output.byteOffset + to];
      const first = readsHeap ? source : scratch + PATTERN_BYTES + (source & 7);
      const result = writesHeap ? target : scratch + PATTERN_BYTES + ROW_BYTES + (target & 7);
      if (!readsHeap) heap.bytes.set(input.subarray(from, from + count * inStep), first);
      core.exports.shuffle_row(scratch, first, inStep * 4, result, outStep * 4, count / 4);
      if (!writesHeap) output.set(heap.bytes.subarray(result, result + count * outStep), to);
    };
  };
}
