// §10.2.2 and §10.7.1: the conventional attributes' current values, and vertices.
import * as GL from '../../../generated/constants.js';
import {
  currentValue,
  signed,
  snorm,
  storeCurrent,
  unorm,
  unpack,
  type Convert,
} from '../../commands/vertex-arrays/current-values.js';
import { is2101010 } from '../../commands/vertex-arrays/formats.js';
import type { Context } from '../../model/context.js';
import { failEnum } from '../../model/rules/common.js';
import type { StateTable, StateVariable } from '../../model/state-table.js';
import type { Bodies, Body } from '../body.js';
import { activeUnit } from '../fixed-function/texturing.js';
import { OLD_LIMITS } from '../limits.js';
import { stateOf } from '../state.js';
import { Location } from './locations.js';

/** By a command's suffix. */
const NORMALIZED: Record<string, Convert> = {
  b: snorm(8),
  s: snorm(16),
  i: snorm(32),
  ub: unorm(8),
  us: unorm(16),
  ui: unorm(32),
  f: Number,
  d: Number,
};
export const CAST: Record<string, Convert> = { s: signed(16), i: signed(32), f: Number, d: Number };

export function setConventional(context: Context, location: number, values: readonly number[]): void {
  if (location === Location.color || location >= Location.material) stateOf(context).versions.material++;
  storeCurrent(context, location, 'float', values);
}

export function requireCoordinateSet(texture: number): number {
  const set = texture - GL.TEXTURE0;
  const count = OLD_LIMITS.MAX_TEXTURE_COORDS;
  return set >= 0 && set < count ? set : failEnum(`coordinate set (TEXTURE0 plus 0 to ${count - 1})`, texture);
}

/** Makes a command's body from a function that turns its last arguments into components. */
type Target = (read: (...given: never[]) => number[]) => Body;

const at =
  (location: number): Target =>
  (read) =>
  (context, ...given) =>
    setConventional(context, location, read(...(given as never[])));

const atChosenSet: Target =
  (read) =>
  (context, texture: number, ...given) =>
    setConventional(context, Location.textureCoordinates + requireCoordinateSet(texture), read(...(given as never[])));

/** The scalar and the vector command of each size and type. A size of 0 is one component, and no digit in the name. */
export function componentFamily(stem: string, sizes: number[], types: Record<string, Convert>, target: Target): Bodies {
  const bodies: Record<string, Body> = {};
  for (const size of sizes) {
    for (const [type, convert] of Object.entries(types)) {
      const fromVector = (values: ArrayLike<number>): number[] => {
        const components = [convert(values[0])];
        for (let index = 1; index < size; index++) components.push(convert(values[index]));
        return components;
      };
      const name = `${stem}${size || ''}${type}`;
      bodies[name] = target((...values: number[]) => fromVector(values));
      bodies[`${name}v`] = target(fromVector);
    }
  }
  return bodies;
}

function packedFamily(stem: string, sizes: number[], normalized: boolean, target: Target): Bodies {
  const bodies: Record<string, Body> = {};
  for (const size of sizes) {
    const read = (type: number, value: number): number[] =>
      is2101010(type) ? unpack(type, normalized, value).slice(0, size) : failEnum('packed type', type);
    bodies[`${stem}P${size}ui`] = target(read);
    bodies[`${stem}P${size}uiv`] = target((type: number, values: ArrayLike<number>) => read(type, values[0] >>> 0));
  }
  return bodies;
}

const { b, s, i, f, d } = NORMALIZED;

export const CURRENT_BODIES: Bodies = {
  ...componentFamily('vertex', [2, 3, 4], CAST, at(Location.position)),
  ...componentFamily('normal', [3], { b, s, i, f, d }, at(Location.normal)),
  ...componentFamily('color', [3, 4], NORMALIZED, at(Location.color)),
  ...componentFamily('secondaryColor', [3], NORMALIZED, at(Location.secondaryColor)),
  ...componentFamily('texCoord', [1, 2, 3, 4], CAST, at(Location.textureCoordinates)),
  ...componentFamily('multiTexCoord', [1, 2, 3, 4], CAST, atChosenSet),
  ...componentFamily('fogCoord', [0], { f, d }, at(Location.fogCoordinate)),
  ...componentFamily('index', [0], { ...CAST, ub: (value) => value & 255 }, at(Location.index)),
  ...componentFamily('edgeFlag', [0], { '': (flag) => Number(Boolean(flag)) }, at(Location.edgeFlag)),
  ...packedFamily('vertex', [2, 3, 4], false, at(Location.position)),
  ...packedFamily('normal', [3], true, at(Location.normal)),
  ...packedFamily('color', [3, 4], true, at(Location.color)),
  ...packedFamily('secondaryColor', [3], true, at(Location.secondaryColor)),
  ...packedFamily('texCoord', [1, 2, 3, 4], false, at(Location.textureCoordinates)),
  ...packedFamily('multiTexCoord', [1, 2, 3, 4], false, atChosenSet),
};

function current(type: StateVariable['type'], location: number, size: number): StateVariable {
  return { type, get: (context) => currentValue(context, location, 'float').slice(0, size) };
}

export const currentState: StateTable = () => ({
  [GL.CURRENT_COLOR]: current('normalized', Location.color, 4),
  [GL.CURRENT_SECONDARY_COLOR]: current('normalized', Location.secondaryColor, 4),
  [GL.CURRENT_NORMAL]: current('normalized', Location.normal, 3),
  [GL.CURRENT_FOG_COORD]: current('float', Location.fogCoordinate, 1),
  [GL.CURRENT_INDEX]: current('float', Location.index, 1),
  [GL.EDGE_FLAG]: current('boolean', Location.edgeFlag, 1),
  [GL.CURRENT_TEXTURE_COORDS]: {
    type: 'float',
    get: (context) => currentValue(context, Location.textureCoordinates + activeUnit(context), 'float'),
  },
});
