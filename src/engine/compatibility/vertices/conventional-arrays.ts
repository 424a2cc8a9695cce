// The arrays of §10.3.3, which a vertex array object gets when it first needs them.
import * as GL from '../../../generated/constants.js';
import { VertexAttribute, VertexBufferBinding, type VertexArrayObject } from '../../model/vertex-array.js';
import { Location } from './locations.js';

export interface ArraySource {
  readonly location: number;
  readonly attribute: VertexAttribute;
  readonly binding: VertexBufferBinding;
  staticCount?: number;
}

export interface ArrayKind {
  /** The start of its enums' names. */
  readonly name: string;
  readonly location: number;
  /** The last but for `BGRA` is the first value. */
  readonly sizes: readonly number[];
  readonly types: readonly number[];
  readonly normalized: boolean;
}

const FLOATS = [GL.HALF_FLOAT, GL.FLOAT, GL.DOUBLE];
const WIDE = [GL.SHORT, GL.INT, ...FLOATS, GL.INT_2_10_10_10_REV, GL.UNSIGNED_INT_2_10_10_10_REV];
const ALL = [GL.BYTE, GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT, ...WIDE];

function kind(name: string, location: number, sizes: number[], types: number[], normalized = false): ArrayKind {
  return { name: `${name}_ARRAY`, location, sizes, types, normalized };
}

/** Table 10.4. */
export const ARRAY_KINDS = {
  vertex: kind('VERTEX', Location.position, [2, 3, 4], WIDE),
  normal: kind('NORMAL', Location.normal, [3], [GL.BYTE, ...WIDE], true),
  color: kind('COLOR', Location.color, [GL.BGRA, 3, 4], ALL, true),
  secondaryColor: kind('SECONDARY_COLOR', Location.secondaryColor, [GL.BGRA, 4, 3], ALL, true),
  fogCoord: kind('FOG_COORD', Location.fogCoordinate, [1], FLOATS),
  texCoord: kind('TEXTURE_COORD', Location.textureCoordinates, [1, 2, 3, 4], WIDE),
  edgeFlag: kind('EDGE_FLAG', Location.edgeFlag, [1], [GL.UNSIGNED_BYTE]),
  index: kind('INDEX', Location.index, [1], [GL.UNSIGNED_BYTE, GL.SHORT, GL.INT, GL.FLOAT, GL.DOUBLE]),
};

const conventionalArrays = new WeakMap<VertexArrayObject, Map<number, ArraySource>>();

function initialAttribute({ sizes, types, normalized }: ArrayKind): VertexAttribute {
  const attribute = new VertexAttribute(-1);
  attribute.size = sizes.at(-1)!;
  attribute.type = types.includes(GL.FLOAT) ? GL.FLOAT : types[0];
  attribute.normalized = normalized;
  return attribute;
}

export function resetConventionalArrays(array: VertexArrayObject): void {
  for (const { location, attribute, binding } of conventionalArrays.get(array)?.values() ?? []) {
    const kind = Object.values(ARRAY_KINDS).find((each) => each.location === location) ?? ARRAY_KINDS.texCoord;
    Object.assign(attribute, initialAttribute(kind));
    binding.detach();
  }
}

/** `set` counts only for texture coordinates. */
export function conventionalArray(array: VertexArrayObject, kind: ArrayKind, set: number): ArraySource {
  const isOneOfMany = kind === ARRAY_KINDS.texCoord;
  const location = kind.location + (isOneOfMany ? set : 0);
  if (!conventionalArrays.has(array)) conventionalArrays.set(array, new Map());
  const sources = conventionalArrays.get(array)!;
  if (!sources.has(location)) {
    const attribute = initialAttribute(kind);
    const binding = new VertexBufferBinding(array, `${kind.name}_BUFFER_BINDING`, 0, isOneOfMany ? set : undefined);
    sources.set(location, { location, attribute, binding });
  }
  return sources.get(location)!;
}

/** Generic and conventional. Generic array 0 takes the place of the vertex array, and whichever is used comes last. */
export function enabledArrays(array: VertexArrayObject): ArraySource[] {
  const sources: ArraySource[] = [];
  array.attributes.forEach((attribute, location) => {
    if (attribute.enabled) sources.push({ location, attribute, binding: array.bindings[attribute.bindingIndex] });
  });
  for (const source of conventionalArrays.get(array)?.values() ?? []) {
    const isReplaced = source.location === Location.position && array.attributes[0].enabled;
    if (source.attribute.enabled && !isReplaced) sources.push(source);
  }
  return sources.sort((a, b) => b.location - a.location);
}
