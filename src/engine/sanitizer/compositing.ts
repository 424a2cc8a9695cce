import { readSurface } from '../commands/transfer/read-surface.js';
import type { Context } from '../model/context.js';
import type { Reporter } from './reporter.js';
import { findings } from './rules.js';

/** Blending rounds a color and its alpha apart. */
const ROUNDING = 2;

/** Looks for a pixel of a premultiplied canvas that is brighter than its alpha allows. */
export function checkPremultiplied(context: Context, reporter: Reporter): void {
  const { surface } = context.framebuffers.default;
  if (!surface || reporter.hasTold(findings.notPremultiplied, '')) return;
  const { width, height, data } = readSurface(context.deviceSettings, surface);
  for (let at = 0; at < data.length; at += 4) {
    const most = data[at + 3] + ROUNDING;
    if (most >= 255 || (data[at] <= most && data[at + 1] <= most && data[at + 2] <= most)) continue;
    const [x, y] = [(at / 4) % width, height - 1 - Math.floor(at / 4 / width)];
    const what = `pixel (${x}, ${y}) of the canvas is (${data.subarray(at, at + 4).join(', ')})`;
    return reporter.once(findings.notPremultiplied, '', { what });
  }
}
