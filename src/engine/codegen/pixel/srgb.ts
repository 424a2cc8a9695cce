/** The sRGB transfer function (OpenGL 4.6 §8.24 and §17.3.7), without the machine's `pow`. */
import { floatToBits } from '../../ir/bits.js';
import type { Value } from '../../ir/ir.js';
import type { MachineBuilder } from '../machine.js';

function toLinear(encoded: number): number {
  if (encoded <= 0.04045) return encoded / 12.92;
  const base = (encoded + 0.055) / 1.055;
  const square = base * base;
  // The power 2.4 is the square times the square's fifth root, which Newton's method finds.
  let root = 1;
  for (let step = 0; step < 20; step++) root = (4 * root + square / (root * root * root * root)) / 5;
  return square * root;
}

/** `quadrupled` is four times an 8-bit code. */
export function decodeSrgb(b: MachineBuilder, quadrupled: Value): Value {
  const table = b.host.table('srgb', () =>
    Int32Array.from({ length: 256 }, (_, code) => floatToBits(toLinear(code / 255))),
  );
  return b.gather(b.word(0), quadrupled, table);
}

/** A minimax fit to the curved part, in powers of the fourth root. It is within a fiftieth of an 8-bit step. */
const CURVE = [-0.064611156, 0.19613339, 1.122687, -0.33550629, 0.081331361];

/** `linear` is in [0, 1]. */
export function encodeSrgb(b: MachineBuilder, linear: Value): Value {
  const root = b.sqrt(linear);
  const fourthRoot = b.sqrt(root);
  const even = b.fadd(b.fadd(b.fmul(root, CURVE[2]), CURVE[0]), b.fmul(linear, CURVE[4]));
  const odd = b.fmul(fourthRoot, b.fadd(b.fmul(root, CURVE[3]), CURVE[1]));
  return b.select(b.flt(linear, 0.0031308), b.fmul(linear, 12.92), b.fadd(even, odd));
}
