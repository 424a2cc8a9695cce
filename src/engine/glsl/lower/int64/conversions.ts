/** §5.4.1, where either side has 64 bits. */
import type { Builder } from '../../../ir/builder.js';
import type { Value } from '../../../ir/ir.js';
import { isInteger64, type Base } from '../../types.js';

const WORD = 0x100000000;

/** Rounds once, in the sum. */
export function toDouble(b: Builder, { args: [low, high] }: Value, signed: boolean): Value {
  return b.fadd(b.fmul(b.toDouble(high, signed ? 'int' : 'uint'), WORD), b.toDouble(low, 'uint'));
}

/** Saturates, as the 32-bit conversions do. */
export function fromDouble(b: Builder, value: Value, signed: boolean): Value {
  const kind = signed ? 'int' : 'uint';
  const whole = b.trunc(value);
  const high = b.fromDouble(b.floor(b.fmul(whole, 1 / WORD)), kind);
  return b.pair(b.fromDouble(b.fsub(whole, b.fmul(b.toDouble(high, kind), WORD)), 'uint'), high);
}

/** The bits that a double may have no room for are folded into the one above them, so that only the float rounds. */
function toFloat(b: Builder, { args: [low, high] }: Value, signed: boolean): Value {
  const isLarge = b.ult(0x1fffff, signed ? b.xor(high, b.sshr(high, 31)) : high);
  const folded = b.andNot(b.or(low, b.iadd(b.and(low, 0x7ff), 0x7ff)), 0x7ff);
  return b.fromDouble(toDouble(b, b.pair(b.select(isLarge, folded, low), high), signed), 'float');
}

function widen(b: Builder, value: Value, from: Base, signed: boolean): Value {
  if (from === 'float' || from === 'double')
    return fromDouble(b, from === 'float' ? b.toDouble(value, 'float') : value, signed);
  return b.pair(from === 'bool' ? b.and(value, 1) : value, from === 'int' ? b.sshr(value, 31) : b.int(0));
}

export function convert(b: Builder, value: Value, from: Base, to: Base): Value {
  if (!isInteger64(from)) return widen(b, value, from, to === 'int64_t');
  if (to === 'double') return toDouble(b, value, from === 'int64_t');
  if (to === 'float') return toFloat(b, value, from === 'int64_t');
  if (to === 'bool') return b.ine(b.or(value.args[0], value.args[1]), 0);
  return isInteger64(to) ? value : value.args[0];
}
