// §9.2.4 to §9.2.6: renderbuffers.
import * as GL from '../../../generated/constants.js';
import { componentBits } from '../../formats/format.js';
import type { Context } from '../../model/context.js';
import { RenderbufferObject } from '../../model/pixels/renderbuffer.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireAtMost, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { framebufferRules } from '../../model/rules/framebuffer.js';
import { requireRenderableFormat, requireSamples, traitsOf } from '../textures/define.js';

function newRenderbuffer(context: Context, name: number): RenderbufferObject {
  return new RenderbufferObject(context, name);
}

export function genRenderbuffers(context: Context, n: number): number[] {
  return context.group.renderbuffers.generate(n);
}

export function createRenderbuffers(context: Context, n: number): number[] {
  return context.group.renderbuffers.create(context, n, newRenderbuffer);
}

export function deleteRenderbuffers(context: Context, n: number, renderbuffers: ArrayLike<number>): void {
  context.group.renderbuffers.delete(context, n, renderbuffers);
}

export function isRenderbuffer(context: Context, renderbuffer: number): boolean {
  return context.group.renderbuffers.find(renderbuffer) !== null;
}

export function bindRenderbuffer(context: Context, target: number, name: number): void {
  requireEnum('target', target, [GL.RENDERBUFFER]);
  context.framebuffers.renderbuffer.set(
    name === 0 ? null : context.group.renderbuffers.obtain(context, name, newRenderbuffer),
  );
}

function boundRenderbuffer(context: Context, target: number): RenderbufferObject {
  requireEnum('target', target, [GL.RENDERBUFFER]);
  return context.framebuffers.renderbuffer.target ?? fail(framebufferRules.noRenderbuffer);
}

type Storage = [internalFormat: number, width: number, height: number];

function defineStorage(
  context: Context,
  renderbuffer: RenderbufferObject,
  samples: number,
  [internalFormat, width, height]: Storage,
): void {
  const format = requireRenderableFormat(context, internalFormat);
  for (const [parameter, value] of Object.entries({ width, height })) {
    requireNonNegative(parameter, value);
    requireAtMost(parameter, value, context.limits.MAX_RENDERBUFFER_SIZE, 'MAX_RENDERBUFFER_SIZE');
  }
  requireNonNegative('samples', samples);
  renderbuffer.defineImage({
    ...traitsOf(format, internalFormat, requireSamples(context, samples)),
    width,
    height,
    depth: 1,
  });
}

export function renderbufferStorageMultisample(
  context: Context,
  target: number,
  samples: number,
  ...storage: Storage
): void {
  defineStorage(context, boundRenderbuffer(context, target), samples, storage);
}

export function namedRenderbufferStorageMultisample(
  context: Context,
  renderbuffer: number,
  samples: number,
  ...storage: Storage
): void {
  defineStorage(context, context.group.renderbuffers.require(renderbuffer), samples, storage);
}

export function renderbufferStorage(context: Context, target: number, ...storage: Storage): void {
  renderbufferStorageMultisample(context, target, 0, ...storage);
}

export function namedRenderbufferStorage(context: Context, renderbuffer: number, ...storage: Storage): void {
  namedRenderbufferStorageMultisample(context, renderbuffer, 0, ...storage);
}

function renderbufferParameter({ image }: RenderbufferObject, pname: number): number {
  if (pname === GL.RENDERBUFFER_WIDTH) return image?.width ?? 0;
  if (pname === GL.RENDERBUFFER_HEIGHT) return image?.height ?? 0;
  if (pname === GL.RENDERBUFFER_SAMPLES) return image?.samples ?? 0;
  if (pname === GL.RENDERBUFFER_INTERNAL_FORMAT) return image?.internalFormat ?? GL.RGBA;
  if (pname < GL.RENDERBUFFER_RED_SIZE || pname > GL.RENDERBUFFER_STENCIL_SIZE) failEnum('pname', pname);
  return componentBits(image?.format, pname - GL.RENDERBUFFER_RED_SIZE);
}

export function getRenderbufferParameteriv(context: Context, target: number, pname: number): number[] {
  return [renderbufferParameter(boundRenderbuffer(context, target), pname)];
}

export function getNamedRenderbufferParameteriv(context: Context, renderbuffer: number, pname: number): number[] {
  return [renderbufferParameter(context.group.renderbuffers.require(renderbuffer), pname)];
}
