import { Attribute } from '../abi/records.js';
import { factsOf } from '../codegen/shader-facts.js';
import { attributeBytes } from '../codegen/stages/attributes.js';
import type { AttributesKey } from '../codegen/stages/vertex.js';
import { ATTRIBUTE_WORDS, type Shader } from '../ir/shader.js';
import { Key } from './key.js';
import type { Queue } from './queue.js';
import { RecordWriter } from './record.js';
import type { AttributeArray, VertexInput } from './types.js';

export interface EncodedVertexInput {
  readonly address: number;
  readonly key: AttributesKey;
  /** Equal for equal keys. */
  readonly name: Key;
}

const knownLocations = new WeakMap<Shader, number[]>();

function locationsOf(shader: Shader): number[] {
  let locations = knownLocations.get(shader);
  if (!locations) {
    const read = new Set([...factsOf(shader).inputs].map((slot) => Math.floor(slot / ATTRIBUTE_WORDS)));
    knownLocations.set(shader, (locations = [...read].sort((a, b) => a - b)));
  }
  return locations;
}

function elementsInside({ store, offset, stride, format }: AttributeArray): number {
  const spare = (store?.byteLength ?? 0) - offset - attributeBytes(format);
  return spare < 0 ? 0 : stride === 0 ? -1 : Math.floor(spare / stride) + 1;
}

/** Only the attributes that the shader reads are looked at. */
export function encodeVertexInput(queue: Queue, input: VertexInput, shader: Shader): EncodedVertexInput {
  const locations = locationsOf(shader);
  const record = new RecordWriter(queue, ((locations.at(-1) ?? -1) + 1) * Attribute.bytes);
  const key: AttributesKey[number][] = [];
  let name = Key.empty;
  for (const location of locations) {
    const at = location * Attribute.bytes;
    const array = input.arrays[location];
    if (!array) {
      name = name.and(null);
      const first = location * ATTRIBUTE_WORDS;
      record.wordList(at + Attribute.current, input.currentValues.subarray(first, first + ATTRIBUTE_WORDS));
      continue;
    }
    key[location] = { format: array.format, instanced: array.divisor !== 0 };
    const { type, conversion, size, bgra } = array.format;
    name = name
      .and(type)
      .and(conversion)
      .and((bgra ? 0 : size) * 2 + Number(array.divisor === 0));
    if (array.store) record.word(at + Attribute.address, queue.readVertices(array.store) + array.offset);
    record.word(at + Attribute.stride, array.stride);
    record.word(at + Attribute.elements, elementsInside(array));
    record.word(at + Attribute.divisor, array.divisor);
  }
  return { address: record.address, key, name };
}
