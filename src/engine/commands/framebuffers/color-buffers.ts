// §17.4.1 and §18.2.1: choosing the color buffers to draw into and to read from.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { DefaultFramebuffer } from '../../model/pixels/default-framebuffer.js';
import type { Framebuffer } from '../../model/pixels/framebuffer.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireAtMost, requireNonNegative } from '../../model/rules/common.js';
import { framebufferRules as rules } from '../../model/rules/framebuffer.js';
import { isColorAttachment, namedFramebuffer, namedReadFramebuffer, requireColorIndex } from './select.js';

const LEFT_BUFFERS: number[] = [GL.BACK, GL.FRONT, GL.LEFT, GL.BACK_LEFT, GL.FRONT_LEFT, GL.FRONT_AND_BACK];
const RIGHT_BUFFERS: number[] = [GL.RIGHT, GL.BACK_RIGHT, GL.FRONT_RIGHT];
const SEVERAL_BUFFERS: number[] = [GL.FRONT, GL.LEFT, GL.RIGHT, GL.FRONT_AND_BACK];

function requireColorBuffer(framebuffer: Framebuffer, buffer: number): void {
  if (buffer === GL.NONE) return;
  const isAttachment = isColorAttachment(buffer);
  const isLeft = LEFT_BUFFERS.includes(buffer);
  if (!isAttachment && !isLeft && !RIGHT_BUFFERS.includes(buffer)) failEnum('color buffer', buffer);
  const exists = framebuffer instanceof DefaultFramebuffer ? isLeft && !framebuffer.lacks(buffer) : isAttachment;
  if (!exists) fail(rules.noSuchBuffer, { framebuffer, buffer });
  if (isAttachment) requireColorIndex(framebuffer, buffer);
}

function setDrawBuffers(framebuffer: Framebuffer, buffers: number[]): void {
  const old = framebuffer.drawBuffers;
  if (buffers.length === old.length && buffers.every((buffer, index) => buffer === old[index])) return;
  framebuffer.drawBuffers = buffers;
  framebuffer.changed();
}

function drawIntoOne(framebuffer: Framebuffer, buffer: number): void {
  requireColorBuffer(framebuffer, buffer);
  setDrawBuffers(framebuffer, [buffer]);
}

function drawIntoSeveral(framebuffer: Framebuffer, count: number, given: ArrayLike<number>): void {
  requireNonNegative('n', count);
  requireAtMost('n', count, framebuffer.limits.MAX_DRAW_BUFFERS, 'MAX_DRAW_BUFFERS');
  const buffers = Array.from({ length: count }, (_, index) => given[index] >>> 0);
  buffers.forEach((buffer, index) => {
    if (SEVERAL_BUFFERS.includes(buffer)) failEnum('single color buffer', buffer);
    requireColorBuffer(framebuffer, buffer);
    if (buffer === GL.BACK && count !== 1) fail(rules.noSuchBuffer, { framebuffer, buffer });
    if (buffer !== GL.NONE && buffers.indexOf(buffer) !== index) fail(rules.repeatedDrawBuffer, { buffer });
  });
  setDrawBuffers(framebuffer, buffers);
}

function readFrom(framebuffer: Framebuffer, buffer: number): void {
  requireColorBuffer(framebuffer, buffer);
  framebuffer.readBuffer = buffer;
}

export function drawBuffer(context: Context, buffer: number): void {
  drawIntoOne(context.framebuffers.draw.object, buffer);
}

export function namedFramebufferDrawBuffer(context: Context, framebuffer: number, buffer: number): void {
  drawIntoOne(namedFramebuffer(context, framebuffer), buffer);
}

export function drawBuffers(context: Context, n: number, buffers: ArrayLike<number>): void {
  drawIntoSeveral(context.framebuffers.draw.object, n, buffers);
}

export function namedFramebufferDrawBuffers(
  context: Context,
  framebuffer: number,
  n: number,
  buffers: ArrayLike<number>,
): void {
  drawIntoSeveral(namedFramebuffer(context, framebuffer), n, buffers);
}

export function readBuffer(context: Context, buffer: number): void {
  readFrom(context.framebuffers.read.object, buffer);
}

export function namedFramebufferReadBuffer(context: Context, framebuffer: number, buffer: number): void {
  readFrom(namedReadFramebuffer(context, framebuffer), buffer);
}
