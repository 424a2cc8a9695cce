/** Making expression nodes: literals, implicit conversions, and constant values. */
import { checkLimit, quote, reject, rejectOverLimit } from '../diagnostics.js';
import type { Language } from '../language.js';
import { COMPILER_LIMITS } from '../limits.js';
import { constantWords } from '../lower/constants.js';
import type { Token } from '../preprocess/scanner.js';
import { MEMORY } from '../qualifiers.js';
import { declarationOf, isAccess, type Detail, type Expression } from '../tree.js';
import {
  basicType,
  DOUBLE,
  FLOAT,
  INT,
  isInteger64,
  sameType,
  UINT,
  withKind,
  type Base,
  type Type,
} from '../types.js';
import type { Checker } from './checker.js';

/** A node is constant and pure when its operands are; a caller that knows better says so afterwards. */
export function node(detail: Detail, type: Type, operands: Expression[], at: number): Expression {
  let constant = true;
  let pure = true;
  let depth = 0;
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    constant &&= operand.constant;
    pure &&= operand.pure;
    if (operand.depth > depth) depth = operand.depth;
  }
  if (depth >= COMPILER_LIMITS.expressionDepth)
    rejectOverLimit(at, 'the depth of an expression', COMPILER_LIMITS.expressionDepth);
  // Every kind of node gets the same properties, because engines are much slower on objects of many shapes.
  const expression = {
    kind: detail.kind,
    type,
    at,
    constant,
    pure,
    depth: depth + 1,
    operands,
    value: null,
    variable: null,
    index: 0,
    components: null,
    operator: '',
    postfix: false,
    callee: null,
    signature: null,
  };
  return Object.assign(expression, detail) as Expression;
}

export function withEffects(expression: Expression): Expression {
  expression.constant = expression.pure = false;
  return expression;
}

export function literal(type: Type, value: number | bigint, at: number): Expression {
  return node({ kind: 'literal', value }, type, [], at);
}

export function numberLiteral(checker: Checker, { text, at }: Token): Expression {
  const { language } = checker;
  const float = /^((?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+)(f|F|lf|LF)?$/.exec(text);
  if (float) {
    const double = float[2]?.length === 2;
    const suffix = `the suffix '${float[2]}'`;
    if (double || (float[2] && language.es)) language.require(double ? 'doubles' : 'v120', at, suffix);
    else if (float[2] && !language.has('v120')) checker.tolerate(at, language.explainMissing('v120', suffix));
    return literal(double ? DOUBLE : FLOAT, Number(float[1]), at);
  }
  const integer = /^(?:0([0-7]+)|(0[xX][\da-fA-F]+|0|[1-9]\d*))([uUlL]|ul|UL)?$/.exec(text);
  if (!integer) reject(at, `${quote(text)} is not a valid number`);
  if (/l/i.test(integer[3] ?? '')) {
    language.require('int64', at, `the suffix '${integer[3]}'`);
    const long = BigInt(integer[2] ?? `0o${integer[1]}`);
    if (long >> 64n) reject(at, `${quote(text)} does not fit in 64 bits`);
    return literal(basicType(integer[3].length === 2 ? 'uint64_t' : 'int64_t'), long, at);
  }
  if (integer[3]) language.require('integers', at, 'an unsigned integer');
  const value = integer[1] ? parseInt(integer[1], 8) : Number(integer[2]);
  if (value > 0xffffffff) {
    if (language.has('integers')) reject(at, `${quote(text)} does not fit in 32 bits`);
    checker.warn(at, `${quote(text)} does not fit in 32 bits`);
  }
  return integer[3] ? literal(UINT, value, at) : literal(INT, value | 0, at);
}

/** A 64-bit integer where an index or a size is wanted. One that does not fit stays out of range. */
export function saturatedToInt(expression: Expression): Expression {
  return convertKind(convertKind(expression, 'double'), 'int');
}

export function constantInteger(expression: Expression, what: string): number {
  const { type, at } = expression;
  if (!type.isScalar || !type.isInteger) reject(at, `${what} must be an integer, not ${type.name}`);
  if (!expression.constant) reject(at, `${what} must be a constant expression`);
  if (type.contains64Bits) return constantInteger(saturatedToInt(expression), what);
  const value = expression.kind === 'literal' ? Number(expression.value) : constantWords(expression)[0];
  return type === UINT ? value >>> 0 : value;
}

/** §4.1.10. */
export function kindConverts(language: Language, from: Base, to: Base): boolean {
  if (from === to) return true;
  if (!language.has('conversions') || from === 'bool' || from === 'double') return false;
  if (to === 'uint') return from === 'int' && language.has('intToUint');
  if (to === 'int64_t') return from === 'int';
  if (to === 'uint64_t') return from !== 'float';
  return to === 'double' || (to === 'float' && !isInteger64(from));
}

export function converts(language: Language, from: Type, to: Type): boolean {
  if (!from.basic || !to.basic) return sameType(from, to);
  return from.rows === to.rows && from.columns === to.columns && kindConverts(language, from.base, to.base);
}

export function convertKind(expression: Expression, kind: Base): Expression {
  if (expression.type.base === kind || !expression.type.basic) return expression;
  return node({ kind: 'construct' }, withKind(expression.type, kind), [expression], expression.at);
}

/** `what` completes "cannot use float ...", as in "to initialise 'x', which is int". */
export function convertTo(checker: Checker, expression: Expression, type: Type, what: string): Expression {
  requireValue(checker, expression);
  if (expression.type === type) return expression;
  if (!converts(checker.language, expression.type, type)) {
    const strict =
      !checker.language.has('conversions') &&
      expression.type.isInteger &&
      type === withKind(expression.type.basic ? expression.type : INT, 'float');
    const hint = strict ? `; ${checker.language.name} has no implicit conversions` : '';
    reject(expression.at, `cannot use ${expression.type.name} ${what}, which is ${type.name}${hint}`);
  }
  return convertKind(expression, type.base);
}

/** The memory qualifiers of everything along a chain of accesses. */
export function memoryOf(expression: Expression): number {
  const own = declarationOf(expression)?.qualifiers.memory ?? 0;
  return isAccess(expression) ? own | memoryOf(expression.operands[0]) : own;
}

/** Checks that an expression can be read as a whole. */
export function requireValue(checker: Checker, expression: Expression): Expression {
  const { type, at } = expression;
  if (!type.basic) {
    if (type.contains('subroutine')) reject(at, 'a subroutine uniform can only be called');
    if (type.contains('block')) reject(at, 'an interface block is not a value; select one of its members');
    if (type.isUnsized) reject(at, 'an array cannot be used as a whole until it has a size');
    if (expression.constant) checker.constantComponents += type.size;
    checkLimit('constantComponents', checker.constantComponents, at, 'the number of scalars in copied constants');
  }
  if (checker.hasWriteOnly && !type.containsOpaque && memoryOf(expression) & MEMORY.writeonly) {
    reject(at, 'a writeonly variable cannot be read');
  }
  return expression;
}
