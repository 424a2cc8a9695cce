/** How a command finds its framebuffer and attachment point, by target or by name. */
import * as GL from '../../../generated/constants.js';
import type { Rectangle } from '../../device/types.js';
import type { Context } from '../../model/context.js';
import { framebufferStatus, type FramebufferStatus } from '../../model/pixels/framebuffer-completeness.js';
import { FramebufferObject, type Attachment, type Framebuffer } from '../../model/pixels/framebuffer.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { framebufferRules as rules } from '../../model/rules/framebuffer.js';

export type FramebufferFinder = (context: Context, targetOrName: number) => Framebuffer;

export const BUFFER_BITS = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT;

export function boundFramebuffer(context: Context, target: number): Framebuffer {
  if (target === GL.FRAMEBUFFER || target === GL.DRAW_FRAMEBUFFER) return context.framebuffers.draw.object;
  if (target === GL.READ_FRAMEBUFFER) return context.framebuffers.read.object;
  failEnum('framebuffer target', target, [GL.FRAMEBUFFER, GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER]);
}

/** 0 names the default framebuffer. */
export function namedFramebuffer(context: Context, name: number): Framebuffer {
  return name === 0 ? context.framebuffers.default : context.framebuffers.names.require(name);
}

export function namedReadFramebuffer(context: Context, name: number): Framebuffer {
  return name === 0 ? context.framebuffers.defaultRead : namedFramebuffer(context, name);
}

export function requireObject(framebuffer: Framebuffer): FramebufferObject {
  return framebuffer instanceof FramebufferObject ? framebuffer : fail(rules.defaultIsFixed);
}

/** The headers define 32 of them, whatever the limit. */
export function isColorAttachment(attachment: number): boolean {
  return attachment >= GL.COLOR_ATTACHMENT0 && attachment <= GL.COLOR_ATTACHMENT31;
}

export function requireColorIndex({ limits }: Framebuffer, attachment: number): number {
  const index = attachment - GL.COLOR_ATTACHMENT0;
  const limit = limits.MAX_COLOR_ATTACHMENTS;
  if (index >= limit) fail(rules.attachmentPastLimit, { attachment, limit });
  return index;
}

/** Table 9.2. DEPTH_STENCIL_ATTACHMENT is two points. */
export function attachmentPoints(framebuffer: FramebufferObject, attachment: number): Attachment[] {
  if (isColorAttachment(attachment)) return [framebuffer.colors[requireColorIndex(framebuffer, attachment)]];
  if (attachment === GL.DEPTH_ATTACHMENT) return [framebuffer.depth];
  if (attachment === GL.STENCIL_ATTACHMENT) return [framebuffer.stencil];
  if (attachment === GL.DEPTH_STENCIL_ATTACHMENT) {
    return framebuffer.depthStencil ? [framebuffer.depthStencil] : [framebuffer.depth, framebuffer.stencil];
  }
  failEnum('attachment of a framebuffer object', attachment);
}

export function requireComplete(context: Context, framebuffer: Framebuffer): FramebufferStatus {
  const status = framebufferStatus(context, framebuffer);
  if (status.status !== GL.FRAMEBUFFER_COMPLETE) fail(rules.incomplete, { framebuffer, ...status });
  return status;
}

export function intersect(a: Rectangle, b: Rectangle): Rectangle {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  const height = Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y);
  return { x, y, width, height };
}

/** What a clear or blit may write: the part of the framebuffer inside the first scissor box. `null` if that is empty. */
export function writableArea(context: Context, status: FramebufferStatus): Rectangle | null {
  let area: Rectangle = { x: 0, y: 0, width: status.width, height: status.height };
  if (context.raster.scissorTests & 1) {
    const [x, y, width, height] = context.raster.scissors[0];
    area = intersect(area, { x, y, width, height });
  }
  return area.width > 0 && area.height > 0 ? area : null;
}
