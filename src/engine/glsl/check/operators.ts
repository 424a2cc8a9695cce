/** §5.8 and §5.9: the types that operators take and give. */
import { reject } from '../diagnostics.js';
import type { Language } from '../language.js';
import type { Expression } from '../tree.js';
import { basicType, BOOL, sameType, withKind, type Base, type Type } from '../types.js';
import { requireWritable } from './access.js';
import type { Checker } from './checker.js';
import { convertKind, convertTo, kindConverts, node, requireValue, withEffects } from './nodes.js';

export function unary(checker: Checker, operator: string, operand: Expression, at: number): Expression {
  const { type } = requireValue(checker, operand);
  if (operator === '~') checker.language.require('integers', at, "'~'");
  const allowed = operator === '!' ? type === BOOL : operator === '~' ? type.isInteger : type.isNumeric;
  if (!allowed) reject(at, `'${operator}' cannot be applied to ${type.name}`);
  return node({ kind: 'unary', operator }, type, [operand], at);
}

export function increment(
  checker: Checker,
  text: string,
  target: Expression,
  postfix: boolean,
  at: number,
): Expression {
  if (!target.type.isNumeric) reject(at, `'${text}' cannot be applied to ${target.type.name}`);
  requireWritable(checker, requireValue(checker, target));
  return withEffects(node({ kind: 'increment', operator: text[0], postfix }, target.type, [target], at));
}

function commonKind(language: Language, left: Type, right: Type): Base | null {
  if (!left.basic || !right.basic) return null;
  if (kindConverts(language, right.base, left.base)) return left.base;
  return kindConverts(language, left.base, right.base) ? right.base : null;
}

/** The result of a component-wise operation, or of a linear algebraic product. */
function arithmeticType(operator: string, left: Type, right: Type): Type | null {
  if (left.isScalar) return right;
  if (right.isScalar) return left;
  if (operator !== '*' || (!left.isMatrix && !right.isMatrix)) return left === right ? left : null;
  if (!left.isMatrix) return left.rows === right.rows ? basicType(left.base, right.columns) : null;
  return left.columns === right.rows ? basicType(left.base, left.rows, right.columns) : null;
}

/** `left` and `right` have already been given the same kind, where they can be. */
function resultType(operator: string, left: Type, right: Type): Type | null {
  switch (operator) {
    case '+':
    case '-':
    case '*':
    case '/':
      return left.isNumeric && left.base === right.base ? arithmeticType(operator, left, right) : null;
    case '<':
    case '>':
    case '<=':
    case '>=':
      return left === right && left.isScalar && left.isNumeric ? BOOL : null;
    case '==':
    case '!=':
      return sameType(left, right) && !left.containsOpaque && left.base !== 'void' ? BOOL : null;
    case '&&':
    case '||':
    case '^^':
      return left === BOOL && right === BOOL ? BOOL : null;
    case '<<':
    case '>>':
      return left.isInteger && right.isInteger && (right.isScalar || right.rows === left.rows) ? left : null;
    default:
      return left.isInteger && left.base === right.base ? arithmeticType(operator, left, right) : null;
  }
}

const INTEGER_OPERATORS = new Set(['%', '&', '|', '^', '<<', '>>']);

export function binary(
  checker: Checker,
  operator: string,
  left: Expression,
  right: Expression,
  at: number,
): Expression {
  const { language } = checker;
  const operands = [requireValue(checker, left), requireValue(checker, right)];
  if (INTEGER_OPERATORS.has(operator)) language.require('integers', at, `'${operator}'`);
  if (left.type.base !== right.type.base && operator !== '<<' && operator !== '>>') {
    const kind = commonKind(language, left.type, right.type);
    if (kind) operands.splice(0, 2, convertKind(left, kind), convertKind(right, kind));
  }
  const type = resultType(operator, operands[0].type, operands[1].type);
  if (!type) {
    const mixed = left.type.isNumeric && right.type.isNumeric && left.type.base !== right.type.base;
    const hint = mixed && !language.has('conversions') ? `; ${language.name} has no implicit conversions` : '';
    reject(at, `'${operator}' cannot be applied to ${left.type.name} and ${right.type.name}${hint}`);
  }
  if (left.type.isArray || (language.es && left.type.contains('array')))
    language.require('v120', at, 'comparing arrays');
  return node({ kind: 'binary', operator }, type, operands, at);
}

export function assign(
  checker: Checker,
  operator: string,
  target: Expression,
  value: Expression,
  at: number,
): Expression {
  const { type } = target;
  let operand: Expression;
  if (operator) {
    const operation = binary(checker, operator, target, value, at);
    if (operation.type !== type)
      reject(at, `'${operator}=' gives ${operation.type.name}, which cannot be stored in ${type.name}`);
    operand = operation.operands[1];
  } else {
    if (type.isArray || (checker.restricted && type.contains('array')))
      checker.language.require('v120', at, 'assigning an array');
    operand = convertTo(checker, value, type, 'for the left side of the assignment');
  }
  requireWritable(checker, target);
  return withEffects(node({ kind: 'assign', operator }, type, [target, operand], at));
}

/** WebGL 2 leaves these out of `?:` and `,` (WebGL 2.0 §5.26). */
function rejectInWebGL2({ language }: Checker, operator: string, { type, at }: Expression): void {
  if (language.webgl?.version === 2 && (type.base === 'void' || type.contains('array'))) {
    reject(at, `WebGL does not allow '${operator}' on ${type.name}`);
  }
}

export function conditional(
  checker: Checker,
  test: Expression,
  first: Expression,
  second: Expression,
  at: number,
): Expression {
  const { language } = checker;
  if (requireValue(checker, test).type !== BOOL)
    reject(test.at, `the condition of '?:' must be bool, not ${test.type.name}`);
  const kind = commonKind(language, requireValue(checker, first).type, requireValue(checker, second).type);
  const type = kind ? withKind(first.type, kind) : first.type;
  if (!sameType(type, kind ? withKind(second.type, kind) : second.type)) {
    reject(at, `the two results of '?:' differ in type: ${first.type.name} and ${second.type.name}`);
  }
  if (type.isArray || (checker.restricted && type.contains('array'))) language.require('v120', at, "'?:' on arrays");
  if (type.containsOpaque)
    reject(at, `'?:' cannot choose between values of ${type.name}, which is or holds an opaque type`);
  if (language.webgl && (type.base === 'void' || type.base === 'struct'))
    reject(at, `WebGL does not allow '?:' on ${type.name}`);
  rejectInWebGL2(checker, '?:', first);
  return node({ kind: 'conditional' }, type, [test, convertKind(first, type.base), convertKind(second, type.base)], at);
}

export function sequence(checker: Checker, first: Expression, second: Expression, at: number): Expression {
  rejectInWebGL2(checker, ',', first);
  rejectInWebGL2(checker, ',', second);
  const expression = node({ kind: 'sequence' }, requireValue(checker, second).type, [first, second], at);
  if (checker.language.from(430, 300)) expression.constant = false;
  return expression;
}
