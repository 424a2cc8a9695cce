// §8.5: the alpha, luminance and intensity formats. Each is stored as a core format, and sampled through a swizzle.
import * as GL from '../../../generated/constants.js';
import { astcFormats } from '../../formats/compressed/astc-formats.js';
import { componentBits, componentType, type Format } from '../../formats/format.js';
import type { TexelLayout } from '../../formats/layout.js';
import { effectiveFormat, sizedFormat } from '../../formats/table.js';

type Row = [base: number, storage: number, sized: number[], unsized?: number[]];

/** The unsized names of a row stand for its first sized one. */
// prettier-ignore
const ROWS: Row[] = [
  [GL.ALPHA, GL.R8, [GL.ALPHA8, GL.ALPHA4], [GL.ALPHA, GL.COMPRESSED_ALPHA]],
  [GL.ALPHA, GL.R16, [GL.ALPHA16, GL.ALPHA12]],
  [GL.LUMINANCE, GL.R8, [GL.LUMINANCE8, GL.LUMINANCE4], [1, GL.LUMINANCE, GL.COMPRESSED_LUMINANCE]],
  [GL.LUMINANCE, GL.R16, [GL.LUMINANCE16, GL.LUMINANCE12]],
  [GL.LUMINANCE, GL.SRGB8, [GL.SLUMINANCE8], [GL.SLUMINANCE, GL.COMPRESSED_SLUMINANCE]],
  [GL.LUMINANCE_ALPHA, GL.RG8, [GL.LUMINANCE8_ALPHA8, GL.LUMINANCE4_ALPHA4, GL.LUMINANCE6_ALPHA2], [2, GL.LUMINANCE_ALPHA, GL.COMPRESSED_LUMINANCE_ALPHA]],
  [GL.LUMINANCE_ALPHA, GL.RG16, [GL.LUMINANCE16_ALPHA16, GL.LUMINANCE12_ALPHA4, GL.LUMINANCE12_ALPHA12]],
  [GL.LUMINANCE_ALPHA, GL.SRGB8_ALPHA8, [GL.SLUMINANCE8_ALPHA8], [GL.SLUMINANCE_ALPHA, GL.COMPRESSED_SLUMINANCE_ALPHA]],
  [GL.INTENSITY, GL.R8, [GL.INTENSITY8, GL.INTENSITY4], [GL.INTENSITY, GL.COMPRESSED_INTENSITY]],
  [GL.INTENSITY, GL.R16, [GL.INTENSITY16, GL.INTENSITY12]],
  // Those of EXT_texture_compression_latc, with that of ATI_texture_compression_3dc.
  [GL.LUMINANCE, GL.COMPRESSED_RED_RGTC1, [0x8c70]], [GL.LUMINANCE, GL.COMPRESSED_SIGNED_RED_RGTC1, [0x8c71]],
  [GL.LUMINANCE_ALPHA, GL.COMPRESSED_RG_RGTC2, [0x8c72, 0x8837]], [GL.LUMINANCE_ALPHA, GL.COMPRESSED_SIGNED_RG_RGTC2, [0x8c73]],
  // Those of ARB_texture_float, in 32 and 16 bits.
  [GL.ALPHA, GL.R32F, [0x8816]], [GL.INTENSITY, GL.R32F, [0x8817]], [GL.LUMINANCE, GL.R32F, [0x8818]], [GL.LUMINANCE_ALPHA, GL.RG32F, [0x8819]],
  [GL.ALPHA, GL.R16F, [0x881c]], [GL.INTENSITY, GL.R16F, [0x881d]], [GL.LUMINANCE, GL.R16F, [0x881e]], [GL.LUMINANCE_ALPHA, GL.RG16F, [0x881f]],
];

const BASES = [GL.ALPHA, GL.INTENSITY, GL.LUMINANCE, GL.LUMINANCE_ALPHA];

/** Those of EXT_texture_integer: the name of each run's alpha format, and what holds one channel and two. */
// prettier-ignore
const INTEGER_RUNS = [
  [0x8d72, GL.R32UI, GL.RG32UI], [0x8d78, GL.R16UI, GL.RG16UI], [0x8d7e, GL.R8UI, GL.RG8UI],
  [0x8d84, GL.R32I, GL.RG32I], [0x8d8a, GL.R16I, GL.RG16I], [0x8d90, GL.R8I, GL.RG8I],
];
const INTEGER_CLIENT_FORMATS = [GL.ALPHA_INTEGER, 0x8d9c, 0x8d9c, 0x8d9d];

/** Those of EXT_texture_snorm, whose unsized names come four before the sized ones. */
const SIGNED_BASES = [GL.ALPHA, GL.LUMINANCE, GL.LUMINANCE_ALPHA, GL.INTENSITY];
const ALPHA8_SNORM = 0x9014;

function extensionRows(): Row[] {
  const storage = (base: number, one: number, two: number): number => (base === GL.LUMINANCE_ALPHA ? two : one);
  return [
    ...INTEGER_RUNS.flatMap(([first, one, two]) =>
      BASES.map((base, index): Row => [base, storage(base, one, two), [first + index]]),
    ),
    ...SIGNED_BASES.flatMap((base, index): Row[] => [
      [base, storage(base, GL.R8_SNORM, GL.RG8_SNORM), [ALPHA8_SNORM + index], [ALPHA8_SNORM + index - 4]],
      [base, storage(base, GL.R16_SNORM, GL.RG16_SNORM), [ALPHA8_SNORM + index + 4]],
    ]),
  ];
}

function layoutWithAlpha(layout: TexelLayout, base: number): TexelLayout {
  const components = base === GL.ALPHA ? [3] : base === GL.INTENSITY ? [0] : [0, 3];
  return { ...layout, name: `${layout.name} as ${components}`, components, alphaChannel: layout.color.length - 1 };
}

function makeFormat(internalFormat: number, base: number, storage: number): Format {
  const stored = sizedFormat(storage)!;
  const { bytes, color } = stored.layout;
  const hasAlpha = base === GL.ALPHA || base === GL.LUMINANCE_ALPHA;
  const gray = base === GL.ALPHA ? GL.ZERO : GL.RED;
  const alpha = hasAlpha ? GL.RED + color.length - 1 : base === GL.INTENSITY ? GL.RED : GL.ONE;
  return {
    ...stored,
    internalFormat,
    base,
    clientFormat:
      stored.scalar !== 'float'
        ? INTEGER_CLIENT_FORMATS[BASES.indexOf(base)]
        : base === GL.INTENSITY
          ? GL.LUMINANCE
          : base,
    pixel: {
      bytes,
      color: [base === GL.ALPHA ? undefined : color[0], undefined, undefined, hasAlpha ? color.at(-1) : undefined],
    },
    swizzle: [gray, gray, gray, alpha],
    layout: alpha === GL.ONE ? stored.layout : layoutWithAlpha(stored.layout, base),
    renderable: stored.renderable && !stored.layout.srgb,
    viewClass: GL.NONE,
    imageClass: GL.NONE,
    legacy: true,
  };
}

const formats = new Map<number, Format>();

function fillTable(): void {
  formats.set(3, sizedFormat(GL.RGB8)!).set(4, sizedFormat(GL.RGBA8)!);
  for (const format of astcFormats()) formats.set(format.internalFormat, format);
  // RED_SNORM to RGBA_SNORM.
  for (let index = 0; index < 4; index++) formats.set(GL.R8_SNORM - 4 + index, sizedFormat(GL.R8_SNORM + index)!);
  for (const [base, storage, sized, unsized = []] of [...ROWS, ...extensionRows()]) {
    for (const name of sized) formats.set(name, makeFormat(name, base, storage));
    for (const name of unsized) formats.set(name, formats.get(sized[0])!);
  }
}

export function findOldFormat(internalFormat: number): Format | undefined {
  if (formats.size === 0) fillTable();
  return formats.get(internalFormat) ?? effectiveFormat(internalFormat);
}

/** §8.11.3. Luminance and intensity are stored as red, but are not reported as it. */
export function levelParameter(format: Format | undefined, pname: number): number | undefined {
  const luminance = format?.base === GL.LUMINANCE || format?.base === GL.LUMINANCE_ALPHA ? format : undefined;
  const intensity = format?.base === GL.INTENSITY ? format : undefined;
  // prettier-ignore
  switch (pname) {
    case GL.TEXTURE_BORDER: return 0;
    case GL.TEXTURE_LUMINANCE_SIZE: return componentBits(luminance, 0);
    case GL.TEXTURE_LUMINANCE_TYPE: return componentType(luminance, 0);
    case GL.TEXTURE_INTENSITY_SIZE: return componentBits(intensity, 0);
    case GL.TEXTURE_INTENSITY_TYPE: return componentType(intensity, 0);
    case GL.TEXTURE_RED_SIZE: case GL.TEXTURE_RED_TYPE: return luminance || intensity ? 0 : undefined;
  }
  return undefined;
}
