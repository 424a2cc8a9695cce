// §21.1: defining and reading maps.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireEnum } from '../../model/rules/common.js';
import { listOf } from '../limits.js';
import { readElements, type Memory } from '../memory.js';
import { stateOf } from '../state.js';
import { evaluatorRules as rules } from './rules.js';
import { MAP_KINDS, mapTargets, MAX_EVAL_ORDER, type EvaluatorMap } from './state.js';

/** `given` has the two ends, the stride and the order of each axis. `type` is the command's suffix. */
export function readMap(type: string, target: number, given: readonly number[], memory: Memory): EvaluatorMap {
  const targets = mapTargets(given.length / 4);
  requireEnum('target', target, targets);
  const size = MAP_KINDS[targets.indexOf(target)].initial.length;
  const axes = listOf(given.length / 4, (axis) => {
    const [from, to, stride, count] = given.slice(axis * 4);
    if (from === to) fail(rules.badAxis, { problem: `both ends of the domain are ${from}` });
    if (stride < size) fail(rules.badAxis, { problem: `the stride is ${stride}, but a point has ${size} values` });
    if (count < 1 || count > MAX_EVAL_ORDER)
      fail(rules.badAxis, { problem: `the order is ${count}, but must be from 1 to ${MAX_EVAL_ORDER}` });
    return { from, to, stride, count };
  });
  let starts = [0];
  for (const { stride, count } of axes)
    starts = starts.flatMap((start) => listOf(count, (index) => start + index * stride));
  const values = readElements(memory, type === 'f' ? Float32Array : Float64Array, starts.at(-1)! + size, 'points');
  return { axes, points: starts.map((start) => listOf(size, (component) => values[start + component])) };
}

export function setMap(context: Context, target: number, map: EvaluatorMap): void {
  if (context.textures.activeUnit !== 0) fail(rules.activeUnit);
  stateOf(context).evaluators.maps.set(target, map);
}

export function getMap(context: Context, type: string, target: number, query: number, bufSize = Infinity): number[] {
  const { axes, points } = stateOf(context).evaluators.maps.get(target) ?? failEnum('map', target);
  requireEnum('query', query, [GL.COEFF, GL.ORDER, GL.DOMAIN]);
  const values =
    query === GL.COEFF
      ? points.flat()
      : axes.flatMap(({ from, to, count }) => (query === GL.ORDER ? [count] : [from, to]));
  const bytes = values.length * (type === 'd' ? 8 : 4);
  if (bytes > bufSize) fail(rules.answerTooLong, { bytes, bufSize });
  return values.map(type === 'i' ? Math.round : type === 'f' ? Math.fround : Number);
}
