// §13.8.1 and §14.9.2: viewports, depth ranges and scissor boxes.
import type { Context } from '../../model/context.js';
import { DIRTY_RASTER } from '../../model/dirty.js';
import type { Limits } from '../../model/limits.js';
import type { Box } from '../../model/pixels/pipeline-state.js';
import { fail } from '../../model/rule.js';
import { requireBelow, requireNonNegative } from '../../model/rules/common.js';
import { rasterRules } from '../../model/rules/raster.js';
import { clamp, update, updateAll } from './update.js';

/** One of the three arrays: where it is, how many numbers make an entry, and how they are checked and stored. */
interface ViewportArray<Entry> {
  readonly size: number;
  list(context: Context): Entry[];
  entry(values: ArrayLike<number>, at: number, limits: Limits): Entry;
}

function requireSize(width: number, height: number): void {
  requireNonNegative('width', width);
  requireNonNegative('height', height);
}

const viewports: ViewportArray<Box> = {
  size: 4,
  list: (context) => context.raster.viewports,
  entry(values, at, limits) {
    requireSize(values[at + 2], values[at + 3]);
    const [low, high] = limits.VIEWPORT_BOUNDS_RANGE;
    const position = (axis: number): number => Math.fround(clamp(values[at + axis], low, high));
    const size = (axis: number): number => Math.fround(clamp(values[at + 2 + axis], 0, limits.MAX_VIEWPORT_DIMS[axis]));
    return [position(0), position(1), size(0), size(1)];
  },
};

const scissors: ViewportArray<Box> = {
  size: 4,
  list: (context) => context.raster.scissors,
  entry(values, at) {
    const box: Box = [values[at] | 0, values[at + 1] | 0, values[at + 2] | 0, values[at + 3] | 0];
    requireSize(box[2], box[3]);
    return box;
  },
};

const depthRanges: ViewportArray<readonly [number, number]> = {
  size: 2,
  list: (context) => context.raster.depthRanges,
  entry: (values, at) => [clamp(values[at], 0, 1), clamp(values[at + 1], 0, 1)],
};

function allSetter<Entry>(array: ViewportArray<Entry>): (context: Context, ...values: number[]) => void {
  return (context, ...values) =>
    updateAll(context, DIRTY_RASTER, array.list(context), array.entry(values, 0, context.limits));
}

function vectorSetter<Entry>(
  array: ViewportArray<Entry>,
): (context: Context, index: number, values: ArrayLike<number>) => void {
  return (context, index, values) => {
    requireBelow('index', index, context.limits.MAX_VIEWPORTS, 'MAX_VIEWPORTS');
    update(context, DIRTY_RASTER, array.list(context), index, array.entry(values, 0, context.limits));
  };
}

function indexedSetter<Entry>(
  array: ViewportArray<Entry>,
): (context: Context, index: number, ...values: number[]) => void {
  const set = vectorSetter(array);
  return (context, index, ...values) => set(context, index, values);
}

function rangeSetter<Entry>(
  array: ViewportArray<Entry>,
): (context: Context, first: number, count: number, values: ArrayLike<number>) => void {
  return (context, first, count, values) => {
    const limit = context.limits.MAX_VIEWPORTS;
    requireNonNegative('count', count);
    if (first + count > limit) fail(rasterRules.viewportsPastLimit, { first, count, limit });
    const entries = Array.from({ length: count }, (_, index) =>
      array.entry(values, index * array.size, context.limits),
    );
    entries.forEach((entry, index) => update(context, DIRTY_RASTER, array.list(context), first + index, entry));
  };
}

export const viewport = allSetter(viewports);
export const viewportIndexedf = indexedSetter(viewports);
export const viewportIndexedfv = vectorSetter(viewports);
export const viewportArrayv = rangeSetter(viewports);
export const scissor = allSetter(scissors);
export const scissorIndexed = indexedSetter(scissors);
export const scissorIndexedv = vectorSetter(scissors);
export const scissorArrayv = rangeSetter(scissors);
export const depthRange = allSetter(depthRanges);
export const depthRangef = depthRange;
export const depthRangeIndexed = indexedSetter(depthRanges);
export const depthRangeArrayv = rangeSetter(depthRanges);
export const depthRangeIndexedfOES = depthRangeIndexed;
export const depthRangeArrayfvOES = depthRangeArrayv;
