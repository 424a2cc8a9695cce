import * as GL from '../../../generated/constants.js';
import { enumName } from '../../registry/enum-names.js';
import type { GLObject } from '../object.js';
import type { Image } from '../pixels/image.js';
import type { TextureObject } from '../pixels/texture.js';
import { defineRules, rule, warning } from '../rule.js';

type Framebuffer = { framebuffer: GLObject };
type Incomplete = Framebuffer & { status: number; reason: string };

const incomplete = ({ framebuffer, status, reason }: Incomplete): string =>
  `${framebuffer} is not complete (${enumName(status)}): ${reason}.`;

export const framebufferRules = defineRules('framebuffer', {
  incomplete: rule(GL.INVALID_FRAMEBUFFER_OPERATION, '9.4.4', incomplete),
  checkedIncomplete: warning('9.4.2', incomplete, GL.DEBUG_TYPE_OTHER),
  defaultIsFixed: rule(
    GL.INVALID_OPERATION,
    '9.2.2',
    () => 'the default framebuffer has no attachment points or parameters. Bind a framebuffer object first.',
  ),
  noRenderbuffer: rule(GL.INVALID_OPERATION, '9.2.4', () => 'no renderbuffer is bound to RENDERBUFFER.'),
  attachmentPastLimit: rule(
    GL.INVALID_OPERATION,
    '9.2.7',
    ({ attachment, limit }: { attachment: number; limit: number }) =>
      `${enumName(attachment)} is past MAX_COLOR_ATTACHMENTS, which is ${limit}.`,
  ),
  wrongTextarget: rule(
    GL.INVALID_OPERATION,
    '9.2.8',
    ({ texture, textarget }: { texture: TextureObject; textarget: number }) =>
      `this command cannot attach ${texture}, a ${texture.target.name} texture, as ${enumName(textarget)}.`,
  ),
  nothingAttached: rule(
    GL.INVALID_OPERATION,
    '9.2.3',
    ({ framebuffer, attachment }: Framebuffer & { attachment: number }) =>
      `${framebuffer} has nothing at ${enumName(attachment)}, so only the object's type and name can be queried.`,
  ),
  depthAndStencilDiffer: rule(
    GL.INVALID_OPERATION,
    '9.2.3',
    ({ pname }: { pname: number }) =>
      `the depth and stencil attachments have no single ${enumName(pname)}. Query DEPTH_ATTACHMENT or STENCIL_ATTACHMENT.`,
  ),
  noSuchBuffer: rule(
    GL.INVALID_OPERATION,
    '17.4.1',
    ({ framebuffer, buffer }: Framebuffer & { buffer: number }) =>
      `${enumName(buffer)} does not select one of the color buffers of ${framebuffer}. Use ${framebuffer.name ? 'COLOR_ATTACHMENT0 and its kin' : 'BACK alone'}, or NONE.`,
  ),
  repeatedDrawBuffer: rule(
    GL.INVALID_OPERATION,
    '17.4.1',
    ({ buffer }: { buffer: number }) => `${enumName(buffer)} is listed twice.`,
  ),
  nothingToRead: rule(
    GL.INVALID_OPERATION,
    '18.2.3',
    ({ framebuffer, what }: Framebuffer & { what: string }) => `${framebuffer} has no ${what} to read.`,
  ),
  readMultisample: rule(
    GL.INVALID_OPERATION,
    '18.2.2',
    ({ framebuffer }: Framebuffer) =>
      `${framebuffer} is multisampled. Resolve it into a single-sample framebuffer with blitFramebuffer, and read that.`,
  ),
  blitFilter: rule(
    GL.INVALID_OPERATION,
    '18.3.1',
    ({ what }: { what: string }) => `${what} values cannot be filtered. Use NEAREST.`,
  ),
  blitFormats: rule(
    GL.INVALID_OPERATION,
    '18.3.1',
    ({ source, destination }: { source: Image; destination: Image }) =>
      `a blit cannot convert ${enumName(source.internalFormat)} to ${enumName(destination.internalFormat)}.`,
  ),
  blitScalesSamples: rule(
    GL.INVALID_OPERATION,
    '18.3.1',
    ({ from, to }: { from: string; to: string }) =>
      `a multisample blit cannot scale, but the source is ${from} and the destination ${to}.`,
  ),
  clearMismatch: warning(
    '17.4.3.1',
    ({ index, image, command }: { index: number; image: Image; command: string }) =>
      `draw buffer ${index} is ${enumName(image.internalFormat)}, which this clear leaves as it is. Use ${command}.`,
  ),
});
