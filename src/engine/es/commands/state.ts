// Chapters 6, 15, 19 and 20: buffers, blending, hints and strings.
import * as GL from '../../../generated/constants.js';
import * as desktop from '../../commands/index.js';
import { clamp } from '../../commands/pipeline-state/update.js';
import type { Context } from '../../model/context.js';
import type { Color } from '../../model/pixels/pipeline-state.js';
import { failEnum, requireEnum, requireKnownBits } from '../../model/rules/common.js';
import { guarded } from '../guarded.js';

export function hint(context: Context, target: number, mode: number): void {
  requireEnum('target', target, [GL.GENERATE_MIPMAP_HINT, GL.FRAGMENT_SHADER_DERIVATIVE_HINT]);
  requireEnum('mode', mode, [GL.FASTEST, GL.NICEST, GL.DONT_CARE]);
  context.raster.hints.set(target, mode);
}

export function activeTexture(context: Context, texture: number): void {
  desktop.activeTexture(context, texture);
}

function requireDestinationFactor({ features }: Context, factor: number): void {
  if (factor === GL.SRC_ALPHA_SATURATE && !features.has('es3')) failEnum('destination factor', factor);
}

export const blendFunc = guarded(desktop.blendFunc, (context, _source, factor) =>
  requireDestinationFactor(context, factor),
);

export const blendFuncSeparate = guarded(desktop.blendFuncSeparate, (context, ...factors) => {
  requireDestinationFactor(context, factors[1]);
  requireDestinationFactor(context, factors[3]);
});

/** Version 2.0 has only fixed-point buffers, and clamps its colours as they are set. */
function colorSetter(body: (context: Context, ...color: Color) => void): typeof body {
  return (context, ...color) =>
    body(
      context,
      ...(context.features.has('es3') ? color : (color.map((value) => clamp(value, 0, 1)) as unknown as Color)),
    );
}

export const blendColor = colorSetter(desktop.blendColor);
export const clearColor = colorSetter(desktop.clearColor);

export const mapBuffer = guarded(desktop.mapBuffer, (_context, _target, access) =>
  requireEnum('access', access, [GL.WRITE_ONLY]),
);

export const memoryBarrier = guarded(desktop.memoryBarrier, (_context, barriers) => {
  if (barriers !== GL.ALL_BARRIER_BITS) requireKnownBits('barriers', barriers, ~GL.QUERY_BUFFER_BARRIER_BIT);
});

export const getStringi = guarded(desktop.getStringi, (_context, name) => requireEnum('name', name, [GL.EXTENSIONS]));
