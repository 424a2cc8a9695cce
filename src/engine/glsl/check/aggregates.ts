/** §4.1.8 and §4.1.9: making structure and array types. */
import { checkLimit, quote, reject, rejectOverLimit } from '../diagnostics.js';
import type { Token } from '../preprocess/scanner.js';
import { aggregateType, arrayType, type Field, hasUnsizedDimension, type Type } from '../types.js';
import type { Checker } from './checker.js';
import { resolvePrecision } from './precision.js';

const WEBGL_STRUCT_NESTING = 4;

function checkTypeLimits({ limits }: Checker, type: Type, at: number): Type {
  const largest = limits.MAX_SHADER_STORAGE_BLOCK_SIZE / 4;
  checkLimit('nesting', type.depth, at, 'the nesting of types');
  if (type.size > largest || type.length > largest)
    rejectOverLimit(at, `the number of scalars in ${quote(type.name)}`, largest);
  return type;
}

export function checkVariableSize(type: Type, at: number): void {
  checkLimit('variableComponents', type.size, at, `the number of scalars in ${quote(type.name)}`);
}

export function makeArray(checker: Checker, element: Type, length: number, at: number): Type {
  if (element.base === 'void') reject(at, 'there are no arrays of void');
  if (element.isArray) checker.language.require('arraysOfArrays', at, 'an array of arrays');
  return checkTypeLimits(checker, arrayType(element, length), at);
}

export function memberOfStruct(checker: Checker, field: Field): void {
  const { name, at, qualifiers, type } = field;
  checker.checkName(name, at);
  const other = qualifiers.words.find((word) => word !== qualifiers.precision);
  if (other) reject(qualifiers.at, `a structure member cannot be qualified with '${other}'`);
  if (hasUnsizedDimension(type)) reject(at, `member ${quote(name)} needs an array size`);
  if (type.contains('atomic') || type.contains('subroutine')) reject(at, `a structure cannot hold ${type.name}`);
  resolvePrecision(checker, qualifiers, type, at);
}

function structNesting(type: Type): number {
  return type.fields.reduce((deepest, field) => Math.max(deepest, 1 + structNesting(field.type.innermost)), 0);
}

export function declareStruct(checker: Checker, name: Token | null, fields: Field[], at: number): Type {
  const type = checkTypeLimits(checker, aggregateType('struct', name?.text ?? 'struct', fields), at);
  if (checker.language.webgl && structNesting(type) > WEBGL_STRUCT_NESTING) {
    reject(at, `WebGL allows structures to nest ${WEBGL_STRUCT_NESTING} deep at most`);
  }
  if (name) {
    checker.checkName(name.text, name.at);
    const isFunction = checker.scope.names?.get(checker.functionKey(name.text))?.kind === 'functions';
    if (isFunction) reject(name.at, `${quote(name.text)} is already declared as a function`);
    checker.declare(name.text, name.at, { kind: 'type', type });
  }
  return type;
}
