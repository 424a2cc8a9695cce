// The commands that take pixels from the read framebuffer.
import { desktopType, internalFormats, pixelFormats, pixelTypes } from '../../../engine/commands/embedded/formats.js';
import { requireBlittable, requireCopyFormat, requireReadPair } from '../../../engine/commands/embedded/reads.js';
import { requireLevelSize } from '../../../engine/commands/embedded/textures.js';
import { BUFFER_BITS } from '../../../engine/commands/framebuffers/select.js';
import * as commands from '../../../engine/commands/index.js';
import { checkSize } from '../../../engine/commands/textures/define.js';
import { definable, requireExtent, requireImage, requireInside } from '../../../engine/commands/textures/select.js';
import { requireReadImages } from '../../../engine/commands/transfer/read-source.js';
import { type Format } from '../../../engine/formats/format.js';
import { embeddedFormat } from '../../../engine/formats/table.js';
import type { Image } from '../../../engine/model/pixels/image.js';
import { faceOf } from '../../../engine/model/pixels/texture-target.js';
import { fail } from '../../../engine/model/rule.js';
import { failEnum, requireEnum, requireKnownBits } from '../../../engine/model/rules/common.js';
import { textureRules } from '../../../engine/model/rules/texture.js';
import * as GL from '../../../generated/constants.js';
import { int, int64, nullable, uint, uint64, view, type View } from '../idl.js';
import { command, overloads } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { boundTexture, imageTargets, layeredTargets } from './textures.js';
import { pixelBytes, requirePixelBuffer, requireStoreHolds } from './transfers.js';

type Area = [x: number, y: number, width: number, height: number];

function readImage(state: WebGLState): Image {
  const [image] = requireReadImages(state.context, 'color');
  state.drawingBuffer.touch();
  return image;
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
  pixelFormats.require(state.context, format);
  if (type === GL.UNSIGNED_INT_24_8 || type === GL.FLOAT_32_UNSIGNED_INT_24_8_REV) failEnum('type to read', type);
  if (type !== GL.FLOAT || !state.context.features.has('EXT_color_buffer_half_float'))
    pixelTypes.require(state.context, type);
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
  requireReadPair(state.context, readImage(state), format, type);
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

function requireCopyable(
  state: WebGLState,
  internalFormat: number,
  format: Format,
  exact: boolean,
  replaced?: Image,
): void {
  const source = readImage(state);
  requireCopyFormat(state.context, source, internalFormat, format, exact);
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
  const format = embeddedFormat(internalFormats.require(state.context, internalFormat), GL.UNSIGNED_BYTE)!;

  requireLevelSize(state.context, level, given[2], given[3]);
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
    requireBlittable(state.context, given, given[8]);
    state.drawingBuffer.touch();
    commands.blitFramebuffer(state.context, ...given);
  }),
};
