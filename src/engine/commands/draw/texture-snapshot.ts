/** A texture and its sampling state as the device reads them, rebuilt only when one of them has changed. */
import * as GL from '../../../generated/constants.js';
import type { SamplerState, Surface, Swizzle, TextureBinding, Vector4, Wrap } from '../../device/types.js';
import type { Format } from '../../formats/format.js';
import type { Channel, TexelLayout } from '../../formats/layout.js';
import type { ImageDeclaration } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import type { Limits } from '../../model/limits.js';
import type { SamplerObject, SamplerParameters } from '../../model/pixels/sampler.js';
import { sampledAspect, whyIncomplete, whyNotMipmapComplete } from '../../model/pixels/texture-completeness.js';
import { TARGET_BUFFER, TEXTURE_TARGETS, type TextureTarget } from '../../model/pixels/texture-target.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { surfaceOf, withoutSrgb } from '../device-surface.js';
import { clamp } from '../pipeline-state/update.js';
import { COMPARE_FUNCTIONS } from '../pipeline-state/vocabulary.js';

export interface TextureSnapshot {
  /** `null` if the texture is incomplete, and then `reason` says why. */
  readonly binding: TextureBinding | null;
  readonly reason: string;
  /** What a shader reads from it. */
  readonly scalar: Format['scalar'];
}

interface Cached extends TextureSnapshot {
  readonly revision: number;
  readonly sampler: SamplerObject | null;
  readonly samplerRevision: number;
  readonly seamless: boolean;
}

const WRAPS = new Map<number, Wrap>([
  [GL.REPEAT, 'repeat'],
  [GL.MIRRORED_REPEAT, 'mirroredRepeat'],
  [GL.CLAMP, 'clamp'],
  [GL.CLAMP_TO_EDGE, 'clampToEdge'],
  [GL.CLAMP_TO_BORDER, 'clampToBorder'],
  [GL.MIRROR_CLAMP_TO_EDGE, 'mirrorClampToEdge'],
]);

const DEPTH_SWIZZLES = new Map<number, number[]>([
  [GL.LUMINANCE, [GL.RED, GL.RED, GL.RED, GL.ONE]],
  [GL.INTENSITY, [GL.RED, GL.RED, GL.RED, GL.RED]],
  [GL.ALPHA, [GL.ZERO, GL.ZERO, GL.ZERO, GL.RED]],
]);

const TARGET_NAMES = {
  '1D': '1D',
  '2D': '2D',
  '3D': '3D',
  cube: 'CUBE_MAP',
  rectangle: 'RECTANGLE',
  buffer: 'BUFFER',
  multisample: '2D_MULTISAMPLE',
};

const declaredTargets = new WeakMap<ImageDeclaration, TextureTarget>();

/** The texture target that a sampler or image type reads. */
export function targetOf(declaration: ImageDeclaration): TextureTarget {
  let target = declaredTargets.get(declaration);
  if (target === undefined) {
    const name = `TEXTURE_${TARGET_NAMES[declaration.dimension]}${declaration.arrayed ? '_ARRAY' : ''}`;
    target = TEXTURE_TARGETS.find((each) => each.name === name)!;
    declaredTargets.set(declaration, target);
  }
  return target;
}

/** §8.14.2: a border value is limited to what the channel could hold. */
function clampToChannel(value: number, { encoding, bits }: Channel): number {
  const largest = 0xffffffff >>> (32 - bits);
  // prettier-ignore
  switch (encoding) {
    case 'unorm': return clamp(value, 0, 1);
    case 'snorm': return clamp(value, -1, 1);
    case 'uint': return Math.min(value >>> 0, largest);
    case 'sint': return clamp(value | 0, ~(largest >>> 1), largest >>> 1);
    case 'ufloat': return clamp(value, 0, bits === 9 ? 65408 : bits === 10 ? 64512 : 65024);
    case 'float': return bits === 16 ? clamp(value || 0, -65504, 65504) : value;
  }
}

function samplerState(
  limits: Limits,
  sampling: SamplerParameters,
  format: Format,
  aspect: TextureBinding['aspect'],
  seamless: boolean,
): SamplerState {
  const { minFilter } = sampling;
  const channels = aspect === 'color' ? format.layout.color : [format.layout[aspect]!];
  // A format with a swizzle may keep its alpha in another channel.
  const given = (component: number): number =>
    sampling.borderColor[format.swizzle && format.pixel.color[3] === channels[component] ? 3 : component];
  const border = sampling.borderColor.map((_, component) =>
    component < channels.length ? clampToChannel(given(component), channels[component]) : Number(component === 3),
  );
  const compares = aspect === 'depth' && sampling.compareMode !== GL.NONE;
  return {
    magFilter: sampling.magFilter === GL.LINEAR ? 'linear' : 'nearest',
    // In the six filter enums, bit 0 selects the filter within a level and bit 1 the one between levels.
    minFilter: minFilter & 1 ? 'linear' : 'nearest',
    mipFilter: !sampling.usesMipmaps ? 'none' : minFilter & 2 ? 'linear' : 'nearest',
    wrap: [WRAPS.get(sampling.wrapS)!, WRAPS.get(sampling.wrapT)!, WRAPS.get(sampling.wrapR)!],
    minLod: sampling.minLod || 0,
    maxLod: sampling.maxLod || 0,
    lodBias: clamp(sampling.lodBias || 0, -limits.MAX_TEXTURE_LOD_BIAS, limits.MAX_TEXTURE_LOD_BIAS),
    maxAnisotropy: Math.min(sampling.maxAnisotropy, limits.MAX_TEXTURE_MAX_ANISOTROPY),
    reduction: sampling.reduction === GL.MIN ? 'min' : sampling.reduction === GL.MAX ? 'max' : undefined,
    compare: compares ? COMPARE_FUNCTIONS.get(sampling.compareFunction)! : null,
    borderColor: border as unknown as Vector4,
    seamless,
  };
}

function swizzleOf(texture: TextureObject, format: Format): TextureBinding['swizzle'] {
  const own = sampledAspect(texture, format) === 'depth' ? DEPTH_SWIZZLES.get(texture.depthMode) : format.swizzle;
  const swizzle = texture.swizzle.map((chosen): Swizzle => {
    const source = chosen >= GL.RED && own ? own[chosen - GL.RED] : chosen;
    return source === GL.ZERO ? 'zero' : source === GL.ONE ? 'one' : ((source - GL.RED) as Swizzle);
  });
  return swizzle as unknown as TextureBinding['swizzle'];
}

/** The texels of a buffer texture, if it has any. */
export function bufferSurface(texture: TextureObject): Surface | null {
  const width = texture.bufferTexels;
  if (width === 0) return null;
  const { format, offset } = texture.bufferView!;
  const store = texture.buffer.target!.store!;
  return {
    store,
    offset,
    layout: format.layout,
    width,
    height: 1,
    layers: 1,
    samples: 1,
    rowPitch: 0,
    samplePitch: 0,
    layerPitch: 0,
  };
}

function levelSurfaces(texture: TextureObject, layout: TexelLayout): Surface[] {
  const { firstLevel } = texture;
  const lastLevel = whyNotMipmapComplete(texture) ? firstLevel : texture.lastLevel;
  return Array.from({ length: lastLevel - firstLevel + 1 }, (_, step) =>
    surfaceOf(texture.image(firstLevel + step)!, layout),
  );
}

/** EXT_texture_sRGB_decode: `texelFetch` decodes sRGB whatever the sampling state says. */
export function withDecoding(texture: TextureObject, binding: TextureBinding): TextureBinding {
  const layout = texture.image(texture.firstLevel, 0)?.format.layout;
  return !layout?.srgb || binding.levels[0].layout === layout
    ? binding
    : { ...binding, levels: levelSurfaces(texture, layout) };
}

function takeSnapshot(context: Context, texture: TextureObject, sampling: SamplerParameters): TextureSnapshot {
  const isBuffer = texture.target === TARGET_BUFFER;
  const noTexels = texture.bufferTexels === 0 ? 'it has no buffer, or its range of the buffer is empty' : null;
  const reason = isBuffer ? noTexels : whyIncomplete(context, texture, sampling);
  if (reason) return { binding: null, reason, scalar: 'float' };
  const { format } = isBuffer ? texture.bufferView! : texture.image(texture.firstLevel)!;
  const aspect = sampledAspect(texture, format);
  const layout = sampling.srgbDecode === GL.DECODE_EXT ? format.layout : withoutSrgb(format.layout);
  const binding = {
    levels: isBuffer ? [bufferSurface(texture)!] : levelSurfaces(texture, layout),
    aspect,
    swizzle: swizzleOf(texture, format),
    sampler: samplerState(
      context.limits,
      sampling,
      format,
      aspect,
      context.textures.seamlessCubeMaps && texture.target.cube,
    ),
  };
  return { binding, reason: '', scalar: aspect === 'stencil' ? 'uint' : format.scalar };
}

/** A sampler object replaces the texture's own parameters, so setting those would not help. */
function blameSampler(context: Context, texture: TextureObject, sampler: SamplerObject, problem: string): string {
  const own = texture.target === TARGET_BUFFER ? problem : whyIncomplete(context, texture, texture.sampling);
  if (own === problem) return problem;
  const advice = own
    ? ''
    : '. The texture is complete without it: unbind it with bindSampler, or change its parameters';
  return `${sampler}, a sampler object that is bound to the same unit, overrides its parameters, and there ${problem}${advice}`;
}

/** A texture may be read through a few samplers in turn, so a few snapshots are kept. */
const SNAPSHOTS_PER_TEXTURE = 4;
const snapshots = new WeakMap<TextureObject, Cached[]>();

export function textureSnapshot(
  context: Context,
  texture: TextureObject,
  sampler: SamplerObject | null,
): TextureSnapshot {
  const { revision } = texture;
  const samplerRevision = sampler?.revision ?? 0;
  const seamless = context.textures.seamlessCubeMaps;
  const known = snapshots.get(texture) ?? [];
  for (const entry of known) {
    const sameSampling = entry.sampler === sampler && entry.samplerRevision === samplerRevision;
    if (entry.revision === revision && sameSampling && entry.seamless === seamless) return entry;
  }
  const { binding, reason: problem, scalar } = takeSnapshot(context, texture, (sampler ?? texture).sampling);
  const reason = problem && sampler ? blameSampler(context, texture, sampler, problem) : problem;
  const entry = { binding, reason, scalar, revision, sampler, samplerRevision, seamless };
  const current = known.filter((old) => old.revision === revision && old.sampler !== sampler);
  snapshots.set(texture, [entry, ...current].slice(0, SNAPSHOTS_PER_TEXTURE));
  return entry;
}
