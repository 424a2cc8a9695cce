import type { AttributeType } from '../../device/types.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { vertexRules as rules } from '../../model/rules/vertex-arrays.js';
import type { AttributeKind } from '../../model/vertex-array.js';
import * as GL from '../../../generated/constants.js';

interface ComponentType {
  readonly name: AttributeType;
  /** Of one component, or of all of them for a packed type. */
  readonly bytes: number;
  readonly family: 'integer' | 'float' | 'packed';
}

/** Table 10.3. */
export const COMPONENT_TYPES: ReadonlyMap<number, ComponentType> = new Map<number, ComponentType>([
  [GL.BYTE, { name: 'byte', bytes: 1, family: 'integer' }],
  [GL.UNSIGNED_BYTE, { name: 'unsignedByte', bytes: 1, family: 'integer' }],
  [GL.SHORT, { name: 'short', bytes: 2, family: 'integer' }],
  [GL.UNSIGNED_SHORT, { name: 'unsignedShort', bytes: 2, family: 'integer' }],
  [GL.INT, { name: 'int', bytes: 4, family: 'integer' }],
  [GL.UNSIGNED_INT, { name: 'unsignedInt', bytes: 4, family: 'integer' }],
  [GL.FIXED, { name: 'fixed', bytes: 4, family: 'float' }],
  [GL.HALF_FLOAT, { name: 'halfFloat', bytes: 2, family: 'float' }],
  [GL.FLOAT, { name: 'float', bytes: 4, family: 'float' }],
  [GL.DOUBLE, { name: 'double', bytes: 8, family: 'float' }],
  [GL.INT_2_10_10_10_REV, { name: 'int2101010', bytes: 4, family: 'packed' }],
  [GL.UNSIGNED_INT_2_10_10_10_REV, { name: 'unsignedInt2101010', bytes: 4, family: 'packed' }],
  [GL.UNSIGNED_INT_10F_11F_11F_REV, { name: 'unsignedInt10f11f11f', bytes: 4, family: 'packed' }],
]);

export function componentCount(size: number): number {
  return size === GL.BGRA ? 4 : size;
}

export function elementBytes(size: number, type: number): number {
  const { bytes, family } = COMPONENT_TYPES.get(type)!;
  return family === 'packed' ? bytes : bytes * componentCount(size);
}

export function is2101010(type: number): boolean {
  return type === GL.INT_2_10_10_10_REV || type === GL.UNSIGNED_INT_2_10_10_10_REV;
}

function combinationProblem(size: number, type: number, normalized: boolean): string | null {
  if (size === GL.BGRA) {
    if (type !== GL.UNSIGNED_BYTE && !is2101010(type)) return 'BGRA needs UNSIGNED_BYTE or a 2_10_10_10 type';
    return normalized ? null : 'BGRA must be normalized';
  }
  if (is2101010(type) && size !== 4) return 'this type packs 4 components';
  return type === GL.UNSIGNED_INT_10F_11F_11F_REV && size !== 3 ? 'this type packs 3 components' : null;
}

/** §10.3.2. */
export function requireFormat(kind: AttributeKind, size: number, type: number, normalized: boolean): void {
  const family = COMPONENT_TYPES.get(type)?.family;
  const allowed = kind === 'float' ? family : kind === 'integer' ? family === 'integer' : type === GL.DOUBLE;
  if (!allowed) failEnum(`type for ${kind} attributes`, type);
  if ((size < 1 || size > 4) && !(size === GL.BGRA && kind === 'float')) fail(rules.badSize, { size });
  const problem = combinationProblem(size, type, normalized);
  if (problem) fail(rules.badCombination, { size, type, problem });
}
