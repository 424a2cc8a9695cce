/** §8.4: packing and unpacking. The first component is in the lowest bits. */
import type { Builder } from '../../../ir/builder.js';
import type { Value } from '../../../ir/ir.js';
import { SIGN_BIT, type Implementation, type Library } from './implementation.js';

function join(b: Builder, fields: Value[], width: number): Value[] {
  return [
    fields
      .map((field, index) => b.shl(b.and(field, (1 << width) - 1), index * width))
      .reduce((word, field) => b.or(word, field)),
  ];
}

function packNormalized(width: number, signed: boolean): Implementation {
  const scale = (1 << (width - Number(signed))) - 1;
  return (b, [x]) =>
    join(
      b,
      x.map((value) => b.floatToInt(b.roundEven(b.fmul(b.fclamp(value, signed ? -1 : 0, 1), scale)))),
      width,
    );
}

function unpackNormalized(width: number, signed: boolean): Implementation {
  const scale = (1 << (width - Number(signed))) - 1;
  return (b, [[word]]) =>
    Array.from({ length: 32 / width }, (_, index) => {
      const atTop = b.shl(word, 32 - width * (index + 1));
      const value = b.fdiv(b.intToFloat(signed ? b.sshr(atTop, 32 - width) : b.ushr(atTop, 32 - width)), scale);
      return signed ? b.fmax(-1, value) : value;
    });
}

/** The difference between the exponent biases of a float and a half, in a float's exponent field. */
const REBIAS = (127 - 15) << 23;
const SMALLEST_NORMAL_HALF = 1 / 16384;
const HALF_INFINITY = 0x7c00;

/** Rounds to the nearest, and to even at a tie. */
function toHalf(b: Builder, x: Value): Value {
  const magnitude = b.fabs(x);
  const rounding = b.iadd(b.and(b.ushr(magnitude, 13), 1), 0xfff);
  const normal = b.smin(b.ushr(b.iadd(b.isub(magnitude, REBIAS), rounding), 13), HALF_INFINITY);
  // Beside 0.5, a float's last place is worth that of a subnormal half.
  const subnormal = b.isub(b.fadd(magnitude, 0.5), b.float(0.5));
  const finite = b.select(b.flt(magnitude, SMALLEST_NORMAL_HALF), subnormal, normal);
  return b.select(b.fne(x, x), b.int(0x7e00), b.or(finite, b.ushr(b.and(x, SIGN_BIT), 16)));
}

function fromHalf(b: Builder, half: Value): Value {
  const magnitude = b.and(half, 0x7fff);
  const normal = b.or(b.iadd(b.shl(magnitude, 13), REBIAS), b.and(b.sle(HALF_INFINITY, magnitude), 0x7f800000));
  const subnormal = b.fmul(b.intToFloat(magnitude), SMALLEST_NORMAL_HALF / 1024);
  return b.or(b.select(b.slt(magnitude, 0x400), subnormal, normal), b.shl(b.and(half, 0x8000), 16));
}

const joinWords: Implementation = (b, [[low, high]]) => [b.pair(low, high)];
const splitWords: Implementation = (_, [[value]]) => [...value.args];

export const PACKING_FUNCTIONS: Library = {
  packUnorm2x16: packNormalized(16, false),
  packSnorm2x16: packNormalized(16, true),
  packUnorm4x8: packNormalized(8, false),
  packSnorm4x8: packNormalized(8, true),
  unpackUnorm2x16: unpackNormalized(16, false),
  unpackSnorm2x16: unpackNormalized(16, true),
  unpackUnorm4x8: unpackNormalized(8, false),
  unpackSnorm4x8: unpackNormalized(8, true),
  packHalf2x16: (b, [x]) =>
    join(
      b,
      x.map((value) => toHalf(b, value)),
      16,
    ),
  unpackHalf2x16: (b, [[word]]) => [fromHalf(b, word), fromHalf(b, b.ushr(word, 16))],
  packDouble2x32: joinWords,
  unpackDouble2x32: splitWords,
  packInt2x32: joinWords,
  unpackInt2x32: splitWords,
  packUint2x32: joinWords,
  unpackUint2x32: splitWords,
};
