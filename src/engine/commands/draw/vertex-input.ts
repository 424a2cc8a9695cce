import * as GL from '../../../generated/constants.js';
import type { AttributeArray, AttributeFormat, DrawCall, VertexInput } from '../../device/types.js';
import type { InterfaceVariable } from '../../glsl/index.js';
import type { BufferObject } from '../../model/buffer.js';
import type { Context } from '../../model/context.js';
import type { ProgramImage } from '../../model/program-image.js';
import { drawRules as rules } from '../../model/rules/draw.js';
import { reportUndefined } from '../../model/rules/undefined-behavior.js';
import type { VertexArrayObject, VertexAttribute, VertexBufferBinding } from '../../model/vertex-array.js';
import { requireUnmapped } from '../buffers/targets.js';
import { COMPONENT_TYPES, componentCount, elementBytes, is2101010 } from '../vertex-arrays/formats.js';

/** So that switching between vertex arrays hands the device snapshots that it has seen before. */
const snapshots = new WeakMap<VertexArrayObject, { revision: number; input: VertexInput }>();

export function formatOf({ type, size, kind, normalized }: VertexAttribute): AttributeFormat {
  const { name, family } = COMPONENT_TYPES.get(type)!;
  const normalizes = normalized && (family === 'integer' || is2101010(type));
  const conversion = kind === 'float' && normalizes ? 'normalized' : kind;
  return { type: name, size: componentCount(size) as AttributeFormat['size'], bgra: size === GL.BGRA, conversion };
}

export function bufferArray(attribute: VertexAttribute, binding: VertexBufferBinding): AttributeArray {
  const { target: buffer, offset, stride, divisor } = binding;
  if (buffer) requireUnmapped(buffer);
  // An offset can be any 64-bit number; past the end, all of them read the same.
  const start = Math.min(offset + attribute.relativeOffset, buffer?.size ?? 0);
  return { format: formatOf(attribute), store: buffer?.store ?? null, offset: start, stride, divisor };
}

export function buildVertexInput(context: Context, array: VertexArrayObject): VertexInput {
  const arrays = array.attributes.map((attribute) =>
    attribute.enabled ? bufferArray(attribute, array.bindings[attribute.bindingIndex]) : null,
  );
  context.vertices.currentValuesShared = true;
  return { arrays, currentValues: context.vertices.currentValues };
}

export function vertexInput(context: Context, array: VertexArrayObject): VertexInput {
  const known = snapshots.get(array);
  if (known?.revision === array.revision && known.input.currentValues === context.vertices.currentValues)
    return known.input;
  const input = buildVertexInput(context, array);
  snapshots.set(array, { revision: array.revision, input });
  return input;
}

/** An array that the vertex shader reads, and how many elements its buffer has room for. */
export interface ArrayExtent {
  readonly attribute: string;
  readonly buffer: BufferObject;
  readonly divisor: number;
  readonly available: number;
}

function describeInput(input: InterfaceVariable, location: number): string {
  return `attribute ${location} (${input.typeName} ${input.name})`;
}

/** Warns of inputs that are fed wrongly, and measures the rest for `warnOfReadsPastBuffers`. */
export function examineInputs(context: Context, array: VertexArrayObject, image: ProgramImage): ArrayExtent[] {
  const extents: ArrayExtent[] = [];
  for (const input of image.linked.inputs) {
    if (input.location < 0) continue;
    const end = Math.min(input.location + input.arraySize * input.locationsPerElement, array.attributes.length);
    for (let location = input.location; location < end; location++) {
      const { enabled, kind, bindingIndex, relativeOffset, size, type } = array.attributes[location];
      if (!enabled) continue;
      const attribute = describeInput(input, location);
      const { target: buffer, offset, stride, divisor, memory } = array.bindings[bindingIndex];
      if (
        kind !==
        (input.kind === 'int' || input.kind === 'uint' ? 'integer' : input.kind === 'float' ? 'float' : 'double')
      ) {
        reportUndefined(context, rules.attributeTypeMismatch, { attribute, array, given: kind });
      }
      if (!buffer) {
        if (!memory) reportUndefined(context, rules.attributeWithoutBuffer, { attribute, array });
        continue;
      }
      const spare = buffer.size - offset - relativeOffset - elementBytes(size, type);
      const available = spare < 0 ? 0 : stride === 0 ? Infinity : Math.floor(spare / stride) + 1;
      extents.push({ attribute, buffer, divisor, available });
    }
  }
  return extents;
}

/** The highest vertex that a call reads, or -1 if it reads none. */
export function highestVertex({ indices, indexBytes, first, count, restartIndex, baseVertex }: DrawCall): number {
  if (indexBytes === 0) return first + count - 1;
  const bytes = indices?.read() ?? new Uint8Array(0);
  const end = Math.min(first + count * indexBytes, bytes.length);
  let highest = -1;
  for (let offset = first; offset + indexBytes <= end; offset += indexBytes) {
    let index = 0;
    for (let byte = indexBytes - 1; byte >= 0; byte--) index = index * 256 + bytes[offset + byte];
    if (index > highest && index !== restartIndex) highest = index;
  }
  return highest < 0 ? -1 : highest + baseVertex;
}

export function warnOfReadsPastBuffers(context: Context, extents: readonly ArrayExtent[], call: DrawCall): void {
  const end = call.first + call.count * call.indexBytes;
  const elements = context.vertices.elementBuffer.target;
  if (call.indexBytes !== 0 && elements && end > elements.size)
    context.warn(rules.indicesPastBuffer, { buffer: elements!, end });
  if (extents.length === 0) return;
  const vertex = highestVertex(call);
  for (const extent of extents) {
    const element =
      extent.divisor === 0 ? vertex : call.baseInstance + Math.floor((call.instances - 1) / extent.divisor);
    if (element >= extent.available) context.warn(rules.attributePastBuffer, { ...extent, element });
  }
}
