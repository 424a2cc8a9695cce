// §14.9.3, §17.3 and §17.4.2: the tests, blending and masks that decide what a fragment writes.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { DIRTY_FRAGMENT } from '../../model/dirty.js';
import type { BlendFactors, Color, FragmentSettings, StencilSettings } from '../../model/pixels/pipeline-state.js';
import { failEnum, requireBelow } from '../../model/rules/common.js';
import { clamp, update, updateAll, updateFragment } from './update.js';
import {
  ADVANCED_BLEND_EQUATIONS,
  BLEND_EQUATIONS,
  BLEND_FACTORS,
  COMPARE_FUNCTIONS,
  FACES,
  requireAmong,
  STENCIL_OPERATIONS,
} from './vocabulary.js';

export function sampleCoverage(context: Context, value: number, invert: boolean): void {
  updateFragment(context, 'sampleCoverageValue', clamp(value, 0, 1));
  updateFragment(context, 'sampleCoverageInvert', invert);
}

export function sampleMaski(context: Context, maskNumber: number, mask: number): void {
  requireBelow('maskNumber', maskNumber, context.limits.MAX_SAMPLE_MASK_WORDS, 'MAX_SAMPLE_MASK_WORDS');
  updateFragment(context, 'sampleMaskValue', mask);
}

export function minSampleShading(context: Context, value: number): void {
  updateFragment(context, 'minSampleShading', clamp(value, 0, 1));
}

function updateStencil(context: Context, face: number, key: keyof StencilSettings, value: number): void {
  requireAmong('face', face, FACES);
  if (face !== GL.BACK) update(context, DIRTY_FRAGMENT, context.fragment.front, key, value);
  if (face !== GL.FRONT) update(context, DIRTY_FRAGMENT, context.fragment.back, key, value);
}

export function stencilFuncSeparate(
  context: Context,
  face: number,
  compare: number,
  reference: number,
  mask: number,
): void {
  requireAmong('func', compare, COMPARE_FUNCTIONS);
  updateStencil(context, face, 'compare', compare);
  updateStencil(context, face, 'reference', reference);
  updateStencil(context, face, 'valueMask', mask);
}

export function stencilFunc(context: Context, compare: number, reference: number, mask: number): void {
  stencilFuncSeparate(context, GL.FRONT_AND_BACK, compare, reference, mask);
}

export function stencilOpSeparate(context: Context, face: number, fail: number, depthFail: number, pass: number): void {
  for (const operation of [fail, depthFail, pass]) requireAmong('stencil operation', operation, STENCIL_OPERATIONS);
  updateStencil(context, face, 'fail', fail);
  updateStencil(context, face, 'depthFail', depthFail);
  updateStencil(context, face, 'pass', pass);
}

export function stencilOp(context: Context, fail: number, depthFail: number, pass: number): void {
  stencilOpSeparate(context, GL.FRONT_AND_BACK, fail, depthFail, pass);
}

export function stencilMaskSeparate(context: Context, face: number, mask: number): void {
  updateStencil(context, face, 'writeMask', mask);
}

export function stencilMask(context: Context, mask: number): void {
  stencilMaskSeparate(context, GL.FRONT_AND_BACK, mask);
}

export function depthFunc(context: Context, compare: number): void {
  requireAmong('func', compare, COMPARE_FUNCTIONS);
  updateFragment(context, 'depthFunction', compare);
}

export function depthMask(context: Context, flag: boolean): void {
  updateFragment(context, 'depthMask', flag);
}

/** Stands for every draw buffer, in the commands that take no index. */
const ALL = -1;

function updateDrawBuffer<Value>(context: Context, list: Value[], buffer: number, value: Value): void {
  requireBelow('buf', buffer, context.limits.MAX_DRAW_BUFFERS, 'MAX_DRAW_BUFFERS');
  if (buffer === ALL) updateAll(context, DIRTY_FRAGMENT, list, value);
  else update(context, DIRTY_FRAGMENT, list, buffer, value);
}

export function blendEquationSeparatei(context: Context, buffer: number, rgb: number, alpha = rgb): void {
  requireAmong('blend equation', rgb, BLEND_EQUATIONS);
  requireAmong('blend equation', alpha, BLEND_EQUATIONS);
  updateDrawBuffer(context, context.fragment.blendEquations, buffer, [rgb, alpha]);
}

export function blendEquationSeparate(context: Context, rgb: number, alpha = rgb): void {
  blendEquationSeparatei(context, ALL, rgb, alpha);
}

export function blendEquationi(context: Context, buffer: number, mode: number): void {
  if (!ADVANCED_BLEND_EQUATIONS.has(mode)) requireAmong('blend equation', mode, BLEND_EQUATIONS);
  updateDrawBuffer(context, context.fragment.blendEquations, buffer, [mode, mode]);
}

export function blendEquation(context: Context, mode: number): void {
  blendEquationi(context, ALL, mode);
}

/** Each sample is blended in the order of the primitives, so there is nothing to wait for. */
export const blendBarrier: (context: Context) => void = () => {};
export { blendBarrier as framebufferFetchBarrier };

export function blendFuncSeparatei(context: Context, buffer: number, ...factors: BlendFactors): void {
  for (const factor of factors) requireAmong('blend factor', factor, BLEND_FACTORS);
  updateDrawBuffer(context, context.fragment.blendFactors, buffer, factors);
}

export function blendFuncSeparate(context: Context, ...factors: BlendFactors): void {
  blendFuncSeparatei(context, ALL, ...factors);
}

export function blendFunci(context: Context, buffer: number, source: number, destination: number): void {
  blendFuncSeparatei(context, buffer, source, destination, source, destination);
}

export function blendFunc(context: Context, source: number, destination: number): void {
  blendFunci(context, ALL, source, destination);
}

export function blendColor(context: Context, ...color: Color): void {
  updateFragment(context, 'blendColor', color);
}

export function logicOp(context: Context, opcode: number): void {
  if (opcode < GL.CLEAR || opcode > GL.SET) failEnum('logical operation', opcode);
  updateFragment(context, 'logicOperation', opcode);
}

export function colorMaski(
  context: Context,
  buffer: number,
  red: boolean,
  green: boolean,
  blue: boolean,
  alpha: boolean,
): void {
  const mask = Number(red) | (Number(green) << 1) | (Number(blue) << 2) | (Number(alpha) << 3);
  updateDrawBuffer(context, context.fragment.colorMasks, buffer, mask);
}

export function colorMask(context: Context, red: boolean, green: boolean, blue: boolean, alpha: boolean): void {
  colorMaski(context, ALL, red, green, blue, alpha);
}

function clearColorSetter(scalar: FragmentSettings['clearScalar']): (context: Context, ...color: Color) => void {
  return ({ fragment }, ...color) => {
    fragment.clearColor = color;
    fragment.clearScalar = scalar;
  };
}

export const clearColor = clearColorSetter('float');
export const clearColorIi = clearColorSetter('int');
export const clearColorIui = clearColorSetter('uint');

export function clearDepth(context: Context, depth: number): void {
  context.fragment.clearDepth = clamp(depth, 0, 1);
}

export const clearDepthf = clearDepth;

export function clearStencil(context: Context, stencil: number): void {
  context.fragment.clearStencil = stencil;
}
