// §18.2.8: color clamping, which also applies to the queries of colors.
import * as GL from '../../generated/constants.js';
import { clamp } from '../commands/pipeline-state/update.js';
import { isFixedPoint } from '../formats/format.js';
import type { Context } from '../model/context.js';
import { stateOf } from './state-of.js';

/** Whether `CLAMP_VERTEX_COLOR` or `CLAMP_FRAGMENT_COLOR` is in effect. */
export function clamps(context: Context, pname: number): boolean {
  const [mode] = stateOf(context).settings.values[pname];
  if (mode !== GL.FIXED_ONLY) return mode === GL.TRUE;
  const framebuffer = context.framebuffers.draw.object;
  return framebuffer.drawBuffers
    .flatMap((buffer) => framebuffer.drawnImages(buffer))
    .every(({ format }) => isFixedPoint(format));
}

/** A color of the state, as fragments and queries get it. */
export function fragmentColor(context: Context, color: readonly number[]): readonly number[] {
  return clamps(context, GL.CLAMP_FRAGMENT_COLOR) ? color.map((value) => clamp(value, 0, 1)) : color;
}
