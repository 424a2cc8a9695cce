import { isConstant, type Value } from '../ir/ir.js';
import { MACHINE, wordsOf } from './machine.js';

const DEEPEST = 6;
const UNKNOWN = 2 ** 32;

/** A number that no lane of an unsigned integer exceeds. */
export function upperBound(value: Value, depth = 0): number {
  if (isConstant(value)) return value.immediate >>> 0;
  if (value.operation === MACHINE.vector) return Math.max(...wordsOf(value).map((word) => word >>> 0));
  if (depth === DEEPEST || !value.operation.fold || value.args.length !== 2) return UNKNOWN;
  const [a, b] = value.args.map((arg) => upperBound(arg, depth + 1));
  const { name } = value.operation;
  if (name === 'and' || name === 'umin') return Math.min(a, b);
  if (name === 'iadd') return Math.min(a + b, UNKNOWN);
  if (name === 'imul') return Math.min(a * b, UNKNOWN);
  return name === 'shl' && b < 32 ? Math.min(a * 2 ** b, UNKNOWN) : UNKNOWN;
}

/** The index itself, if this is a clamp that cannot change it. */
export function withoutNeedlessClamp(name: string, [index, limit]: Value[]): Value | undefined {
  if ((name !== 'umin' && name !== 'smin' && name !== 'smax') || !isConstant(limit)) return undefined;
  if (name === 'smax') return limit.immediate === 0 && upperBound(index) < 2 ** 31 ? index : undefined;
  return limit.immediate >= 0 && upperBound(index) <= limit.immediate ? index : undefined;
}
