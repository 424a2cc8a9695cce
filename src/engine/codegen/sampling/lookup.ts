/** The code for one texture lookup, specialised on the texture's key. */
import { Texture } from '../../abi/records.js';
import { isConstant, type Value } from '../../ir/ir.js';
import { type Lookup } from '../../ir/shader-builder.js';
import type { MachineBuilder } from '../machine.js';
import { clampToChannel, completeColor } from '../pixel/channels.js';
import { callShared } from '../shared-function.js';
import { CubeFace } from './cube.js';
import { filterFixedPoint, FIXED_POINT_ONE, suitsFixedPoint } from './fixed-point.js';
import {
  combine,
  decodeTexel,
  filterLevel,
  readFootprint,
  type Linearity,
  type Position,
  type Sampler,
} from './footprint.js';
import { filterInterior, suitsInterior } from './interior.js';
import { axisCount, mayBeInfinite, type ImageType } from './key.js';
import { LevelFields } from './level.js';
import { levelOfDetail, selectLevel, type Detail } from './lod.js';

/** What any lookup gives when the texture is incomplete (OpenGL 4.6 §11.1.3.5). */
export function incompleteLookup(b: MachineBuilder, type: ImageType, lookup: Lookup): Value[] {
  const texel = completeColor(b, [], type.result !== 'float');
  if (lookup.kind === 'gather') return texel.map(() => texel[type.shadow ? 0 : (lookup.component ?? 0)]);
  return lookup.kind === 'sample' || lookup.kind === 'fetch' ? texel : texel.map(() => b.int(0));
}

export function inlineLookup(sampler: Sampler, lookup: Lookup): Value[] {
  const { b, type, texture } = sampler;
  const base = LevelFields.of(b, texture, b.word(0));
  const zero = b.int(0);
  switch (lookup.kind) {
    case 'sample':
      return swizzle(sampler, sample(sampler, lookup));
    case 'fetch':
      return fetch(sampler, lookup);
    case 'gather':
      return gather(sampler, lookup, base);
    case 'queryLod': {
      const { lambda, unclamped } = levelOfDetail(sampler, lookup, cubeFaceOf(sampler, lookup));
      return [selectLevel(sampler, lambda), unclamped, zero, zero];
    }
    case 'size':
      return [...explicitLevel(sampler, lookup.lod).level.reportedSize(type), zero];
    case 'levels':
      return [b.iadd(lastLevel(sampler), 1), zero, zero, zero];
    case 'samples':
      return [base.get('samples'), zero, zero, zero];
  }
}

export function sharedLookup({ b, type, key, texture }: Sampler, lookup: Lookup): Value[] {
  const isLevelZero = lookup.lod !== undefined && isConstant(lookup.lod) && lookup.lod.immediate === 0;
  const name = [key.name, type.dimension, type.arrayed, type.shadow, type.result, isLevelZero].join();
  const given = { texture, lookup: isLevelZero ? { ...lookup, lod: undefined } : lookup };
  return callShared(b, name, given, (inner, own) =>
    inlineLookup(
      { b: inner, type, key, texture: own.texture },
      isLevelZero ? { ...own.lookup, lod: inner.int(0) } : own.lookup,
    ),
  );
}

function swizzle({ b, type, key }: Sampler, channels: Value[]): Value[] {
  const isInteger = type.result !== 'float';
  const color = completeColor(b, channels, isInteger);
  const constants = { zero: b.int(0), one: isInteger ? b.int(1) : b.float(1) };
  return key.swizzle.map((source) => (typeof source === 'number' ? color[source] : constants[source]));
}

function lastLevel({ b, texture }: Sampler): Value {
  return b.nearestInteger(b.broadcast(texture, Texture.lastLevel));
}

function explicitLevel(sampler: Sampler, lod: Value | undefined): { level: LevelFields; exists: Value } {
  const { b, type, texture } = sampler;
  if (!lod || type.dimension === 'multisample' || (isConstant(lod) && lod.immediate === 0)) {
    return { level: LevelFields.of(b, texture, b.word(0)), exists: b.bool(true) };
  }
  const exists = b.ule(lod, lastLevel(sampler));
  return { level: LevelFields.of(b, texture, b.and(lod, exists)), exists };
}

/** Outside the texture it gives zeros, as robust access asks. */
function fetch(sampler: Sampler, { coordinates, offset, lod }: Lookup): Value[] {
  const { b, type, key } = sampler;
  const { level, exists } = explicitLevel(sampler, lod);
  const shifted = coordinates.map((value, axis) => b.iadd(value, offset?.[axis] ?? 0));
  if (type.dimension === 'multisample') shifted.push(lod ?? b.int(0));
  const { address, inside } = level.locate(type, key.layout.bytes, shifted);
  const channels = decodeTexel(sampler, address).map((value) => b.and(value, b.and(inside, exists)));
  return swizzle(sampler, channels);
}

function cubeFaceOf({ b, type }: Sampler, lookup: Lookup): CubeFace | null {
  return type.dimension === 'cube' ? new CubeFace(b, lookup.coordinates) : null;
}

function positionOf({ b, type, key, texture }: Sampler, lookup: Lookup, cube: CubeFace | null): Position {
  let layer: Value | undefined;
  if (type.arrayed) {
    const faces = cube ? 6 : 1;
    const wanted = b.fmul(b.floor(b.fadd(lookup.coordinates.at(-1)!, 0.5)), faces);
    layer = b.nearestInteger(b.fclamp(wanted, 0, b.fsub(LevelFields.of(b, texture, b.word(0)).size(2), faces)));
  }
  const compares = lookup.reference && key.compare && key.aspect === 'depth';
  return {
    coordinates: cube?.coordinates ?? lookup.coordinates.slice(0, axisCount(type)),
    offset: lookup.offset,
    layer,
    face: cube?.face,
    reference: compares ? clampToChannel(b, lookup.reference!, key.layout.depth!) : undefined,
  };
}

function gather(sampler: Sampler, lookup: Lookup, base: LevelFields): Value[] {
  const { texels } = readFootprint(sampler, base, positionOf(sampler, lookup, cubeFaceOf(sampler, lookup)), true);
  return [2, 3, 1, 0].map((corner) => swizzle(sampler, texels[corner])[lookup.component ?? 0]);
}

function sample(sampler: Sampler, lookup: Lookup): Value[] {
  const { b, key } = sampler;
  const cube = cubeFaceOf(sampler, lookup);
  const position = positionOf(sampler, lookup, cube);
  const detail = levelOfDetail(sampler, lookup, cube);
  const magnifies = b.fle(detail.lambda, 0);
  let linear: Linearity = key.magFilter === 'linear';
  if (key.magFilter !== key.minFilter) linear = linear ? magnifies : b.not(magnifies);
  const isFixedPoint = linear !== false && !position.offset && suitsFixedPoint(sampler.type, key);
  const inFloats = linear !== false && suitsInterior(sampler, position) ? filterInterior : filterLevel;
  const filter = (level: LevelFields, at: Position): Value[] =>
    (isFixedPoint ? filterFixedPoint : inFloats)(sampler, level, at, linear);
  const channels = averageTaps(sampler, position, detail, (at) =>
    filterMipmaps(sampler, detail, (level) => filter(level, at)),
  );
  return isFixedPoint ? channels.map((value) => b.fmul(value, 1 / FIXED_POINT_ONE)) : channels;
}

function filterMipmaps(sampler: Sampler, detail: Detail, filter: (level: LevelFields) => Value[]): Value[] {
  const { b, key, texture } = sampler;
  const levelAt = (number: Value): LevelFields => {
    const index = b.nearestInteger(number);
    return LevelFields.of(b, texture, detail.isShared || isConstant(index) ? b.lane(index, 0) : index);
  };
  const level = selectLevel(sampler, detail.lambda);
  if (key.mipFilter !== 'linear') return filter(levelAt(level));
  const weight = b.fsub(level, b.floor(level));
  const blends = b.flt(0, weight);
  const finer = filter(levelAt(b.floor(level)));
  const blended = (): Value[] =>
    filter(levelAt(b.ceil(level))).map((coarser, channel) => {
      const value = combine(sampler, finer[channel], coarser, weight);
      // With no weight an infinity would still give NaN, but only beside lanes that have some.
      return mayBeInfinite(key) ? b.select(blends, value, finer[channel]) : value;
    });
  return b.choose(b.anyLane(blends), blended, () => finer);
}

function averageTaps(sampler: Sampler, position: Position, { taps }: Detail, read: (at: Position) => Value[]): Value[] {
  if (!taps) return read(position);
  const { b, key } = sampler;
  const sums = [0, 1, 2, 3].map(() => b.variable(b.float(0)));
  let channels = 0;
  const counter = b.variable(b.float(0.5));
  b.loop((done) => {
    const tap = b.get(counter);
    const along = b.fsub(b.fdiv(tap, taps.count), 0.5);
    const coordinates = position.coordinates.map((value, axis) => b.fadd(value, b.fmul(taps.span[axis], along)));
    const texel = read({ ...position, coordinates });
    channels = texel.length;
    const counts = b.flt(tap, taps.count);
    const include = (sum: Value, value: Value): Value =>
      key.reduction ? combine(sampler, sum, value, b.and(counts, b.fdiv(0.5, tap))) : b.fadd(sum, b.and(value, counts));
    texel.forEach((value, channel) => b.set(sums[channel], include(b.get(sums[channel]), value)));
    b.set(counter, b.fadd(tap, 1));
    b.exitIf(b.ieq(b.anyLane(b.flt(b.fadd(tap, 1), taps.count)), 0), done);
  });
  return sums.slice(0, channels).map((sum) => (key.reduction ? b.get(sum) : b.fdiv(b.get(sum), taps.count)));
}
