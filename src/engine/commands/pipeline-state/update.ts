/** Libraries set the same state again and again, so these mark it dirty only when it differs. */
import type { Context } from '../../model/context.js';
import { DIRTY_FRAGMENT, DIRTY_RASTER } from '../../model/dirty.js';
import type { FragmentSettings, RasterSettings } from '../../model/pixels/pipeline-state.js';

/** NaN becomes `low`. */
export function clamp(value: number, low: number, high: number): number {
  return value > low ? Math.min(value, high) : low;
}

function isSame(a: unknown, b: unknown): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && a.every((element, index) => element === b[index]));
}

export function update<State, Key extends keyof State>(
  context: Context,
  dirtyBits: number,
  state: State,
  key: Key,
  value: State[Key],
): void {
  if (isSame(state[key], value)) return;
  state[key] = value;
  // `enable` notes which capability it was for.
  if (typeof value !== 'boolean' || key === 'depthMask') context.noteChange();
  context.changed(dirtyBits);
}

export function updateRaster<Key extends keyof RasterSettings>(
  context: Context,
  key: Key,
  value: RasterSettings[Key],
): void {
  update(context, DIRTY_RASTER, context.raster, key, value);
}

export function updateFragment<Key extends keyof FragmentSettings>(
  context: Context,
  key: Key,
  value: FragmentSettings[Key],
): void {
  update(context, DIRTY_FRAGMENT, context.fragment, key, value);
}

/** Sets every entry of an indexed state. They then share one value, which makes the next comparison quick. */
export function updateAll<Value>(context: Context, dirtyBits: number, list: Value[], value: Value): void {
  const first = list[0];
  if (isSame(first, value) && list.every((entry) => entry === first)) return;
  list.fill(value);
  context.noteChange();
  context.changed(dirtyBits);
}
