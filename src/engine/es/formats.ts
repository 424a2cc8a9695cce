// The formats that only OpenGL ES has, or has with other properties. Each derives from a row of the common table.
import * as GL from '../../generated/constants.js';
import { BGRA8_EXT, ETC1_RGB8_OES, SR8_EXT, SRG8_EXT } from '../commands/embedded/formats.js';
import { astcFormats } from '../formats/compressed/astc-formats.js';
import type { Format } from '../formats/format.js';
import { embeddedFormat, sizedFormat } from '../formats/table.js';

function buildFormats(): Map<number, Format> {
  const formats = new Map<number, Format>();
  const derive = (internalFormat: number, from: number, traits: Partial<Format>): void => {
    formats.set(internalFormat, {
      ...sizedFormat(from)!,
      internalFormat,
      imageClass: GL.NONE,
      bufferTexture: false,
      ...traits,
    });
  };
  derive(ETC1_RGB8_OES, GL.COMPRESSED_RGB8_ETC2, {});
  derive(BGRA8_EXT, GL.RGBA8, { clientFormat: GL.BGRA, viewClass: GL.NONE });
  formats.set(GL.BGRA, formats.get(BGRA8_EXT)!);
  for (const [internalFormat, linear] of [
    [SR8_EXT, GL.R8],
    [SRG8_EXT, GL.RG8],
  ]) {
    const { layout } = sizedFormat(linear)!;
    derive(internalFormat, linear, { layout: { ...layout, name: `s${layout.name}`, srgb: true }, renderable: false });
  }
  // Table 16.4 puts each of these in a class with its sRGB or signed twin. The first's enum stands for the class.
  for (let each = GL.COMPRESSED_R11_EAC; each <= GL.COMPRESSED_SRGB8_ALPHA8_ETC2_EAC; each++)
    derive(each, each, { viewClass: each & ~1 });
  for (const format of astcFormats()) formats.set(format.internalFormat, format);
  return formats;
}

let formats: Map<number, Format> | undefined;

export function findEsFormat(internalFormat: number, type: number): Format | undefined {
  return (formats ??= buildFormats()).get(internalFormat) ?? embeddedFormat(internalFormat, type);
}
