// Vertex arrays in the program's own memory, which a draw copies for the device.
import type { AttributeArray, DrawCall } from '../../device/types.js';
import type { Store } from '../../memory/store.js';
import { ForeignPointer } from '../../model/foreign.js';
import { requireBytes, type Bytes } from '../../model/values.js';
import type { VertexAttribute, VertexBufferBinding } from '../../model/vertex-array.js';
import { elementBytes } from '../vertex-arrays/formats.js';
import { formatOf, highestVertex } from './vertex-input.js';

/** Gives memory that lasts until the next draw. */
export type Scratch = (bytes: number) => Store;

export function readClientMemory(memory: Bytes, start: number, target: Uint8Array): void {
  if (memory instanceof ForeignPointer) return void memory.read(target, start);
  requireBytes(memory, start + target.length, 'an enabled vertex array');
  target.set(memory.subarray(start, start + target.length));
}

/** The vertex numbers of a call, before the base vertex is added. */
export function indicesOf({ indices, indexBytes, first, count }: DrawCall): Uint32Array {
  const numbers = new Uint32Array(count);
  if (indexBytes === 0) return numbers.map((_, position) => first + position);
  const bytes = indices?.read() ?? new Uint8Array(0);
  const readable = Math.min(count, Math.floor((bytes.length - first) / indexBytes));
  for (let position = 0; position < readable; position++) {
    for (let byte = 0; byte < indexBytes; byte++)
      numbers[position] |= bytes[first + position * indexBytes + byte] << (8 * byte);
  }
  return numbers;
}

export function vertexRange(call: DrawCall): [lowest: number, highest: number] {
  if (call.indexBytes === 0) return [call.first, highestVertex(call)];
  let lowest = Infinity;
  for (const index of indicesOf(call)) if (index < lowest && index !== call.restartIndex) lowest = index;
  return [Math.max(0, lowest + call.baseVertex), highestVertex(call)];
}

/** Copies the elements that the call uses, and reads no other part of the program's memory but what lies between. */
export function stagedArray(
  { attribute, binding }: { attribute: VertexAttribute; binding: VertexBufferBinding },
  call: DrawCall,
  vertices: readonly [number, number],
  scratch: Scratch,
): AttributeArray {
  const { stride, divisor, offset, memory } = binding;
  const [lowest, highest] =
    divisor === 0 ? vertices : [call.baseInstance, call.baseInstance + Math.floor((call.instances - 1) / divisor)];
  const array = { format: formatOf(attribute), store: null, offset: 0, stride, divisor };
  if (highest < lowest) return array;
  const store = scratch(highest * stride + elementBytes(attribute.size, attribute.type));
  readClientMemory(memory!, offset + lowest * stride, store.write().subarray(lowest * stride));
  return { ...array, store };
}
