/** Operators and conversions on flattened values. */
import type { Builder } from '../../ir/builder.js';
import type { Value } from '../../ir/ir.js';
import { flatKinds, isInteger64, type Base, type Type } from '../types.js';
import { loadInt64 } from './int64/load.js';

export function number(b: Builder, kind: Base, value: number | bigint): Value {
  if (typeof value === 'bigint' || isInteger64(kind)) return loadInt64().constant(b, value);
  if (kind === 'float') return b.float(value);
  if (kind === 'double') return b.double(value);
  return kind === 'bool' ? b.bool(value !== 0) : b.int(value);
}

export function isFloating(kind: Base): boolean {
  return kind === 'float' || kind === 'double';
}

/** §5.4.1. */
export function convert(b: Builder, value: Value, from: Base, to: Base): Value {
  if (from === to) return value;
  if (isInteger64(from) || isInteger64(to)) return loadInt64().convert(b, value, from, to);
  if (to === 'bool') return isFloating(from) ? b.fne(value, 0) : b.ine(value, 0);
  if (from === 'bool') return b.select(value, number(b, to, 1), number(b, to, 0));
  if (to === 'double') return b.toDouble(value, from as 'float' | 'int' | 'uint');
  if (from === 'double') return b.fromDouble(value, to as 'float' | 'int' | 'uint');
  if (to === 'float') return from === 'int' ? b.intToFloat(value) : b.uintToFloat(value);
  if (from === 'float') return to === 'int' ? b.floatToInt(value) : b.floatToUint(value);
  return value;
}

function less(b: Builder, kind: Base, x: Value, y: Value, orEqual: boolean): Value {
  if (isFloating(kind)) return orEqual ? b.fle(x, y) : b.flt(x, y);
  if (kind === 'int') return orEqual ? b.sle(x, y) : b.slt(x, y);
  return orEqual ? b.ule(x, y) : b.ult(x, y);
}

export function scalarOperation(b: Builder, operator: string, kind: Base, x: Value, y: Value): Value {
  if (isInteger64(kind)) return loadInt64().operation(b, operator, kind, x, y);
  const floating = kind === 'float' || kind === 'double';
  switch (operator) {
    case '+':
      return floating ? b.fadd(x, y) : b.iadd(x, y);
    case '-':
      return floating ? b.fsub(x, y) : b.isub(x, y);
    case '*':
      return floating ? b.fmul(x, y) : b.imul(x, y);
    case '/':
      return floating ? b.fdiv(x, y) : kind === 'int' ? b.sdiv(x, y) : b.udiv(x, y);
    case '%':
      return kind === 'int' ? b.srem(x, y) : b.urem(x, y);
    case '<':
    case '<=':
      return less(b, kind, x, y, operator === '<=');
    case '>':
    case '>=':
      return less(b, kind, y, x, operator === '>=');
    case '==':
      return floating ? b.feq(x, y) : b.ieq(x, y);
    case '!=':
      return floating ? b.fne(x, y) : b.ine(x, y);
    case '<<':
      return b.shl(x, y);
    case '>>':
      return kind === 'int' ? b.sshr(x, y) : b.ushr(x, y);
    case '&':
    case '&&':
      return b.and(x, y);
    case '|':
    case '||':
      return b.or(x, y);
    default:
      return b.xor(x, y);
  }
}

export function dot(b: Builder, x: Value[], y: Value[]): Value {
  let sum = b.fmul(x[0], y[0]);
  for (let index = 1; index < x.length; index++) sum = b.fadd(sum, b.fmul(x[index], y[index]));
  return sum;
}

/** `x` has `rows` rows and `y` has `inner`; both are column-major. */
function multiply(b: Builder, x: Value[], y: Value[], rows: number, inner: number): Value[] {
  const result: Value[] = [];
  for (let start = 0; start < y.length; start += inner) {
    for (let row = 0; row < rows; row++) {
      let sum = b.fmul(x[row], y[start]);
      for (let index = 1; index < inner; index++) sum = b.fadd(sum, b.fmul(x[index * rows + row], y[start + index]));
      result.push(sum);
    }
  }
  return result;
}

export function binaryOperation(
  b: Builder,
  operator: string,
  left: Type,
  right: Type,
  x: Value[],
  y: Value[],
): Value[] {
  if (operator === '==' || operator === '!=') {
    const tests = flatKinds(left).map((kind, index) => scalarOperation(b, operator, kind, x[index], y[index]));
    return [tests.reduce((all, test) => (operator === '==' ? b.and(all, test) : b.or(all, test)))];
  }
  if (operator === '*' && (left.isMatrix || right.isMatrix) && x.length > 1 && y.length > 1) {
    return multiply(b, x, y, left.isMatrix ? left.rows : 1, right.rows);
  }
  if (right.contains64Bits && (operator === '<<' || operator === '>>')) y = y.map((count) => count.args[0]);
  const result: Value[] = [];
  for (let index = 0; index < x.length || index < y.length; index++) {
    result.push(scalarOperation(b, operator, left.base, x[x.length > 1 ? index : 0], y[y.length > 1 ? index : 0]));
  }
  return result;
}

export function unaryOperation(b: Builder, operator: string, kind: Base, value: Value): Value {
  if (operator === '+') return value;
  if (isInteger64(kind)) return loadInt64().unaryOperation(b, operator, value);
  if (operator !== '-') return b.not(value);
  return isFloating(kind) ? b.fneg(value) : b.ineg(value);
}

/** §5.4.2: a scalar, vector or matrix from the converted components of its arguments. */
export function constructBasic(b: Builder, type: Type, first: Type, components: Value[]): Value[] {
  const { rows, size, base } = type;
  if (!type.isMatrix || (!first.isMatrix && components.length > 1)) {
    return components.length === 1 ? new Array<Value>(size).fill(components[0]) : components.slice(0, size);
  }
  return Array.from({ length: size }, (_, index) => {
    const [column, row] = [Math.floor(index / rows), index % rows];
    if (first.isMatrix && column < first.columns && row < first.rows) return components[column * first.rows + row];
    return column !== row ? number(b, base, 0) : first.isMatrix ? number(b, base, 1) : components[0];
  });
}
