/** The rows of tables 23.8 to 23.22 for the stages that no shader replaces. */
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { DIRTY_FRAGMENT, DIRTY_RASTER, DIRTY_RENDER_TARGET, DIRTY_TEXTURES } from '../../model/dirty.js';
import type { Limits } from '../../model/limits.js';
import type { FragmentSettings, RasterSettings } from '../../model/pixels/pipeline-state.js';
import type { Capability, CapabilityTable, StateTable, StateValue, StateVariable } from '../../model/state-table.js';
import { clamp, update } from './update.js';
import { HINTS } from './vocabulary.js';

type Type = StateVariable['type'];
type KeysOf<State, Value> = { [Key in keyof State]: State[Key] extends Value ? Key : never }[keyof State];

function raster(type: Type, key: KeysOf<RasterSettings, StateValue>): StateVariable {
  return { type, get: (context) => context.raster[key] };
}

function fragment(type: Type, key: KeysOf<FragmentSettings, StateValue>): StateVariable {
  return { type, get: (context) => context.fragment[key] };
}

function perViewport(limits: Limits, type: Type, key: 'viewports' | 'depthRanges' | 'scissors'): StateVariable {
  return { type, count: limits.MAX_VIEWPORTS, get: (context, index) => context.raster[key][index] };
}

function blend(limits: Limits, key: 'blendFactors' | 'blendEquations', position: number): StateVariable {
  return {
    type: 'integer',
    count: limits.MAX_DRAW_BUFFERS,
    get: (context, index) => context.fragment[key][index][position],
  };
}

function stencilRows(face: 'front' | 'back', prefix: string): Record<number, StateVariable> {
  const pname = (suffix: string): number => (GL as Record<string, number>)[prefix + suffix];
  const row = (type: Type, key: keyof FragmentSettings['front']): StateVariable => ({
    type,
    get: (context) => context.fragment[face][key],
  });
  // §17.3.3: queries clamp the reference to the stencil buffer's range, as the test does.
  const reference = (context: Context): number =>
    clamp(context.fragment[face].reference, 0, context.framebuffers.draw.object.stencilImage ? 255 : 0);
  return {
    [pname('FUNC')]: row('integer', 'compare'),
    [pname('REF')]: { type: 'integer', get: reference },
    [pname('VALUE_MASK')]: row('mask', 'valueMask'),
    [pname('WRITEMASK')]: row('mask', 'writeMask'),
    [pname('FAIL')]: row('integer', 'fail'),
    [pname('PASS_DEPTH_FAIL')]: row('integer', 'depthFail'),
    [pname('PASS_DEPTH_PASS')]: row('integer', 'pass'),
  };
}

export const pipelineState: StateTable = (limits) => ({
  [GL.VIEWPORT]: perViewport(limits, 'float', 'viewports'),
  [GL.DEPTH_RANGE]: perViewport(limits, 'normalized', 'depthRanges'),
  [GL.SCISSOR_BOX]: perViewport(limits, 'integer', 'scissors'),
  [GL.CLIP_ORIGIN]: raster('integer', 'clipOrigin'),
  [GL.CLIP_DEPTH_MODE]: raster('integer', 'clipDepthMode'),
  [GL.PROVOKING_VERTEX]: raster('integer', 'provokingVertex'),
  [GL.LAYER_PROVOKING_VERTEX]: { type: 'integer', get: () => GL.PROVOKING_VERTEX },
  [GL.VIEWPORT_INDEX_PROVOKING_VERTEX]: { type: 'integer', get: () => GL.PROVOKING_VERTEX },
  [GL.POINT_SIZE]: raster('float', 'pointSize'),
  [GL.POINT_FADE_THRESHOLD_SIZE]: raster('float', 'pointFadeThreshold'),
  [GL.POINT_SPRITE_COORD_ORIGIN]: raster('integer', 'pointOrigin'),
  [GL.LINE_WIDTH]: raster('float', 'lineWidth'),
  [GL.CULL_FACE_MODE]: raster('integer', 'cullFace'),
  [GL.FRONT_FACE]: raster('integer', 'frontFace'),
  // One value for each face, as every desktop driver gives and as programs that save the mode expect.
  [GL.POLYGON_MODE]: { type: 'integer', get: (context) => [context.raster.polygonMode, context.raster.polygonMode] },
  [GL.POLYGON_OFFSET_FACTOR]: raster('float', 'offsetFactor'),
  [GL.POLYGON_OFFSET_UNITS]: raster('float', 'offsetUnits'),
  [GL.PRIMITIVE_BOUNDING_BOX_ARB]: raster('float', 'boundingBox'),
  [GL.POLYGON_OFFSET_CLAMP]: raster('float', 'offsetClamp'),
  ...Object.fromEntries(
    HINTS.map((hint) => [
      hint,
      { type: 'integer', get: (context: Context) => context.raster.hints.get(hint) ?? GL.DONT_CARE },
    ]),
  ),
  [GL.SAMPLE_COVERAGE_VALUE]: fragment('float', 'sampleCoverageValue'),
  [GL.SAMPLE_COVERAGE_INVERT]: fragment('boolean', 'sampleCoverageInvert'),
  [GL.SAMPLE_MASK_VALUE]: {
    ...fragment('mask', 'sampleMaskValue'),
    count: limits.MAX_SAMPLE_MASK_WORDS,
    indexedOnly: true,
  },
  [GL.MIN_SAMPLE_SHADING_VALUE]: fragment('float', 'minSampleShading'),
  ...stencilRows('front', 'STENCIL_'),
  ...stencilRows('back', 'STENCIL_BACK_'),
  [GL.DEPTH_FUNC]: fragment('integer', 'depthFunction'),
  [GL.DEPTH_WRITEMASK]: fragment('boolean', 'depthMask'),
  [GL.BLEND_SRC_RGB]: blend(limits, 'blendFactors', 0),
  [GL.BLEND_DST_RGB]: blend(limits, 'blendFactors', 1),
  [GL.BLEND_SRC_ALPHA]: blend(limits, 'blendFactors', 2),
  [GL.BLEND_DST_ALPHA]: blend(limits, 'blendFactors', 3),
  [GL.BLEND_SRC]: blend(limits, 'blendFactors', 0),
  [GL.BLEND_DST]: blend(limits, 'blendFactors', 1),
  [GL.BLEND_EQUATION_RGB]: blend(limits, 'blendEquations', 0),
  [GL.BLEND_EQUATION_ALPHA]: blend(limits, 'blendEquations', 1),
  // A shader that reads the framebuffer runs for each sample, so its `discard` drops that sample alone.
  [GL.FRAGMENT_SHADER_DISCARDS_SAMPLES_EXT]: { type: 'boolean', get: () => true },
  [GL.BLEND_COLOR]: fragment('normalized', 'blendColor'),
  [GL.LOGIC_OP_MODE]: fragment('integer', 'logicOperation'),
  [GL.COLOR_WRITEMASK]: {
    type: 'boolean',
    count: limits.MAX_DRAW_BUFFERS,
    get: (context, index) => [1, 2, 4, 8].map((bit) => (context.fragment.colorMasks[index] & bit) !== 0),
  },
  [GL.COLOR_CLEAR_VALUE]: fragment('normalized', 'clearColor'),
  [GL.DEPTH_CLEAR_VALUE]: fragment('normalized', 'clearDepth'),
  [GL.STENCIL_CLEAR_VALUE]: fragment('integer', 'clearStencil'),
});

function flag<State>(of: (context: Context) => State, key: KeysOf<State, boolean>, dirtyBits: number): Capability {
  return {
    get: (context) => of(context)[key] as boolean,
    set: (context, enabled) => update(context, dirtyBits, of(context), key, enabled as State[typeof key]),
  };
}

/** A capability that is one bit of a mask: bit `first`, or bit `index` if it has a `count`. */
function bit<State>(
  of: (context: Context) => State,
  key: KeysOf<State, number>,
  dirtyBits: number,
  first: number,
  count?: number,
): Capability {
  return {
    count,
    get: (context, index) => (((of(context)[key] as number) >> (first + index)) & 1) !== 0,
    set(context, enabled, index) {
      const bits = ((of(context)[key] as number) & ~(1 << (first + index))) | (Number(enabled) << (first + index));
      update(context, dirtyBits, of(context), key, bits as State[typeof key]);
    },
  };
}

const rasterOf = (context: Context): RasterSettings => context.raster;
const fragmentOf = (context: Context): FragmentSettings => context.fragment;
const rasterFlag = (key: KeysOf<RasterSettings, boolean>): Capability => flag(rasterOf, key, DIRTY_RASTER);
const fragmentFlag = (key: KeysOf<FragmentSettings, boolean>): Capability => flag(fragmentOf, key, DIRTY_FRAGMENT);

export const pipelineCapabilities: CapabilityTable = (limits) => ({
  ...Object.fromEntries(
    Array.from({ length: limits.MAX_CLIP_DISTANCES }, (_, index) => [
      GL.CLIP_DISTANCE0 + index,
      bit(rasterOf, 'clipDistances', DIRTY_RASTER, index),
    ]),
  ),
  [GL.SCISSOR_TEST]: bit(rasterOf, 'scissorTests', DIRTY_RASTER, 0, limits.MAX_VIEWPORTS),
  [GL.DEPTH_CLAMP]: rasterFlag('depthClamp'),
  [GL.RASTERIZER_DISCARD]: rasterFlag('discard'),
  [GL.MULTISAMPLE]: rasterFlag('multisample'),
  [GL.PROGRAM_POINT_SIZE]: rasterFlag('programPointSize'),
  [GL.LINE_SMOOTH]: rasterFlag('lineSmooth'),
  [GL.POLYGON_SMOOTH]: rasterFlag('polygonSmooth'),
  [GL.CULL_FACE]: rasterFlag('cull'),
  [GL.POLYGON_OFFSET_POINT]: rasterFlag('offsetPoint'),
  [GL.POLYGON_OFFSET_LINE]: rasterFlag('offsetLine'),
  [GL.POLYGON_OFFSET_FILL]: rasterFlag('offsetFill'),
  [GL.BLEND]: bit(fragmentOf, 'blending', DIRTY_FRAGMENT, 0, limits.MAX_DRAW_BUFFERS),
  [GL.SAMPLE_ALPHA_TO_COVERAGE]: fragmentFlag('alphaToCoverage'),
  [GL.SAMPLE_ALPHA_TO_ONE]: fragmentFlag('alphaToOne'),
  [GL.SAMPLE_COVERAGE]: fragmentFlag('sampleCoverage'),
  [GL.SAMPLE_MASK]: fragmentFlag('sampleMask'),
  [GL.SAMPLE_SHADING]: fragmentFlag('sampleShading'),
  [GL.STENCIL_TEST]: fragmentFlag('stencilTest'),
  [GL.DEPTH_TEST]: fragmentFlag('depthTest'),
  [GL.COLOR_LOGIC_OP]: fragmentFlag('logicOperationEnabled'),
  [GL.BLEND_ADVANCED_COHERENT_KHR]: flag(fragmentOf, 'coherentBlending', 0),
  [GL.DITHER]: flag(fragmentOf, 'dither', 0),
  [GL.FRAMEBUFFER_SRGB]: flag(fragmentOf, 'srgbWrites', DIRTY_RENDER_TARGET),
  [GL.TEXTURE_CUBE_MAP_SEAMLESS]: flag((context) => context.textures, 'seamlessCubeMaps', DIRTY_TEXTURES),
});
