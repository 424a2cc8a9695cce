// §12.1.1 and §13.7: the matrix stacks and the clip planes.
import * as EXT from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import type { StateTable, StateVariable } from '../../model/state-table.js';
import { ASSEMBLY_LIMITS } from '../assembly/limits.js';
import { family, type Bodies, type Body } from '../body.js';
import { listOf, OLD_LIMITS } from '../limits.js';
import { compatibilityRules as rules } from '../rules.js';
import { stateOf } from '../state.js';
import { affine, IDENTITY, multiply, rotation, transformPlane, transpose, type Matrix } from './matrix.js';
import { activeUnit } from './texturing.js';
import { requireChoice } from './update.js';

type StackName = 'MODELVIEW' | 'PROJECTION' | 'TEXTURE';
const STACK_NAMES: readonly StackName[] = ['MODELVIEW', 'PROJECTION', 'TEXTURE'];

const matrixMode = (context: Context): number => stateOf(context).settings.values[GL.MATRIX_MODE][0];

function currentName(context: Context): StackName | 'program matrix' {
  return STACK_NAMES[matrixMode(context) - GL.MODELVIEW] ?? 'program matrix';
}

function stackOf(context: Context, name = currentName(context)): Matrix[] {
  const { settings } = stateOf(context);
  if (name === 'program matrix') return settings.programMatrices[matrixMode(context) - EXT.MATRIX0_ARB];
  if (name === 'TEXTURE') return settings.units[activeUnit(context)].matrices;
  return name === 'MODELVIEW' ? settings.modelViews : settings.projections;
}

function load(context: Context, matrix: Matrix): void {
  const stack = stackOf(context);
  stack[stack.length - 1] = matrix;
  stateOf(context).versions.matrices++;
}

const multiplyBy = (context: Context, matrix: Matrix): void =>
  load(context, multiply(stackOf(context).at(-1)!, matrix));
const matrixOf = (values: ArrayLike<number>): Matrix => listOf(16, (index) => Math.fround(values[index]));
const inBothPrecisions = (stem: string, body: Body): Bodies => family(stem, 'f d', () => body);

function pushMatrix(context: Context): void {
  const name = currentName(context);
  const stack = stackOf(context);
  const depth = name === 'program matrix' ? ASSEMBLY_LIMITS.MATRIX_STACK_DEPTH : OLD_LIMITS[`MAX_${name}_STACK_DEPTH`];
  if (stack.length === depth) fail(rules.matrixStackFull, { stack: name, depth });
  stack.push(stack.at(-1)!);
}

function popMatrix(context: Context): void {
  const stack = stackOf(context);
  if (stack.length === 1) fail(rules.matrixStackEmpty, { stack: currentName(context) });
  stack.pop();
  stateOf(context).versions.matrices++;
}

/** For x, y and z: the distance between the two planes, and the sum of their places over that. */
function measureVolume(planes: number[]): { sizes: number[]; shifts: number[] } {
  const sizes = ['left and right', 'bottom and top', 'near and far'].map(
    (pair, axis) =>
      planes[2 * axis + 1] - planes[2 * axis] || fail(rules.emptyVolume, { problem: `${pair} are equal` }),
  );
  return { sizes, shifts: sizes.map((size, axis) => (planes[2 * axis + 1] + planes[2 * axis]) / size) };
}

function ortho(context: Context, ...planes: number[]): void {
  const { sizes, shifts } = measureVolume(planes);
  const negated = shifts.map((shift) => -shift);
  multiplyBy(context, affine([2 / sizes[0], 2 / sizes[1], -2 / sizes[2]], negated));
}

function frustum(context: Context, ...planes: number[]): void {
  const [near, far] = planes.slice(4);
  if (near <= 0 || far <= 0) fail(rules.emptyVolume, { problem: 'near and far must be above 0' });
  const { sizes, shifts } = measureVolume(planes);
  // prettier-ignore
  multiplyBy(context, [
    2 * near / sizes[0], 0, 0, 0,
    0, 2 * near / sizes[1], 0, 0,
    shifts[0], shifts[1], -shifts[2], -1,
    0, 0, -2 * far * near / sizes[2], 0,
  ]);
}

function planeIndex(context: Context, plane: number): number {
  const index = plane - GL.CLIP_PLANE0;
  return index >= 0 && index < context.limits.MAX_CLIP_DISTANCES ? index : failEnum('clip plane', plane);
}

export const TRANSFORM_BODIES: Bodies = {
  matrixMode(context, mode: number): void {
    requireChoice('mode', GL.MATRIX_MODE, mode);
    stateOf(context).settings.values[GL.MATRIX_MODE] = [mode];
  },
  loadIdentity: (context) => load(context, IDENTITY),
  ...inBothPrecisions('loadMatrix', (context, m) => load(context, matrixOf(m))),
  ...inBothPrecisions('multMatrix', (context, m) => multiplyBy(context, matrixOf(m))),
  ...inBothPrecisions('loadTransposeMatrix', (context, m) => load(context, transpose(matrixOf(m)))),
  ...inBothPrecisions('multTransposeMatrix', (context, m) => multiplyBy(context, transpose(matrixOf(m)))),
  ...inBothPrecisions('rotate', (context, angle, ...axis) => multiplyBy(context, rotation(angle, axis))),
  ...inBothPrecisions('scale', (context, ...factors) => multiplyBy(context, affine(factors, [0, 0, 0]))),
  ...inBothPrecisions('translate', (context, ...offset) => multiplyBy(context, affine([1, 1, 1], offset))),
  ortho,
  frustum,
  pushMatrix,
  popMatrix,
  clipPlane(context, plane: number, equation: ArrayLike<number>): void {
    const state = stateOf(context);
    const { clipPlanes, modelView } = state.settings;
    clipPlanes[planeIndex(context, plane)] = transformPlane(modelView, Array.from(equation));
    state.versions.settings++;
  },
  getClipPlane: (context, plane) => [...stateOf(context).settings.clipPlanes[planeIndex(context, plane)]],
};

export const transformState: StateTable = () => {
  const rows: Record<number, StateVariable> = {
    [EXT.CURRENT_MATRIX_ARB]: { type: 'float', get: (context) => stackOf(context).at(-1)! },
    [EXT.TRANSPOSE_CURRENT_MATRIX_ARB]: { type: 'float', get: (context) => transpose(stackOf(context).at(-1)!) },
    [EXT.CURRENT_MATRIX_STACK_DEPTH_ARB]: { type: 'integer', get: (context) => stackOf(context).length },
  };
  for (const name of STACK_NAMES) {
    const top = (context: Context): Matrix => stackOf(context, name).at(-1)!;
    rows[GL[`${name}_MATRIX`]] = { type: 'float', get: top };
    rows[GL[`TRANSPOSE_${name}_MATRIX`]] = { type: 'float', get: (context) => transpose(top(context)) };
    rows[GL[`${name}_STACK_DEPTH`]] = { type: 'integer', get: (context) => stackOf(context, name).length };
  }
  return rows;
};
