// What each bit of pushAttrib saves, from the last column of the state tables (chapter 23).
import {
  FRAGMENT_PROGRAM_ARB,
  FRAGMENT_SHADER_ATI,
  VERTEX_PROGRAM_ARB,
} from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import { currentValue, storeCurrent } from '../../commands/vertex-arrays/current-values.js';
import type { Context } from '../../model/context.js';
import { TEXTURE_TARGETS } from '../../model/pixels/texture-target.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { EVALUATOR_SWITCHES } from '../evaluators/state.js';
import { keepTrackedColors } from '../fixed-function/lighting.js';
import { FOG, HINTS, LIGHT_MODEL, POINT } from '../fixed-function/settings.js';
import { listOf, OLD_LIMITS } from '../limits.js';
import { stateOf } from '../state.js';
import { Location } from '../vertices/locations.js';
import { all, fields, members, switches, unlessDeleted, type Restore } from './saving.js';

interface Group {
  /** `ENABLE_BIT` saves these too. */
  readonly switches?: readonly number[];
  save?(context: Context): Restore[];
}

const keysOf = (parameters: object): number[] => Object.keys(parameters).map(Number);
const range = (first: number, end: number): number[] => listOf(end - first, (index) => first + index);

function values(context: Context, ...pnames: number[]): Restore {
  return fields(stateOf(context).settings.values, ...pnames);
}

function currentValues(context: Context, locations: number[]): Restore[] {
  return locations.map((location) => {
    const type = context.vertices.currentTypes[location];
    const value = currentValue(context, location, type);
    return () => storeCurrent(context, location, type, value);
  });
}

function hints({ raster }: Context): Restore {
  const saved = [...raster.hints];
  return () => {
    raster.hints.clear();
    for (const [target, mode] of saved) raster.hints.set(target, mode);
  };
}

/** A framebuffer's own state goes back only to that framebuffer. */
function drawBuffers({ framebuffers }: Context): Restore {
  const framebuffer = framebuffers.draw.object;
  return all([fields(framebuffer, 'drawBuffers'), () => framebuffer.changed()]);
}

function textureParameters(texture: TextureObject): Restore {
  const own = fields(texture, 'baseLevel', 'maxLevel', 'swizzle', 'depthStencilMode');
  const old = fields(texture, 'depthMode', 'generatesMipmaps', 'priority');
  return all([own, old, fields(texture.sampling), () => texture.changed()]);
}

function textures(context: Context): Restore[] {
  const { textures: units, limits } = context;
  const bound = new Set<TextureObject>();
  const bindings = range(0, limits.MAX_COMBINED_TEXTURE_IMAGE_UNITS).map((unit) =>
    TEXTURE_TARGETS.map((target) => {
      const texture = units.named(unit, target);
      if (texture || unit < OLD_LIMITS.MAX_TEXTURE_UNITS) bound.add(units.bound(target, unit));
      return texture;
    }),
  );
  const rebind = (): void =>
    bindings.forEach((row, unit) =>
      TEXTURE_TARGETS.forEach((target, index) => {
        const texture = unlessDeleted(row[index]);
        if (units.named(unit, target) !== texture) units.bind(unit, target, texture);
      }),
    );
  return [rebind, ...[...bound].map(textureParameters), fields(units, 'activeUnit')];
}

const unitSwitches = (context: Context): Restore[] =>
  stateOf(context).settings.units.map(({ enabled }) => members(enabled));

// prettier-ignore
const GROUPS: Readonly<Record<number, Group>> = {
  [GL.CURRENT_BIT]: {
    save: (context) => currentValues(context, [...range(1, Location.material), Location.edgeFlag, Location.index]),
  },
  [GL.POINT_BIT]: {
    switches: [GL.POINT_SMOOTH, GL.POINT_SPRITE],
    save: (context) => [
      fields(context.raster, 'pointSize', 'pointFadeThreshold', 'pointOrigin'),
      values(context, ...keysOf(POINT)),
      ...stateOf(context).settings.units.map(({ environment }) => fields(environment, GL.COORD_REPLACE)),
    ],
  },
  [GL.LINE_BIT]: {
    switches: [GL.LINE_SMOOTH, GL.LINE_STIPPLE],
    save: (context) => [fields(context.raster, 'lineWidth'), values(context, GL.LINE_STIPPLE_PATTERN, GL.LINE_STIPPLE_REPEAT)],
  },
  [GL.POLYGON_BIT]: {
    switches: [
      GL.CULL_FACE, GL.POLYGON_SMOOTH, GL.POLYGON_STIPPLE, GL.POLYGON_OFFSET_POINT, GL.POLYGON_OFFSET_LINE,
      GL.POLYGON_OFFSET_FILL,
    ],
    save: (context) => [
      fields(context.raster, 'cullFace', 'frontFace', 'polygonMode', 'offsetFactor', 'offsetUnits', 'offsetClamp'),
      fields(stateOf(context).settings, 'backPolygonMode'),
    ],
  },
  [GL.POLYGON_STIPPLE_BIT]: { save: (context) => [fields(stateOf(context).settings, 'polygonStipple')] },
  [GL.PIXEL_MODE_BIT]: { save: ({ framebuffers }) => [fields(framebuffers.read.object, 'readBuffer')] },
  [GL.LIGHTING_BIT]: {
    switches: [GL.LIGHTING, GL.COLOR_MATERIAL, ...range(GL.LIGHT0, GL.LIGHT0 + OLD_LIMITS.MAX_LIGHTS)],
    save(context) {
      const { lights, colorIndexes } = stateOf(context).settings;
      keepTrackedColors(context);
      return [
        ...[...lights, colorIndexes].map((each) => fields(each)),
        ...currentValues(context, range(Location.material, Location.edgeFlag)),
        fields(context.raster, 'provokingVertex'),
        values(context, ...keysOf(LIGHT_MODEL), GL.SHADE_MODEL, GL.COLOR_MATERIAL_FACE, GL.COLOR_MATERIAL_PARAMETER),
        values(context, GL.CLAMP_VERTEX_COLOR),
      ];
    },
  },
  [GL.FOG_BIT]: { switches: [GL.FOG, GL.COLOR_SUM], save: (context) => [values(context, ...keysOf(FOG))] },
  [GL.DEPTH_BUFFER_BIT]: {
    switches: [GL.DEPTH_TEST],
    save: ({ fragment }) => [fields(fragment, 'depthFunction', 'depthMask', 'clearDepth')],
  },
  [GL.STENCIL_BUFFER_BIT]: {
    switches: [GL.STENCIL_TEST],
    save: ({ fragment }) => [fields(fragment.front), fields(fragment.back), fields(fragment, 'clearStencil')],
  },
  [GL.VIEWPORT_BIT]: { save: ({ raster }) => [fields(raster.viewports), fields(raster.depthRanges)] },
  [GL.TRANSFORM_BIT]: {
    switches: [GL.NORMALIZE, GL.RESCALE_NORMAL, GL.DEPTH_CLAMP],
    save: (context) => [
      fields(context.raster, 'clipDistances', 'clipOrigin', 'clipDepthMode'),
      fields(stateOf(context).settings.clipPlanes),
      values(context, GL.MATRIX_MODE),
    ],
  },
  [GL.ENABLE_BIT]: {
    switches: [GL.VERTEX_PROGRAM_TWO_SIDE, GL.PROGRAM_POINT_SIZE, VERTEX_PROGRAM_ARB, FRAGMENT_PROGRAM_ARB, FRAGMENT_SHADER_ATI],
    save: (context) => [
      fields(context.raster, 'clipDistances'),
      values(context, GL.CLAMP_VERTEX_COLOR, GL.CLAMP_FRAGMENT_COLOR),
      fields(context.transfer, 'clampReadColor'),
      ...unitSwitches(context),
    ],
  },
  [GL.COLOR_BUFFER_BIT]: {
    switches: [GL.ALPHA_TEST, GL.BLEND, GL.DITHER, GL.INDEX_LOGIC_OP, GL.COLOR_LOGIC_OP, GL.FRAMEBUFFER_SRGB],
    save(context) {
      const { fragment } = context;
      return [
        ...[fragment.blendFactors, fragment.blendEquations, fragment.colorMasks].map((list) => fields(list)),
        fields(fragment, 'blendColor', 'logicOperation', 'clearColor', 'clearScalar'),
        fields(context.transfer, 'clampReadColor'),
        values(context, GL.ALPHA_TEST_FUNC, GL.ALPHA_TEST_REF, GL.CLAMP_FRAGMENT_COLOR),
        drawBuffers(context),
      ];
    },
  },
  [GL.HINT_BIT]: { save: (context) => [hints(context), values(context, ...HINTS)] },
  [GL.EVAL_BIT]: { switches: EVALUATOR_SWITCHES, save: (context) => [fields(stateOf(context).evaluators.grids)] },
  [GL.LIST_BIT]: { save: (context) => [fields(stateOf(context).lists, 'base')] },
  [GL.TEXTURE_BIT]: {
    save: (context) => [
      ...textures(context),
      ...unitSwitches(context),
      ...stateOf(context).settings.units.flatMap(({ environment, generation }) => [
        fields(environment, ...keysOf(environment).filter((pname) => pname !== GL.COORD_REPLACE)),
        ...generation.map((each) => fields(each)),
      ]),
    ],
  },
  [GL.SCISSOR_BIT]: { switches: [GL.SCISSOR_TEST], save: ({ raster }) => [fields(raster.scissors)] },
  [GL.MULTISAMPLE_BIT]: {
    switches: [GL.MULTISAMPLE, GL.SAMPLE_ALPHA_TO_COVERAGE, GL.SAMPLE_ALPHA_TO_ONE, GL.SAMPLE_COVERAGE, GL.SAMPLE_SHADING],
    save: ({ fragment }) => [fields(fragment, 'sampleCoverageValue', 'sampleCoverageInvert', 'minSampleShading')],
  },
};

/** Switches go back first, because switching `COLOR_MATERIAL` changes the materials. */
export function saveServerGroups(context: Context, mask: number): Restore {
  const groups = keysOf(GROUPS)
    .filter((bit) => bit & mask)
    .map((bit) => GROUPS[bit]);
  const switched = mask & GL.ENABLE_BIT ? Object.values(GROUPS) : groups;
  return all([
    switches(
      context,
      switched.flatMap((group) => group.switches ?? []),
    ),
    stateOf(context).pixels.save(mask),
    ...groups.flatMap((group) => group.save?.(context) ?? []),
    stateOf(context).pixels.save(mask),
  ]);
}
