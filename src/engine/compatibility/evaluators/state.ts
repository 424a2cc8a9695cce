import * as GL from '../../../generated/constants.js';
import { Location } from '../vertices/locations.js';

export const MAX_EVAL_ORDER = 30;

/** An interval, with a map's order or a grid's number of parts. */
export interface Axis {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

export interface EvaluatorMap {
  readonly axes: readonly Axis[];
  /** With the last axis changing fastest. */
  readonly points: readonly (readonly number[])[];
}

/** Table 21.1, in the order of the enums: an attribute's maps from the narrowest to the widest, and positions last. */
export const MAP_KINDS: readonly { readonly location: number; readonly initial: readonly number[] }[] = [
  { location: Location.color, initial: [1, 1, 1, 1] },
  { location: Location.index, initial: [1] },
  { location: Location.normal, initial: [0, 0, 1] },
  ...[1, 2, 3, 4].map((size) => ({ location: Location.textureCoordinates, initial: [0, 0, 0, 1].slice(0, size) })),
  ...[3, 4].map((size) => ({ location: Location.position, initial: [0, 0, 0, 1].slice(0, size) })),
];

export function mapTargets(dimensions: number): number[] {
  return MAP_KINDS.map((_, kind) => (dimensions === 1 ? GL.MAP1_COLOR_4 : GL.MAP2_COLOR_4) + kind);
}

export const EVALUATOR_SWITCHES: readonly number[] = [...mapTargets(1), ...mapTargets(2), GL.AUTO_NORMAL];

const UNIT: Axis = { from: 0, to: 1, count: 1 };

export class EvaluatorState {
  readonly enabled = new Set<number>();
  /** By target. */
  readonly maps = new Map<number, EvaluatorMap>();
  /** For one dimension and for two. */
  readonly grids: (readonly Axis[])[] = [[UNIT], [UNIT, UNIT]];

  constructor() {
    for (const axes of this.grids) {
      mapTargets(axes.length).forEach((target, kind) =>
        this.maps.set(target, { axes, points: [MAP_KINDS[kind].initial] }),
      );
    }
  }
}
