import * as GL from '../../../generated/constants.js';
import { defineRules, rule } from '../rule.js';

export const rasterRules = defineRules('raster', {
  viewportsPastLimit: rule(
    GL.INVALID_VALUE,
    '13.8.1',
    ({ first, count, limit }: { first: number; count: number; limit: number }) =>
      `${count} viewports from index ${first} on go past MAX_VIEWPORTS, which is ${limit}.`,
  ),
  sizeNotPositive: rule(
    GL.INVALID_VALUE,
    '14.4',
    ({ parameter, value }: { parameter: string; value: number }) => `${parameter} is ${value}; it must be more than 0.`,
  ),
  advancedBlendWithManyBuffers: rule(
    GL.INVALID_OPERATION,
    'KHR_blend_equation_advanced',
    () =>
      'an advanced blend equation can draw to one color buffer only, through draw buffer 0. Set the others to NONE.',
  ),
  advancedBlendUnsupported: rule(
    GL.INVALID_OPERATION,
    'KHR_blend_equation_advanced',
    ({ equation }: { equation: string }) =>
      `the blend equation is ${equation.toUpperCase()}, so the fragment shader must declare 'layout(blend_support_${equation}) out;'.`,
  ),
  dualSourceWithManyBuffers: rule(
    GL.INVALID_OPERATION,
    '17.3.6.3',
    ({ index }: { index: number }) =>
      `a blend function uses the second source color, which allows only draw buffer 0, but draw buffer ${index} is not NONE.`,
  ),
});
