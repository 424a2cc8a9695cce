/** §4.7. Everything is computed at high precision, but GLSL ES still has rules about what is declared. */
import { reject } from '../diagnostics.js';
import type { Language } from '../language.js';
import type { Precision, Qualifiers } from '../qualifiers.js';
import { FLOAT, INT, type Type } from '../types.js';
import type { Checker } from './checker.js';

/** The name under which a precision statement covers the type, or null if it can have no precision. */
function precisionKey({ innermost }: Type): string | null {
  if (innermost.base === 'float') return 'float';
  if (innermost.isInteger) return 'int';
  return innermost.shape || innermost.base === 'atomic' ? innermost.name : null;
}

function predeclared({ stage }: Language, key: string): Precision {
  if (key === 'sampler2D' || key === 'samplerCube') return 'lowp';
  if (key === 'int') return stage === 'fragment' ? 'mediump' : 'highp';
  return key === 'atomic_uint' || (key === 'float' && stage !== 'fragment') ? 'highp' : '';
}

export function declarePrecision(checker: Checker, qualifiers: Qualifiers, type: Type): void {
  const { at, precision, words } = qualifiers;
  if (!precision || words.length > 1) reject(at, 'a precision statement takes one of lowp, mediump and highp');
  if (type !== FLOAT && type !== INT && precisionKey(type) !== type.name) {
    reject(at, `a default precision can be set for float, int and opaque types, but not for ${type.name}`);
  }
  if (type.base === 'atomic' && checker.language.es && precision !== 'highp') reject(at, 'atomic_uint is always highp');
  (checker.scope.precisions ??= new Map()).set(type.name, precision);
}

/** Checks a declaration's precision and, in GLSL ES, fills in the default. */
export function resolvePrecision(checker: Checker, qualifiers: Qualifiers, type: Type, at: number): void {
  const { language } = checker;
  if (!language.es && !qualifiers.precision) return;
  const key = precisionKey(type);
  if (qualifiers.precision && !key) reject(at, `${type.name} cannot have a precision qualifier`);
  if (!language.es || !key) return;
  for (let scope: Checker['scope'] | null = checker.scope; scope && !qualifiers.precision; scope = scope.parent) {
    qualifiers.precision = scope.precisions?.get(key) ?? '';
  }
  qualifiers.precision ||= predeclared(language, key);
  if (!qualifiers.precision) reject(at, `${type.name} has no default precision here; add 'precision highp ${key};'`);
  if (key === 'atomic_uint' && qualifiers.precision !== 'highp') reject(at, 'atomic_uint is always highp');
}
