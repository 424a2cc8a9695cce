// Binding textures and samplers, their parameters, storage and mipmaps.
import { compressedFormats, sizedFormats } from '../../../engine/commands/embedded/formats.js';
import { requireMipmappable } from '../../../engine/commands/embedded/textures.js';
import { series, Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import * as commands from '../../../engine/commands/index.js';
import { sizedFormat } from '../../../engine/formats/table.js';
import { faceOf, findTextureTarget, TARGET_CUBE } from '../../../engine/model/pixels/texture-target.js';
import type { TextureObject } from '../../../engine/model/pixels/texture.js';
import { fail } from '../../../engine/model/rule.js';
import { enumName } from '../../../engine/registry/enum-names.js';
import * as GL from '../../../generated/constants.js';
import { WEB } from '../constants.js';
import { initializeDepth } from '../drawing-buffer.js';
import { liveName } from '../handle.js';
import { float, int, nullable, object, uint, type Converter } from '../idl.js';
import { command, direct, query, type Method } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { lifetime } from './objects.js';

const FLAT = [GL.TEXTURE_2D, GL.TEXTURE_CUBE_MAP];
const LAYERED = [GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY];
const targets = new Vocabulary('texture target', () => ({ es2: FLAT, es3: LAYERED }));
const flatTargets = new Vocabulary('texture target', () => ({ es2: FLAT }));
export const layeredTargets = new Vocabulary('texture target', () => ({ es3: LAYERED }));
export const imageTargets = new Vocabulary('image target', () => ({
  es2: [GL.TEXTURE_2D, ...series(GL.TEXTURE_CUBE_MAP_POSITIVE_X, 6)],
}));

const SAMPLING = [GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER, GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T];
const SAMPLING2 = [
  GL.TEXTURE_WRAP_R,
  GL.TEXTURE_MIN_LOD,
  GL.TEXTURE_MAX_LOD,
  GL.TEXTURE_COMPARE_MODE,
  GL.TEXTURE_COMPARE_FUNC,
];
const samplerParameters = new Vocabulary('sampler parameter', () => ({
  es3: [...SAMPLING, ...SAMPLING2],
  EXT_texture_filter_anisotropic: [GL.TEXTURE_MAX_ANISOTROPY],
}));
const textureParameters = new Vocabulary('texture parameter', () => ({
  es2: SAMPLING,
  es3: [
    ...SAMPLING2,
    GL.TEXTURE_BASE_LEVEL,
    GL.TEXTURE_MAX_LEVEL,
    GL.TEXTURE_IMMUTABLE_FORMAT,
    GL.TEXTURE_IMMUTABLE_LEVELS,
  ],
  EXT_texture_filter_anisotropic: [GL.TEXTURE_MAX_ANISOTROPY],
  WEBGL_stencil_texturing: [GL.DEPTH_STENCIL_TEXTURE_MODE],
}));
const wraps = new Vocabulary('wrap mode', () => ({
  es2: [GL.REPEAT, GL.MIRRORED_REPEAT, GL.CLAMP_TO_EDGE],
  EXT_texture_mirror_clamp_to_edge: [GL.MIRROR_CLAMP_TO_EDGE],
}));

const sampler = object('sampler');

/** `target` may be a face of a cube map. */
export function boundTexture(state: WebGLState, target: number, accepted: Vocabulary): TextureObject {
  const kind = faceOf(accepted.require(state.context, target)) >= 0 ? TARGET_CUBE : findTextureTarget(target)!;
  const { textures } = state.context;
  const unit = textures.activeUnit;
  return textures.named(unit, kind) ?? fail(rules.noTexture, { target: kind.name, unit });
}

/** Every format but ETC is made of whole blocks, apart from the smallest levels of a mipmap. */
export function requireBlockSize(
  internalFormat: number,
  target: number,
  level: number,
  width: number,
  height: number,
): void {
  const isEtc =
    internalFormat === WEB.COMPRESSED_RGB_ETC1_WEBGL ||
    (internalFormat >= GL.COMPRESSED_R11_EAC && internalFormat <= GL.COMPRESSED_SRGB8_ALPHA8_ETC2_EAC);
  if (internalFormat === WEB.COMPRESSED_RGB_ETC1_WEBGL && LAYERED.includes(target))
    fail(rules.compression, { problem: 'ETC1 is only for 2D textures and cube maps' });
  if (isEtc || level < 0 || width < 0 || height < 0 || ((width << level) % 4 === 0 && (height << level) % 4 === 0))
    return;
  fail(rules.compression, {
    problem: `level ${level} of ${enumName(internalFormat)} cannot be ${width}×${height}: level 0 must be a multiple of 4 each way`,
  });
}

function requireValue(state: WebGLState, pname: number, value: number): number {
  if (pname === GL.TEXTURE_WRAP_S || pname === GL.TEXTURE_WRAP_T || pname === GL.TEXTURE_WRAP_R)
    wraps.require(state.context, Math.round(value));
  return value;
}

function textureSetter(convert: Converter<number>, set: typeof commands.texParameteri): Method {
  return command([uint, uint, convert], (state, target, pname, value) => {
    boundTexture(state, target, targets);
    set(state.context, target, textureParameters.require(state.context, pname), requireValue(state, pname, value));
  });
}

function samplerSetter(convert: Converter<number>, set: typeof commands.samplerParameteri): Method {
  return command([sampler, uint, convert], (state, handle, pname, value) =>
    set(
      state.context,
      liveName(state, handle),
      samplerParameters.require(state.context, pname),
      requireValue(state, pname, value),
    ),
  );
}

function defineStorage(
  state: WebGLState,
  accepted: Vocabulary,
  target: number,
  levels: number,
  internalFormat: number,
  width: number,
  height: number,
  depth?: number,
): void {
  const { context } = state;
  const texture = boundTexture(state, target, accepted);
  if (sizedFormat(internalFormat)?.codec)
    requireBlockSize(compressedFormats.require(state.context, internalFormat), target, 0, width, height);
  else sizedFormats.require(state.context, internalFormat);
  (depth === undefined ? commands.texStorage2D : commands.texStorage3D)(
    context,
    target,
    levels,
    internalFormat,
    width,
    height,
    depth,
  );
  for (let level = 0; level < levels; level++) initializeDepth(context, texture.image(level));
}

export const textureMethods = {
  ...lifetime('texture'),
  activeTexture: direct([uint], commands.activeTexture),
  bindTexture: command([uint, nullable(object('texture'))], (state, target, handle) => {
    const name = liveName(state, handle);
    commands.bindTexture(state.context, targets.require(state.context, target), name);
    if (handle === null || handle.used) return;
    handle.used = true;
    handle.adopt(state.context.group.textures.find(name)!);
  }),
  texParameteri: textureSetter(int, commands.texParameteri),
  texParameterf: textureSetter(float, commands.texParameterf),
  getTexParameter: query([uint, uint], (state, target, pname) => {
    const texture = boundTexture(state, target, targets);
    if (textureParameters.require(state.context, pname) === GL.TEXTURE_IMMUTABLE_FORMAT) return texture.immutable;
    const isLevel = pname === GL.TEXTURE_BASE_LEVEL || pname === GL.TEXTURE_MAX_LEVEL;
    return (isLevel ? commands.getTexParameteriv : commands.getTexParameterfv)(state.context, target, pname)[0];
  }),
  generateMipmap: command([uint], (state, target) => {
    requireMipmappable(state.context, boundTexture(state, target, targets));
    commands.generateMipmap(state.context, target);
  }),
};

export const textureMethods2 = {
  ...lifetime('sampler'),
  bindSampler: command([uint, nullable(sampler)], (state, unit, handle) =>
    commands.bindSampler(state.context, unit, liveName(state, handle)),
  ),
  samplerParameteri: samplerSetter(int, commands.samplerParameteri),
  samplerParameterf: samplerSetter(float, commands.samplerParameterf),
  getSamplerParameter: query(
    [sampler, uint],
    (state, handle, pname) =>
      commands.getSamplerParameterfv(
        state.context,
        liveName(state, handle),
        samplerParameters.require(state.context, pname),
      )[0],
  ),
  texStorage2D: command([uint, int, uint, int, int], (state, ...given) => defineStorage(state, flatTargets, ...given)),
  texStorage3D: command([uint, int, uint, int, int, int], (state, ...given) =>
    defineStorage(state, layeredTargets, ...given),
  ),
};
