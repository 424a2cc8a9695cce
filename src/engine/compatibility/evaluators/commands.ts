// §21.1: the evaluators' commands and state.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { commonRules, requireEnum } from '../../model/rules/common.js';
import type { Capability, CapabilityTable, StateTable, StateVariable } from '../../model/state-table.js';
import { family, type Bodies } from '../body.js';
import { listOf } from '../limits.js';
import { stateOf } from '../state.js';
import { begin, end } from '../vertices/primitives.js';
import { evaluate } from './evaluate.js';
import { getMap, readMap, setMap } from './maps.js';
import { evaluatorRules as rules } from './rules.js';
import { EVALUATOR_SWITCHES, MAX_EVAL_ORDER, type Axis } from './state.js';

const gridOf = (context: Context, dimensions: number): readonly Axis[] =>
  stateOf(context).evaluators.grids[dimensions - 1];

function mapGrid(context: Context, ...given: number[]): void {
  const axes = listOf(given.length / 3, (axis) => {
    const [count, from, to] = given.slice(axis * 3);
    if (count <= 0) fail(rules.badAxis, { problem: `the grid has ${count} parts, but needs at least 1` });
    return { from, to, count };
  });
  stateOf(context).evaluators.grids[axes.length - 1] = axes;
}

function evalPoint(context: Context, ...steps: number[]): void {
  const at = gridOf(context, steps.length).map(({ from, to, count }, axis) =>
    steps[axis] === count ? to : from + (steps[axis] * (to - from)) / count,
  );
  evaluate(context, at);
}

function primitive(context: Context, mode: number, first: number, last: number, add: (step: number) => void): void {
  begin(context, mode);
  for (let step = first; step <= last; step++) add(step);
  end(context);
}

const MOST_MESH_POINTS = 1 << 22;

/** Takes the first and last step along each axis. */
function requireMeshSize(i1: number, i2: number, j1 = 0, j2 = 0): void {
  const points = Math.max(1, i2 - i1 + 1) * Math.max(1, j2 - j1 + 1);
  const reason = `a mesh can have at most ${MOST_MESH_POINTS} points`;
  if (points > MOST_MESH_POINTS) fail(commonRules.outOfMemory, { bytes: points * 16, reason });
}

function evalMesh1(context: Context, mode: number, i1: number, i2: number): void {
  requireEnum('mode', mode, [GL.POINT, GL.LINE]);
  requireMeshSize(i1, i2);
  primitive(context, mode === GL.POINT ? GL.POINTS : GL.LINE_STRIP, i1, i2, (i) => evalPoint(context, i));
}

function evalMesh2(context: Context, mode: number, i1: number, i2: number, j1: number, j2: number): void {
  requireEnum('mode', mode, [GL.POINT, GL.LINE, GL.FILL]);
  requireMeshSize(i1, i2, j1, j2);
  if (mode === GL.FILL) {
    for (let j = j1; j < j2; j++) {
      primitive(context, GL.QUAD_STRIP, i1, i2, (i) => {
        evalPoint(context, i, j);
        evalPoint(context, i, j + 1);
      });
    }
    return;
  }
  const rowMode = mode === GL.POINT ? GL.POINTS : GL.LINE_STRIP;
  for (let j = j1; j <= j2; j++) primitive(context, rowMode, i1, i2, (i) => evalPoint(context, i, j));
  if (mode === GL.POINT) return;
  for (let i = i1; i <= i2; i++) primitive(context, GL.LINE_STRIP, j1, j2, (j) => evalPoint(context, i, j));
}

export const EVALUATOR_BODIES: Bodies = {
  ...family('map', '1f 1d 2f 2d', ([, type]) => (context, target: number, ...given) => {
    setMap(context, target, readMap(type, target, given.slice(0, -1), given.at(-1)));
  }),
  ...family('get', 'Mapdv Mapfv Mapiv nMapdv nMapfv nMapiv', (suffix) => (context, target, query, bufSize) => {
    return getMap(context, suffix.at(-2)!, target, query, bufSize);
  }),
  ...family('mapGrid', '1f 1d 2f 2d', () => mapGrid),
  ...family(
    'evalCoord',
    '1f 1d 2f 2d',
    () =>
      (context, ...at: number[]) =>
        evaluate(context, at),
  ),
  ...family('evalCoord', '1fv 1dv 2fv 2dv', ([size]) => (context, at: ArrayLike<number>) => {
    evaluate(
      context,
      listOf(Number(size), (axis) => at[axis]),
    );
  }),
  ...family('evalPoint', '1 2', () => evalPoint),
  evalMesh1,
  evalMesh2,
};

export const evaluatorCapabilities: CapabilityTable = () => {
  const rows: Record<number, Capability> = {};
  for (const capability of EVALUATOR_SWITCHES) {
    rows[capability] = {
      get: (context) => stateOf(context).evaluators.enabled.has(capability),
      set: (context, enabled) => void stateOf(context).evaluators.enabled[enabled ? 'add' : 'delete'](capability),
    };
  }
  return rows;
};

function gridRow(dimensions: number, read: (axis: Axis) => number[]): StateVariable {
  return { type: 'float', get: (context) => gridOf(context, dimensions).flatMap(read) };
}

export const evaluatorState: StateTable = () => ({
  [GL.MAX_EVAL_ORDER]: { type: 'integer', get: () => MAX_EVAL_ORDER },
  [GL.MAP1_GRID_DOMAIN]: gridRow(1, ({ from, to }) => [from, to]),
  [GL.MAP2_GRID_DOMAIN]: gridRow(2, ({ from, to }) => [from, to]),
  [GL.MAP1_GRID_SEGMENTS]: gridRow(1, ({ count }) => [count]),
  [GL.MAP2_GRID_SEGMENTS]: gridRow(2, ({ count }) => [count]),
});
