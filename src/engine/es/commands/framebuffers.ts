// Chapters 9, 15 and 16: framebuffers and renderbuffers.
import * as GL from '../../../generated/constants.js';
import {
  requireAttachableLevel,
  requireDrawBufferOrder,
  requireRenderbufferFormat,
} from '../../commands/embedded/framebuffers.js';
import { requireBlittable } from '../../commands/embedded/reads.js';
import { series } from '../../commands/embedded/vocabulary.js';
import { FRAMEBUFFER_DEPENDENT } from '../../commands/framebuffers/dependent-state.js';
import { boundFramebuffer, BUFFER_BITS, isColorAttachment } from '../../commands/framebuffers/select.js';
import * as desktop from '../../commands/index.js';
import { findFormat } from '../../commands/textures/define.js';
import { isIntegerColor } from '../../formats/format.js';
import type { Context } from '../../model/context.js';
import { DefaultFramebuffer } from '../../model/pixels/default-framebuffer.js';
import type { Framebuffer } from '../../model/pixels/framebuffer.js';
import { fail } from '../../model/rule.js';
import {
  commonRules,
  failEnum,
  requireAtMost,
  requireEnum,
  requireKnownBits,
  requireNonNegative,
} from '../../model/rules/common.js';
import { framebufferRules } from '../../model/rules/framebuffer.js';
import { tolerate } from '../../model/rules/lenience.js';
import { guarded } from '../guarded.js';
import { esRules } from '../rules.js';

export const bindFramebuffer = guarded(desktop.bindFramebuffer, (context, target, name) => {
  boundFramebuffer(context, target);
  context.framebuffers.names.claim(name);
});

export const bindRenderbuffer = guarded(desktop.bindRenderbuffer, (context, target, name) => {
  if (target === GL.RENDERBUFFER) context.group.renderbuffers.claim(name);
});

function requireStorable(context: Context, internalFormat: number, samples: number): void {
  // WebGL alone takes this unsized format.
  if (internalFormat === GL.DEPTH_STENCIL) failEnum('renderbuffer format', internalFormat);
  requireRenderbufferFormat(context, internalFormat, samples);
}

export const renderbufferStorage = guarded(desktop.renderbufferStorage, (context, _target, internalFormat) =>
  requireStorable(context, internalFormat, 0),
);

export const renderbufferStorageMultisample = guarded(
  desktop.renderbufferStorageMultisample,
  (context, _target, samples, internalFormat) => requireStorable(context, internalFormat, samples),
);

export function getRenderbufferParameteriv(context: Context, target: number, pname: number): number[] {
  const values = desktop.getRenderbufferParameteriv(context, target, pname);
  return pname === GL.RENDERBUFFER_INTERNAL_FORMAT && values[0] === GL.RGBA ? [GL.RGBA4] : values;
}

export const framebufferRenderbuffer = guarded(
  desktop.framebufferRenderbuffer,
  (_context, _target, _attachment, renderbufferTarget) =>
    requireEnum('renderbuffertarget', renderbufferTarget, [GL.RENDERBUFFER]),
);

const FLAT_IMAGES = [GL.TEXTURE_2D, GL.TEXTURE_2D_MULTISAMPLE, ...series(GL.TEXTURE_CUBE_MAP_POSITIVE_X, 6)];

export function framebufferTexture2D(
  context: Context,
  target: number,
  attachment: number,
  textarget: number,
  texture: number,
  level: number,
): void {
  if (texture !== 0 && textarget === GL.TEXTURE_2D_ARRAY) {
    tolerate(context, commonRules.badEnum, { parameter: 'textarget', value: textarget, expected: FLAT_IMAGES });
    return desktop.framebufferTextureLayer(context, target, attachment, texture, level, 0);
  }
  if (texture !== 0) {
    requireEnum('textarget', textarget, FLAT_IMAGES);
    requireAttachableLevel(context, level);
  }
  desktop.framebufferTexture2D(context, target, attachment, textarget, texture, level);
}

export const getFramebufferAttachmentParameteriv = guarded(
  desktop.getFramebufferAttachmentParameteriv,
  (context, target, attachment, pname) => {
    const isDefault = boundFramebuffer(context, target).name === 0;
    if (context.features.has('es3')) {
      if (isDefault && ![GL.BACK, GL.DEPTH, GL.STENCIL].includes(attachment))
        fail(framebufferRules.noSuchBuffer, { framebuffer: boundFramebuffer(context, target), buffer: attachment });
      return;
    }
    if (isDefault) fail(esRules.defaultAttachment);
    const typeQuery = GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE;
    const [type] = desktop.getFramebufferAttachmentParameteriv(context, target, attachment, typeQuery);
    if (type === GL.NONE) requireEnum('pname for an empty attachment', pname, [typeQuery]);
  },
);

export const getFramebufferParameteriv = guarded(desktop.getFramebufferParameteriv, (_context, _target, pname) => {
  if (FRAMEBUFFER_DEPENDENT[pname]) failEnum('pname', pname);
});

function requireColorBuffer(buffer: number): void {
  if (buffer !== GL.NONE && buffer !== GL.BACK && !isColorAttachment(buffer)) failEnum('color buffer', buffer);
}

/** In ES the one buffer of a single-buffered surface is `BACK` too. */
function desktopBuffer(framebuffer: Framebuffer, buffer: number): number {
  return framebuffer instanceof DefaultFramebuffer && framebuffer.lacks(buffer) ? GL.FRONT_LEFT : buffer;
}

export function drawBuffers(context: Context, count: number, given: ArrayLike<number>): void {
  requireNonNegative('n', count);
  requireAtMost('n', count, context.limits.MAX_DRAW_BUFFERS, 'MAX_DRAW_BUFFERS');
  const buffers = Array.from({ length: count }, (_, index) => given[index] >>> 0);
  // The wrong count for the default framebuffer comes first: the array may not be that long.
  if (context.framebuffers.draw.object.name !== 0 || count === 1) buffers.forEach(requireColorBuffer);
  requireDrawBufferOrder(context, buffers);
  desktop.drawBuffers(
    context,
    count,
    buffers.map((buffer) => desktopBuffer(context.framebuffers.draw.object, buffer)),
  );
}

export function readBuffer(context: Context, buffer: number): void {
  requireColorBuffer(buffer);
  desktop.readBuffer(context, desktopBuffer(context.framebuffers.read.object, buffer));
}

export const blitFramebuffer = guarded(desktop.blitFramebuffer, (context, ...parameters) => {
  const [mask, filter] = parameters.slice(8);
  requireEnum('filter', filter, [GL.NEAREST, GL.LINEAR]);
  requireKnownBits('mask', mask, BUFFER_BITS);
  requireBlittable(context, parameters.slice(0, 8), mask);
});

export function getInternalformativ(context: Context, target: number, internalFormat: number, pname: number): number[] {
  requireEnum('target', target, [GL.RENDERBUFFER, GL.TEXTURE_2D_MULTISAMPLE, GL.TEXTURE_2D_MULTISAMPLE_ARRAY]);
  requireEnum('pname', pname, [GL.NUM_SAMPLE_COUNTS, GL.SAMPLES]);
  if (internalFormat !== GL.RGB && internalFormat !== GL.RGBA) requireStorable(context, internalFormat, 0);
  if (!context.features.has('es31') && isIntegerColor(findFormat(context, internalFormat)!))
    return pname === GL.SAMPLES ? [] : [0];
  return desktop.getInternalformativ(context, target, internalFormat, pname);
}
