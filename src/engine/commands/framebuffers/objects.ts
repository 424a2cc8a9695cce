// §9.2, §9.2.1 and §9.4.2: the names, bindings, parameters and status of framebuffers.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import type { Limits } from '../../model/limits.js';
import { framebufferStatus } from '../../model/pixels/framebuffer-completeness.js';
import { FramebufferObject, type Framebuffer } from '../../model/pixels/framebuffer.js';
import type { Image } from '../../model/pixels/image.js';
import { failEnum, requireAtMost, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { framebufferRules } from '../../model/rules/framebuffer.js';
import { FRAMEBUFFER_DEPENDENT } from './dependent-state.js';
import {
  attachmentPoints,
  boundFramebuffer,
  isColorAttachment,
  namedFramebuffer,
  requireColorIndex,
  requireObject,
  type FramebufferFinder,
} from './select.js';

function newFramebuffer(context: Context, name: number): FramebufferObject {
  return new FramebufferObject(context, name);
}

export function genFramebuffers(context: Context, n: number): number[] {
  return context.framebuffers.names.generate(n);
}

export function createFramebuffers(context: Context, n: number): number[] {
  return context.framebuffers.names.create(context, n, newFramebuffer);
}

export function deleteFramebuffers(context: Context, n: number, framebuffers: ArrayLike<number>): void {
  context.framebuffers.names.delete(context, n, framebuffers);
}

export function isFramebuffer(context: Context, framebuffer: number): boolean {
  return context.framebuffers.names.find(framebuffer) !== null;
}

export function bindFramebuffer(context: Context, target: number, name: number): void {
  boundFramebuffer(context, target);
  const bindings = context.framebuffers;
  const framebuffer = name === 0 ? null : bindings.names.obtain(context, name, newFramebuffer);
  if (target !== GL.READ_FRAMEBUFFER) bindings.draw.set(framebuffer ?? bindings.draw.fallback);
  if (target !== GL.DRAW_FRAMEBUFFER) bindings.read.set(framebuffer ?? bindings.read.fallback);
}

function checkStatus(context: Context, framebuffer: Framebuffer): number {
  const { status, reason } = framebufferStatus(context, framebuffer);
  if (status !== GL.FRAMEBUFFER_COMPLETE)
    context.warn(framebufferRules.checkedIncomplete, { framebuffer, status, reason });
  return status;
}

export function checkFramebufferStatus(context: Context, target: number): number {
  return checkStatus(context, boundFramebuffer(context, target));
}

export function checkNamedFramebufferStatus(context: Context, framebuffer: number, target: number): number {
  boundFramebuffer(context, target);
  return checkStatus(context, namedFramebuffer(context, framebuffer));
}

/** Each parameter's field, and its limit unless it is a boolean. */
const PARAMETERS: Record<
  number,
  [keyof FramebufferObject['defaults'], (keyof Limits & `MAX_FRAMEBUFFER_${string}`)?] | undefined
> = {
  [GL.FRAMEBUFFER_DEFAULT_WIDTH]: ['width', 'MAX_FRAMEBUFFER_WIDTH'],
  [GL.FRAMEBUFFER_DEFAULT_HEIGHT]: ['height', 'MAX_FRAMEBUFFER_HEIGHT'],
  [GL.FRAMEBUFFER_DEFAULT_LAYERS]: ['layers', 'MAX_FRAMEBUFFER_LAYERS'],
  [GL.FRAMEBUFFER_DEFAULT_SAMPLES]: ['samples', 'MAX_FRAMEBUFFER_SAMPLES'],
  [GL.FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS]: ['fixedSampleLocations'],
};

function parameterSetter(
  find: FramebufferFinder,
): (context: Context, which: number, pname: number, param: number) => void {
  return (context, which, pname, param) => {
    const found = find(context, which);
    const [field, limit] = PARAMETERS[pname] ?? failEnum('pname', pname);
    const framebuffer = requireObject(found);
    if (limit !== undefined) {
      requireNonNegative('param', param);
      requireAtMost('param', param, context.limits[limit], limit);
    }
    framebuffer.defaults[field] = limit === undefined ? Number(param !== 0) : param;
    framebuffer.changed();
  };
}

function parameterGetter(find: FramebufferFinder): (context: Context, which: number, pname: number) => number[] {
  return (context, which, pname) => {
    const framebuffer = find(context, which);
    const dependent = FRAMEBUFFER_DEPENDENT[pname];
    if (dependent) return [dependent(context, framebuffer)];
    const [field] = PARAMETERS[pname] ?? failEnum('pname', pname);
    return [requireObject(framebuffer).defaults[field]];
  };
}

export const framebufferParameteri = parameterSetter(boundFramebuffer);
export const namedFramebufferParameteri = parameterSetter(namedFramebuffer);
export const getFramebufferParameteriv = parameterGetter(boundFramebuffer);
export const getNamedFramebufferParameteriv = parameterGetter(namedFramebuffer);

const DEFAULT_BUFFERS = [GL.COLOR, GL.DEPTH, GL.STENCIL, GL.FRONT_LEFT, GL.FRONT_RIGHT, GL.BACK_LEFT, GL.BACK_RIGHT];

type Invalidate = (
  context: Context,
  which: number,
  count: number,
  attachments: ArrayLike<number>,
  ...area: number[]
) => void;

function invalidatedImages(
  framebuffer: Framebuffer,
  attachment: number,
): [Image | undefined, ('depth' | 'stencil')?][] {
  const { depthImage, stencilImage } = framebuffer;
  if (attachment === GL.DEPTH || attachment === GL.DEPTH_ATTACHMENT) return [[depthImage, 'depth']];
  if (attachment === GL.STENCIL || attachment === GL.STENCIL_ATTACHMENT) return [[stencilImage, 'stencil']];
  if (attachment === GL.DEPTH_STENCIL_ATTACHMENT)
    return [
      [depthImage, 'depth'],
      [stencilImage, 'stencil'],
    ];
  return [[framebuffer.colorImage(attachment === GL.COLOR ? GL.BACK : attachment)]];
}

/** §17.4.4: invalidated pixels are undefined, and keeping them as they are is the cheapest way to be that. */
function invalidator(find: FramebufferFinder): Invalidate {
  return (context, which, count, attachments, ...area) => {
    const framebuffer = find(context, which);
    requireNonNegative('numAttachments', count);
    requireNonNegative('width', area[2] ?? 0);
    requireNonNegative('height', area[3] ?? 0);
    for (let index = 0; index < count; index++) {
      const attachment = attachments[index] >>> 0;
      if (isColorAttachment(attachment)) requireColorIndex(framebuffer, attachment);
      if (framebuffer instanceof FramebufferObject) attachmentPoints(framebuffer, attachment);
      else requireEnum('buffer of the default framebuffer', attachment, DEFAULT_BUFFERS);
    }
    for (let index = 0; context.sanitizer && index < count; index++) {
      for (const [image, aspect] of invalidatedImages(framebuffer, attachments[index] >>> 0)) {
        if (!image) continue;
        const [x = 0, y = 0, width = image.width, height = image.height] = area;
        context.sanitizer.invalidatingTexels(image, { x, y, z: 0, width, height, depth: image.depth }, aspect);
      }
    }
  };
}

export const invalidateFramebuffer = invalidator(boundFramebuffer);
export const invalidateSubFramebuffer = invalidateFramebuffer;
export const invalidateNamedFramebufferData = invalidator(namedFramebuffer);
export const invalidateNamedFramebufferSubData = invalidateNamedFramebufferData;
