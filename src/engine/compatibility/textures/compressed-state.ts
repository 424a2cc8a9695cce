import * as GL from '../../../generated/constants.js';
import { allFormats } from '../../formats/table.js';
import type { StateTable } from '../../model/state-table.js';
import { enumName } from '../../registry/enum-names.js';

/** Old programs pick any format of the list to compress with, so their extensions keep these off it. */
const SPECIAL_PURPOSE = /RGTC|SRGB.*S3TC|RGBA_S3TC_DXT1/;

const listed = (): number[] =>
  allFormats().flatMap(({ codec, internalFormat }) =>
    codec && !SPECIAL_PURPOSE.test(enumName(internalFormat)) ? internalFormat : [],
  );

export const compressedFormatState: StateTable = () => ({
  [GL.NUM_COMPRESSED_TEXTURE_FORMATS]: { type: 'integer', get: () => listed().length },
  [GL.COMPRESSED_TEXTURE_FORMATS]: { type: 'integer', get: listed },
});
