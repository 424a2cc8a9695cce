/** The texels that a lookup reads in one level, for any format and wrap mode (OpenGL 4.6 §8.14.2). */
import { Texture } from '../../abi/records.js';
import type { Value } from '../../ir/ir.js';
import type { MachineBuilder } from '../machine.js';
import { decodeChannel, decodeColor, wordCount } from '../pixel/channels.js';
import { compare } from '../pixel/compare.js';
import type { Wrap } from '../state.js';
import { crossSeam } from './cube.js';
import type { ImageType, TextureKey } from './key.js';
import type { LevelFields } from './level.js';

export interface Sampler {
  readonly b: MachineBuilder;
  readonly type: ImageType;
  readonly key: TextureKey;
  /** The address of the `Texture` record. */
  readonly texture: Value;
}

export interface Position {
  /** Along each axis. */
  readonly coordinates: readonly Value[];
  readonly offset?: readonly Value[];
  /** The integer layer; for a cube map, that of its first face. */
  readonly layer?: Value;
  readonly face?: Value;
  /** What to compare depths with. */
  readonly reference?: Value;
}

/** `true` or `false` for all lanes, or a mask of those that filter linearly. */
export type Linearity = boolean | Value;

interface Axis {
  /** One or two whole numbers, as floats. */
  readonly indices: Value[];
  /** For each index, the lanes where it is in the border. */
  readonly border: Value[];
  readonly weight: Value;
}

export const fraction = (b: MachineBuilder, value: Value): Value => b.fmax(0, b.fsub(value, b.floor(value)));

function wrapAxis(sampler: Sampler, position: Position, axis: number, size: Value, linear: Linearity): Axis {
  const { b, type, key } = sampler;
  const wrap: Wrap | 'seam' = position.face && key.seamless ? (linear ? 'seam' : 'clampToEdge') : key.wrap[axis];
  const offset = position.offset?.[axis];
  let coordinate = position.coordinates[axis];
  if (wrap === 'repeat') coordinate = fraction(b, coordinate);
  if (wrap === 'mirroredRepeat') coordinate = b.fmul(fraction(b, b.fmul(coordinate, 0.5)), 2);
  if (wrap === 'seam') coordinate = b.fclamp(coordinate, 0, 1);
  const linearMask = typeof linear === 'boolean' ? b.bool(linear) : linear;
  let texels = type.dimension === 'rectangle' ? coordinate : b.fmul(coordinate, size);
  if (wrap === 'clamp') texels = b.fclamp(offset ? b.fadd(texels, b.intToFloat(offset)) : texels, 0, size);
  const shifted = b.fsub(texels, b.and(linearMask, b.float(0.5)));
  const whole = b.floor(shifted);
  const first = offset && wrap !== 'clamp' ? b.fadd(whole, b.intToFloat(offset)) : whole;
  const unwrapped = linear ? [first, b.fadd(first, 1)] : [first];
  const last = b.fsub(size, 1);
  const modulo = (index: Value, period: Value): Value =>
    b.fsub(index, b.fmul(period, b.floor(b.fdiv(b.fadd(index, 0.5), period))));

  const wrapIndex = (index: Value, place: number): Value => {
    if (wrap === 'seam') return index;
    if (wrap === 'repeat' && !offset) {
      if (place === 1) return b.and(index, b.flt(index, size));
      return b.fmin(linear ? b.fadd(index, b.and(size, b.flt(index, 0))) : index, last);
    }
    if (wrap === 'repeat') return b.fclamp(modulo(index, size), 0, last);
    if (wrap === 'mirrorClampToEdge') return b.fclamp(b.fmax(index, b.fsub(-1, index)), 0, last);
    if (wrap !== 'mirroredRepeat') return b.fclamp(index, 0, last);
    const within = modulo(index, b.fadd(size, size));
    return b.fclamp(b.fmin(within, b.fsub(b.fadd(size, last), within)), 0, last);
  };
  const indices = unwrapped.map(wrapIndex);
  const border = indices.map((index, place) => {
    // With `clamp`, only a linear filter reaches past the edge.
    if (wrap === 'clamp') return b.and(linearMask, b.fne(index, unwrapped[place]));
    return wrap === 'clampToBorder' ? b.fne(index, unwrapped[place]) : b.bool(false);
  });
  return { indices, border, weight: b.and(linearMask, b.fmax(0, b.fsub(shifted, whole))) };
}

function loadTexel({ b, key }: Sampler, address: Value): Value[] {
  return b.loadWords(b.lanesOf(address), wordCount(key.layout));
}

export function decodeWords({ b, key }: Sampler, words: Value[]): Value[] {
  return key.aspect === 'color'
    ? decodeColor(b, words, key.layout)
    : [decodeChannel(b, words, key.layout[key.aspect]!)];
}

/** The channels that the texture's aspect has. */
export function decodeTexel(sampler: Sampler, address: Value): Value[] {
  return decodeWords(sampler, loadTexel(sampler, address));
}

/** The words of each corner's texel. Away from the edges, the two of a row are neighbours, and one load gets both. */
function loadCorners(
  sampler: Sampler,
  level: LevelFields,
  position: Position,
  axes: Axis[],
  corners: number[][],
): Value[][] {
  const { b, key } = sampler;
  const { bytes } = key.layout;
  const addressOf = (corner: number[]): Value => {
    const [x, y, z] = corner.map((place, axis) => b.nearestInteger(axes[axis].indices[place]));
    return level.address(bytes, x, y, z ?? position.layer);
  };
  const apart = (): Value[][] => corners.map((corner) => loadTexel(sampler, addressOf(corner)));
  if (corners.length === 1 || (bytes !== 4 && bytes !== 8)) return apart();
  const count = bytes / 4;
  const together = (): Value[] =>
    corners.flatMap((corner) => (corner[0] === 0 ? b.loadWords(b.lanesOf(addressOf(corner)), 2 * count) : []));
  const [left, right] = axes[0].indices;
  const words = b.choose(b.anyLane(b.fne(b.fadd(left, 1), right)), () => apart().flat(), together);
  return corners.map((_, index) => words.slice(index * count, (index + 1) * count));
}

function cubeAddresses({ b, key }: Sampler, level: LevelFields, position: Position, [xs, ys]: Axis[]): Value[] {
  const size = level.size(0);
  const addresses = (place: (x: Value, y: Value) => Value[]) => (): Value[] =>
    ys.indices.flatMap((row) =>
      xs.indices.map((column) => {
        const [x, y, face] = place(column, row);
        const layer = position.layer ? b.iadd(position.layer, face) : face;
        return level.address(key.layout.bytes, b.nearestInteger(x), b.nearestInteger(y), layer);
      }),
    );
  const onFace = addresses((x, y) => [x, y, position.face!]);
  if (!key.seamless || xs.indices.length === 1) return onFace();
  const isOff = b.or(b.flt(b.fmin(xs.indices[0], ys.indices[0]), 0), b.fle(size, b.fmax(xs.indices[1], ys.indices[1])));
  return b.choose(
    b.anyLane(isOff),
    addresses((x, y) => crossSeam(b, x, y, position.face!, size)),
    onFace,
  );
}

/** §8.13.1: no face has a texel past a corner of the cube, so the mean of the three that meet there stands in. */
function meetAtCorner(b: MachineBuilder, size: Value, [xs, ys]: Axis[], texels: Value[][]): Value[][] {
  const isOff = ({ indices }: Axis, place: number): Value => (place ? b.fle(size, indices[1]) : b.flt(indices[0], 0));
  const missing = texels.map((_, corner) => b.and(isOff(xs, corner & 1), isOff(ys, corner >> 1)));
  const withMean = (): Value[] =>
    texels.flatMap((texel, corner) =>
      texel.map((value, channel) => {
        const others = texels.filter((other) => other !== texel).map((other) => other[channel]);
        return b.select(
          missing[corner],
          b.fdiv(
            others.reduce((sum, each) => b.fadd(sum, each)),
            3,
          ),
          value,
        );
      }),
    );
  const values = b.choose(b.anyLane(missing.reduce((any, each) => b.or(any, each))), withMean, () => texels.flat());
  return texels.map(({ length }, corner) => values.slice(corner * length, (corner + 1) * length));
}

export function compareTexel({ b, key }: Sampler, { reference }: Position, channels: Value[]): Value[] {
  return reference ? [b.and(compare(b, key.compare!, reference, channels[0], true), b.float(1))] : channels;
}

/** Each texel's channels, with x changing fastest; and the weight along each axis. */
export function readFootprint(
  sampler: Sampler,
  level: LevelFields,
  position: Position,
  linear: Linearity,
): { texels: Value[][]; weights: Value[] } {
  const { b, key, texture } = sampler;
  const axes = position.coordinates.map((_, axis) => wrapAxis(sampler, position, axis, level.size(axis), linear));
  const corners = Array.from({ length: linear ? 1 << axes.length : 1 }, (_, corner) =>
    axes.map((_, axis) => (corner >> axis) & 1),
  );
  const words = position.face
    ? cubeAddresses(sampler, level, position, axes).map((address) => loadTexel(sampler, address))
    : loadCorners(sampler, level, position, axes, corners);
  const texels = corners.map((corner, index) => {
    const inBorder = corner.reduce((any, place, axis) => b.or(any, axes[axis].border[place]), b.bool(false));
    const channels = decodeWords(sampler, words[index]).map((value, channel) =>
      b.select(inBorder, b.broadcast(texture, Texture.border + 4 * channel), value),
    );
    return compareTexel(sampler, position, channels);
  });
  const weights = axes.map(({ weight }) => weight);
  const blendsFaces = position.face && key.seamless && linear && sampler.type.result === 'float';
  return { texels: blendsFaces ? meetAtCorner(b, level.size(0), axes, texels) : texels, weights };
}

/** The weighted average of two values, or the extreme of those that have any weight. `weight` is the second's. */
export function combine({ b, type, key }: Sampler, first: Value, second: Value, weight: Value): Value {
  if (!key.reduction) return b.lerp(first, second, weight);
  const extreme = b[`${({ float: 'f', int: 's', uint: 'u' } as const)[type.result]}${key.reduction}`](first, second);
  return b.select(b.flt(0, weight), b.select(b.flt(weight, 1), extreme, second), first);
}

export function filterLevel(sampler: Sampler, level: LevelFields, position: Position, linear: Linearity): Value[] {
  const { texels, weights } = readFootprint(sampler, level, position, linear);
  return blendCorners(sampler, texels, linear ? weights : []);
}

export function blendCorners(sampler: Sampler, corners: Value[][], weights: Value[]): Value[] {
  let texels = corners;
  for (const weight of weights) {
    const pairs = texels;
    texels = Array.from({ length: pairs.length / 2 }, (_, index) =>
      pairs[2 * index].map((value, channel) => combine(sampler, value, pairs[2 * index + 1][channel], weight)),
    );
  }
  return texels[0];
}
