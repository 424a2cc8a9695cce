// §17.4.5: the accumulation buffer of the default framebuffer.
import * as GL from '../../../generated/constants.js';
import { requireComplete, writableArea } from '../../commands/framebuffers/select.js';
import * as core from '../../commands/index.js';
import { clamp } from '../../commands/pipeline-state/update.js';
import { requireScratch } from '../../commands/transfer/client-memory.js';
import { requireReadImages } from '../../commands/transfer/read-source.js';
import { resolve } from '../../commands/transfer/read-surface.js';
import type { Rectangle } from '../../device/types.js';
import { shiftBox } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { requireEnum } from '../../model/rules/common.js';
import type { Bodies } from '../body.js';
import { stateOf } from '../state.js';
import { copyAs, FLOAT_COLORS, floatsOf } from './conversion.js';
import { editImage } from './rectangles.js';
import { pixelRules as rules } from './rules.js';

/** Gives a component's new value. `index` counts the components of the area. */
type Update = (accumulated: number, index: number) => number;

function affectedArea(context: Context): Rectangle | null {
  const area = writableArea(context, requireComplete(context, context.framebuffers.draw.object));
  return context.raster.discard || context.queries.suppressed ? null : area;
}

function update(context: Context, area: Rectangle, change: Update): void {
  const { width, height } = requireComplete(context, context.framebuffers.draw.object);
  const { pixels } = stateOf(context);
  if (pixels.accumulation?.width !== width || pixels.accumulation.height !== height)
    pixels.accumulation = {
      width,
      height,
      values: floatsOf(requireScratch(FLOAT_COLORS, { width, height, depth: 1 })),
    };
  const { values } = pixels.accumulation;
  let index = 0;
  for (let y = area.y; y < area.y + area.height; y++) {
    const start = (y * width + area.x) * 4;
    for (let at = start; at < start + area.width * 4; at++) values[at] = change(values[at], index++);
  }
}

function readColors(context: Context, area: Rectangle): Float32Array {
  const [image] = requireReadImages(context, 'color');
  const source = resolve(context.deviceSettings, context.framebuffers.defaultRead.surface, image, area).pixels('read');
  return floatsOf(copyAs(FLOAT_COLORS, shiftBox(source, area.x, area.y, 0), { ...area, depth: 1 }));
}

function returnColors(context: Context, area: Rectangle, scale: number): void {
  const framebuffer = context.framebuffers.draw.object;
  framebuffer.drawBuffers.forEach((buffer, slot) => {
    const mask = context.fragment.colorMasks[slot];
    for (const image of framebuffer.drawnImages(buffer)) {
      editImage(image, area, FLOAT_COLORS, (copy) => {
        const colors = floatsOf(copy);
        update(context, area, (accumulated, index) => {
          if ((mask >> (index & 3)) & 1) colors[index] = accumulated * scale;
          return accumulated;
        });
      });
    }
  });
}

function accum(context: Context, op: number, value: number): void {
  requireEnum('op', op, [GL.ACCUM, GL.LOAD, GL.RETURN, GL.MULT, GL.ADD]);
  const { draw, read } = context.framebuffers;
  if (draw.object.name !== 0 || read.object !== draw.object) fail(rules.noAccumulationBuffer);
  const area = affectedArea(context);
  if (!area) return;
  if (op === GL.RETURN) return returnColors(context, area, value);
  if (op === GL.MULT) return update(context, area, (accumulated) => accumulated * value);
  if (op === GL.ADD) return update(context, area, (accumulated) => accumulated + value);
  const colors = readColors(context, area);
  update(context, area, (accumulated, index) => (op === GL.ACCUM ? accumulated : 0) + colors[index] * value);
}

export const ACCUMULATION_BODIES: Bodies = {
  accum,
  clearAccum(context, ...color: number[]): void {
    stateOf(context).pixels.accumulationClear = color.map((part) => clamp(part, -1, 1));
  },
  clear(context, mask: number): void {
    core.clear(context, (mask & ~GL.ACCUM_BUFFER_BIT) >>> 0);
    const area = mask & GL.ACCUM_BUFFER_BIT && context.framebuffers.draw.object.name === 0 && affectedArea(context);
    const { accumulationClear } = stateOf(context).pixels;
    if (area) update(context, area, (_, index) => accumulationClear[index & 3]);
  },
};
