/** The bytes of buffers that a draw reads through its fixed stages. */
import { factsOf } from '../../codegen/shader-facts.js';
import { attributeBytes } from '../../codegen/stages/attributes.js';
import type { AttributeArray, DrawCall, DrawState } from '../../device/types.js';
import { ATTRIBUTE_WORDS, type Shader } from '../../ir/shader.js';
import type { Store } from '../../memory/store.js';

export interface ByteRange {
  readonly store: Store;
  readonly start: number;
  readonly end: number;
}

const knownLocations = new WeakMap<Shader, number[]>();

export function locationsRead(vertex: Shader): number[] {
  let locations = knownLocations.get(vertex);
  if (!locations) {
    locations = [...new Set([...factsOf(vertex).inputs].map((slot) => Math.floor(slot / ATTRIBUTE_WORDS)))];
    knownLocations.set(vertex, locations);
  }
  return locations;
}

export function indexRange({ indices, first, count, indexBytes }: DrawCall): ByteRange | null {
  return indices && { store: indices, start: first, end: Math.min(first + count * indexBytes, indices.byteLength) };
}

function vertexSpan(call: DrawCall): [lowest: number, highest: number] {
  const { indexBytes, first, count, baseVertex, restartIndex } = call;
  const range = indexRange(call);
  if (indexBytes === 0 || !range) return [first, first + count - 1];
  const bytes = range.store.read();
  let [lowest, highest] = [Infinity, -Infinity];
  for (let offset = range.start; offset + indexBytes <= range.end; offset += indexBytes) {
    let index = 0;
    for (let byte = indexBytes - 1; byte >= 0; byte--) index = index * 256 + bytes[offset + byte];
    if (index === restartIndex) continue;
    if (index < lowest) lowest = index;
    if (index > highest) highest = index;
  }
  return [lowest + baseVertex, highest + baseVertex];
}

/** Those of the attributes whose store passes `wanted`. Finding them reads all the indices. */
export function attributeRanges(state: DrawState, call: DrawCall, wanted: (store: Store) => boolean): ByteRange[] {
  const ranges: ByteRange[] = [];
  let vertices: [number, number] | undefined;
  for (const location of locationsRead(state.executable.vertex.shader)) {
    const array: AttributeArray | null | undefined = state.vertexInput.arrays[location];
    if (!array?.store || !wanted(array.store)) continue;
    const { store, offset, stride, divisor, format } = array;
    const lastInstance = call.baseInstance + Math.floor((call.instances - 1) / divisor);
    const [lowest, highest] = divisor > 0 ? [call.baseInstance, lastInstance] : (vertices ??= vertexSpan(call));
    const end = Math.min(offset + highest * stride + attributeBytes(format), store.byteLength);
    if (lowest <= highest) ranges.push({ store, start: offset + Math.max(lowest, 0) * stride, end });
  }
  return ranges;
}
