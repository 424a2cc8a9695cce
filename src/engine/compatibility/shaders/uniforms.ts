// GLSL 4.60 §7.4.1: the built-in uniforms that show fixed-function state to a shader.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fragmentColor } from '../clamping.js';
import { materialValue } from '../fixed-function/lighting.js';
import { inverse, multiply, normalize, transpose, type Matrix, type Vector } from '../fixed-function/matrix.js';
import type { Values } from '../fixed-function/parameters.js';
import type { Settings } from '../fixed-function/settings.js';
import { stateOf } from '../state-of.js';
import { MATERIAL_PARAMETERS } from '../vertices/locations.js';

export interface StateUniform {
  readonly type: string;
  /** The part of the state whose changes it follows. */
  readonly follows: 'matrices' | 'settings' | 'lights' | 'material';
  /** Its scalars, tightly packed. */
  read(settings: Settings, context: Context): Vector;
}

const LIGHT_SCALARS =
  'spotExponent spotCutoff spotCosCutoff constantAttenuation linearAttenuation quadraticAttenuation';
const POINT_SCALARS =
  'size sizeMin sizeMax fadeThresholdSize distanceConstantAttenuation distanceLinearAttenuation distanceQuadraticAttenuation';

/** Each entry is a type and the members that have it. */
export const STRUCTURES: Readonly<Record<string, readonly string[] | undefined>> = {
  gl_PointParameters: [`float ${POINT_SCALARS}`],
  gl_MaterialParameters: ['vec4 emission ambient diffuse specular', 'float shininess'],
  gl_LightSourceParameters: [
    'vec4 ambient diffuse specular position halfVector',
    'vec3 spotDirection',
    `float ${LIGHT_SCALARS}`,
  ],
  gl_LightModelParameters: ['vec4 ambient'],
  gl_LightModelProducts: ['vec4 sceneColor'],
  gl_LightProducts: ['vec4 ambient diffuse specular'],
  gl_FogParameters: ['vec4 color', 'float density start end scale'],
};

const COLORS = [GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR];
/** Many times as fast as `flat`. */
const joined = (parts: readonly Vector[]): number[] => ([] as number[]).concat(...parts);
const pick = (values: Values, ...pnames: number[]): number[] => joined(pnames.map((pname) => values[pname]));
/** Unlike infinity, it gives no NaN when multiplied by 0. */
const NEARLY_INFINITE = 2 ** 100;

const uniform = (type: string, follows: StateUniform['follows'], read: StateUniform['read']): StateUniform => ({
  type,
  follows,
  read,
});

function lightSource(light: Values): number[] {
  const [x, y, z] = normalize(light[GL.POSITION]);
  const [cutoff] = light[GL.SPOT_CUTOFF];
  return [
    ...pick(light, ...COLORS, GL.POSITION),
    ...normalize([x, y, z + 1]),
    1,
    ...pick(light, GL.SPOT_DIRECTION, GL.SPOT_EXPONENT, GL.SPOT_CUTOFF),
    Math.cos((cutoff * Math.PI) / 180),
    ...pick(light, GL.CONSTANT_ATTENUATION, GL.LINEAR_ATTENUATION, GL.QUADRATIC_ATTENUATION),
  ];
}

function matrixUniforms(name: string, type: string, read: (settings: Settings) => Matrix[]): [string, StateUniform][] {
  const forms: Record<string, (matrix: Matrix) => Matrix> = {
    '': (matrix) => matrix,
    Inverse: inverse,
    Transpose: transpose,
    InverseTranspose: (matrix) => transpose(inverse(matrix)),
  };
  return Object.entries(forms).map(([suffix, form]) => [
    `gl_${name}Matrix${suffix}`,
    uniform(type, 'matrices', (settings) => joined(read(settings).map(form))),
  ]);
}

function materialUniforms(name: string, side: number): Record<string, StateUniform> {
  const times = (context: Context, pname: number, light: Vector): number[] =>
    materialValue(context, side, pname).map((value, index) => (index < 3 ? value * light[index] : value));
  return {
    [`gl_${name}Material`]: uniform('gl_MaterialParameters', 'material', (_, context) =>
      MATERIAL_PARAMETERS.flatMap((pname) => materialValue(context, side, pname)),
    ),
    [`gl_${name}LightModelProduct`]: uniform('gl_LightModelProducts', 'material', ({ values }, context) => {
      const [emission, diffuse] = [GL.EMISSION, GL.DIFFUSE].map((pname) => materialValue(context, side, pname));
      const ambient = times(context, GL.AMBIENT, values[GL.LIGHT_MODEL_AMBIENT]);
      return ambient.map((value, index) => (index < 3 ? value + emission[index] : diffuse[3]));
    }),
    [`gl_${name}LightProduct`]: uniform('gl_LightProducts[8]', 'material', ({ lights }, context) =>
      lights.flatMap((light) => COLORS.flatMap((pname) => times(context, pname, light[pname]))),
    ),
  };
}

function planeUniforms(name: string, pname: number): [string, StateUniform][] {
  return [...'STRQ'].map((letter, coordinate) => [
    `gl_${name}Plane${letter}`,
    uniform('vec4[8]', 'settings', ({ units }) => units.flatMap(({ generation }) => generation[coordinate][pname])),
  ]);
}

export const STATE_UNIFORMS: Readonly<Record<string, StateUniform | undefined>> = {
  ...Object.fromEntries([
    ...matrixUniforms('ModelView', 'mat4', ({ modelView }) => [modelView]),
    ...matrixUniforms('Projection', 'mat4', ({ projection }) => [projection]),
    ...matrixUniforms('ModelViewProjection', 'mat4', ({ projection, modelView }) => [multiply(projection, modelView)]),
    ...matrixUniforms('Texture', 'mat4[8]', ({ units }) => units.map(({ matrices }) => matrices.at(-1)!)),
    ...planeUniforms('Eye', GL.EYE_PLANE),
    ...planeUniforms('Object', GL.OBJECT_PLANE),
  ]),
  ...materialUniforms('Front', 0),
  ...materialUniforms('Back', 1),
  gl_NormalMatrix: uniform('mat3', 'matrices', ({ modelView }) => {
    const m = inverse(modelView);
    return [m[0], m[4], m[8], m[1], m[5], m[9], m[2], m[6], m[10]];
  }),
  gl_NormalScale: uniform('float', 'matrices', ({ modelView }) => {
    const m = inverse(modelView);
    return [1 / (Math.hypot(m[2], m[6], m[10]) || 1)];
  }),
  gl_ClipPlane: uniform('vec4[8]', 'settings', ({ clipPlanes }) => clipPlanes.flat()),
  gl_Point: uniform('gl_PointParameters', 'settings', ({ values }, { raster }) => [
    raster.pointSize,
    ...pick(values, GL.POINT_SIZE_MIN, GL.POINT_SIZE_MAX),
    raster.pointFadeThreshold,
    ...values[GL.POINT_DISTANCE_ATTENUATION],
  ]),
  gl_LightSource: uniform('gl_LightSourceParameters[8]', 'lights', ({ lights }) => joined(lights.map(lightSource))),
  gl_LightModel: uniform('gl_LightModelParameters', 'settings', ({ values }) => values[GL.LIGHT_MODEL_AMBIENT]),
  gl_TextureEnvColor: uniform('vec4[8]', 'settings', ({ units }, context) =>
    fragmentColor(
      context,
      units.flatMap(({ environment }) => environment[GL.TEXTURE_ENV_COLOR]),
    ),
  ),
  gl_Fog: uniform('gl_FogParameters', 'settings', ({ values }) => {
    const [density, start, end] = pick(values, GL.FOG_DENSITY, GL.FOG_START, GL.FOG_END);
    return [...values[GL.FOG_COLOR], density, start, end, end === start ? NEARLY_INFINITE : 1 / (end - start)];
  }),
};

/** State that GLSL does not show, and that our own shaders need. */
export const PRIVATE_UNIFORMS: Readonly<Record<string, StateUniform | undefined>> = {
  gl_AlphaReference: uniform('float', 'settings', ({ values }) => values[GL.ALPHA_TEST_REF]),
  gl_RegisterConstants: uniform('vec4[8]', 'settings', (_, context) => stateOf(context).registerShaders.constants),
  gl_LodBias: uniform('float[8]', 'settings', ({ units }) =>
    units.flatMap(({ environment }) => environment[GL.TEXTURE_LOD_BIAS]),
  ),
  // A float holds half a row exactly.
  gl_PolygonStipple: uniform('vec2[32]', 'settings', ({ polygonStipple }) =>
    polygonStipple.flatMap((row) => [row >>> 16, row & 0xffff]),
  ),
};
