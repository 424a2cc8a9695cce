/** Turns the table of signatures into overloads, one name at a time, as shaders call them. */
import { STAGE_NAMES, type Feature, type Language } from '../language.js';
import type { Parameter, Signature } from '../tree.js';
import { basicType, builtinType, type Base, type Type } from '../types.js';
import { SIGNATURES, STAGE_LETTERS } from './signatures.js';
import { explainMissingLookup, opaqueOverloads, type LookupFunction, type Role } from './texture-functions.js';

export interface Builtin extends Signature {
  feature: Feature;
  /** For a texture function: what it does, and what each parameter is. */
  lookup?: LookupFunction;
  roles?: Role[];
}

interface TableOverload extends Builtin {
  /** What the kind of scalar itself needs. */
  kindFeature: Feature;
  stages: string;
}

const KINDS: Record<string, Base> = {
  f: 'float',
  d: 'double',
  i: 'int',
  u: 'uint',
  I: 'int64_t',
  U: 'uint64_t',
  b: 'bool',
};
const KIND_FEATURES: Record<string, Feature | undefined> = { d: 'doubles', u: 'integers', I: 'int64', U: 'int64' };

let patterns: Map<string, string> | undefined;
const expanded = new Map<string, TableOverload[]>();
const available = new WeakMap<Language, Map<string, Builtin[] | null>>();

function shapesOf(words: string[]): [rows: number, columns: number][] {
  const has = (letter: string): boolean => words.some((word) => word.replace(/^[<>]+/, '')[0] === letter);
  if (has('M')) return [2, 3, 4].flatMap((columns) => [2, 3, 4].map((rows): [number, number] => [rows, columns]));
  if (has('S')) return [2, 3, 4].map((size) => [size, size]);
  return (has('T') ? [1, 2, 3, 4] : has('V') ? [2, 3, 4] : [1]).map((rows) => [rows, 1]);
}

function instantiate(word: string, kind: Base, rows: number, columns: number): Type {
  if (word === 't') return basicType(kind);
  if (word === 'Mt') return basicType(kind, columns, rows);
  if (word === 'M' || word === 'S') return basicType(kind, rows, columns);
  if (word === 'R') return basicType(kind, columns);
  return 'TVC'.includes(word[0]) ? basicType(KINDS[word[1]] ?? kind, rows) : builtinType(word)!;
}

function expand(name: string, pattern: string, hasInt64: boolean): TableOverload[] {
  const overloads: TableOverload[] = [];
  for (const alternative of pattern.split('; ')) {
    const [head, tail] = alternative.split(' | ');
    const [kinds, feature = 'always', stages = 'vcegfx'] = head.split(' ');
    const words = tail.split(' ');
    const shapes = shapesOf(words);
    for (const letter of hasInt64 ? kinds : kinds.replace(/[IU]/g, '')) {
      for (const [rows, columns] of shapes) {
        const [result, ...parameters] = words.map((word): Parameter => {
          const direction = word[0] === '<' ? 'inout' : word[0] === '>' ? 'out' : 'in';
          return { direction, type: instantiate(word.slice(word.indexOf('>') + 1), KINDS[letter], rows, columns) };
        });
        const kindFeature = KIND_FEATURES[letter] ?? 'always';
        const repeats = (other: Signature): boolean =>
          other.parameters.length === parameters.length &&
          other.parameters.every(({ type }, index) => type === parameters[index].type);
        if (rows === columns && overloads.some(repeats)) continue;
        overloads.push({ name, returnType: result.type, parameters, feature: feature as Feature, kindFeature, stages });
      }
    }
  }
  return overloads;
}

/** Every overload in any version or stage; none if the table does not have the name. Few shaders need those of 64-bit integers. */
export function tableOverloads(name: string, hasInt64 = true): TableOverload[] {
  patterns ??= new Map(
    Object.entries(SIGNATURES).flatMap(([names, pattern]) => names.split(' ').map((each) => [each, pattern])),
  );
  const pattern = patterns.get(name);
  if (!pattern) return [];
  const key = hasInt64 ? `${name} 64` : name;
  if (!expanded.has(key)) expanded.set(key, expand(name, pattern, hasInt64));
  return expanded.get(key)!;
}

/**
 * The overloads of `name` that this shader can call, or null if it has no such built-in function. Those of texture and
 * image functions are worked out for the type of the first argument alone.
 */
export function builtinOverloads(language: Language, name: string, first: Type | undefined): Builtin[] | null {
  if (/^(tex|shadow|image)/.test(name)) return opaqueOverloads(language, name, first);
  let byName = available.get(language);
  if (!byName) available.set(language, (byName = new Map()));
  let overloads = byName.get(name);
  if (overloads === undefined) {
    const letter = STAGE_LETTERS[language.stage];
    overloads = tableOverloads(name, language.has('int64')).filter(
      ({ feature, kindFeature, stages }) =>
        language.has(feature) && language.has(kindFeature) && stages.includes(letter),
    );
    if (overloads.length === 0) overloads = null;
    byName.set(name, overloads);
  }
  return overloads;
}

/** Why a function that is built in somewhere is not here. */
export function explainMissingFunction(language: Language, name: string): string | null {
  if (name === 'ftransform') return 'ftransform uses fixed-function state, which the core profile removed';
  const [first] = tableOverloads(name);
  if (!first) return explainMissingLookup(language, name);
  if (!first.stages.includes(STAGE_LETTERS[language.stage]))
    return `${name} is not available in a ${STAGE_NAMES[language.stage]} shader`;
  return language.explainMissing(language.has(first.feature) ? first.kindFeature : first.feature, name);
}
