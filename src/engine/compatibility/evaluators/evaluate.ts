// §21.1: makes a vertex from the enabled maps.
import * as GL from '../../../generated/constants.js';
import { currentValue } from '../../commands/vertex-arrays/current-values.js';
import type { Context } from '../../model/context.js';
import { normalize, type Vector } from '../fixed-function/matrix.js';
import { listOf } from '../limits.js';
import { stateOf } from '../state.js';
import { setConventional } from '../vertices/current.js';
import { Location } from '../vertices/locations.js';
import { MAP_KINDS, mapTargets, type EvaluatorMap } from './state.js';

/** The Bernstein polynomials of an order, at `t`. */
function basis(order: number, t: number): number[] {
  const weights = order > 0 ? [1] : [];
  for (let degree = 1; degree < order; degree++) {
    weights.push(0);
    for (let index = degree; index >= 0; index--)
      weights[index] = weights[index] * (1 - t) + (index > 0 ? weights[index - 1] * t : 0);
  }
  return weights;
}

/** The map's value, or its derivative along the axis `along`. */
function valueAt({ axes, points }: EvaluatorMap, at: Vector, along = -1): number[] {
  const [first, second = [1]] = axes.map(({ from, to, count }, axis) => {
    const t = (at[axis] - from) / (to - from);
    if (axis !== along) return basis(count, t);
    const lower = basis(count - 1, t);
    return listOf(count, (index) => ((count - 1) * ((lower[index - 1] ?? 0) - (lower[index] ?? 0))) / (to - from));
  });
  const sum = points[0].map(() => 0);
  points.forEach((point, index) => {
    const weight = first[Math.floor(index / second.length)] * second[index % second.length];
    for (let component = 0; component < sum.length; component++) sum[component] += weight * point[component];
  });
  return sum;
}

function surfaceNormal(context: Context, map: EvaluatorMap, at: Vector): Vector {
  const position = valueAt(map, at);
  const w = position[3] ?? 1;
  const [u, v] = [0, 1].map((axis) => {
    const slope = valueAt(map, at, axis);
    return listOf(3, (index) => (slope[index] * w - position[index] * (slope[3] ?? 0)) / (w * w));
  });
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  return context.programs.activeAt('vertex') || Math.hypot(...normal) === 0 ? normal : normalize(normal);
}

export function evaluate(context: Context, at: Vector): void {
  const { enabled, maps } = stateOf(context).evaluators;
  const chosen = new Map<number, EvaluatorMap>();
  mapTargets(at.length).forEach((target, kind) => {
    if (enabled.has(target)) chosen.set(MAP_KINDS[kind].location, maps.get(target)!);
  });
  const surface = chosen.get(Location.position);
  if (!surface) return;
  chosen.delete(Location.position);
  const values = new Map<number, Vector>();
  for (const [location, map] of chosen) values.set(location, valueAt(map, at));
  if (at.length === 2 && enabled.has(GL.AUTO_NORMAL)) values.set(Location.normal, surfaceNormal(context, surface, at));
  const before = [...values.keys()].map((location) => [location, currentValue(context, location, 'float')] as const);
  for (const [location, value] of values) setConventional(context, location, value);
  setConventional(context, Location.position, valueAt(surface, at));
  for (const [location, value] of before) setConventional(context, location, value);
}
