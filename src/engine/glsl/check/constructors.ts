/** §5.4 and §4.1.11: constructors and initialiser lists. */
import { quote, reject } from '../diagnostics.js';
import type { Expression } from '../tree.js';
import { arrayType, subscriptCount, subscriptType, type Type } from '../types.js';
import { checkVariableSize } from './aggregates.js';
import type { Checker } from './checker.js';
import { convertTo, node, requireValue } from './nodes.js';

export interface InitializerList {
  kind: 'list';
  at: number;
  items: (Expression | InitializerList)[];
}

/** `declared` with each missing array size taken from `actual`. */
export function sizedLike(declared: Type, actual: Type): Type {
  if (!declared.isArray || !actual.isArray) return declared;
  return arrayType(sizedLike(declared.element, actual.element), declared.length || actual.length);
}

export function construct(checker: Checker, type: Type, values: Expression[], at: number): Expression {
  if (type.containsOpaque || type.contains('void')) reject(at, `${type.name} has no constructor`);
  if (values.length === 0) reject(at, `the ${type.name} constructor needs arguments`);
  if (type.isArray) checker.language.require('v120', at, 'an array constructor');
  if (!type.basic) return constructAggregate(checker, type, values, at);
  let components = 0;
  for (const value of values) {
    if (!requireValue(checker, value).type.basic)
      reject(value.at, `cannot construct ${type.name} from ${value.type.name}`);
    if (components >= type.size) reject(value.at, `too many arguments to the ${type.name} constructor`);
    components += value.type.size;
    if (type.isMatrix && value.type.isMatrix) {
      if (checker.language.version === 110) checker.language.require('v120', at, 'constructing a matrix from a matrix');
      if (values.length > 1) reject(value.at, 'a matrix must be the only argument to a matrix constructor');
      components = type.size;
    }
  }
  if (components < type.size && components > 1) {
    reject(at, `${type.name} needs ${type.size} components, but the arguments have ${components}`);
  }
  return node({ kind: 'construct' }, type, values, at);
}

function partType(type: Type, index: number): Type {
  return type.base === 'struct' ? type.fields[index].type : subscriptType(type);
}

function checkPartCount(type: Type, given: number, at: number): void {
  const expected = type.base === 'struct' ? type.fields.length : subscriptCount(type) || given;
  if (given !== expected) reject(at, `${type.name} needs ${expected} values, not ${given}`);
}

function constructAggregate(checker: Checker, declared: Type, values: Expression[], at: number): Expression {
  checkPartCount(declared, values.length, at);
  const type = declared.isArray ? sizedLike(declared, arrayType(values[0].type, values.length)) : declared;
  checkVariableSize(type, at);
  const operands = values.map((value, index) => {
    const part = type.base === 'struct' ? `member ${quote(type.fields[index].name)}` : 'an element';
    return convertTo(checker, value, partType(type, index), `for ${part} of ${type.name}`);
  });
  return node({ kind: 'construct' }, type, operands, at);
}

export function initializerList(checker: Checker, type: Type, list: InitializerList): Expression {
  if (type.isScalar || type.containsOpaque || type.contains('void'))
    reject(list.at, `${type.name} cannot take an initialiser list`);
  checkPartCount(type, list.items.length, list.at);
  const values = list.items.map((item, index) =>
    item.kind === 'list' ? initializerList(checker, partType(type, index), item) : item,
  );
  return constructAggregate(checker, type, values, list.at);
}
