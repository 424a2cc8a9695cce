// What OpenGL ES asks of reads, copies and blits from a framebuffer.
import * as GL from '../../../generated/constants.js';
import { componentBits, componentType, type Format } from '../../formats/format.js';
import type { Context } from '../../model/context.js';
import { framebufferStatus } from '../../model/pixels/framebuffer-completeness.js';
import type { Framebuffer } from '../../model/pixels/framebuffer.js';
import type { Image } from '../../model/pixels/image.js';
import { fail } from '../../model/rule.js';
import { FRAMEBUFFER_DEPENDENT } from '../framebuffers/dependent-state.js';
import { requireComplete } from '../framebuffers/select.js';
import { HALF_FLOAT_OES } from './formats.js';
import { embeddedRules as rules } from './rules.js';

type Pair = readonly [format: number, type: number];

/** The pair that every implementation must be able to read a format as. */
function usualPair(format: Format): Pair {
  if (format.scalar !== 'float') return [GL.RGBA_INTEGER, format.scalar === 'int' ? GL.INT : GL.UNSIGNED_INT];
  const type = componentType(format, 0);
  if (type === GL.FLOAT) return [GL.RGBA, GL.FLOAT];
  return [
    GL.RGBA,
    type === GL.SIGNED_NORMALIZED || format.clientType === GL.UNSIGNED_SHORT ? format.clientType : GL.UNSIGNED_BYTE,
  ];
}

function preferredPair(context: Context, { internalFormat, clientFormat, clientType }: Format): Pair {
  if (internalFormat === GL.RGB8) return [GL.RGBA, GL.UNSIGNED_BYTE];
  return [clientFormat, !context.features.has('es3') && clientType === GL.HALF_FLOAT ? HALF_FLOAT_OES : clientType];
}

/** OpenGL ES 3.0 tables 3.16 to 3.18. `exact` asks for the same bits in every channel, as a new sized image does. */
function whyNotCopyable(context: Context, source: Format, destination: Format, exact: boolean): string | null {
  if (destination.aspect !== 'color' || destination.codec || destination.layout.sharedExponent)
    return 'that format cannot be copied into';
  const channels = [0, 1, 2, 3].filter((component) => destination.pixel.color[component]);
  if (channels.some((component) => !source.pixel.color[component])) return 'the buffer lacks some of its channels';
  if (!source.layout.srgb !== !destination.layout.srgb) return 'only one of them is sRGB';
  if (context.features.has('es3') && componentType(source, channels[0]) !== componentType(destination, channels[0]))
    return 'they hold different kinds of number';
  const differs = (component: number): boolean =>
    source.pixel.color[component]!.bits !== destination.pixel.color[component]!.bits;
  return exact && channels.some(differs) ? 'their channels differ in size' : null;
}

export function requireReadPair(context: Context, image: Image, format: number, type: number): void {
  const usual = usualPair(image.format);
  if (![usual, preferredPair(context, image.format)].some((pair) => pair[0] === format && pair[1] === type))
    fail(rules.readFormat, { image, format, type, usual });
}

export function requireCopyFormat(
  context: Context,
  source: Image,
  internalFormat: number,
  format: Format,
  exact: boolean,
): void {
  const problem = whyNotCopyable(context, source.format, format, exact);
  if (problem) fail(rules.copyFormat, { source, internalFormat, problem });
}

function blitPairs(
  read: Framebuffer,
  draw: Framebuffer,
  mask: number,
): [string, Image | undefined, Image | undefined][] {
  const colors = mask & GL.COLOR_BUFFER_BIT ? draw.drawBuffers : [];
  const pairs = colors.map<ReturnType<typeof blitPairs>[0]>((buffer) => [
    'color',
    read.colorImage(read.readBuffer),
    draw.colorImage(buffer),
  ]);
  if (mask & GL.DEPTH_BUFFER_BIT) pairs.push(['depth', read.depthImage, draw.depthImage]);
  if (mask & GL.STENCIL_BUFFER_BIT) pairs.push(['stencil', read.stencilImage, draw.stencilImage]);
  return pairs;
}

function whyNotBlittable(context: Context, corners: number[], mask: number): string | null {
  const read = context.framebuffers.read.object;
  const draw = context.framebuffers.draw.object;
  const resolves = requireComplete(context, read).samples > 0;
  if (requireComplete(context, draw).samples > 0)
    return `${draw} is multisampled, so it cannot be the destination${draw.name === 0 ? '. Make the context without multisampling or antialias' : ''}`;
  if (resolves && [0, 1, 2, 3].some((index) => corners[index] !== corners[index + 4]))
    return 'a multisample resolve needs the same rectangle on both sides';
  for (const [aspect, source, destination] of blitPairs(read, draw, mask)) {
    if (!destination) continue;
    if (!source && !context.behaviors.forbidsUndefined) continue;
    if (!source) return `${read} has no ${aspect} buffer to read`;
    if (source.overlaps(destination)) return `the same ${source} image is both the source and the destination`;
    // Browsers back a canvas's depth buffer with DEPTH24_STENCIL8 whether or not it has a stencil.
    const mustMatch = aspect === 'color' ? resolves : read.name !== 0 && draw.name !== 0;
    if (mustMatch && source.format.layout !== destination.format.layout)
      return `${aspect === 'color' ? 'a multisample resolve' : `a ${aspect} blit`} needs the same format on both sides, not ${source} and ${destination}`;
  }
  return null;
}

export function requireBlittable(context: Context, corners: number[], mask: number): void {
  const problem = whyNotBlittable(context, corners, mask);
  if (problem) fail(rules.blit, { problem });
}

/** `RED_BITS` to `STENCIL_BITS`, by their distance from the first. */
export function bitsOf(context: Context, component: number): number {
  const framebuffer = context.framebuffers.draw.object;
  if (framebufferStatus(context, framebuffer).status !== GL.FRAMEBUFFER_COMPLETE) return 0;
  const other = component === 4 ? framebuffer.depthImage : framebuffer.stencilImage;
  return componentBits((component < 4 ? framebuffer.colorImage(GL.COLOR_ATTACHMENT0) : other)?.format, component);
}

/** `IMPLEMENTATION_COLOR_READ_FORMAT` and `IMPLEMENTATION_COLOR_READ_TYPE`. */
export function readPair(context: Context): Pair {
  const framebuffer = context.framebuffers.read.object;
  // The desktop query fails where there is nothing to read.
  FRAMEBUFFER_DEPENDENT[GL.IMPLEMENTATION_COLOR_READ_FORMAT]!(context, framebuffer);
  return preferredPair(context, framebuffer.colorImage(framebuffer.readBuffer)!.format);
}
