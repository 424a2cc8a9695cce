// Runs a draw's vertex stages on the device, and reads the results back through transform feedback.
import { getDevice } from '../../device/index.js';
import type { DrawCall, DrawState } from '../../device/types.js';
import type { LinkedStage } from '../../glsl/index.js';
import { Slot } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import { listOf } from '../limits.js';
import type { Demand } from '../shaders/vertex.js';

/** Where each part starts among a vertex's values. */
export const Part = { position: 0, frontColor: 4, backColor: 8, coordinates: 12, clipDistances: 16, end: 24 } as const;

/** What fixed function must work out when no fragment stage says. */
export const REPORTED: Demand = { varyings: new Set(['gl_FrontColor', 'gl_BackColor']), coordinateSets: [0] };

/** Runs of words to take from each vertex: where they go among its values, their slot, and how many. */
export type Run = readonly [at: number, slot: number, words: number];

/** -1 if the stage does not write it. */
export const slotOf = ({ outputs }: LinkedStage, name: string): number =>
  outputs.varyings.find(({ global }) => global.name === name)?.slot ?? -1;

export const reportedRuns = (last: LinkedStage): Run[] => [
  [Part.position, Slot.position, 4],
  [Part.frontColor, slotOf(last, 'gl_FrontColor'), 4],
  [Part.backColor, slotOf(last, 'gl_BackColor'), 4],
  [Part.coordinates, slotOf(last, 'gl_TexCoord'), 4],
  [Part.clipDistances, Slot.clipDistance, last.shader.clipDistances],
];

/** Gives `length` values for each vertex. How much a geometry shader makes is not known, so the room may have to grow. */
export function processVertices(
  context: Context,
  state: DrawState,
  call: DrawCall,
  runs: readonly Run[],
  length: number,
): number[][] {
  const { memory } = context.group;
  const stride = length * 4;
  const captures = runs.flatMap(([at, slot, words]) =>
    listOf(slot < 0 ? 0 : words, (word) => ({ slot: slot + word, offset: (at + word) * 4 })),
  );
  for (let room = call.count * call.instances + 3; ; room *= 8) {
    const store = memory.allocate(room * stride);
    try {
      store.write().fill(0);
      const buffer = { range: { store, offset: 0, size: room * stride }, stride, stream: 0, captures, vertices: 0 };
      getDevice().draw(
        { ...state, raster: { ...state.raster, discard: true }, feedback: [buffer], counters: null },
        call,
      );
      if (buffer.vertices + 3 > room) continue;
      const values = new Float32Array(store.read().slice(0, buffer.vertices * stride).buffer);
      return listOf(buffer.vertices, (vertex) => Array.from(values.subarray(vertex * length, (vertex + 1) * length)));
    } finally {
      memory.free(store);
    }
  }
}
