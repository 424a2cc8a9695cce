/** OpenGL 4.6 §7.3.1.1: turning a variable into entries of a resource list. */
import * as GL from '../../../generated/constants.js';
import type { Stage } from '../../ir/shader.js';
import { COMPILER_LIMITS } from '../limits.js';
import type { Placement } from '../placement.js';
import type { TypedResource } from '../reflection.js';
import { isInteger64, type Type } from '../types.js';
import { requireAtMost } from './errors.js';

const SCALAR_NAMES: Record<string, string> = {
  float: 'FLOAT',
  double: 'DOUBLE',
  int: 'INT',
  uint: 'UNSIGNED_INT',
  int64_t: 'INT64',
  uint64_t: 'UNSIGNED_INT64',
  bool: 'BOOL',
};

function enumName({ base, shape, rows, columns, name }: Type): string {
  if (base === 'atomic') return 'UNSIGNED_INT_ATOMIC_COUNTER';
  if (columns > 1) return `${SCALAR_NAMES[base]}_MAT${name.slice(name.indexOf('mat') + 3)}`;
  if (!shape) return rows > 1 ? `${SCALAR_NAMES[base]}_VEC${rows}` : SCALAR_NAMES[base];
  const renamed: Record<string, string> = {
    '2DRect': '2D_RECT',
    '2DMS': '2D_MULTISAMPLE',
    Cube: shape.arrayed ? 'CUBE_MAP' : 'CUBE',
  };
  const parts = [
    shape.result !== 'float' && SCALAR_NAMES[shape.result],
    base,
    renamed[shape.dimension] ?? shape.dimension,
    shape.arrayed && 'ARRAY',
    shape.shadow && 'SHADOW',
  ];
  return parts.filter(Boolean).join('_').toUpperCase();
}

export function typeEnum(type: Type): number {
  return (GL as unknown as Record<string, number>)[enumName(type) + (isInteger64(type.base) ? '_ARB' : '')];
}

/** A value of a basic or opaque type, or an array of them, somewhere inside a variable. */
export interface Leaf {
  name: string;
  type: Type;
  offset: number;
  placement: Placement;
}

export function collectLeaves(whole: Leaf, firstElementOnly = false, leaves: Leaf[] = []): Leaf[] {
  const { name, type, offset, placement } = whole;
  if (type.fields.length > 0) {
    type.fields.forEach((field, index) => {
      const member = placement.members[index];
      const fullName = name ? `${name}.${field.name}` : field.name;
      collectLeaves(
        { name: fullName, type: field.type, offset: offset + member.offset, placement: member.placement },
        false,
        leaves,
      );
    });
  } else if (type.depth > 1) {
    for (let index = 0; index < (firstElementOnly ? 1 : type.length); index++) {
      const element = {
        name: `${name}[${index}]`,
        type: type.element,
        offset: offset + index * placement.stride,
        placement: placement.element!,
      };
      collectLeaves(element, false, leaves);
    }
  } else {
    requireAtMost(
      'the number of entries that one variable makes in a resource list',
      leaves.push(whole),
      COMPILER_LIMITS.variableComponents,
    );
  }
  return leaves;
}

export function typedResource({ name, type }: Leaf, referencedBy: Stage[]): TypedResource {
  const { element, isArray } = type;
  return {
    name: isArray ? `${name}[0]` : name,
    referencedBy,
    type: typeEnum(element),
    typeName: element.name,
    kind: element.base as TypedResource['kind'],
    columns: element.columns,
    rows: element.rows,
    isArray,
    arraySize: isArray ? type.length : 1,
  };
}

/** "[0][0]", "[0][1]" and so on, for each element of an array of any depth; just "" for anything else. */
export function elementSuffixes(type: Type): string[] {
  if (!type.isArray) return [''];
  const inner = elementSuffixes(type.element);
  return Array.from({ length: type.length }, (_, index) => inner.map((suffix) => `[${index}]${suffix}`)).flat();
}

/** The lowest start of `count` free places in a row. */
export function firstFit(taken: readonly unknown[], count: number, from = 0): number {
  let start = from;
  for (let index = start; index < start + count; index++) if (taken[index]) start = index + 1;
  return start;
}
