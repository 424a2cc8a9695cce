// §18.3.1: copying a rectangle between framebuffers, with scaling, conversion or a multisample resolve.
import * as GL from '../../../generated/constants.js';
import type { Blit, Corners, Surface } from '../../device/types.js';
import { isIntegerColor } from '../../formats/format.js';
import type { Context } from '../../model/context.js';
import type { Framebuffer } from '../../model/pixels/framebuffer.js';
import type { Image } from '../../model/pixels/image.js';
import { fail } from '../../model/rule.js';
import { requireEnum, requireKnownBits } from '../../model/rules/common.js';
import { framebufferRules as rules } from '../../model/rules/framebuffer.js';
import { deviceOf } from '../device-of.js';
import { surfaceOf, withoutSrgb } from '../device-surface.js';
import { isRenderingSuppressed } from '../queries/conditional.js';
import { BUFFER_BITS, namedFramebuffer, namedReadFramebuffer, requireComplete, writableArea } from './select.js';

type BlitParameters = [...from: Corners, ...to: Corners, mask: number, filter: number];

interface Copy {
  readonly source: Image;
  readonly destination: Image;
  readonly aspect: Blit['aspect'];
}

function colorCopies(read: Framebuffer, draw: Framebuffer, filter: number): Copy[] {
  const source = read.colorImage(read.readBuffer);
  return draw.drawBuffers
    .flatMap((buffer) => draw.drawnImages(buffer))
    .flatMap((destination) => {
      if (!source) return [];
      if (source.format.scalar !== destination.format.scalar) fail(rules.blitFormats, { source, destination });
      if (filter === GL.LINEAR && isIntegerColor(source.format)) fail(rules.blitFilter, { what: 'integer' });
      return [{ source, destination, aspect: 'color' }];
    });
}

/** The depth formats must match wherever both images have depth; all stencil formats are alike. */
function depthStencilCopies(source: Image | undefined, destination: Image | undefined, aspect: Copy['aspect']): Copy[] {
  if (!source || !destination) return [];
  const from = source.format.layout.depth;
  const to = destination.format.layout.depth;
  if (from && to && from.bits !== to.bits) fail(rules.blitFormats, { source, destination });
  return [{ source, destination, aspect }];
}

function sizeOf([x0, y0, x1, y1]: Corners): string {
  return `${Math.abs(x1 - x0)}×${Math.abs(y1 - y0)}`;
}

function hasArea([x0, y0, x1, y1]: Corners): boolean {
  return x0 !== x1 && y0 !== y1;
}

function blit(context: Context, read: Framebuffer, draw: Framebuffer, parameters: BlitParameters): void {
  const from = parameters.slice(0, 4) as unknown as Corners;
  const to = parameters.slice(4, 8) as unknown as Corners;
  const [mask, filter] = parameters.slice(8);
  const readStatus = requireComplete(context, read);
  const drawStatus = requireComplete(context, draw);
  requireEnum('filter', filter, [GL.NEAREST, GL.LINEAR]);
  requireKnownBits('mask', mask, BUFFER_BITS);
  if (filter === GL.LINEAR && mask & ~GL.COLOR_BUFFER_BIT) fail(rules.blitFilter, { what: 'depth and stencil' });
  const scales = sizeOf(from) !== sizeOf(to);
  if (scales && readStatus.samples + drawStatus.samples > 0)
    fail(rules.blitScalesSamples, { from: sizeOf(from), to: sizeOf(to) });
  const copies = [
    ...(mask & GL.COLOR_BUFFER_BIT ? colorCopies(read, draw, filter) : []),
    ...(mask & GL.DEPTH_BUFFER_BIT ? depthStencilCopies(read.depthImage, draw.depthImage, 'depth') : []),
    ...(mask & GL.STENCIL_BUFFER_BIT ? depthStencilCopies(read.stencilImage, draw.stencilImage, 'stencil') : []),
  ];
  const scissor = writableArea(context, drawStatus);
  if (scissor === null || !hasArea(from) || !hasArea(to) || readStatus.width * readStatus.height === 0) return;
  if (isRenderingSuppressed(context)) return;
  if (draw.name === 0) context.history.sinceDraw.readOffscreen = true;

  const firstLayer = (image: Image): Surface => {
    const { layout } = image.format;
    return surfaceOf(image.withLayers(0, 1), context.fragment.srgbWrites ? layout : withoutSrgb(layout));
  };
  for (const { source, destination, aspect } of copies) {
    deviceOf(context).blit({
      settings: context.deviceSettings,
      source: firstLayer(source),
      from,
      destination: firstLayer(destination),
      to,
      aspect,
      filter: scales && filter === GL.LINEAR ? 'linear' : 'nearest',
      scissor,
    });
  }
}

export function blitFramebuffer(context: Context, ...parameters: BlitParameters): void {
  blit(context, context.framebuffers.read.object, context.framebuffers.draw.object, parameters);
}

export function blitNamedFramebuffer(
  context: Context,
  read: number,
  draw: number,
  ...parameters: BlitParameters
): void {
  blit(context, namedReadFramebuffer(context, read), namedFramebuffer(context, draw), parameters);
}
