/**
 * Records code, folding constants and sharing subexpressions as it goes, so that a formula reads as a formula.
 *
 * Float operations take floats or doubles. Integer operations take lane values or words. A plain number stands for a
 * constant of the other operand's type.
 */
import { bitsToFloat, floatToBits } from './bits.js';
import {
  constantDouble,
  doubleArithmetic,
  doubleComparison,
  doubleConstant,
  fromDouble,
  toDouble,
  type NumberKind,
} from './doubles.js';
import { FlowBuilder } from './flow-builder.js';
import { isConstant, type Value } from './ir.js';
import { ARITHMETIC, CORE, type ArithmeticName, type FLOAT_ARITHMETIC, type FLOAT_COMPARISONS } from './operations.js';
import { RULES } from './simplify.js';

export type { Label, Variable } from './flow-builder.js';
export type Operand = Value | number;

const SIGN = 0x80000000 | 0;
const LANE_BYTES = [0, 4, 8, 12, 16, 20, 24, 28].map((byte) => String.fromCharCode(byte, byte + 1, byte + 2, byte + 3));

const isDouble = (operand: Operand): boolean => typeof operand !== 'number' && operand.type === 'double';
const isWord = (operand: Operand): boolean => typeof operand !== 'number' && operand.type === 'word';

export class Builder extends FlowBuilder {
  /** A product with zero is still worked out, since with an infinity it is NaN. */
  isPrecise = false;

  float(value: number): Value {
    return this.constant(floatToBits(value));
  }

  /** Signed or unsigned. */
  int(value: number): Value {
    return this.constant(value);
  }

  bool(value: boolean): Value {
    return this.constant(value ? -1 : 0);
  }

  double(value: number): Value {
    return doubleConstant(this, value);
  }

  /** A constant's value, or `null` if it is not one. A double is read as a double whatever the kind. */
  numberOf(value: Value, kind: NumberKind): number | null {
    if (value.type === 'double') return constantDouble(value);
    if (!isConstant(value)) return null;
    return kind === 'float' ? bitsToFloat(value.immediate) : kind === 'int' ? value.immediate : value.immediate >>> 0;
  }

  /** Any arithmetic operation on lane values or words, by name. */
  arithmetic(name: ArithmeticName, args: Value[]): Value {
    const operation = ARITHMETIC[name];
    // Not destructured: until the engine has optimised this, that would run an iterator for every instruction.
    const a = args[0];
    const b = args[1] ?? a;
    const c = args[2] ?? a;
    if (a.type === 'double' || b.type !== a.type || c.type !== a.type) {
      throw new Error(`${name} was given ${args.map((arg) => arg.type).join(', ')}.`);
    }
    if (isConstant(a) && isConstant(b) && isConstant(c)) {
      return this.constant(operation.fold!(a.immediate, b.immediate, c.immediate), a.type);
    }
    if (operation.commutes && a.id < b.id) return this.arithmetic(name, [b, a]);
    return RULES[name]?.(this, a, b, c) ?? this.emit(operation, a.type, args);
  }

  private floatOperand(operand: Operand, double: boolean): Value {
    return typeof operand !== 'number' ? operand : double ? this.double(operand) : this.float(operand);
  }

  private onFloats(name: keyof typeof FLOAT_ARITHMETIC, a: Operand, b?: Operand): Value {
    const double = isDouble(a) || (b !== undefined && isDouble(b));
    const first = this.floatOperand(a, double);
    const args = b === undefined ? [first] : [first, this.floatOperand(b, double)];
    return double ? doubleArithmetic(this, name, args) : this.arithmetic(name, args);
  }

  private compareFloats(name: keyof typeof FLOAT_COMPARISONS, a: Operand, b: Operand): Value {
    const double = isDouble(a) || isDouble(b);
    const args = [this.floatOperand(a, double), this.floatOperand(b, double)];
    return double ? doubleComparison(this, name, args) : this.arithmetic(name, args);
  }

  private onIntegers(name: ArithmeticName, a: Operand, b: Operand): Value {
    const type = isWord(a) || isWord(b) ? 'word' : 'lane';
    const first = typeof a === 'number' ? this.constant(a, type) : a;
    return this.arithmetic(name, [first, typeof b === 'number' ? this.constant(b, type) : b]);
  }

  fadd(a: Operand, b: Operand): Value {
    return this.onFloats('fadd', a, b);
  }

  fsub(a: Operand, b: Operand): Value {
    return this.onFloats('fsub', a, b);
  }

  fmul(a: Operand, b: Operand): Value {
    return this.onFloats('fmul', a, b);
  }

  fdiv(a: Operand, b: Operand): Value {
    return this.onFloats('fdiv', a, b);
  }

  /** `b < a ? b : a`, so a NaN in `a` stays and one in `b` does not. */
  fmin(a: Operand, b: Operand): Value {
    return this.onFloats('fmin', a, b);
  }

  /** `a < b ? b : a`. */
  fmax(a: Operand, b: Operand): Value {
    return this.onFloats('fmax', a, b);
  }

  sqrt(a: Value): Value {
    return this.onFloats('sqrt', a);
  }

  floor(a: Value): Value {
    return this.onFloats('floor', a);
  }

  ceil(a: Value): Value {
    return this.onFloats('ceil', a);
  }

  trunc(a: Value): Value {
    return this.onFloats('trunc', a);
  }

  roundEven(a: Value): Value {
    return this.onFloats('roundEven', a);
  }

  fneg(a: Value): Value {
    return isDouble(a) ? this.pair(a.args[0], this.xor(a.args[1], SIGN)) : this.arithmetic('fneg', [a]);
  }

  fabs(a: Value): Value {
    return isDouble(a) ? this.pair(a.args[0], this.and(a.args[1], ~SIGN)) : this.arithmetic('fabs', [a]);
  }

  /** NaN becomes `least`. */
  fclamp(a: Value, least: Operand, most: Operand): Value {
    return this.fmin(most, this.fmax(least, a));
  }

  feq(a: Operand, b: Operand): Value {
    return this.compareFloats('feq', a, b);
  }

  fne(a: Operand, b: Operand): Value {
    return this.compareFloats('fne', a, b);
  }

  flt(a: Operand, b: Operand): Value {
    return this.compareFloats('flt', a, b);
  }

  fle(a: Operand, b: Operand): Value {
    return this.compareFloats('fle', a, b);
  }

  iadd(a: Operand, b: Operand): Value {
    return this.onIntegers('iadd', a, b);
  }

  isub(a: Operand, b: Operand): Value {
    return this.onIntegers('isub', a, b);
  }

  imul(a: Operand, b: Operand): Value {
    return this.onIntegers('imul', a, b);
  }

  /** Division by zero saturates, and 0 / 0 is 0. */
  sdiv(a: Operand, b: Operand): Value {
    return this.onIntegers('sdiv', a, b);
  }

  udiv(a: Operand, b: Operand): Value {
    return this.onIntegers('udiv', a, b);
  }

  smin(a: Operand, b: Operand): Value {
    return this.onIntegers('smin', a, b);
  }

  smax(a: Operand, b: Operand): Value {
    return this.onIntegers('smax', a, b);
  }

  umin(a: Operand, b: Operand): Value {
    return this.onIntegers('umin', a, b);
  }

  umax(a: Operand, b: Operand): Value {
    return this.onIntegers('umax', a, b);
  }

  and(a: Operand, b: Operand): Value {
    return this.onIntegers('and', a, b);
  }

  /** `a & ~b`. */
  andNot(a: Operand, b: Operand): Value {
    return this.onIntegers('andNot', a, b);
  }

  or(a: Operand, b: Operand): Value {
    return this.onIntegers('or', a, b);
  }

  xor(a: Operand, b: Operand): Value {
    return this.onIntegers('xor', a, b);
  }

  /** Shifts use the low five bits of the count. */
  shl(a: Operand, b: Operand): Value {
    return this.onIntegers('shl', a, b);
  }

  sshr(a: Operand, b: Operand): Value {
    return this.onIntegers('sshr', a, b);
  }

  ushr(a: Operand, b: Operand): Value {
    return this.onIntegers('ushr', a, b);
  }

  ieq(a: Operand, b: Operand): Value {
    return this.onIntegers('ieq', a, b);
  }

  ine(a: Operand, b: Operand): Value {
    return this.onIntegers('ine', a, b);
  }

  slt(a: Operand, b: Operand): Value {
    return this.onIntegers('slt', a, b);
  }

  sle(a: Operand, b: Operand): Value {
    return this.onIntegers('sle', a, b);
  }

  ult(a: Operand, b: Operand): Value {
    return this.onIntegers('ult', a, b);
  }

  ule(a: Operand, b: Operand): Value {
    return this.onIntegers('ule', a, b);
  }

  srem(a: Operand, b: Operand): Value {
    return this.isub(a, this.imul(this.sdiv(a, b), b));
  }

  urem(a: Operand, b: Operand): Value {
    return this.isub(a, this.imul(this.udiv(a, b), b));
  }

  ineg(a: Value): Value {
    return this.isub(0, a);
  }

  iabs(a: Value): Value {
    return this.arithmetic('iabs', [a]);
  }

  not(a: Value): Value {
    return this.arithmetic('not', [a]);
  }

  intToFloat(a: Value): Value {
    return this.arithmetic('intToFloat', [a]);
  }

  uintToFloat(a: Value): Value {
    return this.arithmetic('uintToFloat', [a]);
  }

  floatToInt(a: Value): Value {
    return this.arithmetic('floatToInt', [a]);
  }

  floatToUint(a: Value): Value {
    return this.arithmetic('floatToUint', [a]);
  }

  toDouble(a: Value, from: NumberKind): Value {
    return toDouble(this, a, from);
  }

  fromDouble(a: Value, to: NumberKind): Value {
    return fromDouble(this, a, to);
  }

  select(condition: Value, a: Value, b: Value): Value {
    if (!isDouble(a)) return this.arithmetic('select', [condition, a, b]);
    return this.pair(this.select(condition, a.args[0], b.args[0]), this.select(condition, a.args[1], b.args[1]));
  }

  simd(instruction: string, ...args: Value[]): Value {
    return this.emit(CORE.simd, 'lane', args, 0, instruction);
  }

  /** Bytes 0 to 15 are those of `a`, and 16 to 31 those of `b`. */
  shuffleBytes(a: Value, b: Value, bytes: readonly number[]): Value {
    return this.emit(CORE.shuffle, 'lane', [a, b], 0, String.fromCharCode(...bytes));
  }

  /** Lanes 0 to 3 are those of `a`, and 4 to 7 those of `b`. */
  shuffleLanes(a: Value, b: Value, first: number, second: number, third: number, fourth: number): Value {
    if (a === b && isConstant(a)) return a;
    const bytes = LANE_BYTES[first] + LANE_BYTES[second] + LANE_BYTES[third] + LANE_BYTES[fourth];
    return this.emit(CORE.shuffle, 'lane', [a, b], 0, bytes);
  }

  executionMask(): Value {
    return this.emit(CORE.executionMask, 'lane', []);
  }

  /** The results of an operation that has `count` of them. */
  results(operation: Value, count: number): Value[] {
    return Array.from({ length: count }, (_, index) => this.emit(CORE.result, 'lane', [operation], index));
  }
}
