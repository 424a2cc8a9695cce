/** The arguments for which GLSL 4.60 leaves a built-in function, an operator or a conversion undefined. */
import { dot, number, scalarOperation } from '../../glsl/lower/operators.js';
import { isInteger64, type Base } from '../../glsl/types.js';
import type { Builder } from '../../ir/builder.js';
import type { Value } from '../../ir/ir.js';

/** When that is, in words, and as a test of one component of each argument. */
export type Domain = readonly [when: string, isOutside: (b: Builder, components: Value[], kind: Base) => Value | null];

const isFloating = (kind: Base): boolean => kind === 'float' || kind === 'double';
const negative: Domain = ['its argument is negative', (b, [x]) => b.flt(x, 0)];
const notPositive: Domain = ['its argument is zero or negative', (b, [x]) => b.fle(x, 0)];
const beyondOne: Domain = ['its argument is outside -1 to 1', (b, [x]) => b.flt(1, b.fabs(x))];

const outsideWord = (b: Builder, offset: Value, bits: Value): Value =>
  b.or(b.ult(32, b.umax(offset, bits)), b.ult(32, b.iadd(offset, bits)));

export const FUNCTION_DOMAINS: Record<string, Domain | undefined> = {
  sqrt: negative,
  inversesqrt: notPositive,
  log: notPositive,
  log2: notPositive,
  asin: beyondOne,
  acos: beyondOne,
  acosh: ['its argument is below 1', (b, [x]) => b.flt(x, 1)],
  atanh: ['its argument is not between -1 and 1', (b, [x]) => b.fle(1, b.fabs(x))],
  atan: ['both arguments are zero', (b, [y, x]) => (x ? b.and(b.feq(y, 0), b.feq(x, 0)) : null)],
  pow: [
    'its base is negative, or is zero with an exponent that is not positive',
    (b, [x, y]) => b.or(b.flt(x, 0), b.and(b.feq(x, 0), b.fle(y, 0))),
  ],
  mod: ['its divisor is zero', (b, [, y]) => b.feq(y, 0)],
  smoothstep: ['its first edge is not below its second', (b, [low, high]) => b.fle(high, low)],
  clamp: ['its lower bound is above its upper', (b, [, low, high], kind) => scalarOperation(b, '<', kind, high, low)],
  ldexp: ['its exponent is too large', (b, [, exponent], kind) => b.slt(kind === 'float' ? 128 : 1024, exponent)],
  bitfieldExtract: ['its bits are outside the word', (b, [, offset, bits]) => outsideWord(b, offset, bits)],
  bitfieldInsert: ['its bits are outside the word', (b, [, , offset, bits]) => outsideWord(b, offset, bits)],
};

/** Functions that are undefined as a whole, tested on their first argument and their result. */
export const WHOLE_DOMAINS: Record<string, [string, (b: Builder, x: Value[], result: Value[]) => Value] | undefined> = {
  normalize: ['its argument is a zero vector', (b, x) => b.feq(dot(b, x, x), 0)],
  inverse: ['its matrix is singular', (b, _, [first]) => b.not(b.flt(b.fabs(first), Infinity))],
};

/** The count may have 64 bits, whatever is shifted. */
const shift = (bits: number): Domain => [
  `the shift is negative, or ${bits} or more`,
  (b, [, y]) => (y.type === 'double' ? b.or(b.ule(bits, y.args[0]), b.ine(y.args[1], 0)) : b.ule(bits, y)),
];

export function operatorDomain(operator: string, kind: Base): Domain | undefined {
  // Any other float divided by zero is an infinity (§4.7.1).
  if (isFloating(kind))
    return operator === '/' ? ['it divides zero by zero', (b, [x, y]) => b.and(b.feq(x, 0), b.feq(y, 0))] : undefined;
  if (operator === '<<' || operator === '>>') return shift(isInteger64(kind) ? 64 : 32);
  const isToZero = (b: Builder, x: Value, relation: string): Value =>
    scalarOperation(b, relation, kind, x, number(b, kind, 0));
  if (operator === '%' && (kind === 'int' || kind === 'int64_t'))
    return [
      'an operand is negative, or the divisor is zero',
      (b, [x, y]) => b.or(isToZero(b, x, '<'), isToZero(b, y, '<=')),
    ];
  return operator === '/' || operator === '%' ? ['it divides by zero', (b, [, y]) => isToZero(b, y, '==')] : undefined;
}

export function conversionDomain(from: Base, to: Base): Domain | undefined {
  if (!isFloating(from)) return undefined;
  const range = isInteger64(to) ? 2 ** 64 : 2 ** 32;
  if (to === 'uint' || to === 'uint64_t')
    return ['it converts a negative or too large number', (b, [x]) => b.or(b.fle(x, -1), b.fle(range, x))];
  return ['it converts too large a number', (b, [x]) => b.flt(range / 2, b.fabs(x))];
}
