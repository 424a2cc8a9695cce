/** §4.2 and §4.3.9: when declarations in different shaders have the same type. */
import { quote } from '../diagnostics.js';
import type { Field, Type } from '../types.js';

export interface MatchRules {
  /** An array without a size matches one of any size. */
  implicitSizes?: boolean;
  /** Structures may have different names, as between the stages of a desktop program. */
  anyStructName?: boolean;
  /** Blocks may have different names, as when their locations have paired them (OpenGL 4.6 §7.4.1). */
  anyBlockName?: boolean;
  /** Says how two members' qualifiers differ, if in a way that matters. */
  members?: (a: Field, b: Field) => string | null;
}

/** How two types differ, or null if they match. */
export function typeDifference(a: Type, b: Type, rules: MatchRules, compared = new Map<Type, Type>()): string | null {
  if (a === b || compared.get(a) === b) return null;
  const plain = `one is ${a.name} and the other ${b.name}`;
  if (a.base !== b.base) return plain;
  if (a.isArray) {
    const sized = a.length === b.length || (rules.implicitSizes && (a.length === 0 || b.length === 0));
    return sized ? typeDifference(a.element, b.element, rules, compared) : plain;
  }
  const anyName = a.base === 'block' ? rules.anyBlockName : a.base === 'struct' && rules.anyStructName;
  if (a.name !== b.name && !anyName) return plain;
  if (a.fields.length !== b.fields.length)
    return `${quote(a.name)} has ${a.fields.length} members in one and ${b.fields.length} in the other`;
  for (const [index, field] of a.fields.entries()) {
    const other = b.fields[index];
    if (field.name !== other.name)
      return `member ${index + 1} is ${quote(field.name)} in one and ${quote(other.name)} in the other`;
    const difference = typeDifference(field.type, other.type, rules, compared) ?? rules.members?.(field, other);
    if (difference) return `for member ${quote(field.name)}, ${difference}`;
  }
  compared.set(a, b);
  return null;
}

/** Describes the first property that has two different values. */
export function propertyDifference(pairs: Record<string, [unknown, unknown]>): string | null {
  const show = (value: unknown): string => (value === undefined || value === '' ? 'not given' : String(value));
  for (const [name, [a, b]] of Object.entries(pairs)) {
    if (a !== b) return `${name} is ${show(a)} in one and ${show(b)} in the other`;
  }
  return null;
}
