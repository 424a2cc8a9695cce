// A module lays out its blocks freely, which GLSL cannot say. So a member's name carries its layout, as in
// `m1_at16_by64_lines16`, and the compiled block takes it from there. A program binary then needs only the text.
import { placementOf, type Placement } from '../glsl/placement.js';
import { basicType, type Type as GlslType } from '../glsl/types.js';
import type { Decorations } from './module.js';
import type { Type } from './types.js';
import { Decoration } from './words.js';

export function memberName(index: number, type: Type, decorations: Decorations): string {
  if (!decorations.has(Decoration.Offset)) return `m${index}`;
  let name = `m${index}_at${decorations.get(Decoration.Offset)}`;
  for (let array = type; array.dimensions; array = array.element!)
    name += `_by${array.decorations.get(Decoration.ArrayStride) ?? 0}`;
  const stride = decorations.get(Decoration.MatrixStride);
  return stride === undefined ? name : `${name}_${decorations.has(Decoration.RowMajor) ? 'rows' : 'columns'}${stride}`;
}

/** `strides` has one for each dimension, and then that of a matrix. */
function placementFor(type: GlslType, [stride, ...rest]: number[], isRowMajor: boolean): Placement {
  const usual = placementOf(type, 'std430', isRowMajor);
  // The last element ends where its data does, and not where another would start.
  const spread = (element: Placement, count: number): number => stride * Math.max(count - 1, 0) + element.size;
  if (type.isArray) {
    const element = placementFor(type.element, rest, isRowMajor);
    return { ...usual, stride, element, size: type.length > 0 ? spread(element, type.length) : stride };
  }
  if (!type.isMatrix) return usual;
  const line = placementOf(basicType(type.base, isRowMajor ? type.columns : type.rows), 'std430');
  if (isRowMajor) return { ...usual, size: spread(line, type.rows), element: { ...usual.element!, stride } };
  return { ...usual, stride, size: spread(line, type.columns) };
}

/** Gives the name of a member whose layout is missing or is not in whole words, if there is one. */
export function applyOffsets(type: GlslType): string | undefined {
  for (const field of type.innermost.fields) {
    if (field.given) continue;
    const inner = applyOffsets(field.type);
    if (inner) return inner;
    const [offset, ...strides] = (field.name.match(/(?<=_[a-z]+)\d+/g) ?? []).map(Number);
    let needed = Number(field.type.innermost.isMatrix);
    for (let array = field.type; array.isArray; array = array.element) needed++;
    if (
      offset % 4 !== 0 ||
      strides.length < needed ||
      strides.slice(0, needed).some((stride) => stride === 0 || stride % 4 !== 0)
    )
      return field.name;
    field.given = { offset, placement: placementFor(field.type, strides, field.name.includes('_rows')) };
  }
  return undefined;
}
