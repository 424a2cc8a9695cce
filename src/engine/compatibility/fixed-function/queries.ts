// The rows that the fixed-function stages add to `get*` and `enable`.
import { FRAGMENT_SHADER_ATI } from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import type { Capability, CapabilityTable, StateTable, StateVariable } from '../../model/state-table.js';
import { fragmentColor } from '../clamping.js';
import { listOf, OLD_LIMITS } from '../limits.js';
import { stateOf } from '../state.js';
import { keepTrackedColors } from './lighting.js';
import { isColor } from './parameters.js';
import { QUERIED } from './settings.js';
import { unitOf } from './texturing.js';
import { setSwitch } from './update.js';

// prettier-ignore
const SWITCHES = [
  GL.LIGHTING, GL.COLOR_MATERIAL, GL.NORMALIZE, GL.RESCALE_NORMAL, GL.FOG, GL.COLOR_SUM, GL.ALPHA_TEST, GL.POINT_SMOOTH,
  GL.POINT_SPRITE, GL.LINE_STIPPLE, GL.POLYGON_STIPPLE, GL.VERTEX_PROGRAM_TWO_SIDE, GL.INDEX_LOGIC_OP,
  FRAGMENT_SHADER_ATI,
  ...listOf(OLD_LIMITS.MAX_LIGHTS, (index) => GL.LIGHT0 + index),
];

// prettier-ignore
export const UNIT_SWITCHES = [
  GL.TEXTURE_1D, GL.TEXTURE_2D, GL.TEXTURE_3D, GL.TEXTURE_CUBE_MAP, GL.TEXTURE_RECTANGLE,
  GL.TEXTURE_GEN_S, GL.TEXTURE_GEN_T, GL.TEXTURE_GEN_R, GL.TEXTURE_GEN_Q,
];

const isGeneration = (capability: number): boolean => capability >= GL.TEXTURE_GEN_S && capability <= GL.TEXTURE_GEN_Q;

export const fixedFunctionCapabilities: CapabilityTable = () => {
  const rows: Record<number, Capability> = {};
  for (const capability of SWITCHES) {
    rows[capability] = {
      get: (context) => stateOf(context).settings.enabled.has(capability),
      set(context, enabled) {
        if (capability === GL.COLOR_MATERIAL) keepTrackedColors(context);
        setSwitch(context, stateOf(context).settings.enabled, capability, enabled);
      },
    };
  }
  for (const capability of UNIT_SWITCHES) {
    rows[capability] = {
      // §22.1: only the queries of coordinates are errors on a unit that has no fixed-function state.
      get: (context) => {
        const isPastFixed = context.textures.activeUnit >= OLD_LIMITS.MAX_TEXTURE_UNITS;
        return isPastFixed && !isGeneration(capability) ? false : unitOf(context).enabled.has(capability);
      },
      set: (context, enabled) => setSwitch(context, unitOf(context).enabled, capability, enabled),
    };
  }
  return rows;
};

export const fixedFunctionState: StateTable = () => {
  const rows: Record<number, StateVariable> = {
    [GL.POLYGON_MODE]: {
      type: 'integer',
      get: (context) => [context.raster.polygonMode, stateOf(context).settings.backPolygonMode],
    },
    [GL.QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION]: { type: 'boolean', get: () => false },
  };
  for (const [name, limit] of Object.entries(OLD_LIMITS))
    rows[GL[name as keyof typeof OLD_LIMITS]] = { type: 'integer', get: () => limit };
  for (const [key, parameter] of Object.entries(QUERIED)) {
    const pname = Number(key);
    rows[pname] = {
      type: isColor(parameter) ? 'normalized' : 'float',
      get: (context) => stateOf(context).settings.values[pname],
    };
  }
  const colors: Record<number, (context: Context) => readonly number[]> = {
    [GL.BLEND_COLOR]: ({ fragment }) => fragment.blendColor,
    [GL.COLOR_CLEAR_VALUE]: ({ fragment }) => fragment.clearColor,
    [GL.FOG_COLOR]: (context) => stateOf(context).settings.values[GL.FOG_COLOR],
    [GL.ALPHA_TEST_REF]: (context) => stateOf(context).settings.values[GL.ALPHA_TEST_REF],
  };
  for (const [pname, get] of Object.entries(colors))
    rows[Number(pname)] = { type: 'normalized', get: (context) => fragmentColor(context, get(context)) };
  return rows;
};
