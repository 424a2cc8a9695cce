// §22.3: what an internal format can do with a target.
import * as GL from '../../../generated/constants.js';
import { footprintOf } from '../../formats/compressed/blocks.js';
import { componentBits, componentType, sharedExponentBits, type Format } from '../../formats/format.js';
import { isGenericCompressed } from '../../formats/table.js';
import type { Context } from '../../model/context.js';
import type { Limits } from '../../model/limits.js';
import {
  TARGET_2D,
  TARGET_3D,
  TARGET_BUFFER,
  TARGET_CUBE,
  type TextureTarget,
} from '../../model/pixels/texture-target.js';
import { failEnum } from '../../model/rules/common.js';
import { toInteger } from '../state/conversion.js';
import { findFormat, largestExtent, suitsTarget } from './define.js';
import { requireTarget, transferable } from './select.js';

/** A supported pair of format and target. `texture` is `null` for RENDERBUFFER. */
interface Resource {
  readonly format: Format;
  readonly texture: TextureTarget | null;
  readonly renderable: boolean;
  readonly limits: Limits;
}

/** ARB_internalformat_query2 has it where EXT_texture_sRGB_decode is offered. */
const SRGB_DECODE_ARB = 0x8299;

type Answer = (resource: Resource) => number | boolean | undefined;

const support =
  (test: (resource: Resource) => unknown): Answer =>
  (resource) =>
    test(resource) ? GL.FULL_SUPPORT : GL.NONE;

const isSampled = ({ texture }: Resource): boolean => texture !== null && transferable(texture);
const isImage = ({ format, texture }: Resource): boolean => texture !== null && format.imageClass !== GL.NONE;
const isGatherable = (resource: Resource): boolean => isSampled(resource) && resource.texture!.shrinking === 2;
const hasMipmaps = ({ texture }: Resource): boolean => texture !== null && texture.mipmaps;
const isAttachable = ({ renderable, texture }: Resource): boolean => renderable && texture !== TARGET_BUFFER;
const takesPixels = ({ format }: Resource): boolean => !format.codec || !!format.codec.encode;
const isMultisample = ({ texture, renderable }: Resource): boolean => renderable && (texture?.multisample ?? true);

function maxSize({ texture, limits }: Resource, axis: number): number {
  if (axis >= (texture ?? TARGET_2D).dimensions) return 0;
  return texture ? Object.values(largestExtent(limits, texture, 0))[axis] : limits.MAX_RENDERBUFFER_SIZE;
}

function combinedDimensions(resource: Resource): number {
  const extra = resource.texture === TARGET_CUBE ? 6 : resource.texture?.multisample ? resource.limits.MAX_SAMPLES : 1;
  return [0, 1, 2].reduce((product, axis) => product * (maxSize(resource, axis) || 1), extra);
}

function buildAnswers(): Map<number, Answer> {
  const answers = new Map<number, Answer>();
  const add = (answer: Answer, ...pnames: number[]): void => pnames.forEach((pname) => answers.set(pname, answer));
  const constants: Record<string, number> = GL;
  ['RED', 'GREEN', 'BLUE', 'ALPHA', 'DEPTH', 'STENCIL'].forEach((name, component) => {
    add(({ format }) => componentBits(format, component), constants[`INTERNALFORMAT_${name}_SIZE`]);
    add(({ format }) => componentType(format, component), constants[`INTERNALFORMAT_${name}_TYPE`]);
  });
  for (const aspect of ['color', 'depth', 'stencil']) {
    add(({ format }) => format.aspect.includes(aspect), constants[`${aspect.toUpperCase()}_COMPONENTS`]);
    add(
      ({ format, renderable }) => renderable && format.aspect.includes(aspect),
      constants[`${aspect.toUpperCase()}_RENDERABLE`],
    );
  }
  for (const stage of ['VERTEX', 'TESS_CONTROL', 'TESS_EVALUATION', 'GEOMETRY', 'FRAGMENT', 'COMPUTE']) {
    add(
      support(({ texture }) => texture),
      constants[`${stage}_TEXTURE`],
    );
  }
  add(() => true, GL.INTERNALFORMAT_SUPPORTED);
  add(({ format }) => format.internalFormat, GL.INTERNALFORMAT_PREFERRED);
  add(({ format }) => sharedExponentBits(format), GL.INTERNALFORMAT_SHARED_SIZE);
  add(({ format }) => format.aspect === 'color' && (format.layout.srgb ? GL.SRGB : GL.LINEAR), GL.COLOR_ENCODING);
  add(isMultisample, GL.NUM_SAMPLE_COUNTS);
  add((resource) => isMultisample(resource) && resource.limits.MAX_SAMPLES, GL.SAMPLES);
  add((resource) => maxSize(resource, 0), GL.MAX_WIDTH);
  add((resource) => maxSize(resource, 1), GL.MAX_HEIGHT);
  add((resource) => maxSize(resource, 2), GL.MAX_DEPTH);
  add(({ texture, limits }) => texture?.arrayed && limits.MAX_ARRAY_TEXTURE_LAYERS, GL.MAX_LAYERS);
  add(combinedDimensions, GL.MAX_COMBINED_DIMENSIONS);
  add(hasMipmaps, GL.MIPMAP);
  add(
    support((resource) => hasMipmaps(resource) && takesPixels(resource)),
    GL.MANUAL_GENERATE_MIPMAP,
    GL.AUTO_GENERATE_MIPMAP,
  );
  add(support(isAttachable), GL.FRAMEBUFFER_RENDERABLE, GL.READ_PIXELS);
  add(
    support(({ renderable, texture }) => renderable && texture?.layered),
    GL.FRAMEBUFFER_RENDERABLE_LAYERED,
  );
  add(
    support((each) => isAttachable(each) && each.format.aspect === 'color' && each.format.scalar === 'float'),
    GL.FRAMEBUFFER_BLEND,
  );
  add((each) => isAttachable(each) && each.format.clientFormat, GL.READ_PIXELS_FORMAT);
  add((each) => isAttachable(each) && each.format.clientType, GL.READ_PIXELS_TYPE);
  add((each) => isSampled(each) && takesPixels(each) && each.format.clientFormat, GL.TEXTURE_IMAGE_FORMAT);
  add((each) => isSampled(each) && takesPixels(each) && each.format.clientType, GL.TEXTURE_IMAGE_TYPE);
  add((each) => isSampled(each) && each.format.clientFormat, GL.GET_TEXTURE_IMAGE_FORMAT);
  add((each) => isSampled(each) && each.format.clientType, GL.GET_TEXTURE_IMAGE_TYPE);
  add(
    support(({ format, texture }) => texture && format.layout.srgb),
    GL.SRGB_READ,
  );
  add(
    support(({ format, renderable }) => renderable && format.layout.srgb),
    GL.SRGB_WRITE,
  );
  add(
    support(({ format, texture }) => texture && format.layout.srgb),
    SRGB_DECODE_ARB,
  );
  add(
    support((each) => isSampled(each) && each.format.scalar === 'float'),
    GL.FILTER,
  );
  add(
    support((each) => isSampled(each) && each.texture !== TARGET_3D && each.format.layout.depth),
    GL.TEXTURE_SHADOW,
  );
  add(isSampled, GL.TEXTURE_REDUCTION_MODE_ARB);
  add(support(isGatherable), GL.TEXTURE_GATHER);
  add(
    support((each) => isGatherable(each) && each.format.layout.depth),
    GL.TEXTURE_GATHER_SHADOW,
  );
  add(support(isImage), GL.SHADER_IMAGE_LOAD, GL.SHADER_IMAGE_STORE);
  add(
    support((each) => isImage(each) && each.format.imageClass === GL.IMAGE_CLASS_1_X_32),
    GL.SHADER_IMAGE_ATOMIC,
  );
  add((each) => isImage(each) && each.format.layout.bytes * 8, GL.IMAGE_TEXEL_SIZE);
  add((each) => isImage(each) && each.format.imageClass, GL.IMAGE_COMPATIBILITY_CLASS);
  add((each) => isImage(each) && each.format.clientFormat, GL.IMAGE_PIXEL_FORMAT);
  add((each) => isImage(each) && each.format.clientType, GL.IMAGE_PIXEL_TYPE);
  add(
    ({ texture }) => !!texture && texture !== TARGET_BUFFER && GL.IMAGE_FORMAT_COMPATIBILITY_BY_SIZE,
    GL.IMAGE_FORMAT_COMPATIBILITY_TYPE,
  );
  add(
    support(({ format, texture }) => texture && format.layout.depth),
    GL.SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST,
  );
  add(
    support(({ format, texture }) => texture && format.layout.stencil),
    GL.SIMULTANEOUS_TEXTURE_AND_STENCIL_TEST,
  );
  add(
    support(({ format, texture }) => texture && format.aspect === 'depth-stencil'),
    GL.SIMULTANEOUS_TEXTURE_AND_DEPTH_WRITE,
    GL.SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE,
  );
  add(({ format }) => !!format.codec, GL.TEXTURE_COMPRESSED);
  add(({ format }) => format.codec && footprintOf(format.codec)[0], GL.TEXTURE_COMPRESSED_BLOCK_WIDTH);
  add(({ format }) => format.codec && footprintOf(format.codec)[1], GL.TEXTURE_COMPRESSED_BLOCK_HEIGHT);
  add(({ format }) => format.codec?.blockBytes, GL.TEXTURE_COMPRESSED_BLOCK_SIZE);
  add(
    support(({ texture }) => texture === TARGET_BUFFER),
    GL.CLEAR_BUFFER,
  );
  add(
    support(({ format, texture }) => texture && texture !== TARGET_BUFFER && !format.codec),
    GL.CLEAR_TEXTURE,
  );
  add(
    support(({ texture }) => texture && texture !== TARGET_BUFFER),
    GL.TEXTURE_VIEW,
  );
  add(({ format, texture }) => !!texture && texture !== TARGET_BUFFER && format.viewClass, GL.VIEW_COMPATIBILITY_CLASS);
  return answers;
}

let answers: Map<number, Answer> | undefined;

function findResource(context: Context, texture: TextureTarget | null, internalFormat: number): Resource | undefined {
  const format = findFormat(context, internalFormat);
  if (!format) return undefined;
  const renderable = context.framebuffers.isRenderable(format) && !isGenericCompressed(internalFormat);
  let supported = texture === null || texture.multisample ? renderable : suitsTarget(format, texture);
  if (texture === TARGET_BUFFER) supported = format.bufferTexture && format.internalFormat === internalFormat;
  return supported ? { format, texture, renderable, limits: context.limits } : undefined;
}

export function getInternalformati64v(
  context: Context,
  target: number,
  internalFormat: number,
  pname: number,
): number[] {
  const texture = target === GL.RENDERBUFFER ? null : requireTarget(target);
  const answer = (answers ??= buildAnswers()).get(pname) ?? failEnum('pname', pname);
  const resource = findResource(context, texture, internalFormat);
  const value = Number((resource && answer(resource)) ?? 0);
  return pname === GL.SAMPLES && value === 0 ? [] : [value];
}

export function getInternalformativ(context: Context, target: number, internalFormat: number, pname: number): number[] {
  return getInternalformati64v(context, target, internalFormat, pname).map((value) => toInteger(value));
}
