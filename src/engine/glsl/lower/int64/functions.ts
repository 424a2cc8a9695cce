/** The built-in functions whose formulas differ for 64-bit integers. */
import type { Builder } from '../../../ir/builder.js';
import type { Value } from '../../../ir/ir.js';
import type { Base } from '../../types.js';
import { each, type Library } from '../library/implementation.js';
import { absolute, constant, operation } from './arithmetic.js';

const min = (b: Builder, x: Value, y: Value, kind: Base): Value => b.select(operation(b, '<', kind, y, x), y, x);
const max = (b: Builder, x: Value, y: Value, kind: Base): Value => b.select(operation(b, '<', kind, x, y), y, x);

export const FUNCTIONS: Library = {
  abs: each(absolute),
  sign: each((b, x, _, __, kind) => min(b, max(b, x, constant(b, -1), kind), constant(b, 1), kind)),
  min: each((b, x, y, _, kind) => min(b, x, y, kind)),
  max: each((b, x, y, _, kind) => max(b, x, y, kind)),
  clamp: each((b, x, low, high, kind) => min(b, max(b, x, low, kind), high, kind)),
};
