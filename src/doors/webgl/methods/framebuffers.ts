import { renderbufferFormats } from '../../../engine/commands/embedded/formats.js';
import {
  requireAttachableLevel,
  requireDrawBufferOrder,
  requireRenderbufferFormat,
} from '../../../engine/commands/embedded/framebuffers.js';
import { series, Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import {
  attachmentPoints,
  boundFramebuffer,
  isColorAttachment,
  requireObject,
} from '../../../engine/commands/framebuffers/select.js';
import * as commands from '../../../engine/commands/index.js';
import { isIntegerColor } from '../../../engine/formats/format.js';
import { sizedFormat } from '../../../engine/formats/table.js';
import { OUR_LIMITS } from '../../../engine/model/limits.js';
import type { TextureObject } from '../../../engine/model/pixels/texture.js';
import { fail } from '../../../engine/model/rule.js';
import { failEnum, requireEnum } from '../../../engine/model/rules/common.js';
import { framebufferRules } from '../../../engine/model/rules/framebuffer.js';
import { textureRules } from '../../../engine/model/rules/texture.js';
import * as GL from '../../../generated/constants.js';
import { initializeDepth } from '../drawing-buffer.js';
import { liveName, wrapperOf, type Handle } from '../handle.js';
import { float, int, list, listPart, nullable, object, optional, sequence, uint, uint64 } from '../idl.js';
import { command, query, type Method } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { lifetime } from './objects.js';
import { imageTargets } from './textures.js';

const targets = new Vocabulary('framebuffer target', () => ({
  es2: [GL.FRAMEBUFFER],
  es3: [GL.READ_FRAMEBUFFER, GL.DRAW_FRAMEBUFFER],
}));
const attachments = new Vocabulary('attachment', () => ({
  es2: [GL.COLOR_ATTACHMENT0, GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT, GL.DEPTH_STENCIL_ATTACHMENT],
  'es3 WEBGL_draw_buffers': series(GL.COLOR_ATTACHMENT1, OUR_LIMITS.MAX_COLOR_ATTACHMENTS - 1),
}));
const attachmentParameters = new Vocabulary('attachment parameter', () => ({
  es2: series(GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, 4),
  es3: [GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER, ...series(GL.FRAMEBUFFER_ATTACHMENT_RED_SIZE, 6)],
  'es3 EXT_sRGB': [GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING],
  'es3 WEBGL_color_buffer_float EXT_color_buffer_half_float': [GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE],
}));
const renderbufferParameters = new Vocabulary('renderbuffer parameter', () => ({
  es2: [...series(GL.RENDERBUFFER_WIDTH, 3), ...series(GL.RENDERBUFFER_RED_SIZE, 6)],
  es3: [GL.RENDERBUFFER_SAMPLES],
}));

const enums = sequence(uint);
const optionalTexture = nullable(object<TextureObject>('texture'));
const optionalRenderbuffer = nullable(object('renderbuffer'));

function attachableName(state: WebGLState, target: number, attachment: number, handle: Handle | null): number {
  targets.require(state.context, target);
  attachments.require(state.context, attachment);
  const name = liveName(state, handle);
  return handle === null || handle.used ? name : fail(rules.neverBound, { object: handle.kind });
}

function getAttachmentParameter(state: WebGLState, target: number, attachment: number, pname: number): unknown {
  const { context } = state;
  const framebuffer = boundFramebuffer(context, targets.require(state.context, target));
  const isDefault = framebuffer.name === 0 && state.version === 2;
  if (isDefault) requireEnum('attachment of the canvas', attachment, [GL.BACK, GL.DEPTH, GL.STENCIL]);
  const points = isDefault
    ? []
    : attachmentPoints(requireObject(framebuffer), attachments.require(state.context, attachment));
  const isEmpty = points[0]?.target === null;
  if (!isEmpty) attachmentParameters.require(state.context, pname);
  if (isEmpty && state.version === 1 && pname !== GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)
    failEnum('parameter of an empty attachment', pname);
  if (attachment === GL.DEPTH_STENCIL_ATTACHMENT && pname === GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)
    fail(framebufferRules.depthAndStencilDiffer, { pname });
  const [value] = commands.getFramebufferAttachmentParameteriv(context, target, attachment, pname);
  return pname === GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME ? wrapperOf(points[0]?.target ?? null) : value;
}

function defineRenderbuffer(
  state: WebGLState,
  target: number,
  samples: number,
  internalFormat: number,
  width: number,
  height: number,
): void {
  const { context } = state;
  commands.getRenderbufferParameteriv(context, target, GL.RENDERBUFFER_WIDTH);
  requireRenderbufferFormat(context, internalFormat, samples);
  const stored = state.version === 2 && !sizedFormat(internalFormat) ? GL.DEPTH24_STENCIL8 : internalFormat;
  commands.renderbufferStorageMultisample(context, target, samples, stored, width, height);
  initializeDepth(context, context.framebuffers.renderbuffer.target!.image);
}

export const framebufferMethods = {
  ...lifetime('framebuffer'),
  ...lifetime('renderbuffer'),
  bindFramebuffer: command([uint, nullable(object('framebuffer'))], (state, target, handle) => {
    const name = liveName(state, handle);
    commands.bindFramebuffer(state.context, targets.require(state.context, target), name);
    if (handle) handle.used = true;
  }),
  bindRenderbuffer: command([uint, optionalRenderbuffer], (state, target, handle) => {
    commands.bindRenderbuffer(state.context, target, liveName(state, handle));
    if (handle) handle.used = true;
  }),
  checkFramebufferStatus: query(
    [uint],
    (state, target) => commands.checkFramebufferStatus(state.context, targets.require(state.context, target)),
    0,
    GL.FRAMEBUFFER_UNSUPPORTED,
  ),
  framebufferRenderbuffer: command(
    [uint, uint, uint, optionalRenderbuffer],
    (state, target, attachment, kind, handle) => {
      requireEnum('renderbuffertarget', kind, [GL.RENDERBUFFER]);
      commands.framebufferRenderbuffer(
        state.context,
        target,
        attachment,
        kind,
        attachableName(state, target, attachment, handle),
      );
    },
  ),
  framebufferTexture2D: command(
    [uint, uint, uint, optionalTexture, int],
    (state, target, attachment, face, handle, level) => {
      const name = attachableName(state, target, attachment, handle);
      imageTargets.require(state.context, face);
      if (handle) requireAttachableLevel(state.context, level);
      commands.framebufferTexture2D(state.context, target, attachment, face, name, level);
    },
  ),
  getFramebufferAttachmentParameter: query([uint, uint, uint], getAttachmentParameter),
  renderbufferStorage: command([uint, uint, int, int], (state, target, ...storage) =>
    defineRenderbuffer(state, target, 0, ...storage),
  ),
  getRenderbufferParameter: query([uint, uint], (state, target, pname) => {
    const [value] = commands.getRenderbufferParameteriv(
      state.context,
      target,
      renderbufferParameters.require(state.context, pname),
    );
    return pname === GL.RENDERBUFFER_INTERNAL_FORMAT && value === GL.RGBA ? GL.RGBA4 : value;
  }),
  clear: command([uint], (state, mask) => {
    state.drawingBuffer.touch();
    commands.clear(state.context, mask);
  }),
};

function requireColorBuffer(buffer: number): void {
  if (buffer !== GL.NONE && buffer !== GL.BACK && !isColorAttachment(buffer)) failEnum('color buffer', buffer);
}

export const drawBuffers = command([enums], ({ context }, buffers) => {
  const limit = context.limits.MAX_DRAW_BUFFERS;
  buffers.forEach(requireColorBuffer);
  if (buffers.length > limit)
    fail(rules.tooLarge, {
      parameter: 'the number of buffers',
      value: buffers.length,
      limit: `MAX_DRAW_BUFFERS, which is ${limit}`,
    });
  requireDrawBufferOrder(context, buffers);
  commands.drawBuffers(context, buffers.length, buffers);
});

function bufferClearer(clear: typeof commands.clearBufferfv): Method {
  return command([uint, int, list, optional(uint64)], (state, buffer, index, values, offset) => {
    const part = listPart(values, offset, 0);
    const components = buffer === GL.COLOR ? 4 : 1;
    if (part.length < components) fail(rules.valueCount, { given: part.length, components });
    state.drawingBuffer.touch();
    clear(state.context, buffer, index, part);
  });
}

function invalidate(state: WebGLState, target: number, given: number[], ...area: number[]): void {
  if (boundFramebuffer(state.context, target).name === 0) {
    for (const attachment of given) requireEnum('buffer of the canvas', attachment, [GL.COLOR, GL.DEPTH, GL.STENCIL]);
  }
  commands.invalidateSubFramebuffer(state.context, target, given.length, given, ...area);
}

export const framebufferMethods2 = {
  drawBuffers,
  readBuffer: command([uint], ({ context }, buffer) => {
    requireColorBuffer(buffer);
    commands.readBuffer(context, buffer);
  }),
  framebufferTextureLayer: command(
    [uint, uint, optionalTexture, int, int],
    (state, target, attachment, handle, level, layer) => {
      const name = attachableName(state, target, attachment, handle);
      const texture = handle?.object;
      if (texture?.target.cube) fail(textureRules.wrongKind, { texture });
      commands.framebufferTextureLayer(state.context, target, attachment, name, level, layer);
    },
  ),
  renderbufferStorageMultisample: command([uint, int, uint, int, int], defineRenderbuffer),
  getInternalformatParameter: query([uint, uint, uint], (state, target, internalFormat, pname) => {
    requireEnum('target', target, [GL.RENDERBUFFER]);
    const isUnsized = internalFormat === GL.RGB || internalFormat === GL.RGBA;
    const format = isUnsized
      ? undefined
      : sizedFormat(renderbufferFormats(state.context).require(state.context, internalFormat));
    requireEnum('pname', pname, [GL.SAMPLES]);
    return new state.realm.scope.Int32Array(
      !format || isIntegerColor(format) ? [] : [state.context.limits.MAX_SAMPLES],
    );
  }),
  invalidateFramebuffer: command([uint, enums], invalidate),
  invalidateSubFramebuffer: command([uint, enums, int, int, int, int], invalidate),
  clearBufferfv: bufferClearer(commands.clearBufferfv),
  clearBufferiv: bufferClearer(commands.clearBufferiv),
  clearBufferuiv: bufferClearer(commands.clearBufferuiv),
  clearBufferfi: command([uint, int, float, int], (state, ...given) => {
    state.drawingBuffer.touch();
    commands.clearBufferfi(state.context, ...given);
  }),
};
