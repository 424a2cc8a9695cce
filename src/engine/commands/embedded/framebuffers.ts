// What OpenGL ES asks of draw buffers, attachments and renderbuffers.
import * as GL from '../../../generated/constants.js';
import { isIntegerColor } from '../../formats/format.js';
import { sizedFormat } from '../../formats/table.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { enumName } from '../../registry/enum-names.js';
import { renderbufferFormats } from './formats.js';
import { embeddedRules as rules } from './rules.js';

export function requireDrawBufferOrder(context: Context, buffers: readonly number[]): void {
  const isDefault = context.framebuffers.draw.object.name === 0;
  if (isDefault && buffers.length !== 1)
    fail(rules.drawBufferOrder, { problem: 'the default framebuffer takes exactly one draw buffer, BACK or NONE' });
  const index = buffers.findIndex(
    (buffer, place) => buffer !== GL.NONE && buffer !== (isDefault ? GL.BACK : GL.COLOR_ATTACHMENT0 + place),
  );
  if (index >= 0)
    fail(rules.drawBufferOrder, {
      problem: `draw buffer ${index} is ${enumName(buffers[index])}; it must be ${isDefault ? 'BACK' : `COLOR_ATTACHMENT${index}`} or NONE`,
    });
}

export function requireAttachableLevel({ features }: Context, level: number): void {
  if (level !== 0 && !features.has('es3') && !features.has('OES_fbo_render_mipmap'))
    fail(rules.attachedLevel, { level });
}

export function requireRenderbufferFormat(context: Context, internalFormat: number, samples: number): void {
  renderbufferFormats(context).require(context, internalFormat);
  const sized = sizedFormat(internalFormat);
  if (samples > 0 && (!sized || isIntegerColor(sized)) && !context.features.has('es31'))
    fail(rules.integerSamples, { internalFormat });
}
