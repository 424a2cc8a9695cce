/** §4.4.1 and §4.4.2: the locations and components that inputs and outputs take. */
import type { Stage } from '../../ir/shader.js';
import { quote, reject } from '../diagnostics.js';
import type { ShaderLimits } from '../limits.js';
import type { Qualifiers } from '../qualifiers.js';
import type { Field, Type } from '../types.js';
import type { Variable } from '../variable.js';

/** The type for one vertex. */
export function interfaceType({ type, perVertex }: Variable): Type {
  return perVertex ? type.element : type;
}

/** A vertex shader input takes one location for any vector; elsewhere a dvec3 or dvec4 takes two. */
export function locationCount(type: Type, attribute = false): number {
  if (type.isArray) return type.length * locationCount(type.element, attribute);
  if (!type.basic) return type.fields.reduce((count, field) => count + locationCount(field.type), 0);
  return type.columns * (type.contains64Bits && type.rows > 2 && !attribute ? 2 : 1);
}

export function hasLocation({ qualifiers, type }: Variable): boolean {
  return (qualifiers.layout.location ?? type.innermost.fields[0]?.qualifiers.layout.location) !== undefined;
}

/** One 32-bit word of a located variable. */
export interface LocatedWord {
  /** location × 4 + component. */
  key: number;
  owner: Field;
  kind: Type['base'];
}

/** Where each word of a variable lies, in the order of its tight placement. */
export function locatedWords(variable: Variable): LocatedWord[] {
  const words: LocatedWord[] = [];
  let location = 0;
  const visit = (type: Type, owner: Field): void => {
    const { component = 0 } = owner.qualifiers.layout;
    if (type.isArray) {
      for (let index = 0; index < type.length; index++) visit(type.element, owner);
    } else if (type.base === 'block') {
      for (const field of type.fields) enter(field.type, field);
    } else if (!type.basic) {
      for (const field of type.fields) visit(field.type, owner);
    } else {
      const count = type.rows * (type.contains64Bits ? 2 : 1);
      for (let column = 0; column < type.columns; column++) {
        for (let word = 0; word < count; word++)
          words.push({ key: location * 4 + component + word, owner, kind: type.base });
        location += count > 4 ? 2 : 1;
      }
    }
  };
  const enter = (type: Type, owner: Field): void => {
    location = owner.qualifiers.layout.location ?? location;
    visit(type, owner);
  };
  enter(interfaceType(variable), variable);
  return words;
}

function sharingClass({ interpolation, auxiliary }: Qualifiers, kind: string, isColor: boolean): string {
  return `${isColor ? kind : kind.replace('uint', 'int')} ${interpolation || 'smooth'} ${auxiliary}`;
}

/** Not for vertex shader inputs, which may alias. */
export function checkExplicitLocations(
  variables: Variable[],
  storage: 'in' | 'out',
  stage: Stage,
  limits: ShaderLimits,
): void {
  const colors = stage === 'fragment' && storage === 'out';
  const limit = colors ? limits.MAX_DRAW_BUFFERS : limits.MAX_VARYING_VECTORS;
  const taken = new Map<string, { owner: Field; sharing: string; components: Field[] }>();
  for (const variable of variables) {
    if (variable.storage !== storage || !hasLocation(variable)) continue;
    for (const { key, owner, kind } of locatedWords(variable)) {
      const location = Math.floor(key / 4);
      const sharing = sharingClass(owner.qualifiers, kind, colors);
      const name = `${location} ${variable.qualifiers.layout.index ?? 0}`;
      const entry = taken.get(name) ?? { owner, sharing, components: [] };
      const clash = entry.components[key % 4];
      taken.set(name, entry);
      entry.components[key % 4] = owner;
      if (location >= limit)
        reject(owner.at, `${quote(owner.name)} reaches location ${location}, but the last is ${limit - 1}`);
      if (clash) reject(owner.at, `${quote(clash.name)} and ${quote(owner.name)} overlap at location ${location}`);
      if (entry.sharing !== sharing) {
        reject(
          owner.at,
          `${quote(entry.owner.name)} and ${quote(owner.name)} share location ${location}, but differ in type or interpolation`,
        );
      }
    }
  }
}

/** One for each innermost scalar, vector, matrix or opaque value. */
export function uniformLocationCount(type: Type): number {
  if (type.isArray) return type.length * uniformLocationCount(type.element);
  return type.fields.reduce((count, field) => count + uniformLocationCount(field.type), 0) || 1;
}
