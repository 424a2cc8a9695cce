// Chapter 21: the state that desktop GL lacks, or reports in another way.
import * as GL from '../../generated/constants.js';
import { CONTEXT_ROBUST_ACCESS_EXT, GPU_DISJOINT_EXT } from '../../generated/es/constants.js';
import { compressedFormats } from '../commands/embedded/formats.js';
import { bitsOf, readPair } from '../commands/embedded/reads.js';
import type { Context } from '../model/context.js';
import { UNBOUND_IMAGE } from '../model/pixels/texture-units.js';
import type { StateTable, StateVariable } from '../model/state-table.js';

const integer = (get: StateVariable['get']): StateVariable => ({ type: 'integer', get });

const asBack = (buffer: number): number => (buffer === GL.FRONT || buffer === GL.FRONT_LEFT ? GL.BACK : buffer);

function imageFormat({ textures }: Context, unit: number): number {
  const { state } = textures.imageUnit(unit);
  return state === UNBOUND_IMAGE ? GL.R32UI : state.format;
}

export const esState: StateTable = (limits) => ({
  ...Object.fromEntries(
    [0, 1, 2, 3, 4, 5].map((component) => [GL.RED_BITS + component, integer((context) => bitsOf(context, component))]),
  ),
  [GL.ALIASED_POINT_SIZE_RANGE]: { type: 'float', get: () => limits.POINT_SIZE_RANGE },
  [GL.GENERATE_MIPMAP_HINT]: integer(({ raster }) => raster.hints.get(GL.GENERATE_MIPMAP_HINT) ?? GL.DONT_CARE),
  [GL.NUM_COMPRESSED_TEXTURE_FORMATS]: integer((context) => compressedFormats.available(context).length),
  [GL.COMPRESSED_TEXTURE_FORMATS]: integer((context) => compressedFormats.available(context)),
  [GL.IMPLEMENTATION_COLOR_READ_FORMAT]: integer((context) => readPair(context)[0]),
  [GL.IMPLEMENTATION_COLOR_READ_TYPE]: integer((context) => readPair(context)[1]),
  [GL.READ_BUFFER]: integer(({ framebuffers }) => asBack(framebuffers.read.object.readBuffer)),
  [GL.DRAW_BUFFER0]: integer(({ framebuffers }) => asBack(framebuffers.draw.object.drawBuffers[0] ?? GL.NONE)),
  [GL.IMAGE_BINDING_FORMAT]: { ...integer(imageFormat), count: limits.MAX_IMAGE_UNITS, indexedOnly: true },
  [GL.LAYER_PROVOKING_VERTEX]: integer(() => GL.LAST_VERTEX_CONVENTION),
  [GL.VIEWPORT_INDEX_PROVOKING_VERTEX]: integer(() => GL.LAST_VERTEX_CONVENTION),
  [CONTEXT_ROBUST_ACCESS_EXT]: { type: 'boolean', get: () => true },
  [GPU_DISJOINT_EXT]: { type: 'boolean', get: () => false },
});
