// The indexed queries and switches take whatever depends on a texture unit or the matrix mode, with the index in its place.
import * as EXT from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import * as core from '../../commands/index.js';
import type { Context } from '../../model/context.js';
import { requireBelow, requireEnum } from '../../model/rules/common.js';
import { ASSEMBLY_LIMITS } from '../assembly/limits.js';
import type { Bodies, Body } from '../body.js';
import { UNIT_SWITCHES } from '../fixed-function/queries.js';
import { OLD_LIMITS } from '../limits.js';
import { ARRAY_BODIES } from '../vertices/arrays.js';
import { onCoordinateSet, onMatrix, onUnit } from './selectors.js';

const TEXTURE_BUFFER_FORMAT_EXT = 0x8c2e;

// prettier-ignore
const OF_UNIT: readonly number[] = [
  ...UNIT_SWITCHES, GL.CURRENT_RASTER_TEXTURE_COORDS, GL.CURRENT_TEXTURE_COORDS, GL.TEXTURE_MATRIX,
  GL.TEXTURE_STACK_DEPTH, GL.TRANSPOSE_TEXTURE_MATRIX,
  GL.TEXTURE_BINDING_1D, GL.TEXTURE_BINDING_1D_ARRAY, GL.TEXTURE_BINDING_2D, GL.TEXTURE_BINDING_2D_ARRAY,
  GL.TEXTURE_BINDING_3D, GL.TEXTURE_BINDING_BUFFER, GL.TEXTURE_BINDING_CUBE_MAP, GL.TEXTURE_BINDING_CUBE_MAP_ARRAY,
  GL.TEXTURE_BINDING_RECTANGLE, GL.TEXTURE_BUFFER_DATA_STORE_BINDING, TEXTURE_BUFFER_FORMAT_EXT,
];

// prettier-ignore
export const OF_COORDINATE_SET: readonly number[] = [
  GL.TEXTURE_COORD_ARRAY, GL.TEXTURE_COORD_ARRAY_BUFFER_BINDING, GL.TEXTURE_COORD_ARRAY_SIZE,
  GL.TEXTURE_COORD_ARRAY_STRIDE, GL.TEXTURE_COORD_ARRAY_TYPE,
];

const OF_PROGRAM_MATRIX: Readonly<Record<number, number | undefined>> = {
  [EXT.PROGRAM_MATRIX_EXT]: EXT.CURRENT_MATRIX_ARB,
  [EXT.TRANSPOSE_PROGRAM_MATRIX_EXT]: EXT.TRANSPOSE_CURRENT_MATRIX_ARB,
  [EXT.PROGRAM_MATRIX_STACK_DEPTH_EXT]: EXT.CURRENT_MATRIX_STACK_DEPTH_ARB,
};

function requireSet(index: number): number {
  requireBelow('index', index, OLD_LIMITS.MAX_TEXTURE_COORDS, 'MAX_TEXTURE_COORDS');
  return index;
}

function extend(indexed: Body, plain: Body): Body {
  return (context: Context, target: number, index: number) => {
    const run = (): unknown => plain(context, OF_PROGRAM_MATRIX[target] ?? target);
    if (OF_COORDINATE_SET.includes(target)) return onCoordinateSet(context, requireSet(index), run);
    if (OF_UNIT.includes(target)) {
      requireBelow('index', index, context.limits.MAX_COMBINED_TEXTURE_IMAGE_UNITS, 'MAX_COMBINED_TEXTURE_IMAGE_UNITS');
      return onUnit(context, index, run);
    }
    if (!OF_PROGRAM_MATRIX[target]) return indexed(context, target, index);
    requireBelow('index', index, ASSEMBLY_LIMITS.MATRICES, 'MAX_PROGRAM_MATRICES_ARB');
    return onMatrix(context, EXT.MATRIX0_ARB + index, run);
  };
}

function ofCoordinateSet(plain: Body, only: number): Body {
  return (context, target: number, index: number) => {
    requireEnum('target', target, [only]);
    return onCoordinateSet(context, requireSet(index), () => plain(context, target));
  };
}

const enableSet = ofCoordinateSet(ARRAY_BODIES.enableClientState, GL.TEXTURE_COORD_ARRAY);
const disableSet = ofCoordinateSet(ARRAY_BODIES.disableClientState, GL.TEXTURE_COORD_ARRAY);
const pointerOfSet = ofCoordinateSet(ARRAY_BODIES.getPointerv, GL.TEXTURE_COORD_ARRAY_POINTER);

export const INDEXED_BODIES: Bodies = {
  enablei: extend(core.enablei, core.enable),
  disablei: extend(core.disablei, core.disable),
  isEnabledi: extend(core.isEnabledi, core.isEnabled),
  getBooleani_v: extend(core.getBooleani_v, core.getBooleanv),
  getIntegeri_v: extend(core.getIntegeri_v, core.getIntegerv),
  getFloati_v: extend(core.getFloati_v, core.getFloatv),
  getDoublei_v: extend(core.getDoublei_v, core.getDoublev),
  enableClientStateIndexedEXT: enableSet,
  enableClientStateiEXT: enableSet,
  disableClientStateIndexedEXT: disableSet,
  disableClientStateiEXT: disableSet,
  getPointerIndexedvEXT: pointerOfSet,
  getPointeri_vEXT: pointerOfSet,
};
