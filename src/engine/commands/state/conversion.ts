// §2.2.2: how state of one type reads through a query of another.
import type { StateVariable } from '../../model/state-table.js';

function roundWithin(value: number, lowest: number, highest: number): number {
  if (Number.isNaN(value)) return 0;
  return Math.min(highest, Math.max(lowest, Math.sign(value) * Math.round(Math.abs(value)))) + 0;
}

export function toInteger(value: number, type: StateVariable['type'] = 'float'): number {
  if (type === 'mask') return value | 0;
  if (type === 'normalized') return roundWithin(value * 0x7fffffff, -0x7fffffff, 0x7fffffff);
  return roundWithin(value, -0x80000000, 0x7fffffff);
}

export function toUnsigned(value: number): number {
  return roundWithin(value, 0, 0xffffffff);
}

export function toInteger64(value: number, type: StateVariable['type'] = 'float'): number {
  return type === 'normalized' ? toInteger(value, type) : roundWithin(value, -(2 ** 63), 2 ** 63);
}
