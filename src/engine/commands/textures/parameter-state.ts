/** Tables 8.17 and 23.18: checking, storing and reading each texture and sampler parameter. */
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { repeats, type SamplerParameters } from '../../model/pixels/sampler.js';
import { TARGET_RECTANGLE } from '../../model/pixels/texture-target.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { fail, requireLength } from '../../model/rule.js';
import { failEnum, requireEnum, requireEnumVersion, requireNonNegative } from '../../model/rules/common.js';
import { textureRules as rules } from '../../model/rules/texture.js';
import { enumName } from '../../registry/enum-names.js';
import { COMPARE_FUNCTIONS } from '../pipeline-state/vocabulary.js';
import { toInteger } from '../state/conversion.js';

/** The suffix of the command: `f`, `i`, `Ii` or `Iui`. */
export type ParameterType = 'float' | 'int' | 'pureInt' | 'pureUint';

export interface Given {
  readonly type: ParameterType;
  /** A number from a scalar command, which cannot set a parameter that has four values. */
  readonly values: number | ArrayLike<number>;
}

const FILTERS = [GL.NEAREST, GL.LINEAR];
const MIN_FILTERS = [
  ...FILTERS,
  GL.NEAREST_MIPMAP_NEAREST,
  GL.LINEAR_MIPMAP_NEAREST,
  GL.NEAREST_MIPMAP_LINEAR,
  GL.LINEAR_MIPMAP_LINEAR,
];
const WRAPS = [GL.REPEAT, GL.MIRRORED_REPEAT, GL.CLAMP_TO_EDGE, GL.CLAMP_TO_BORDER, GL.MIRROR_CLAMP_TO_EDGE];
const SWIZZLES = [GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA, GL.ZERO, GL.ONE];

type ScalarField = Exclude<keyof SamplerParameters, 'borderColor' | 'usesMipmaps' | 'blendsTexels'>;

/** Each scalar sampler parameter's field and, if it is an enum, its values. */
const SAMPLER_FIELDS = new Map<number, readonly [ScalarField, (readonly number[])?]>([
  [GL.TEXTURE_MIN_FILTER, ['minFilter', MIN_FILTERS]],
  [GL.TEXTURE_MAG_FILTER, ['magFilter', FILTERS]],
  [GL.TEXTURE_WRAP_S, ['wrapS', WRAPS]],
  [GL.TEXTURE_WRAP_T, ['wrapT', WRAPS]],
  [GL.TEXTURE_WRAP_R, ['wrapR', WRAPS]],
  [GL.TEXTURE_COMPARE_MODE, ['compareMode', [GL.NONE, GL.COMPARE_REF_TO_TEXTURE]]],
  [GL.TEXTURE_COMPARE_FUNC, ['compareFunction', [...COMPARE_FUNCTIONS.keys()]]],
  [GL.TEXTURE_SRGB_DECODE_EXT, ['srgbDecode', [GL.DECODE_EXT, GL.SKIP_DECODE_EXT]]],
  [GL.TEXTURE_REDUCTION_MODE_ARB, ['reduction', [GL.WEIGHTED_AVERAGE_ARB, GL.MIN, GL.MAX]]],
  [GL.TEXTURE_MIN_LOD, ['minLod']],
  [GL.TEXTURE_MAX_LOD, ['maxLod']],
  [GL.TEXTURE_LOD_BIAS, ['lodBias']],
  [GL.TEXTURE_MAX_ANISOTROPY, ['maxAnisotropy']],
]);

function valueAt({ type, values }: Given, index: number): number {
  const value = typeof values === 'number' ? values : values[index];
  return type === 'float' ? Math.fround(value) : type === 'pureUint' ? value >>> 0 : value | 0;
}

function fourValues(pname: number, given: Given): number[] {
  if (typeof given.values === 'number') failEnum('pname for a command that takes one value', pname);
  requireLength(given.values, 4, 'params');
  return [0, 1, 2, 3].map((index) => valueAt(given, index));
}

function enumFrom(context: Context, pname: number, value: number, allowed: readonly number[]): number {
  const chosen = toInteger(value);
  if (!allowed.includes(chosen)) requireEnum(enumName(pname), chosen, allowed);
  requireEnumVersion(context, chosen, 'param');
  return chosen;
}

function isSamplerParameter(pname: number): boolean {
  return pname === GL.TEXTURE_BORDER_COLOR || SAMPLER_FIELDS.has(pname);
}

/** Libraries set the same parameters before every draw, which must not cost a new snapshot. */
export function isAlreadySet(sampling: SamplerParameters, pname: number, given: Given): boolean {
  const field = SAMPLER_FIELDS.get(pname)?.[0];
  return field !== undefined && sampling[field] === valueAt(given, 0);
}

export function setSamplerParameter(context: Context, sampling: SamplerParameters, pname: number, given: Given): void {
  if (pname === GL.TEXTURE_BORDER_COLOR) {
    const color = fourValues(pname, given);
    sampling.borderColor = given.type === 'int' ? color.map((value) => Math.max(-1, value / 0x7fffffff)) : color;
    return;
  }
  const [field, allowed] = SAMPLER_FIELDS.get(pname) ?? failEnum('pname', pname);
  const value = Math.fround(valueAt(given, 0));
  if (field === 'maxAnisotropy' && !(value >= 1)) fail(rules.anisotropyBelowOne, { value });
  const isClamp = allowed === WRAPS && value === GL.CLAMP && context.behaviors.hasClampWrap;
  sampling[field] = allowed && !isClamp ? enumFrom(context, pname, value, allowed) : value;
}

/** Rectangle and multisample textures lack some of the state. Only DSA reports sampler state as an operation error. */
function requireFitForTarget(texture: TextureObject, pname: number, value: number, byName: boolean): void {
  const { target } = texture;
  if (target.multisample && isSamplerParameter(pname)) {
    if (byName) fail(rules.parameterUnfitForTarget, { texture, pname, value });
    failEnum('parameter of a multisample texture', pname);
  }
  if (pname === GL.TEXTURE_BASE_LEVEL && value > 0) fail(rules.parameterUnfitForTarget, { texture, pname, value });
  if (target !== TARGET_RECTANGLE) return;
  const wraps = pname === GL.TEXTURE_WRAP_S || pname === GL.TEXTURE_WRAP_T;
  if ((wraps && repeats(value)) || (pname === GL.TEXTURE_MIN_FILTER && value !== GL.NEAREST && value !== GL.LINEAR)) {
    failEnum(`${enumName(pname)} for a rectangle texture`, value);
  }
}

export function setTextureParameter(
  context: Context,
  texture: TextureObject,
  pname: number,
  given: Given,
  byName: boolean,
): void {
  const value = toInteger(valueAt(given, 0));
  if (!texture.target.mipmaps) requireFitForTarget(texture, pname, value, byName);
  if (isAlreadySet(texture.sampling, pname, given)) return;
  const component = pname - GL.TEXTURE_SWIZZLE_R;
  if (component >= 0 && component < 4) {
    texture.swizzle = texture.swizzle.with(component, enumFrom(context, pname, value, SWIZZLES));
  } else if (pname === GL.TEXTURE_SWIZZLE_RGBA) {
    texture.swizzle = fourValues(pname, given).map((each) => enumFrom(context, pname, each, SWIZZLES));
  } else if (pname === GL.DEPTH_STENCIL_TEXTURE_MODE) {
    texture.depthStencilMode = enumFrom(context, pname, value, [GL.DEPTH_COMPONENT, GL.STENCIL_INDEX]);
  } else if (pname === GL.TEXTURE_BASE_LEVEL || pname === GL.TEXTURE_MAX_LEVEL) {
    requireNonNegative('the level', value);
    texture[pname === GL.TEXTURE_BASE_LEVEL ? 'baseLevel' : 'maxLevel'] = value;
  } else if (!context.profile.imageHook?.setParameter(texture, pname, valueAt(given, 0), given.type !== 'float')) {
    setSamplerParameter(context, texture.sampling, pname, given);
  }
  texture.changed();
}

export function getSamplerParameter(sampling: SamplerParameters, pname: number): readonly number[] {
  if (pname === GL.TEXTURE_BORDER_COLOR) return sampling.borderColor;
  const [field] = SAMPLER_FIELDS.get(pname) ?? failEnum('pname', pname);
  return [sampling[field]];
}

export function getTextureParameter(texture: TextureObject, pname: number): readonly number[] {
  // prettier-ignore
  switch (pname) {
    case GL.TEXTURE_SWIZZLE_R: case GL.TEXTURE_SWIZZLE_G: case GL.TEXTURE_SWIZZLE_B: case GL.TEXTURE_SWIZZLE_A:
      return [texture.swizzle[pname - GL.TEXTURE_SWIZZLE_R]];
    case GL.TEXTURE_SWIZZLE_RGBA: return texture.swizzle;
    case GL.DEPTH_STENCIL_TEXTURE_MODE: return [texture.depthStencilMode];
    case GL.TEXTURE_BASE_LEVEL: return [texture.baseLevel];
    case GL.TEXTURE_MAX_LEVEL: return [texture.maxLevel];
    case GL.TEXTURE_TARGET: return [texture.target.target];
    case GL.TEXTURE_IMMUTABLE_FORMAT: return [Number(texture.immutable)];
    case GL.TEXTURE_IMMUTABLE_LEVELS: return [texture.immutableLevels];
    case GL.TEXTURE_VIEW_MIN_LEVEL: return [texture.view.minLevel];
    case GL.TEXTURE_VIEW_NUM_LEVELS: return [texture.view.levels];
    case GL.TEXTURE_VIEW_MIN_LAYER: return [texture.view.minLayer];
    case GL.TEXTURE_VIEW_NUM_LAYERS: return [texture.view.layers];
    case GL.IMAGE_FORMAT_COMPATIBILITY_TYPE: return [GL.IMAGE_FORMAT_COMPATIBILITY_BY_SIZE];
  }
  return getSamplerParameter(texture.sampling, pname);
}

/** §2.2.2, except that the `I` queries give the border color as it was set. */
export function convertParameter(values: readonly number[], pname: number, type: ParameterType): number[] {
  if (type === 'float') return values.map(Math.fround);
  const isColor = pname === GL.TEXTURE_BORDER_COLOR;
  if (isColor && type === 'int') return values.map((value) => toInteger(value, 'normalized'));
  const integers = values.map((value) => (isColor ? value | 0 : toInteger(value)));
  return type === 'pureUint' ? integers.map((value) => value >>> 0) : integers;
}
