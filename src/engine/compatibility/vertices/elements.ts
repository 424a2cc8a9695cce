// Reads vertex arrays without drawing from them (§10.7.4).
import * as GL from '../../../generated/constants.js';
import { requireUnmapped } from '../../commands/buffers/targets.js';
import { readClientMemory } from '../../commands/draw/client-arrays.js';
import { snorm, unorm, unpack } from '../../commands/vertex-arrays/current-values.js';
import { COMPONENT_TYPES, componentCount, elementBytes } from '../../commands/vertex-arrays/formats.js';
import { boundVertexArray } from '../../commands/vertex-arrays/objects.js';
import { clientLayout } from '../../formats/client.js';
import { convertPixel } from '../../formats/convert.js';
import type { Context } from '../../model/context.js';
import type { CurrentValueType, VertexAttribute } from '../../model/vertex-array.js';
import { enabledArrays, type ArraySource } from './conventional-arrays.js';

const READERS = {
  [GL.BYTE]: Int8Array,
  [GL.UNSIGNED_BYTE]: Uint8Array,
  [GL.SHORT]: Int16Array,
  [GL.UNSIGNED_SHORT]: Uint16Array,
  [GL.INT]: Int32Array,
  [GL.UNSIGNED_INT]: Uint32Array,
  [GL.FIXED]: Int32Array,
  [GL.FLOAT]: Float32Array,
  [GL.DOUBLE]: Float64Array,
};

const isSigned = (type: number): boolean => type === GL.BYTE || type === GL.SHORT || type === GL.INT;

function componentsOf({ type, normalized, kind }: VertexAttribute, bytes: Uint8Array<ArrayBuffer>): number[] {
  const { family, bytes: width } = COMPONENT_TYPES.get(type)!;
  if (family === 'packed') return unpack(type, normalized, new Uint32Array(bytes.buffer)[0]);
  if (type === GL.HALF_FLOAT) {
    const halves = new Uint8Array(8);
    halves.set(bytes);
    const floats = convertPixel(halves, clientLayout(GL.RGBA, type)!, clientLayout(GL.RGBA, GL.FLOAT)!);
    return Array.from(new Float32Array(floats.buffer, 0, bytes.length / 2));
  }
  const values = Array.from<number>(new READERS[type as keyof typeof READERS](bytes.buffer));
  if (type === GL.FIXED) return values.map((value) => value / 65536);
  if (family !== 'integer' || !normalized || kind !== 'float') return values;
  return values.map((isSigned(type) ? snorm : unorm)(width * 8));
}

/** What lies outside a buffer reads as zero, as in a draw. */
export function readElement({ attribute, binding }: ArraySource, index: number): number[] {
  const bytes = new Uint8Array(elementBytes(attribute.size, attribute.type));
  const start = binding.offset + attribute.relativeOffset + (binding.divisor === 0 ? index : 0) * binding.stride;
  if (binding.memory) readClientMemory(binding.memory, start, bytes);
  else if (binding.target?.store && start + bytes.length <= binding.target.size) {
    requireUnmapped(binding.target);
    bytes.set(binding.target.store.read().subarray(start, start + bytes.length));
  }
  const values = componentsOf(attribute, bytes).slice(0, componentCount(attribute.size));
  return attribute.size === GL.BGRA ? [values[2], values[1], values[0], values[3]] : values;
}

export interface ElementValue {
  readonly location: number;
  readonly type: CurrentValueType;
  readonly values: readonly number[];
}

/** One element of each enabled array, with the position last. */
export function elementValues(context: Context, index: number): ElementValue[] {
  return enabledArrays(boundVertexArray(context)).map((source) => {
    const { kind, type } = source.attribute;
    return {
      location: source.location,
      type: kind !== 'integer' ? kind : isSigned(type) ? 'int' : 'uint',
      values: readElement(source, index),
    };
  });
}
