// The commands that take pixels from the read framebuffer.
import { requireReadImages } from '../../../engine/commands/framebuffers/read-source.js';
import { BUFFER_BITS, requireComplete } from '../../../engine/commands/framebuffers/select.js';
import * as commands from '../../../engine/commands/index.js';
import { checkSize } from '../../../engine/commands/textures/define.js';
import { definable, requireExtent, requireImage, requireInside } from '../../../engine/commands/textures/select.js';
import { componentType, type Format } from '../../../engine/formats/format.js';
import { embeddedFormat } from '../../../engine/formats/table.js';
import type { Framebuffer } from '../../../engine/model/pixels/framebuffer.js';
import type { Image } from '../../../engine/model/pixels/image.js';
import { faceOf } from '../../../engine/model/pixels/texture-target.js';
import { fail } from '../../../engine/model/rule.js';
import { failEnum, requireEnum, requireKnownBits } from '../../../engine/model/rules/common.js';
import { textureRules } from '../../../engine/model/rules/texture.js';
import * as GL from '../../../generated/constants.js';
import { WEB } from '../constants.js';
import { desktopType, internalFormats, pixelFormats, pixelTypes } from '../formats.js';
import { int, int64, nullable, uint, uint64, view, type View } from '../idl.js';
import { command, overloads } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { boundTexture, imageTargets, layeredTargets } from './textures.js';
import { pixelBytes, requirePixelBuffer, requireStoreHolds } from './transfers.js';
import { requireLevelSize } from './uploads.js';

type Pair = readonly [format: number, type: number];
type Area = [x: number, y: number, width: number, height: number];

function readImage(state: WebGLState): Image {
  const [image] = requireReadImages(state.context, 'color');
  state.drawingBuffer.touch();
  return image;
}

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

/** `IMPLEMENTATION_COLOR_READ_FORMAT` and `IMPLEMENTATION_COLOR_READ_TYPE`. */
export function preferredPair(state: WebGLState, { internalFormat, clientFormat, clientType }: Format): Pair {
  if (internalFormat === GL.RGB8) return [GL.RGBA, GL.UNSIGNED_BYTE];
  return [clientFormat, state.version === 1 && clientType === GL.HALF_FLOAT ? WEB.HALF_FLOAT_OES : clientType];
}

function requireReadEnums(state: WebGLState, format: number, type: number): void {
  const isColor = ![
    GL.LUMINANCE,
    GL.LUMINANCE_ALPHA,
    GL.DEPTH_COMPONENT,
    GL.DEPTH_STENCIL,
    GL.SRGB,
    GL.SRGB_ALPHA,
    GL.STENCIL_INDEX,
  ].includes(format);
  if (!isColor) failEnum('format to read', format);
  pixelFormats.require(state, format);
  if (type === GL.UNSIGNED_INT_24_8 || type === GL.FLOAT_32_UNSIGNED_INT_24_8_REV) failEnum('type to read', type);
  if (type !== GL.FLOAT || !state.features.has('EXT_color_buffer_half_float')) pixelTypes.require(state, type);
}

function readPixels(
  state: WebGLState,
  ...given: [...Area, format: number, type: number, to: View | number | null, offset?: number]
): void {
  const [x, y, width, height, format, type, to, offset = 0] = given;
  requirePixelBuffer(state, 'pixelPack', to);
  if (to === null) fail(rules.nullData, { parameter: 'pixels' });
  requireReadEnums(state, format, type);
  requireExtent({ width, height, depth: 1 });
  const image = readImage(state);
  const usual = usualPair(image.format);
  if (![usual, preferredPair(state, image.format)].some((pair) => pair[0] === format && pair[1] === type))
    fail(rules.readFormat, { image, format, type, usual });
  requireStoreHolds(state.context.transfer.pack, width);
  commands.readPixels(
    state.context,
    x,
    y,
    width,
    height,
    format,
    desktopType(type),
    typeof to === 'number' ? to : pixelBytes(to, type, offset),
  );
}

const READ = [int, int, int, int, uint, uint] as const;
const optionalView = nullable(view);
const intoArray = command([...READ, optionalView], readPixels);
const intoPart = command([...READ, view, uint64], readPixels);
const intoBuffer = command([...READ, int64], readPixels);

/** OpenGL ES 3.0 tables 3.16 to 3.18. `exact` asks for the same bits in every channel, as a new sized image does. */
function whyNotCopyable(state: WebGLState, source: Format, destination: Format, exact: boolean): string | null {
  if (destination.aspect !== 'color' || destination.codec || destination.layout.sharedExponent)
    return 'that format cannot be copied into';
  const channels = [0, 1, 2, 3].filter((component) => destination.pixel.color[component]);
  if (channels.some((component) => !source.pixel.color[component])) return 'the buffer lacks some of its channels';
  if (!source.layout.srgb !== !destination.layout.srgb) return 'only one of them is sRGB';
  if (state.version === 2 && componentType(source, channels[0]) !== componentType(destination, channels[0]))
    return 'they hold different kinds of number';
  const differs = (component: number): boolean =>
    source.pixel.color[component]!.bits !== destination.pixel.color[component]!.bits;
  return exact && channels.some(differs) ? 'their channels differ in size' : null;
}

function requireCopyable(
  state: WebGLState,
  internalFormat: number,
  format: Format,
  exact: boolean,
  replaced?: Image,
): void {
  const source = readImage(state);
  const problem = whyNotCopyable(state, source.format, format, exact);
  if (problem) fail(rules.copyFormat, { source, internalFormat, problem });
  if (replaced?.overlaps(source)) fail(rules.copyLoop, { image: source });
}

function copyToNewImage(
  state: WebGLState,
  target: number,
  level: number,
  internalFormat: number,
  ...given: [...Area, border: number]
): void {
  const texture = boundTexture(state, target, imageTargets);
  const format = embeddedFormat(internalFormats.require(state, internalFormat), GL.UNSIGNED_BYTE)!;

  requireLevelSize(state, level, given[2], given[3]);
  checkSize(definable({ texture, face: faceOf(target) }), level, { width: given[2], height: given[3], depth: 1 });
  if (given[4] !== 0) fail(textureRules.border, { border: given[4] });
  const exact = format.internalFormat === internalFormat || readImage(state).format.internalFormat === GL.RGB10_A2;
  requireCopyable(state, internalFormat, format, exact, texture.image(level, faceOf(target)));
  commands.copyTexImage2D(state.context, target, level, internalFormat, ...given);
}

function requireCopyablePart(
  state: WebGLState,
  layered: boolean,
  target: number,
  level: number,
  [x, y, z]: number[],
  [, , width, height]: Area,
): void {
  const texture = boundTexture(state, target, layered ? layeredTargets : imageTargets);
  const image = requireImage({ texture, face: faceOf(target) }, level);
  requireInside({ x, y, z, width, height, depth: 1 }, image, texture);
  requireCopyable(state, image.internalFormat, image.format, false, image.withLayers(z, 1));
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

function whyNotBlittable({ context }: WebGLState, corners: number[], mask: number): string | null {
  const read = context.framebuffers.read.object;
  const draw = context.framebuffers.draw.object;
  const resolves = requireComplete(context, read).samples > 0;
  if (requireComplete(context, draw).samples > 0)
    return `${draw} is multisampled, so it cannot be the destination${draw.name === 0 ? '. Make the context with antialias: false' : ''}`;
  if (resolves && [0, 1, 2, 3].some((index) => corners[index] !== corners[index + 4]))
    return 'a multisample resolve needs the same rectangle on both sides';
  for (const [aspect, source, destination] of blitPairs(read, draw, mask)) {
    if (!destination) continue;
    if (!source) return `${read} has no ${aspect} buffer to read`;
    if (source.overlaps(destination)) return `the same ${source} image is both the source and the destination`;
    // Browsers back a canvas's depth buffer with DEPTH24_STENCIL8 whether or not it has a stencil.
    const mustMatch = aspect === 'color' ? resolves : read.name !== 0 && draw.name !== 0;
    if (mustMatch && source.format !== destination.format)
      return `${aspect === 'color' ? 'a multisample resolve' : `a ${aspect} blit`} needs the same format on both sides, not ${source} and ${destination}`;
  }
  return null;
}

export const readMethods = {
  readPixels: intoArray,
  copyTexImage2D: command([uint, int, uint, int, int, int, int, int], copyToNewImage),
  copyTexSubImage2D: command([uint, int, int, int, int, int, int, int], (state, target, level, x, y, ...area) => {
    requireCopyablePart(state, false, target, level, [x, y, 0], area);
    commands.copyTexSubImage2D(state.context, target, level, x, y, ...area);
  }),
};

export const readMethods2 = {
  readPixels: overloads(7, (given) =>
    given.length > 7 ? intoPart : typeof (given[6] ?? null) === 'object' ? intoArray : intoBuffer,
  ),
  copyTexSubImage3D: command(
    [uint, int, int, int, int, int, int, int, int],
    (state, target, level, x, y, z, ...area) => {
      requireCopyablePart(state, true, target, level, [x, y, z], area);
      commands.copyTexSubImage3D(state.context, target, level, x, y, z, ...area);
    },
  ),
  blitFramebuffer: command([int, int, int, int, int, int, int, int, uint, uint], (state, ...given) => {
    const value = Math.max(...[0, 1, 4, 5].map((index) => Math.abs(given[index + 2] - given[index])));
    if (value > 0x7fffffff) fail(rules.tooLarge, { parameter: 'the size of a rectangle', value, limit: 0x7fffffff });
    requireEnum('filter', given[9], [GL.NEAREST, GL.LINEAR]);
    requireKnownBits('mask', given[8], BUFFER_BITS);
    const problem = whyNotBlittable(state, given, given[8]);
    if (problem) fail(rules.blit, { problem });
    state.drawingBuffer.touch();
    commands.blitFramebuffer(state.context, ...given);
  }),
};
