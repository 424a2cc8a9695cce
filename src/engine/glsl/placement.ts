/** Where the parts of a value lie in memory, for every kind of memory that a shader sees. */
import { ATTRIBUTE_WORDS } from '../ir/shader.js';
import { quote, reject } from './diagnostics.js';
import type { Qualifiers } from './qualifiers.js';
import { basicType, subscriptType, type Field, type Type } from './types.js';

/** 'tight' has no padding at all. 'attribute' and 'color' give each vector a whole location. */
export type Packing = 'tight' | 'attribute' | 'color' | 'std140' | 'std430';

/** All in bytes. */
export interface Placement {
  /** An array sized at run time counts one element. */
  size: number;
  alignment: number;
  /** From one element, column or component to the next. */
  stride: number;
  element: Placement | null;
  members: { offset: number; placement: Placement }[];
  rowMajor: boolean;
}

const NO_MEMBERS: Placement['members'] = [];
/** Remembered by type, which keeps structures of structures from taking exponential time. */
const placements: Record<string, WeakMap<Type, Placement> | undefined> = {};

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** Shared and packed blocks take the layout that programs most often assume for their kind without asking. */
export function bufferPacking({ layout, storage }: Qualifiers): Packing {
  return storage === 'buffer' && layout.packing !== 'std140' ? 'std430' : 'std140';
}

export function tightPlacement(type: Type): Placement {
  return placementOf(type, 'tight');
}

export function wordCount(type: Type): number {
  return tightPlacement(type).size / 4;
}

export function placementOf(type: Type, packing: Packing, rowMajor = false): Placement {
  const byRows = rowMajor && packing !== 'tight';
  const known = (placements[byRows ? `${packing} by rows` : packing] ??= new WeakMap());
  let placement = known.get(type);
  if (!placement) known.set(type, (placement = place(type, packing, byRows)));
  return placement;
}

function sequence(element: Placement | null, stride: number, size: number, alignment: number): Placement {
  return { size, alignment, stride, element, members: NO_MEMBERS, rowMajor: false };
}

function repeated(element: Placement, count: number, packing: Packing): Placement {
  const alignment = packing === 'std140' ? roundUp(element.alignment, 16) : element.alignment;
  const stride = roundUp(element.size, alignment);
  return sequence(element, stride, stride * Math.max(count, 1), alignment);
}

/** The rules of OpenGL 4.6 §7.6.2.2, of which the other packings are simpler cases. */
function place(type: Type, packing: Packing, rowMajor: boolean): Placement {
  if (type.isArray) return repeated(placementOf(type.element, packing, rowMajor), type.length, packing);
  if (type.fields.length > 0) return placeMembers(type.fields, packing, rowMajor);
  if (type.isMatrix && !rowMajor) return repeated(placementOf(subscriptType(type), packing), type.columns, packing);
  const scalar = type.contains64Bits ? 8 : 4;
  const component = sequence(null, 0, scalar, scalar);
  if (type.isMatrix) {
    const rows = repeated(place(basicType(type.base, type.columns), packing, false), type.rows, packing);
    const column = sequence(component, rows.stride, 0, scalar);
    return { ...sequence(column, scalar, rows.size, rows.alignment), rowMajor: true };
  }
  const natural = scalar * (type.rows === 3 ? 4 : type.rows);
  const alignment = { tight: 4, attribute: ATTRIBUTE_WORDS * 4, color: 16, std140: natural, std430: natural }[packing];
  return sequence(component, scalar, scalar * type.rows, alignment);
}

function placeMembers(fields: Field[], packing: Packing, inheritedRowMajor: boolean): Placement {
  let end = 0;
  let alignment = packing === 'std140' ? 16 : 4;
  const members = fields.map(({ type, qualifiers: { layout }, name, at, given }) => {
    if (given && packing.startsWith('std')) {
      end = Math.max(end, given.offset + given.placement.size);
      return given;
    }
    const placement = placementOf(type, packing, layout.matrix ? layout.matrix === 'row_major' : inheritedRowMajor);
    const explicit = packing === 'tight' ? {} : layout;
    const start = explicit.offset ?? end;
    if (start < end) reject(at, `offset ${start} puts ${quote(name)} before the end of the previous member, at ${end}`);
    if (explicit.offset !== undefined && start % placement.alignment !== 0) {
      reject(at, `offset ${start} is not a multiple of ${placement.alignment}, the alignment of ${type.name}`);
    }
    const offset = roundUp(start, Math.max(placement.alignment, explicit.align ?? 1));
    end = offset + placement.size;
    alignment = Math.max(alignment, placement.alignment);
    return { offset, placement };
  });
  return { ...sequence(null, 0, roundUp(end, alignment), alignment), members };
}
