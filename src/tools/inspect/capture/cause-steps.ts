// Which call a reason for a blank frame points at.
import type { LoggedStep } from '../format/log.js';

/** One of `whyBlack`'s. */
export interface Reason {
  readonly cause: string;
  readonly message: string;
  readonly place?: string;
}

const DRAW = /^(multiD|d)raw(Arrays|Elements|Range|Transform)|^(end|callLists?)\(/;

/** The calls that can have set up each cause. The first kind that is found counts. */
const SETTERS: Record<string, RegExp[]> = {
  culled: [/^(enable\(CULL_FACE|cullFace|frontFace)/],
  scissor: [/^scissor/, /^enable\(SCISSOR_TEST/],
  viewport: [/^viewport/],
  'color-mask': [/^colorMask/],
  blending: [/^blend(Func|Equation|Color)/, /^enable\(BLEND/],
  'depth-test': [/^(depthFunc|clearDepth|depthMask\((false|0))/, /^enable\(DEPTH_TEST/],
  'stencil-test': [/^stencilFunc/, /^enable\(STENCIL_TEST/],
  'sample-mask': [/^sample(Mask|Coverage)/],
  'rasterizer-discard': [/^enable\(RASTERIZER_DISCARD/],
  'no-program': [/^useProgram/],
  'no-color-buffer': [/^drawBuffers?\(/, /^bindFramebuffer/],
  offscreen: [/^bindFramebuffer/],
  'conditional-rendering': [/^beginConditionalRender/],
  'incomplete-texture': [/^(tex(ture)?|sampler)Parameter.*MIN_FILTER/, /^(compressedT|t)ex(ture)?(Image|Storage)/],
  'black-texture': [/^(compressedT|t)ex(ture)?(Sub)?(Image|Storage)/],
  indices: [/^bufferData\(ELEMENT_ARRAY_BUFFER/],
};

/** The step of the call that made the cause. Where a call is missing, or none is to blame, it is that of the draw. */
export function stepOfCause(steps: readonly LoggedStep[], { cause, message, place }: Reason): number {
  const named = place ? steps.findLastIndex((step) => step.place === place) : -1;
  if (named >= 0 && !DRAW.test(steps[named].call)) return named;
  const draw = named >= 0 ? named : steps.findLastIndex(({ call }) => DRAW.test(call));
  const after = (pattern: RegExp): number => steps.findIndex(({ call }, index) => index > draw && pattern.test(call));
  if (cause === 'cleared' && after(/^clear(Buffer|\()/) >= 0) return after(/^clear(Buffer|\()/);
  const attribute = cause.startsWith('attribute') && /ttribute (\d+)/.exec(message)?.[1];
  const patterns = attribute
    ? [new RegExp(`^(disableVertexAttribArray\\(${attribute}\\)|vertexAttrib\\w?Pointer\\(${attribute},)`)]
    : (SETTERS[cause] ?? []);
  const found = patterns.map((pattern) => steps.findLastIndex(({ call }, index) => index < draw && pattern.test(call)));
  return found.find((index) => index >= 0) ?? draw;
}
