import { getDevice } from '../device/index.js';
import type { Device } from '../device/types.js';
import type { Context } from '../model/context.js';

export type Drawing = Pick<Device, 'draw' | 'dispatch' | 'clear' | 'blit'>;

/** Where a context's own work goes: to the device, or to the sanitizer that stands in front of it. */
export function deviceOf(context: Context): Drawing {
  return (context.sanitizer as Drawing | null) ?? getDevice();
}
