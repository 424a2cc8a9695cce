// §14.5.2.3 and §14.6.3: whether a draw is antialiased, which depends on the primitives that reach the rasterizer.
import type { DrawState } from '../../device/types.js';
import type { RasterSettings } from '../../model/pixels/pipeline-state.js';
import * as GL from '../../../generated/constants.js';
import { rasterizedPrimitive } from './primitives.js';

const smoothed = new WeakMap<DrawState, DrawState>();

function isSmooth(settings: RasterSettings, { executable, raster, target }: DrawState, mode: number): boolean {
  if (raster.multisample && target.samples > 1) return false;
  const primitive = rasterizedPrimitive(executable, mode);
  if (primitive === GL.TRIANGLES && raster.polygonMode === 'fill') return settings.polygonSmooth;
  return (
    settings.lineSmooth && (primitive === GL.LINES || (primitive === GL.TRIANGLES && raster.polygonMode === 'line'))
  );
}

export function withSmoothing(settings: RasterSettings, state: DrawState, mode: number): DrawState {
  if (!(settings.lineSmooth || settings.polygonSmooth) || !isSmooth(settings, state, mode)) return state;
  if (!smoothed.has(state)) smoothed.set(state, { ...state, raster: { ...state.raster, smooth: true } });
  return smoothed.get(state)!;
}
