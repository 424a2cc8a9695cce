// Which of the formats OpenGL ES and WebGL have, and what they can do with each.
import * as GL from '../../../generated/constants.js';
import type { Format } from '../../formats/format.js';
import { LEGACY_FLOAT, LEGACY_HALF } from '../../formats/table.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { embeddedRules as rules } from './rules.js';
import { series, Vocabulary } from './vocabulary.js';

export const HALF_FLOAT_OES = 0x8d61;
export const ETC1_RGB8_OES = 0x8d64;
export const BGRA8_EXT = 0x93a1;
export const SR8_EXT = 0x8fbd;
export const SRG8_EXT = 0x8fbe;
export const COMPRESSED_RGBA_ASTC_4x4 = 0x93b0;
export const COMPRESSED_SRGB8_ALPHA8_ASTC_4x4 = 0x93d0;

const UNSIZED = [GL.ALPHA, GL.LUMINANCE, GL.LUMINANCE_ALPHA, GL.RGB, GL.RGBA];
const UNSIZED_DEPTH = [GL.DEPTH_COMPONENT, GL.DEPTH_STENCIL];
const UNSIZED_RG = [GL.RED, GL.RG];
const SIZED_LUMINANCE = [GL.ALPHA8, GL.LUMINANCE8, GL.LUMINANCE8_ALPHA8];
const UNSIZED_SRGB = [GL.SRGB, GL.SRGB_ALPHA];
const PACKED = [GL.RGBA4, GL.RGB5_A1, GL.RGB565];
const HALVES = [GL.R16F, GL.RG16F, GL.RGBA16F];
const FLOATS = [GL.R32F, GL.RG32F, GL.RGBA32F, GL.R11F_G11F_B10F];
const NORM16 = [GL.R16, GL.RG16, GL.RGBA16];
const SNORM8 = [GL.R8_SNORM, GL.RG8_SNORM, GL.RGBA8_SNORM];
const SNORM16 = [GL.R16_SNORM, GL.RG16_SNORM, GL.RGBA16_SNORM];
// prettier-ignore
const RENDERABLE = [
  GL.R8, GL.RG8, GL.RGB8, GL.RGBA8, GL.SRGB8_ALPHA8, GL.RGB10_A2, GL.RGB10_A2UI, ...PACKED,
  GL.R8I, GL.R8UI, GL.R16I, GL.R16UI, GL.R32I, GL.R32UI, GL.RG8I, GL.RG8UI, GL.RG16I, GL.RG16UI, GL.RG32I, GL.RG32UI,
  GL.RGBA8I, GL.RGBA8UI, GL.RGBA16I, GL.RGBA16UI, GL.RGBA32I, GL.RGBA32UI,
  GL.DEPTH_COMPONENT16, GL.DEPTH_COMPONENT24, GL.DEPTH_COMPONENT32F, GL.DEPTH24_STENCIL8, GL.DEPTH32F_STENCIL8,
];
// prettier-ignore
const SIZED = [
  ...RENDERABLE, ...HALVES, ...FLOATS, ...SNORM8, GL.RGB8_SNORM, GL.SRGB8, GL.RGB9_E5, GL.RGB16F, GL.RGB32F,
  GL.RGB8I, GL.RGB8UI, GL.RGB16I, GL.RGB16UI, GL.RGB32I, GL.RGB32UI,
];
const ALL_NORM16 = [...NORM16, ...SNORM16, GL.RGB16, GL.RGB16_SNORM];

export const sizedFormats = new Vocabulary('a sized internal format', () => ({
  es3: SIZED,
  EXT_texture_norm16: ALL_NORM16,
  'OES_texture_stencil8 WEBGL_stencil_texturing': [GL.STENCIL_INDEX8],
  EXT_texture_format_BGRA8888: [BGRA8_EXT],
  EXT_texture_sRGB_R8: [SR8_EXT],
  EXT_texture_sRGB_RG8: [SRG8_EXT],
  EXT_texture_storage: [...SIZED_LUMINANCE, ...LEGACY_HALF, ...LEGACY_FLOAT],
}));

export const internalFormats = new Vocabulary('internal format', () => ({
  es2: UNSIZED,
  es3: SIZED,
  'OES_depth_texture WEBGL_depth_texture': UNSIZED_DEPTH,
  EXT_texture_rg: UNSIZED_RG,
  EXT_sRGB: UNSIZED_SRGB,
  EXT_texture_norm16: ALL_NORM16,
  'OES_texture_stencil8 WEBGL_stencil_texturing': [GL.STENCIL_INDEX8],
  EXT_texture_format_BGRA8888: [GL.BGRA, BGRA8_EXT],
  EXT_texture_sRGB_R8: [SR8_EXT],
  EXT_texture_sRGB_RG8: [SRG8_EXT],
  OES_required_internalformat: SIZED_LUMINANCE,
}));

export const pixelFormats = new Vocabulary('pixel format', () => ({
  es2: UNSIZED,
  es3: [GL.RED, GL.RG, GL.RED_INTEGER, GL.RG_INTEGER, GL.RGB_INTEGER, GL.RGBA_INTEGER],
  'es3 WEBGL_depth_texture': UNSIZED_DEPTH,
  EXT_sRGB: UNSIZED_SRGB,
  'OES_texture_stencil8 WEBGL_stencil_texturing': [GL.STENCIL_INDEX],
  EXT_texture_format_BGRA8888: [GL.BGRA],
}));

export const pixelTypes = new Vocabulary('pixel type', () => ({
  es2: [GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT_5_6_5, GL.UNSIGNED_SHORT_4_4_4_4, GL.UNSIGNED_SHORT_5_5_5_1],
  es3: [
    GL.BYTE,
    GL.SHORT,
    GL.INT,
    GL.HALF_FLOAT,
    GL.UNSIGNED_INT_2_10_10_10_REV,
    GL.UNSIGNED_INT_10F_11F_11F_REV,
    GL.UNSIGNED_INT_5_9_9_9_REV,
    GL.FLOAT_32_UNSIGNED_INT_24_8_REV,
  ],
  'es3 WEBGL_depth_texture': [GL.UNSIGNED_SHORT, GL.UNSIGNED_INT, GL.UNSIGNED_INT_24_8],
  'es3 OES_texture_float': [GL.FLOAT],
  OES_texture_half_float: [HALF_FLOAT_OES],
}));

export const compressedFormats = new Vocabulary('compressed format', () => ({
  'EXT_texture_compression_s3tc WEBGL_compressed_texture_s3tc': series(GL.COMPRESSED_RGB_S3TC_DXT1_EXT, 4),
  'EXT_texture_compression_s3tc_srgb WEBGL_compressed_texture_s3tc_srgb': series(GL.COMPRESSED_SRGB_S3TC_DXT1_EXT, 4),
  'etc2 WEBGL_compressed_texture_etc': series(GL.COMPRESSED_R11_EAC, 10),
  'OES_compressed_ETC1_RGB8_texture WEBGL_compressed_texture_etc1': [ETC1_RGB8_OES],
  KHR_texture_compression_astc_ldr: [
    ...series(COMPRESSED_RGBA_ASTC_4x4, 14),
    ...series(COMPRESSED_SRGB8_ALPHA8_ASTC_4x4, 14),
  ],
  EXT_texture_compression_rgtc: series(GL.COMPRESSED_RED_RGTC1, 4),
  EXT_texture_compression_bptc: series(GL.COMPRESSED_RGBA_BPTC_UNORM, 4),
}));

const es2Renderbuffers = new Vocabulary('renderbuffer format', () => ({
  es2: [...PACKED, GL.DEPTH_COMPONENT16, GL.STENCIL_INDEX8, GL.DEPTH_STENCIL],
  EXT_sRGB: [GL.SRGB8_ALPHA8],
  EXT_color_buffer_half_float: [GL.RGBA16F, GL.RGB16F],
  WEBGL_color_buffer_float: [GL.RGBA32F],
}));

const es3Renderbuffers = new Vocabulary('renderbuffer format', () => ({
  es3: [...RENDERABLE, GL.STENCIL_INDEX8, GL.DEPTH_STENCIL],
  'EXT_color_buffer_float EXT_color_buffer_half_float': HALVES,
  EXT_color_buffer_float: FLOATS,
  EXT_texture_norm16: NORM16,
  EXT_render_snorm: SNORM8,
  EXT_texture_format_BGRA8888: [GL.BGRA, BGRA8_EXT],
  // WebGL 2, which lacks this extension, leaves the format out of EXT_color_buffer_half_float.
  OES_texture_half_float: [GL.RGB16F],
  'EXT_render_snorm+EXT_texture_norm16': SNORM16,
}));

export function renderbufferFormats(context: Context): Vocabulary {
  return context.features.has('es3') ? es3Renderbuffers : es2Renderbuffers;
}

export function isRenderable(context: Context, { internalFormat }: Format): boolean {
  return (
    RENDERABLE.includes(internalFormat) ||
    internalFormat === BGRA8_EXT ||
    renderbufferFormats(context).has(context, internalFormat)
  );
}

export function desktopType(type: number): number {
  return type === HALF_FLOAT_OES ? GL.HALF_FLOAT : type;
}

export function desktopFormat(format: number): number {
  return format === GL.SRGB ? GL.RGB : format === GL.SRGB_ALPHA ? GL.RGBA : format;
}

/** OpenGL ES 3.0 table 3.2: the types that fill a sized format, besides the one that holds it exactly. */
function otherTypes({ internalFormat, layout }: Format): number[] {
  if (internalFormat === GL.RGB5_A1) return [GL.UNSIGNED_BYTE, GL.UNSIGNED_INT_2_10_10_10_REV];
  if (internalFormat === GL.DEPTH_COMPONENT16) return [GL.UNSIGNED_INT];
  if (PACKED.includes(internalFormat)) return [GL.UNSIGNED_BYTE];
  const encoding = layout.color[0]?.encoding;
  return encoding === 'ufloat' ? [GL.HALF_FLOAT, GL.FLOAT] : encoding === 'float' ? [GL.FLOAT] : [];
}

function fillsUnsized(context: Context, internalFormat: number, type: number): boolean {
  if (UNSIZED_SRGB.includes(internalFormat)) return type === GL.UNSIGNED_BYTE;
  const format = context.profile.findFormat(internalFormat, type);
  if (format?.clientType !== type) return false;
  if (type === GL.FLOAT || type === GL.HALF_FLOAT)
    return (
      context.features.has(type === GL.FLOAT ? 'OES_texture_float' : 'OES_texture_half_float') &&
      format.aspect === 'color'
    );
  return type === GL.UNSIGNED_BYTE || format.aspect !== 'color' || PACKED.includes(format.internalFormat);
}

/** The pixels must be of a kind that may fill an image with this internal format. */
export function requireCombination(context: Context, internalFormat: number, format: number, type: number): void {
  const sized = context.profile.findFormat(internalFormat, GL.NONE);
  const fits =
    sized?.internalFormat === internalFormat
      ? !sized.codec && format === sized.clientFormat && (type === sized.clientType || otherTypes(sized).includes(type))
      : format === internalFormat && fillsUnsized(context, internalFormat, desktopType(type));
  if (!fits) fail(rules.formatCombination, { internalFormat, format, type });
}
