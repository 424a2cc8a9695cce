import * as GL from '../../../generated/constants.js';
import { defineRules, rule } from '../../model/rule.js';
import { section } from '../rules.js';

export const pixelRules = defineRules('pixels', {
  mapSize: rule(
    GL.INVALID_VALUE,
    section('8.4.3'),
    ({ size, most }: { size: number; most: number }) =>
      `mapsize is ${size}, but must be from 1 to MAX_PIXEL_MAP_TABLE, which is ${most}, and a power of two if indices are looked up in the map.`,
  ),
  missingBuffer: rule(
    GL.INVALID_OPERATION,
    section('18.1'),
    ({ buffer }: { buffer: string }) => `the draw framebuffer has no ${buffer} buffer for these pixels.`,
  ),
  integerColors: rule(
    GL.INVALID_OPERATION,
    section('18.1'),
    () => 'integer colours cannot be drawn as pixels. Use a texture or blitFramebuffer.',
  ),
  noAccumulationBuffer: rule(
    GL.INVALID_OPERATION,
    section('17.4.5'),
    () => 'only the default framebuffer has an accumulation buffer. Bind it for both drawing and reading.',
  ),
});
