// Turns immediate vertices, conventional arrays and client memory into the device's vertex input.
import { formatOf, highestVertex } from '../../commands/draw/vertex-input.js';
import { elementBytes } from '../../commands/vertex-arrays/formats.js';
import type { AttributeArray, AttributeFormat, DrawCall } from '../../device/types.js';
import type { Store } from '../../memory/store.js';
import { WORDS_PER_CURRENT_VALUE, type CurrentValueType } from '../../model/vertex-array.js';
import type { Assembler } from './assembler.js';
import type { ArraySource } from './conventional-arrays.js';
import { readClientMemory } from './elements.js';

/** Gives memory that lasts until the next draw. */
export type Scratch = (bytes: number) => Store;

const CURRENT_FORMATS: Record<CurrentValueType, AttributeFormat> = {
  float: { type: 'float', size: 4, bgra: false, conversion: 'float' },
  int: { type: 'int', size: 4, bgra: false, conversion: 'integer' },
  uint: { type: 'unsignedInt', size: 4, bgra: false, conversion: 'integer' },
  double: { type: 'double', size: 4, bgra: false, conversion: 'double' },
};

export function assembledArrays(
  assembler: Assembler,
  types: readonly CurrentValueType[],
  scratch: Scratch,
): AttributeArray[] {
  const stride = WORDS_PER_CURRENT_VALUE * 4;
  const each = assembler.count * stride;
  const store = scratch(each * assembler.varying.length);
  const bytes = store.write();
  const arrays: AttributeArray[] = [];
  assembler.varying.forEach((location, index) => {
    bytes.set(new Uint8Array(assembler.arrayAt(location).buffer, 0, each), index * each);
    arrays[location] = { format: CURRENT_FORMATS[types[location]], store, offset: index * each, stride, divisor: 0 };
  });
  return arrays;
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
  { attribute, binding }: ArraySource,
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
