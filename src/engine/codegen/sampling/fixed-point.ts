/** Bilinear filtering of 8-bit channels in 16-bit lanes, with weights of 8 bits: the commonest lookup by far. */
import type { Value } from '../../ir/ir.js';
import { ROUNDING_BIAS, ROUNDING_BIAS_BITS } from '../../ir/math.js';
import type { MachineBuilder } from '../machine.js';
import type { Wrap } from '../state.js';
import { fraction, type Linearity, type Position, type Sampler } from './footprint.js';
import type { ImageType, TextureKey } from './key.js';
import type { LevelFields } from './level.js';

/** What `filterFixedPoint` gives for a channel of 1. */
export const FIXED_POINT_ONE = 255 * 32768;

export function suitsFixedPoint(type: ImageType, key: TextureKey): boolean {
  const { layout } = key;
  return (
    type.dimension === '2D' &&
    !key.reduction &&
    key.aspect === 'color' &&
    !layout.srgb &&
    layout.color.every(({ encoding, bits }) => encoding === 'unorm' && bits === 8) &&
    !key.wrap.slice(0, 2).some((wrap) => wrap === 'clampToBorder' || wrap === 'clamp')
  );
}

/** In 256ths of a texel, from the first texel's centre. Only with `repeat` can it lie outside the centres. */
function fixedCoordinate(b: MachineBuilder, coordinate: Value, size: Value, wrap: Wrap, linear: Linearity): Value {
  const scale = b.fmul(size, 256);
  let biased: Value;
  if (wrap === 'repeat') {
    biased = b.fadd(b.fmul(fraction(b, coordinate), scale), ROUNDING_BIAS - 128);
  } else {
    let folded = coordinate;
    if (wrap === 'mirrorClampToEdge') folded = b.fabs(coordinate);
    if (wrap === 'mirroredRepeat') folded = b.fabs(b.fsub(coordinate, b.fmul(b.roundEven(b.fmul(coordinate, 0.5)), 2)));
    biased = b.fadd(b.fclamp(b.fmul(folded, scale), 128, b.fsub(scale, 128)), ROUNDING_BIAS - 128);
  }
  const fixed = b.isub(biased, ROUNDING_BIAS_BITS);
  return typeof linear === 'boolean' ? fixed : b.select(linear, fixed, b.and(b.iadd(fixed, 128), ~255));
}

/** Each channel as a float, scaled by `FIXED_POINT_ONE`. */
export function filterFixedPoint(
  { b, key }: Sampler,
  level: LevelFields,
  position: Position,
  linear: Linearity,
): Value[] {
  const { bytes } = key.layout;
  const fixed = [0, 1].map((axis) =>
    fixedCoordinate(b, position.coordinates[axis], level.size(axis), key.wrap[axis], linear),
  );
  const indices = fixed.map((value) => b.sshr(value, 8));
  const lasts = [0, 1].map((axis) => b.nearestInteger(b.fsub(level.size(axis), 1)));

  // At a clamped edge the texels past it have no weight, so they can be read like any others.
  const adjacent = (): Value[] => {
    const address = level.address(bytes, indices[0], indices[1], position.layer);
    return [b.lanesOf(address), level.rowsAbove(address)].flatMap((row) => {
      if (bytes === 4) return b.loadWords(row, 2);
      const [pair] = b.loadWords(row, 1);
      return [pair, b.ushr(pair, bytes * 8)];
    });
  };
  const wrapped = (): Value[] => {
    const [xs, ys] = indices.map((index, axis) => {
      const last = lasts[axis];
      const first = b.andNot(b.select(b.slt(index, 0), last, index), b.slt(last, index));
      return [first, b.and(b.iadd(first, 1), b.slt(first, last))];
    });
    return ys.flatMap((y) => xs.flatMap((x) => b.loadWords(b.lanesOf(level.address(bytes, x, y, position.layer)), 1)));
  };
  const atEdge = indices.reduce(
    (any, index, axis) => (key.wrap[axis] === 'repeat' ? b.or(any, b.ule(lasts[axis], index)) : any),
    b.bool(false),
  );
  const [lowerLeft, lowerRight, upperLeft, upperRight] = b.choose(b.anyLane(atEdge), wrapped, adjacent);

  // Each lane holds the weights of its left and right texel. The lower row's are negated, so that 32768 fits.
  const [across, up] = fixed.map((value) => b.and(value, 255));
  const pair = b.or(b.shl(across, 16), b.isub(256, across));
  const upper = b.shiftHalves('shr_u', b.simd('i16x8.mul', pair, b.or(b.shl(up, 16), up)), 1);
  const lower = b.simd('i16x8.sub', upper, b.shiftHalves('shl', pair, 7));

  const weigh = (left: Value, right: Value, offset: number, weights: Value): Value => {
    const halves = offset < 16 ? mergeHalves(b, left, b.shl(right, 16)) : mergeHalves(b, b.ushr(left, 16), right);
    const channel = offset % 16 === 0 ? b.and(halves, 0x00ff00ff) : b.shiftHalves('shr_u', halves, 8);
    return b.simd('i32x4.dot_i16x8_s', channel, weights);
  };
  return key.layout.color.map(({ offset }) =>
    b.intToFloat(b.isub(weigh(upperLeft, upperRight, offset, upper), weigh(lowerLeft, lowerRight, offset, lower))),
  );
}

const LOW_THEN_HIGH = [0, 4, 8, 12].flatMap((byte) => [byte, byte + 1, byte + 18, byte + 19]);

/** The low half of each lane of `low`, and the high half of each lane of `high`. */
function mergeHalves(b: MachineBuilder, low: Value, high: Value): Value {
  return b.shuffleBytes(low, high, LOW_THEN_HIGH);
}
