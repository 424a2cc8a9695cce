// Typed expressions as closures, and C's operators on them.
import { type Place, SnippetError } from './error.js';
import { Fault, Pointer, requirePointer, type Value } from './memory.js';
import { commonType, convertNumber, INT, sizeOf, targetOf, typeName, type CType, type NumberType } from './types.js';

export interface Expression {
  readonly type: CType;
  readonly evaluate: () => Value;
  /** Where it is stored, if it is a variable or part of one. */
  readonly locate?: () => Pointer;
  /** It can be evaluated before the snippet runs. */
  readonly isConstant?: boolean;
}

export function constant(type: CType, value: Value): Expression {
  return { type, evaluate: () => value, isConstant: true };
}

export function stored(type: CType, locate: () => Pointer): Expression {
  return { type, locate, evaluate: () => locate().load(type) };
}

export function requireNumber({ type }: Expression, place: Place, role: string): NumberType {
  if (type.kind === 'number') return type;
  throw new SnippetError(place, `${role} must be a number, not ${typeName(type)}`);
}

export function dereference(pointer: Expression, place: Place): Expression {
  const type = targetOf(pointer.type);
  if (!type || type.kind === 'void')
    throw new SnippetError(place, `${typeName(pointer.type)} is not an array or a typed pointer`);
  return stored(type, () => requirePointer(pointer.evaluate()));
}

export function cast(type: CType, operand: Expression, place: Place): Expression {
  const { evaluate, isConstant } = operand;
  if (type.kind !== 'number') return { type, evaluate, isConstant };
  requireNumber(operand, place, `a value for ${type.name}`);
  return { type, isConstant, evaluate: () => convertNumber(evaluate() as number, type) };
}

const COMPARISONS: Record<string, (left: number, right: number) => boolean> = {
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
  '<=': (left, right) => left <= right,
  '>=': (left, right) => left >= right,
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
};

function divisor(value: number, type: NumberType): number {
  if (value === 0 && type.isInteger) throw new Fault('this divides an integer by zero');
  return value;
}

/** JavaScript's own bit operators keep only 32 bits. */
function bitwise(
  narrow: (left: number, right: number) => number,
  wide: (left: bigint, right: bigint) => bigint,
): Arithmetic {
  return (left, right, { size }) => (size < 8 ? narrow(left, right) : Number(wide(BigInt(left), BigInt(right))));
}

type Arithmetic = (left: number, right: number, type: NumberType) => number;

const ARITHMETIC: Record<string, Arithmetic> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right, { isInteger, size }) => (isInteger && size < 8 ? Math.imul(left, right) : left * right),
  '/': (left, right, type) => left / divisor(right, type),
  '%': (left, right, type) => left % divisor(right, type),
  '&': bitwise(
    (left, right) => left & right,
    (left, right) => left & right,
  ),
  '|': bitwise(
    (left, right) => left | right,
    (left, right) => left | right,
  ),
  '^': bitwise(
    (left, right) => left ^ right,
    (left, right) => left ^ right,
  ),
  '<<': bitwise(
    (left, right) => left << right,
    (left, right) => left << (right & 63n),
  ),
  '>>': (left, right) => Number(BigInt(left) >> BigInt(right & 63)),
};

function offsetPointer(pointer: Expression, count: Expression, sign: number, place: Place): Expression {
  const to = targetOf(pointer.type)!;
  const step = sign * sizeOf(to);
  if (!requireNumber(count, place, 'an index').isInteger) throw new SnippetError(place, 'an index must be an integer');
  return {
    type: { kind: 'pointer', to },
    evaluate() {
      const base = pointer.evaluate();
      const bytes = (count.evaluate() as number) * step;
      return typeof base === 'number' ? base + bytes : requirePointer(base).plus(bytes);
    },
  };
}

function isSameAddress(left: Value, right: Value): boolean {
  return left instanceof Pointer && right instanceof Pointer
    ? left.block === right.block && left.offset === right.offset
    : left === right;
}

export function binary(operator: string, left: Expression, right: Expression, place: Place): Expression {
  const isConstant = left.isConstant && right.isConstant;
  const truth = (test: () => boolean): Expression => ({ type: INT, isConstant, evaluate: () => Number(test()) });
  if (operator === '&&') return truth(() => left.evaluate() !== 0 && right.evaluate() !== 0);
  if (operator === '||') return truth(() => left.evaluate() !== 0 || right.evaluate() !== 0);
  if (targetOf(left.type) || targetOf(right.type)) {
    if (operator === '==' || operator === '!=')
      return truth(() => isSameAddress(left.evaluate(), right.evaluate()) === (operator === '=='));
    if (operator === '+' && !targetOf(left.type)) return offsetPointer(right, left, 1, place);
    if (targetOf(left.type) && '+-'.includes(operator))
      return offsetPointer(left, right, operator === '+' ? 1 : -1, place);
  }
  const [leftType, rightType] = [left, right].map((side) => requireNumber(side, place, `each side of ${operator}`));
  const type = commonType(leftType, operator === '<<' || operator === '>>' ? leftType : rightType);
  const [first, second] = [left, right].map((side) => cast(type, side, place).evaluate as () => number);
  if (operator in COMPARISONS) return truth(() => COMPARISONS[operator](first(), second()));
  if (!(leftType.isInteger && rightType.isInteger) && !'+-*/'.includes(operator))
    throw new SnippetError(place, `${operator} needs integers`);
  const compute = ARITHMETIC[operator];
  return { type, isConstant, evaluate: () => convertNumber(compute(first(), second(), type), type) };
}

/** `operator` is '' for plain assignment. With `givesOld` the result is the value before, as for `i++`. */
export function assignment(
  operator: string,
  target: Expression,
  source: Expression,
  place: Place,
  givesOld = false,
): Expression {
  const { type, locate } = target;
  if (locate && target.isConstant) throw new SnippetError(place, 'this is const, so it cannot be assigned to');
  if (!locate || type.kind === 'array') throw new SnippetError(place, 'this cannot be assigned to');
  let old: Value = 0;
  const value = cast(type, operator ? binary(operator, { type, evaluate: () => old }, source, place) : source, place);
  return {
    type,
    evaluate() {
      const pointer = locate();
      if (operator) old = pointer.load(type);
      const result = pointer.store(type, value.evaluate());
      return givesOld ? old : result;
    },
  };
}
