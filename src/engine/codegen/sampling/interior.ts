/**
 * Linear filtering for tuned kernels. Away from a level's edges no index wraps and no texel is the border, and most
 * textures' halves are all finite. Any other lookup calls the general code of `footprint.ts`, whose bits this must give too.
 */
import { Halves, Texture } from '../../abi/records.js';
import type { Value } from '../../ir/ir.js';
import { GUARDED } from '../machine.js';
import { wordCount } from '../pixel/channels.js';
import { callShared } from '../shared-function.js';
import type { Linearity, Position, Sampler } from './footprint.js';
import { blendCorners, compareTexel, decodeWords, filterLevel, fraction } from './footprint.js';
import { hasHalves, mayBeInfinite } from './key.js';
import { LevelFields } from './level.js';

export function suitsInterior({ b, type, key }: Sampler, { face, coordinates }: Position): boolean {
  const wraps = key.wrap.slice(0, coordinates.length);
  return (
    b.isTuned &&
    !face &&
    !key.reduction &&
    type.result === 'float' &&
    !wraps.includes('mirroredRepeat') &&
    !wraps.includes('clamp')
  );
}

interface Axis {
  /** Of the first of the two texels. */
  readonly index: Value;
  readonly weight: Value;
  /** The lanes whose two texels are not neighbours inside the level. */
  readonly outside: Value;
}

function locate(sampler: Sampler, position: Position, axis: number, size: Value, linear: Linearity): Axis {
  const { b, type, key } = sampler;
  const offset = position.offset?.[axis];
  const coordinate = key.wrap[axis] === 'repeat' ? fraction(b, position.coordinates[axis]) : position.coordinates[axis];
  const linearMask = typeof linear === 'boolean' ? b.bool(linear) : linear;
  const texels = type.dimension === 'rectangle' ? coordinate : b.fmul(coordinate, size);
  const last = b.fsub(size, 1);
  // A texel past the edge can be read like any other if it has no weight, unless it might be infinite.
  const clamps = key.wrap[axis] === 'clampToEdge' && !offset && (!!position.reference || !mayBeInfinite(key));
  const centered = b.fsub(texels, b.and(linearMask, b.float(0.5)));
  const shifted = clamps ? b.fclamp(centered, 0, last) : centered;
  const whole = b.floor(shifted);
  // Negative, huge and NaN positions all become large unsigned numbers.
  const index = b.nearestInteger(offset ? b.fadd(whole, b.intToFloat(offset)) : whole);
  const outside = clamps ? b.bool(false) : b.ule(b.nearestInteger(last), index);
  return { index, weight: b.and(linearMask, b.fsub(shifted, whole)), outside };
}

/** For each row of the footprint, the address of each lane's first texel. */
function rowsOf({ b, key }: Sampler, level: LevelFields, position: Position, [x, y, z]: Axis[]): Value[][] {
  // The heap has room for a row past any level, but not for a slice.
  const slices = z
    ? [z.index, b.umin(b.iadd(z.index, 1), b.nearestInteger(b.fsub(level.size(2), 1)))]
    : [position.layer];
  return slices.flatMap((slice) => {
    const address = level.address(key.layout.bytes, x.index, y?.index, slice);
    return y ? [b.lanesOf(address), level.rowsAbove(address)] : [b.lanesOf(address)];
  });
}

function loadPair(sampler: Sampler, row: Value[]): Value[][] {
  const { b, key } = sampler;
  const { bytes } = key.layout;
  if (bytes < 4) {
    const [pair] = b.loadWords(row, 1, GUARDED);
    return [[pair], [b.ushr(pair, bytes * 8)]];
  }
  const count = wordCount(key.layout);
  const words = b.loadWords(row, 2 * count, GUARDED);
  return [words.slice(0, count), words.slice(count)];
}

/** A half's bits in a float's fields are this many times too small. */
const HALF_SCALE = (127 + 112) << 23;

function blendHalves({ b, key }: Sampler, pair: Value[][], weight: Value, isSigned: boolean): Value[] {
  const scaledWeight = b.fmul(weight, b.int(HALF_SCALE));
  return key.layout.color.map(({ offset }) => {
    const [left, right] = pair.map((words) => {
      const shifted = b.simd('i32x4.dot_i16x8_s', words[offset >> 5], b.int(1 << (13 + (offset % 32))));
      return isSigned ? b.and(shifted, 0x8fffe000) : shifted;
    });
    // A difference rounds alike at any scale, so the weight can carry the scale for it.
    return b.fadd(b.fmul(left, b.int(HALF_SCALE)), b.fmul(b.fsub(right, left), scaledWeight));
  });
}

function blendRows(sampler: Sampler, position: Position, rows: Value[][], [across, ...others]: Value[]): Value[] {
  const { b, key, texture } = sampler;
  const blend = (blendPair: (pair: Value[][]) => Value[]): Value[] =>
    blendCorners(
      sampler,
      rows.map((row) => blendPair(loadPair(sampler, row))),
      others,
    );
  const decode = (words: Value[]): Value[] => compareTexel(sampler, position, decodeWords(sampler, words));
  if (!hasHalves(key.layout)) return blend((pair) => blendCorners(sampler, pair.map(decode), [across]));
  const halves = (isSigned: boolean) => (): Value[] => blend((pair) => blendHalves(sampler, pair, across, isSigned));
  return b.choose(b.and(b.field(texture, Texture.halves), Halves.negative), halves(true), halves(false));
}

function callGeneral(sampler: Sampler, level: LevelFields, position: Position, linear: Linearity): Value[] {
  const { b, type, key, texture } = sampler;
  const name = ['level', key.name, type.dimension].join();
  const given = { texture, record: level.record, position, linear };
  return callShared(b, name, given, (inner, own) =>
    filterLevel(
      { b: inner, type, key, texture: own.texture },
      new LevelFields(inner, own.record),
      own.position,
      own.linear,
    ),
  );
}

export function filterInterior(sampler: Sampler, level: LevelFields, position: Position, linear: Linearity): Value[] {
  const { b, key } = sampler;
  const count = position.reference || key.aspect !== 'color' ? 1 : key.layout.color.length;
  const results = Array.from({ length: count }, () => b.unsetVariable('lane'));
  const give = (channels: Value[]): void => results.forEach((result, index) => b.set(result, channels[index]));
  const axes = position.coordinates.map((_, axis) => locate(sampler, position, axis, level.size(axis), linear));
  b.block((done) => {
    b.block((general) => {
      const outside = b.anyLane(axes.reduce((any, axis) => b.or(any, axis.outside), b.bool(false)));
      const halves = hasHalves(key.layout) ? b.field(sampler.texture, Texture.halves) : b.word(0);
      b.exitIf(b.or(outside, b.and(halves, Halves.infinite)), general);
      const weights = axes.map(({ weight }) => weight);
      give(blendRows(sampler, position, rowsOf(sampler, level, position, axes), weights));
      b.exit(done);
    });
    if (b.reachable) give(callGeneral(sampler, level, position, linear));
  });
  return results.map((result) => b.get(result));
}
