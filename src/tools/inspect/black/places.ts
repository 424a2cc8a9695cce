// The call, or the shader line, that a cause goes back to.
import { lowerWithProbes } from '../../../engine/glsl/lower/stage.js';
import type { Shader } from '../../../engine/ir/shader.js';
import type { FrameLog, Origin } from '../../../engine/model/frame-log.js';
import * as GL from '../../../generated/constants.js';
import type { Cause, CauseId } from './cause.js';

/** The commands that set the state behind a cause, and then the capability that brings it into play. */
const SETTERS: Partial<Record<CauseId, [commands: RegExp, capability?: number]>> = {
  culled: [/^(cullFace|frontFace)$/, GL.CULL_FACE],
  scissor: [/^scissor/, GL.SCISSOR_TEST],
  viewport: [/^viewport/],
  'rasterizer-discard': [/^$/, GL.RASTERIZER_DISCARD],
  'depth-test': [/^depthFunc$/, GL.DEPTH_TEST],
  'stencil-test': [/^stencilFunc/, GL.STENCIL_TEST],
  'color-mask': [/^colorMask/],
  'sample-mask': [/^sample(Coverage|Mask)/],
  blending: [/^(blend(Func|Equation)|logicOp)/, GL.BLEND],
};

export const placeOf = (origin: Origin | undefined): string | undefined => origin?.site?.ownFrame ?? undefined;

/** Such as `clear at main.c:12`. */
export function callText(origin: Origin): string {
  return placeOf(origin) ? `${origin.command} at ${placeOf(origin)}` : origin.command;
}

/** Names the calls that set the state at fault. Failing those, the place is that of the draw. */
export function withPlace(cause: Cause, frame: FrameLog, draws: number, draw: Origin | undefined): Cause {
  const [commands, capability] = SETTERS[cause.cause] ?? [];
  const setter = commands && frame.lastChange((key) => typeof key === 'string' && commands.test(key), draws);
  const origins = cause.place ? [] : [setter, frame.lastChange((key) => key === capability, draws)].filter(placeOf);
  const place = cause.place ?? placeOf(origins[0]) ?? placeOf(draw);
  const calls = origins.map((origin) => callText(origin!)).join(' and ');
  const message = calls ? `${cause.message} That state comes from ${calls}.` : cause.message;
  return place ? { ...cause, message, place } : cause;
}

/** The lines at which a fragment shader writes its outputs. */
export function outputLines(shader: Shader): number[] {
  const lines = new Set<number>();
  lowerWithProbes(shader, ({ input }) => {
    const outputs = input.merged.globals.filter(({ storage }) => storage === 'out').map(({ name }) => name);
    return {
      assigned({ name, line, unit }) {
        if (outputs.includes(/^\w*/.exec(name)![0]) && !unit.language.options.generated) lines.add(line);
      },
    };
  });
  return [...lines];
}
