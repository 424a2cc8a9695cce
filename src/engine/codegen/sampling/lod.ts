/** The level of detail, and the taps of an anisotropic lookup (OpenGL 4.6 §8.14.1). */
import { isConstant, type Value } from '../../ir/ir.js';
import type { Lookup } from '../../ir/shader-builder.js';
import { Level, Texture } from '../../abi/records.js';
import type { MachineBuilder } from '../machine.js';
import type { CubeFace } from './cube.js';
import type { Sampler } from './footprint.js';
import { axisCount } from './key.js';
import { LevelFields } from './level.js';

const MOST_BIAS = 16;

export interface Detail {
  /** λ before it is clamped. */
  readonly unclamped: Value;
  readonly lambda: Value;
  /** The lanes are known to agree on λ. */
  readonly isShared: boolean;
  /** How many taps to take, as a float, and the change of the coordinates across all of them. */
  readonly taps: { readonly count: Value; readonly span: Value[] } | null;
}

/** Half of log₂, to within 0.004, and exact at powers of two. */
function halfLog2(b: MachineBuilder, square: Value): Value {
  const straight = b.fmul(b.intToFloat(b.isub(square, 127 << 23)), 1 / (1 << 23));
  const fraction = b.fsub(straight, b.floor(straight));
  return b.fadd(b.fmul(straight, 0.5), b.fmul(b.fsub(fraction, b.fmul(fraction, fraction)), 0.1733));
}

const firstLane = (b: MachineBuilder, value: Value): Value => b.shuffleLanes(value, value, 0, 0, 0, 0);

function quadGradient(b: MachineBuilder, values: readonly Value[], lane: number): Value[] {
  return values.map((value) => b.fsub(b.shuffleLanes(value, value, lane, lane, lane, lane), firstLane(b, value)));
}

/** ρ² of a 2D lookup, with all four derivatives in one vector. */
function packedScale({ b, texture }: Sampler, [s, t]: readonly Value[]): Value {
  const changes = b.fsub(b.shuffleLanes(s, t, 1, 2, 5, 6), b.shuffleLanes(s, t, 0, 0, 4, 4));
  const size = b.load('v128.load', texture, Texture.bytes + Level.width);
  const texels = b.fmul(changes, b.shuffleLanes(size, size, 0, 0, 1, 1));
  const squares = b.fmul(texels, texels);
  const lengths = b.fadd(squares, b.shuffleLanes(squares, squares, 2, 3, 0, 1));
  // As integers, so that even NaN leaves the lanes equal.
  return b.umax(lengths, b.shuffleLanes(lengths, lengths, 1, 0, 3, 2));
}

function measure(sampler: Sampler, lookup: Lookup, cube: CubeFace | null): Pick<Detail, 'unclamped' | 'taps'> {
  const { b, type, key, texture } = sampler;
  const coordinates = lookup.coordinates.slice(0, cube ? 3 : axisCount(type));
  const isAnisotropic = key.anisotropic && type.dimension === '2D';
  if (!lookup.gradientX && type.dimension === '2D' && !isAnisotropic) {
    return { unclamped: halfLog2(b, packedScale(sampler, coordinates)), taps: null };
  }
  const base = LevelFields.of(b, texture, b.word(0));
  const gradients = [lookup.gradientX, lookup.gradientY].map((given, index) => {
    const gradient = given ?? quadGradient(b, coordinates, index + 1);
    const projected = cube ? cube.gradient(gradient) : gradient;
    return cube && !given ? projected.map((value) => firstLane(b, value)) : projected;
  });
  const [alongX, alongY] = gradients.map((gradient) =>
    gradient.reduce((sum, change, axis) => {
      const texels = type.dimension === 'rectangle' ? change : b.fmul(change, base.size(axis));
      return b.fadd(sum, b.fmul(texels, texels));
    }, b.float(0)),
  );
  const longer = b.fmax(alongX, alongY);
  if (!isAnisotropic) return { unclamped: halfLog2(b, longer), taps: null };
  // Taps closer than a texel add nothing, and a little slack keeps a round footprint from getting a second one.
  const ratio = b.sqrt(b.fdiv(longer, b.fmax(b.fmin(alongX, alongY), 1)));
  const count = b.ceil(b.fclamp(b.fsub(ratio, 0.05), 1, b.broadcast(texture, Texture.maxAnisotropy)));
  const span = gradients[0].map((change, axis) => b.select(b.flt(alongX, alongY), gradients[1][axis], change));
  const shrink = b.fclamp(ratio, 1, count);
  return { unclamped: halfLog2(b, b.fdiv(longer, b.fmul(shrink, shrink))), taps: { count, span } };
}

/** A lookup with neither `lod` nor gradients takes derivatives across the quad. */
export function levelOfDetail(sampler: Sampler, lookup: Lookup, cube: CubeFace | null): Detail {
  const { b, texture } = sampler;
  const { unclamped: base, taps } = lookup.lod ? { unclamped: lookup.lod, taps: null } : measure(sampler, lookup, cube);
  const bias = b.fadd(b.broadcast(texture, Texture.lodBias), lookup.bias ?? 0);
  const unclamped = b.fadd(base, b.fclamp(bias, -MOST_BIAS, MOST_BIAS));
  const lambda = b.fclamp(unclamped, b.broadcast(texture, Texture.minLod), b.broadcast(texture, Texture.maxLod));
  const isShared = !lookup.gradientX && [lookup.lod, lookup.bias].every((value) => !value || isConstant(value));
  return { unclamped, lambda, isShared, taps };
}

/** The level to read, as a float. With linear mipmap filtering, its fraction is the weight of the next. */
export function selectLevel({ b, key, texture }: Sampler, lambda: Value): Value {
  if (key.mipFilter === 'none') return b.float(0);
  const level = key.mipFilter === 'linear' ? lambda : b.ceil(b.fsub(lambda, 0.5));
  return b.fclamp(level, 0, b.broadcast(texture, Texture.lastLevel));
}
