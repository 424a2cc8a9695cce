/** What a GPU may get wrong that this engine gets right: 16-bit `mediump`, and its own `sin` and `cos`. */
import { declarationOf, isAccess, type Expression } from '../../glsl/tree.js';
import type { Builder } from '../../ir/builder.js';
import type { Value } from '../../ir/ir.js';

export const LARGEST_HALF = 65504;

const RANKS: Record<string, number | undefined> = { lowp: 1, mediump: 1, highp: 2 };
const HIGH_RESULTS =
  /^(textureSize|imageSize|pack|unpack[SU]norm2|.*BitsTo|bitfieldReverse|atomic|imageAtomic|[fl][rd]exp|.*(Carry|Borrow))/;
const ranks = new WeakMap<Expression, number>();

/** GLSL ES 3.00 §4.5.2: an operation has the highest precision of its operands. 0 is none, as for a literal. */
function rankOf(expression: Expression): number {
  let rank = ranks.get(expression);
  if (rank === undefined) ranks.set(expression, (rank = findRank(expression)));
  return rank;
}

function findRank(expression: Expression): number {
  const { operands, type } = expression;
  if (type.base === 'bool') return 0;
  const declaration = declarationOf(expression);
  // Drivers give the built-in variables full precision, whatever the language says of them.
  if (declaration) return declaration.name.startsWith('gl_') ? 2 : (RANKS[declaration.qualifiers.precision] ?? 2);
  if (isAccess(expression) || expression.kind === 'assign') return rankOf(operands[0]);
  if (expression.kind === 'call') return RANKS[expression.callee.qualifiers.precision] ?? 2;
  if (expression.kind === 'length') return 2;
  if (expression.kind === 'builtin' && HIGH_RESULTS.test(expression.signature.name)) return 2;
  if (expression.kind === 'builtin' && operands[0]?.type.shape) return rankOf(operands[0]);
  return Math.max(0, ...operands.map(rankOf));
}

/** No GPU of today has a `lowp` that is narrower than its `mediump`. */
export const isMedium = (expression: Expression): boolean => rankOf(expression) === 1;

/** How far rounding to the 11 bits of a half moves a float. */
export function halfRoundingError(b: Builder, x: Value): Value {
  return b.fabs(b.fsub(x, b.and(b.iadd(x, 0x1000), ~0x1fff)));
}

/** GLSL promises nothing of `sin` and `cos`. This is what Vulkan allows the same hardware between -π and π. */
export const ERROR_OF_SINE = 2 ** -11;
const DEEPEST_SEARCH = 8;

/** The factor by which `value` carries the error of any of `sines`, or `null` if it is not made of one by arithmetic. */
export function gainOf(b: Builder, value: Value, sines: ReadonlySet<Value>, depth = 0): Value | null {
  if (sines.has(value)) return b.float(1);
  const { name } = value.operation;
  if (depth === DEEPEST_SEARCH || !/^(f(add|sub|mul|div|neg|abs)|taint|relabel)$/.test(name)) return null;
  const [x, y] = value.args;
  const gain = (operand: Value): Value | null => gainOf(b, operand, sines, depth + 1);
  const times = (factor: Value | null, other: Value): Value | null => factor && b.fmul(factor, b.fabs(other));
  const sum = (first: Value | null, second: Value | null): Value | null =>
    first && second ? b.fadd(first, second) : (first ?? second);
  if (name === 'fadd' || name === 'fsub') return sum(gain(x), gain(y));
  if (name === 'fmul') return sum(times(gain(x), y), times(gain(y), x));
  const first = gain(x);
  return first && name === 'fdiv' ? b.fdiv(first, b.fabs(y)) : first;
}
