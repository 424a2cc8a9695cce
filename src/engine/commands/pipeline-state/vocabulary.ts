/** The enums that fixed-function state accepts, each with the device's word for it. */
import * as GL from '../../../generated/constants.js';
import type {
  AdvancedEquation,
  BlendEquation,
  BlendFactor,
  CompareFunction,
  StencilOperation,
} from '../../device/types.js';
import { failEnum } from '../../model/rules/common.js';

export const COMPARE_FUNCTIONS = new Map<number, CompareFunction>([
  [GL.NEVER, 'never'],
  [GL.LESS, 'less'],
  [GL.EQUAL, 'equal'],
  [GL.LEQUAL, 'lequal'],
  [GL.GREATER, 'greater'],
  [GL.NOTEQUAL, 'notequal'],
  [GL.GEQUAL, 'gequal'],
  [GL.ALWAYS, 'always'],
]);

export const STENCIL_OPERATIONS = new Map<number, StencilOperation>([
  [GL.KEEP, 'keep'],
  [GL.ZERO, 'zero'],
  [GL.REPLACE, 'replace'],
  [GL.INCR, 'incr'],
  [GL.DECR, 'decr'],
  [GL.INVERT, 'invert'],
  [GL.INCR_WRAP, 'incrWrap'],
  [GL.DECR_WRAP, 'decrWrap'],
]);

export const BLEND_EQUATIONS = new Map<number, BlendEquation>([
  [GL.FUNC_ADD, 'add'],
  [GL.FUNC_SUBTRACT, 'subtract'],
  [GL.FUNC_REVERSE_SUBTRACT, 'reverseSubtract'],
  [GL.MIN, 'min'],
  [GL.MAX, 'max'],
]);

export const ADVANCED_BLEND_EQUATIONS = new Map<number, AdvancedEquation>([
  [GL.MULTIPLY_KHR, 'multiply'],
  [GL.SCREEN_KHR, 'screen'],
  [GL.OVERLAY_KHR, 'overlay'],
  [GL.DARKEN_KHR, 'darken'],
  [GL.LIGHTEN_KHR, 'lighten'],
  [GL.COLORDODGE_KHR, 'colordodge'],
  [GL.COLORBURN_KHR, 'colorburn'],
  [GL.HARDLIGHT_KHR, 'hardlight'],
  [GL.SOFTLIGHT_KHR, 'softlight'],
  [GL.DIFFERENCE_KHR, 'difference'],
  [GL.EXCLUSION_KHR, 'exclusion'],
  [GL.HSL_HUE_KHR, 'hsl_hue'],
  [GL.HSL_SATURATION_KHR, 'hsl_saturation'],
  [GL.HSL_COLOR_KHR, 'hsl_color'],
  [GL.HSL_LUMINOSITY_KHR, 'hsl_luminosity'],
]);

export const BLEND_FACTORS = new Map<number, BlendFactor>([
  [GL.ZERO, 'zero'],
  [GL.ONE, 'one'],
  [GL.SRC_COLOR, 'srcColor'],
  [GL.ONE_MINUS_SRC_COLOR, 'oneMinusSrcColor'],
  [GL.DST_COLOR, 'dstColor'],
  [GL.ONE_MINUS_DST_COLOR, 'oneMinusDstColor'],
  [GL.SRC_ALPHA, 'srcAlpha'],
  [GL.ONE_MINUS_SRC_ALPHA, 'oneMinusSrcAlpha'],
  [GL.DST_ALPHA, 'dstAlpha'],
  [GL.ONE_MINUS_DST_ALPHA, 'oneMinusDstAlpha'],
  [GL.CONSTANT_COLOR, 'constantColor'],
  [GL.ONE_MINUS_CONSTANT_COLOR, 'oneMinusConstantColor'],
  [GL.CONSTANT_ALPHA, 'constantAlpha'],
  [GL.ONE_MINUS_CONSTANT_ALPHA, 'oneMinusConstantAlpha'],
  [GL.SRC_ALPHA_SATURATE, 'srcAlphaSaturate'],
  [GL.SRC1_COLOR, 'src1Color'],
  [GL.ONE_MINUS_SRC1_COLOR, 'oneMinusSrc1Color'],
  [GL.SRC1_ALPHA, 'src1Alpha'],
  [GL.ONE_MINUS_SRC1_ALPHA, 'oneMinusSrc1Alpha'],
]);

export const FACES = new Map<number, 'front' | 'back' | 'both'>([
  [GL.FRONT, 'front'],
  [GL.BACK, 'back'],
  [GL.FRONT_AND_BACK, 'both'],
]);

export const POLYGON_MODES = new Map<number, 'point' | 'line' | 'fill'>([
  [GL.POINT, 'point'],
  [GL.LINE, 'line'],
  [GL.FILL, 'fill'],
]);

export const HINTS: readonly number[] = [
  GL.LINE_SMOOTH_HINT,
  GL.POLYGON_SMOOTH_HINT,
  GL.TEXTURE_COMPRESSION_HINT,
  GL.FRAGMENT_SHADER_DERIVATIVE_HINT,
];

export function requireAmong(parameter: string, value: number, vocabulary: ReadonlyMap<number, string>): void {
  if (!vocabulary.has(value)) failEnum(parameter, value, vocabulary.keys());
}
