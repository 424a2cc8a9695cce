import * as GL from '../../../generated/constants.js';
import type { Format } from '../format.js';
import { sizedFormat } from '../table.js';
import { astc, ASTC_FOOTPRINTS } from './astc.js';

const [FIRST_LINEAR, FIRST_SRGB] = [0x93b0, 0x93d0];

/** They are not in the common table, so that their decoder can load on demand. */
export function astcFormats(): Format[] {
  return ASTC_FOOTPRINTS.flatMap((footprint, index) =>
    [false, true].map((isSrgb) => ({
      ...sizedFormat(isSrgb ? GL.SRGB8_ALPHA8 : GL.RGBA16)!,
      internalFormat: (isSrgb ? FIRST_SRGB : FIRST_LINEAR) + index,
      imageClass: GL.NONE,
      viewClass: FIRST_LINEAR + index,
      bufferTexture: false,
      renderable: false,
      codec: astc(footprint, isSrgb),
    })),
  );
}

let made: Format[] | undefined;

export function astcFormat(internalFormat: number): Format | undefined {
  return (made ??= astcFormats()).find((format) => format.internalFormat === internalFormat);
}
