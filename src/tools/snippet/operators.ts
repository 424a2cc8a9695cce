// Typed expressions as closures, and C's operators on them.
import { SnippetError, type Place } from './error.js';
import { Fault, Pointer, requirePointer, stringPointer, type Value } from './memory.js';
import type { CType, NumberType } from './types.js';
import { BOOL, commonType, convertNumber, INT, LONG, memberOf, sizeOf, STRING, targetOf, typeName } from './types.js';

export interface Expression {
  readonly type: CType;
  readonly evaluate: () => Value;
  /** Where it is stored, if it is a variable or part of one. */
  readonly locate?: () => Pointer;
  /** The same, where that may be an offset from a null pointer. */
  readonly address?: () => Value;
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
  if (type.kind === 'function') return pointer;
  return { ...stored(type, () => requirePointer(pointer.evaluate())), address: pointer.evaluate };
}

const moved = (base: Value, bytes: number): Value =>
  typeof base === 'number' ? base + bytes : requirePointer(base).plus(bytes);

export function member(holder: Expression, name: string, place: Place): Expression {
  const found = holder.type.kind === 'struct' && memberOf(holder.type, name);
  if (!found) {
    const advice = targetOf(holder.type)?.kind === 'struct' ? '. It is a pointer, so use ->' : '';
    throw new SnippetError(place, `${typeName(holder.type)} has no member ${name}${advice}`);
  }
  const base = holder.address ?? holder.evaluate;
  const located = stored(found.type, () => requirePointer(base()).plus(found.offset));
  const address = (): Value => moved(base(), found.offset);
  return { ...located, address, ...(found.type.kind === 'array' && { evaluate: address }) };
}

/** One code unit for each byte. A `std::string` that was never set is empty. */
export function bytesOfText(value: Value): string {
  return value === 0 ? '' : Array.from(requirePointer(value).textBytes(), (byte) => String.fromCharCode(byte)).join('');
}

function offsetOf(value: Value): number {
  if (typeof value === 'number') return value;
  throw new Fault('the address of a variable cannot be used as a number here');
}

/** Only an explicit cast makes a number of a pointer. */
export function cast(type: CType, operand: Expression, place: Place, isExplicit = false): Expression {
  const { evaluate, isConstant } = operand;
  if ((type.kind === 'struct' || operand.type.kind === 'struct') && type !== operand.type && type.kind !== 'void')
    throw new SnippetError(place, `${typeName(operand.type)} cannot be converted to ${typeName(type)}`);
  if (type === STRING && operand.type !== STRING)
    return { type, evaluate: () => stringPointer(bytesOfText(evaluate())) };
  if (type.kind !== 'number') return { type, evaluate, isConstant };
  if (targetOf(operand.type) && type === BOOL) return { type, evaluate: () => Number(evaluate() !== 0) };
  if (targetOf(operand.type) && isExplicit) return { type, evaluate: () => convertNumber(offsetOf(evaluate()), type) };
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
    evaluate: () => moved(pointer.evaluate(), (count.evaluate() as number) * step),
  };
}

function isSameAddress(left: Value, right: Value): boolean {
  return left instanceof Pointer && right instanceof Pointer
    ? left.block === right.block && left.offset === right.offset
    : left === right;
}

function distance(left: Value, right: Value): number {
  if (!(left instanceof Pointer && right instanceof Pointer)) return offsetOf(left) - offsetOf(right);
  if (left.block !== right.block) throw new Fault('these pointers are into different variables');
  return left.offset - right.offset;
}

function ofStrings(operator: string, left: Expression, right: Expression): Expression | null {
  const textOf = ({ type, evaluate }: Expression): string =>
    type.kind === 'number' ? String.fromCharCode(Number(evaluate()) & 255) : bytesOfText(evaluate());
  if (operator === '+') return { type: STRING, evaluate: () => stringPointer(textOf(left) + textOf(right)) };
  if (operator !== '==' && operator !== '!=') return null;
  return { type: INT, evaluate: () => Number((textOf(left) === textOf(right)) === (operator === '==')) };
}

export function element(array: Expression, index: Expression, place: Place): Expression {
  const [pointer, count] = targetOf(array.type) ? [array, index] : [index, array];
  return dereference(targetOf(pointer.type) ? offsetPointer(pointer, count, 1, place) : array, place);
}

export function binary(operator: string, left: Expression, right: Expression, place: Place): Expression {
  const isConstant = left.isConstant && right.isConstant;
  const truth = (test: () => boolean): Expression => ({ type: INT, isConstant, evaluate: () => Number(test()) });
  if (operator === '&&') return truth(() => left.evaluate() !== 0 && right.evaluate() !== 0);
  if (operator === '||') return truth(() => left.evaluate() !== 0 || right.evaluate() !== 0);
  const text = (left.type === STRING || right.type === STRING) && ofStrings(operator, left, right);
  if (text) return text;
  if (targetOf(left.type) && targetOf(right.type)) {
    const apart = (): number => distance(left.evaluate(), right.evaluate());
    if (operator === '-') return { type: LONG, evaluate: () => Math.trunc(apart() / sizeOf(targetOf(left.type)!)) };
    if (/^[<>]=?$/.test(operator)) return truth(() => COMPARISONS[operator](apart(), 0));
  }
  if (targetOf(left.type) || targetOf(right.type) || left.type.kind === 'function') {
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
