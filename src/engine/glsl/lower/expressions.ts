import type { Variable as Register } from '../../ir/builder.js';
import { isConstant, type Value } from '../../ir/ir.js';
import { someExpression, type Expression } from '../tree.js';
import { flatKinds, INT, subscriptCount, type Type } from '../types.js';
import type { Memory } from './backings.js';
import type { Lowering } from './lowering.js';
import { binaryOperation, constructBasic, convert, number, unaryOperation } from './operators.js';
import { elementPlace, fieldPlace, load, store, swizzlePlace, type Place } from './places.js';

/** Evaluates any subscripts, but reads nothing. An expression that is no variable gets a place that holds its value. */
export function locate(lowering: Lowering, expression: Expression): Place {
  const base = expression.operands[0];
  const index = expression.operands[1];
  switch (expression.kind) {
    case 'variable':
      return lowering.placeOf(expression.variable);
    case 'field': {
      const place = locate(lowering, base);
      // Shaders of one stage can see gl_PerVertex with different members.
      return fieldPlace(place, place.type.fieldIndex(base.type.fields[expression.index].name));
    }
    case 'swizzle':
      return swizzlePlace(locate(lowering, base), expression.components);
    case 'index': {
      const place = locate(lowering, base);
      const [given] = evaluate(lowering, index);
      const subscript = lowering.probes?.subscript?.(expression, given, subscriptCount(place.type)) ?? given;
      return elementPlace(lowering.b, place, subscript, index.type === INT);
    }
    case 'sequence':
      if (!expression.type.containsOpaque) break;
      evaluate(lowering, base);
      return locate(lowering, index);
  }
  return lowering.valuePlace(expression.type, evaluate(lowering, expression));
}

/** The flattened scalars of an expression's value. */
export function evaluate(lowering: Lowering, expression: Expression): Value[] {
  const values = compute(lowering, expression);
  return lowering.probes?.evaluated?.(expression, values) ?? values;
}

function compute(lowering: Lowering, expression: Expression): Value[] {
  const { b } = lowering;
  const { type, operands } = expression;
  lowering.spend(1 + (type.size >> 2));
  switch (expression.kind) {
    case 'literal':
      return [number(b, type.base, expression.value)];
    case 'variable':
    case 'field':
    case 'swizzle':
    case 'index': {
      const place = locate(lowering, expression);
      return place.values ?? load(b, place);
    }
    case 'unary':
      return evaluate(lowering, operands[0]).map((value) => unaryOperation(b, expression.operator, type.base, value));
    case 'binary':
      return evaluateBinary(lowering, expression.operator, operands[0], operands[1]);
    case 'assign':
      return assign(lowering, expression, expression.operator);
    case 'increment':
      return increment(lowering, expression.operator, operands[0], expression.postfix);
    case 'conditional':
      return conditional(lowering, expression);
    case 'sequence':
      discardValue(lowering, operands[0]);
      return evaluate(lowering, operands[1]);
    case 'construct':
      return construct(lowering, expression);
    case 'length':
      return [arrayLength(lowering, locate(lowering, operands[0]))];
    case 'call':
    case 'subroutineCall':
    case 'builtin':
      return lowering.lowerCall(lowering, expression);
  }
}

export function discardValue(lowering: Lowering, expression: Expression): void {
  if (!expression.pure) evaluate(lowering, expression);
}

/** Worth computing whether or not it is needed, to save a branch. */
function isCheap(expression: Expression): boolean {
  return expression.pure && !someExpression(expression, ({ type }) => type.base === 'sampler');
}

function evaluateBinary(lowering: Lowering, operator: string, left: Expression, right: Expression): Value[] {
  const { b } = lowering;
  const first = evaluate(lowering, left);
  if ((operator !== '&&' && operator !== '||') || isCheap(right)) {
    return binaryOperation(b, operator, left.type, right.type, first, evaluate(lowering, right));
  }
  const result = b.variable(first[0]);
  b.if(operator === '&&' ? first[0] : b.not(first[0]), () =>
    lowering.nested(() => b.set(result, evaluate(lowering, right)[0])),
  );
  return [b.get(result)];
}

function readTarget({ b, probes }: Lowering, target: Expression, place: Place): Value[] {
  const values = load(b, place);
  return probes?.evaluated?.(target, values) ?? values;
}

function assign(lowering: Lowering, assignment: Expression, operator: string): Value[] {
  const { b } = lowering;
  const [target, source] = assignment.operands;
  const place = locate(lowering, target);
  // §5.8: the left side is evaluated first, so a right side that changes it does not change what is combined.
  const before = operator ? readTarget(lowering, target, place) : null;
  const given = evaluate(lowering, source);
  let values = before ? binaryOperation(b, operator, target.type, source.type, before, given) : given;
  if (before) values = lowering.probes?.combined?.(assignment, before, given, values) ?? values;
  store(b, place, values);
  lowering.assigned('assignment', target, values);
  return values;
}

function increment(lowering: Lowering, operator: string, target: Expression, postfix: boolean): Value[] {
  const { b } = lowering;
  const place = locate(lowering, target);
  const before = readTarget(lowering, target, place);
  const after = binaryOperation(b, operator, target.type, target.type, before, [number(b, target.type.base, 1)]);
  store(b, place, after);
  lowering.assigned('assignment', target, after);
  return postfix ? before : after;
}

function conditional(lowering: Lowering, { type, operands: [test, first, second] }: Expression): Value[] {
  const { b } = lowering;
  const [condition] = evaluate(lowering, test);
  if (isConstant(condition)) return evaluate(lowering, condition.immediate ? first : second);
  if (isCheap(first) && isCheap(second)) {
    const [then, otherwise] = [evaluate(lowering, first), evaluate(lowering, second)];
    return then.map((value, index) => b.select(condition, value, otherwise[index]));
  }
  const results = resultRegisters(lowering, type);
  const branch = (expression: Expression) => (): void =>
    lowering.nested(() => evaluate(lowering, expression).forEach((value, index) => b.set(results[index], value)));
  b.if(condition, branch(first), branch(second));
  return results.map((result) => b.get(result));
}

export function zeros({ b }: Lowering, type: Type): Value[] {
  return type.base === 'void' ? [] : flatKinds(type).map((kind) => number(b, kind, 0));
}

export function resultRegisters(lowering: Lowering, type: Type): Register[] {
  return zeros(lowering, type).map((zero) => lowering.b.variable(zero));
}

function construct(lowering: Lowering, { type, operands }: Expression): Value[] {
  const { b } = lowering;
  const components: Value[] = [];
  for (const operand of operands) {
    for (const value of evaluate(lowering, operand))
      components.push(type.basic ? convert(b, value, operand.type.base, type.base) : value);
  }
  return type.basic ? constructBasic(b, type, operands[0].type, components) : components;
}

/** §4.1.9: an array sized at run time has as many elements as fit in the bound range. */
function arrayLength({ b }: Lowering, place: Place): Value {
  if (!place.type.isUnsized) return b.int(subscriptCount(place.type));
  const [size] = (place.backing as Memory).access(place, 0, (space) => [
    b.bufferSize(space.kind === 'buffer' ? space.index : 0),
  ]);
  return b.udiv(b.smax(b.isub(size, place.offset), 0), place.placement.stride);
}
