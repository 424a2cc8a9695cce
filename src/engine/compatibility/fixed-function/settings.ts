// The state of the fixed-function stages, with its first values and what each may be set to.
import * as EXT from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import { OUR_LIMITS } from '../../model/limits.js';
import { ASSEMBLY_LIMITS } from '../assembly/limits.js';
import { listOf, OLD_LIMITS } from '../limits.js';
import { IDENTITY, type Matrix, type Vector } from './matrix.js';
import { between, choice, color, initialValues, type Parameter, type Parameters, type Values } from './parameters.js';

const SWITCH: Parameter = { initial: [0], kind: 'boolean' };
const SCALE: Parameter = { initial: [1], range: { text: '1, 2 or 4', holds: (value) => [1, 2, 4].includes(value) } };

/** Table 12.1. */
export const LIGHT: Parameters = {
  [GL.AMBIENT]: color(0, 0, 0, 1),
  [GL.DIFFUSE]: color(0, 0, 0, 1),
  [GL.SPECULAR]: color(0, 0, 0, 1),
  [GL.POSITION]: { initial: [0, 0, 1, 0] },
  [GL.SPOT_DIRECTION]: { initial: [0, 0, -1] },
  [GL.SPOT_EXPONENT]: between(0, 0, 128),
  [GL.SPOT_CUTOFF]: {
    initial: [180],
    range: { text: 'from 0 to 90, or 180', holds: (value) => value === 180 || (value >= 0 && value <= 90) },
  },
  [GL.CONSTANT_ATTENUATION]: between(1, 0),
  [GL.LINEAR_ATTENUATION]: between(0, 0),
  [GL.QUADRATIC_ATTENUATION]: between(0, 0),
};

export const LIGHT_MODEL: Parameters = {
  [GL.LIGHT_MODEL_AMBIENT]: color(0.2, 0.2, 0.2, 1),
  [GL.LIGHT_MODEL_LOCAL_VIEWER]: SWITCH,
  [GL.LIGHT_MODEL_TWO_SIDE]: SWITCH,
  [GL.LIGHT_MODEL_COLOR_CONTROL]: choice(GL.SINGLE_COLOR, GL.SEPARATE_SPECULAR_COLOR),
};

export const FOG: Parameters = {
  [GL.FOG_MODE]: choice(GL.EXP, GL.EXP2, GL.LINEAR),
  [GL.FOG_COORD_SRC]: choice(GL.FRAGMENT_DEPTH, GL.FOG_COORD),
  [EXT.FOG_DISTANCE_MODE_NV]: choice(EXT.EYE_PLANE_ABSOLUTE_NV, GL.EYE_PLANE, EXT.EYE_RADIAL_NV),
  [GL.FOG_DENSITY]: between(1, 0),
  [GL.FOG_START]: { initial: [0] },
  [GL.FOG_END]: { initial: [1] },
  [GL.FOG_INDEX]: { initial: [0] },
  [GL.FOG_COLOR]: color(0, 0, 0, 0),
};

export const POINT: Parameters = {
  [GL.POINT_SIZE_MIN]: between(0, 0),
  [GL.POINT_SIZE_MAX]: between(OUR_LIMITS.POINT_SIZE_RANGE[1], 0),
  [GL.POINT_DISTANCE_ATTENUATION]: { initial: [1, 0, 0] },
};

export const HINTS: readonly number[] = [
  GL.PERSPECTIVE_CORRECTION_HINT,
  GL.POINT_SMOOTH_HINT,
  GL.FOG_HINT,
  GL.GENERATE_MIPMAP_HINT,
];

/** All that `get*` reads from `Settings.values`. */
export const QUERIED: Parameters = {
  ...LIGHT_MODEL,
  ...FOG,
  ...POINT,
  ...Object.fromEntries(HINTS.map((hint) => [hint, choice(GL.DONT_CARE, GL.FASTEST, GL.NICEST)])),
  [GL.MATRIX_MODE]: choice(
    GL.MODELVIEW,
    GL.PROJECTION,
    GL.TEXTURE,
    ...listOf(ASSEMBLY_LIMITS.MATRICES, (index) => EXT.MATRIX0_ARB + index),
  ),
  [GL.SHADE_MODEL]: choice(GL.SMOOTH, GL.FLAT),
  [GL.COLOR_MATERIAL_FACE]: choice(GL.FRONT_AND_BACK, GL.FRONT, GL.BACK),
  [GL.COLOR_MATERIAL_PARAMETER]: choice(GL.AMBIENT_AND_DIFFUSE, GL.EMISSION, GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR),
  [GL.ALPHA_TEST_FUNC]: choice(GL.ALWAYS, GL.NEVER, GL.LESS, GL.EQUAL, GL.LEQUAL, GL.GREATER, GL.NOTEQUAL, GL.GEQUAL),
  [GL.ALPHA_TEST_REF]: color(0),
  [GL.CLAMP_VERTEX_COLOR]: choice(GL.TRUE, GL.FALSE, GL.FIXED_ONLY),
  [GL.CLAMP_FRAGMENT_COLOR]: choice(GL.FIXED_ONLY, GL.TRUE, GL.FALSE),
  [GL.LINE_STIPPLE_PATTERN]: { initial: [0xffff] },
  [GL.LINE_STIPPLE_REPEAT]: { initial: [1] },
  [GL.INDEX_CLEAR_VALUE]: { initial: [0] },
  [GL.INDEX_WRITEMASK]: { initial: [-1] },
};

const COMBINERS = [GL.MODULATE, GL.REPLACE, GL.ADD, GL.ADD_SIGNED, GL.INTERPOLATE, GL.SUBTRACT];
const SOURCES = [GL.TEXTURE, GL.PREVIOUS, GL.CONSTANT, GL.PRIMARY_COLOR];

function argumentParameters(index: number): Parameters {
  const among = [...SOURCES, ...listOf(OLD_LIMITS.MAX_TEXTURE_UNITS, (unit) => GL.TEXTURE0 + unit)];
  const source = { initial: [SOURCES[index]], among };
  const alphas = [GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA];
  const colors = [GL.SRC_COLOR, GL.ONE_MINUS_SRC_COLOR];
  return {
    [GL.SRC0_RGB + index]: source,
    [GL.SRC0_ALPHA + index]: source,
    [GL.OPERAND0_RGB + index]: index < 2 ? choice(...colors, ...alphas) : choice(...alphas, ...colors),
    [GL.OPERAND0_ALPHA + index]: choice(...alphas),
  };
}

/** §16.1, by target. */
export const ENVIRONMENT: Readonly<Record<number, Parameters>> = {
  [GL.TEXTURE_FILTER_CONTROL]: { [GL.TEXTURE_LOD_BIAS]: { initial: [0] } },
  [GL.POINT_SPRITE]: { [GL.COORD_REPLACE]: SWITCH },
  [GL.TEXTURE_ENV]: Object.assign({}, ...listOf(3, argumentParameters), {
    [GL.TEXTURE_ENV_MODE]: choice(GL.MODULATE, GL.REPLACE, GL.DECAL, GL.BLEND, GL.ADD, GL.COMBINE),
    [GL.TEXTURE_ENV_COLOR]: color(0, 0, 0, 0),
    [GL.COMBINE_RGB]: choice(...COMBINERS, GL.DOT3_RGB, GL.DOT3_RGBA),
    [GL.COMBINE_ALPHA]: choice(...COMBINERS),
    [GL.RGB_SCALE]: SCALE,
    [GL.ALPHA_SCALE]: SCALE,
  }),
};

/** §12.1.3, for s, t, r and q. */
export const GENERATION: readonly Parameters[] = listOf(4, (coordinate) => {
  const modes = [GL.EYE_LINEAR, GL.OBJECT_LINEAR, GL.REFLECTION_MAP, GL.NORMAL_MAP, GL.SPHERE_MAP];
  const plane = { initial: listOf(4, (index) => Number(index === coordinate && index < 2)) };
  const mode = choice(...modes.slice(0, [5, 5, 4, 2][coordinate]));
  return { [GL.TEXTURE_GEN_MODE]: mode, [GL.OBJECT_PLANE]: plane, [GL.EYE_PLANE]: plane };
});

export class TextureUnit {
  /** Texture targets, and `TEXTURE_GEN_S` to `TEXTURE_GEN_Q`. */
  readonly enabled = new Set<number>();
  readonly environment: Values = Object.assign({}, ...Object.values(ENVIRONMENT).map(initialValues));
  readonly generation: Values[] = GENERATION.map(initialValues);
  readonly matrices: Matrix[] = [IDENTITY];
}

export class Settings {
  readonly enabled = new Set<number>();
  readonly values: Values = initialValues(QUERIED);
  /** Stacks, with the current matrix last. */
  readonly modelViews: Matrix[] = [IDENTITY];
  readonly projections: Matrix[] = [IDENTITY];
  /** Only assembly programs read these. */
  readonly programMatrices: Matrix[][] = listOf(ASSEMBLY_LIMITS.MATRICES, () => [IDENTITY]);
  /** In eye coordinates, as are the lights. */
  readonly clipPlanes: Vector[] = listOf(OUR_LIMITS.MAX_CLIP_DISTANCES, () => [0, 0, 0, 0]);
  readonly lights: Values[] = listOf(OLD_LIMITS.MAX_LIGHTS, () => initialValues(LIGHT));
  /** For the front and the back. The rest of a material is among the current values. */
  readonly colorIndexes: Vector[] = listOf(2, () => [0, 1, 1]);
  readonly units: TextureUnit[] = listOf(OLD_LIMITS.MAX_TEXTURE_UNITS, () => new TextureUnit());
  /** The core profile's polygon mode is that of the front. */
  backPolygonMode: number = GL.FILL;
  /** Rows from the bottom, with the leftmost pixel in the highest bit. */
  polygonStipple: readonly number[] = listOf(32, () => 0xffffffff);

  constructor() {
    this.lights[0][GL.DIFFUSE] = this.lights[0][GL.SPECULAR] = [1, 1, 1, 1];
  }

  get modelView(): Matrix {
    return this.modelViews.at(-1)!;
  }

  get projection(): Matrix {
    return this.projections.at(-1)!;
  }

  get isTexturing(): boolean {
    return this.units.some(({ enabled }) => enabled.size > 0);
  }

  /** Whether this material parameter follows the current colour. `side` is 0 for the front and 1 for the back. */
  tracksColor(side: number, pname: number): boolean {
    const [face] = this.values[GL.COLOR_MATERIAL_FACE];
    const [tracked] = this.values[GL.COLOR_MATERIAL_PARAMETER];
    if (!this.enabled.has(GL.COLOR_MATERIAL) || face === (side === 0 ? GL.BACK : GL.FRONT)) return false;
    return tracked === pname || (tracked === GL.AMBIENT_AND_DIFFUSE && (pname === GL.AMBIENT || pname === GL.DIFFUSE));
  }
}
