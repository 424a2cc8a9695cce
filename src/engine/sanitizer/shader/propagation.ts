/** How a shadow passes through arithmetic. An operand counts only where it can change the result. */
import type { Value } from '../../ir/ir.js';
import { isClean, type Rewriter } from './rewriter.js';
import { LARGEST_OVERFLOW_CODE } from './sites.js';

/** Far from what a 16-bit float can be, once it has overflowed. */
const NEGLIGIBLE = 2 ** -10;

export function propagate(
  rewriter: Rewriter,
  name: string,
  [x, y, z]: Value[],
  shadows: Value[],
  result: Value,
  mayOverflow: boolean,
): Value {
  const { b } = rewriter;
  const [ofX, ofY, ofZ] = shadows;
  const unless = (shadow: Value, isHarmless: () => Value): Value =>
    isClean(shadow) ? shadow : b.andNot(shadow, isHarmless());
  /** A defined operand that decides the result alone, as a zero does in a product. */
  const absorbing = (absorbs: (operand: Value) => Value): Value =>
    rewriter.join(
      unless(ofX, () => b.and(absorbs(y), b.ieq(ofY, 0))),
      unless(ofY, () => b.and(absorbs(x), b.ieq(ofX, 0))),
    );
  /** For where an infinity in the operand's place would give the same. */
  const saturating = (forX: () => Value, forY: () => Value): Value =>
    rewriter.join(
      unless(ofX, () => b.and(forX(), b.ule(ofX, LARGEST_OVERFLOW_CODE))),
      unless(ofY, () => b.and(forY(), b.ule(ofY, LARGEST_OVERFLOW_CODE))),
    );
  const isBeyond = (value: Value, other: Value) => (): Value =>
    b.or(b.ieq(b.flt(0, value), b.flt(other, value)), b.feq(value, other));

  switch (name) {
    case 'select':
      return rewriter.join(
        unless(ofX, () => b.and(b.ieq(y, z), b.ieq(ofY, ofZ))),
        b.select(b.ine(x, 0), ofY, ofZ),
      );
    case 'fmul':
      // Zero times NaN is NaN.
      return absorbing((operand) => b.and(b.feq(operand, 0), b.feq(result, 0)));
    case 'imul':
    case 'and':
      return absorbing((operand) => b.ieq(operand, 0));
    case 'or':
      return absorbing((operand) => b.ieq(operand, -1));
    case 'andNot':
      return rewriter.join(
        unless(ofX, () => b.and(b.ieq(y, -1), b.ieq(ofY, 0))),
        unless(ofY, () => b.and(b.ieq(x, 0), b.ieq(ofX, 0))),
      );
  }
  // A value that stands for infinity is often compared with itself, to see whether anything has replaced it.
  if (mayOverflow && /^f(eq|ne)$/.test(name))
    return saturating(
      () => b.bool(true),
      () => b.bool(true),
    );
  if (mayOverflow && /^f(min|max|lt|le)$/.test(name)) {
    const loses = (value: Value, other: Value) => (): Value => b.and(isBeyond(value, other)(), b.fne(result, value));
    const harmless = name === 'fmin' || name === 'fmax' ? loses : isBeyond;
    return saturating(harmless(x, y), harmless(y, x));
  }
  if (mayOverflow && name === 'fdiv')
    return saturating(
      () => b.bool(false),
      () => b.flt(b.fabs(result), NEGLIGIBLE),
    );
  return rewriter.join(...shadows);
}
