// §8.4.1 and §18.2.8: the modes that govern pixel transfers.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { transferRules } from '../../model/rules/transfer.js';
import { toInteger } from '../state/conversion.js';
import { storageModes } from './storage-modes.js';

export function pixelStoref(context: Context, pname: number, param: number): void {
  const [direction, mode] = storageModes().get(pname) ?? failEnum('pixel storage mode', pname);
  const store = context.transfer[direction];
  if (mode === 'swapBytes' || mode === 'lsbFirst') {
    store[mode] = param !== 0;
    return;
  }
  const value = toInteger(param);
  if (mode === 'alignment' && ![1, 2, 4, 8].includes(value)) fail(transferRules.badAlignment, { value });
  requireNonNegative('param', value);
  store[mode] = value;
}

export const pixelStorei = pixelStoref;

export function clampColor(context: Context, target: number, clamp: number): void {
  requireEnum('target', target, [GL.CLAMP_READ_COLOR]);
  requireEnum('clamp', clamp, [GL.TRUE, GL.FALSE, GL.FIXED_ONLY]);
  context.transfer.clampReadColor = clamp;
}
