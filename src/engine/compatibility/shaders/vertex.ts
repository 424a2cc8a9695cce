// Chapters 12 and 13 as GLSL: the vertex stage of a draw that has no vertex shader.
import * as EXT from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { materialSource } from '../fixed-function/lighting.js';
import type { Values } from '../fixed-function/parameters.js';
import type { Settings } from '../fixed-function/settings.js';
import { stateOf } from '../state.js';
import { Location, MATERIAL_PARAMETERS, materialLocation } from '../vertices/locations.js';

const FOG_DISTANCES: Readonly<Record<number, string>> = {
  [EXT.EYE_PLANE_ABSOLUTE_NV]: 'abs(eye.z)',
  [GL.EYE_PLANE]: 'eye.z',
  [EXT.EYE_RADIAL_NV]: 'length(eye.xyz)',
};

/** What the fragment stage reads. */
export interface Demand {
  readonly varyings: ReadonlySet<string>;
  readonly coordinateSets: readonly number[];
}

export function attenuatesPoints({ values }: Settings): boolean {
  return values[GL.POINT_DISTANCE_ATTENUATION].some((value, index) => value !== Number(index === 0));
}

export function clipDistances(planes: number, eye: string): string {
  let code = '';
  for (let plane = 0; planes >> plane; plane++)
    code += `gl_ClipDistance[${plane}] = dot(${eye}, gl_ClipPlane[${plane}]);\n`;
  return code;
}

/** Equations 12.2 to 12.5, adding to the three sums. */
function lightTerms(index: number, light: Values, hasLocalViewer: boolean): string {
  const source = `gl_LightSource[${index}]`;
  const isLocal = light[GL.POSITION][3] !== 0;
  const toLight = isLocal
    ? `${source}.position.xyz / ${source}.position.w - eye.xyz / eye.w`
    : `${source}.position.xyz`;
  const fade = `1.0 / (${source}.constantAttenuation + reach * (${source}.linearAttenuation + reach * ${source}.quadraticAttenuation))`;
  const spot = `float aim = max(dot(-toLight, normalize(${source}.spotDirection)), 0.0);
    strength *= aim >= ${source}.spotCosCutoff ? power(aim, ${source}.spotExponent) : 0.0;`;
  const toEye = hasLocalViewer ? '-normalize(eye.xyz)' : 'vec3(0, 0, 1)';
  const shine = `if (facing > 0.0)
      specular += strength * power(max(dot(n, normalize(toLight + ${toEye})), 0.0), shininess) * ${source}.specular.rgb;`;
  return `{
    vec3 toLight = ${toLight};
    float reach = length(toLight);
    toLight = reach > 0.0 ? toLight / reach : toLight;
    float strength = ${isLocal ? fade : '1.0'};
    ${light[GL.SPOT_CUTOFF][0] === 180 ? '' : spot}
    float facing = max(dot(n, toLight), 0.0);
    ambient += strength * ${source}.ambient.rgb;
    diffuse += strength * facing * ${source}.diffuse.rgb;
    ${light[GL.SPECULAR].slice(0, 3).some(Boolean) ? shine : ''}
  }\n`;
}

function litColors(context: Context, side: number): string {
  const { lights, enabled, values } = stateOf(context).settings;
  const [emission, ambient, diffuse, specular, shininess] = MATERIAL_PARAMETERS.map((pname) => {
    const location = materialSource(context, side, pname);
    return location === Location.color ? 'gl_Color' : `gl_Material${location}`;
  });
  const hasLocalViewer = values[GL.LIGHT_MODEL_LOCAL_VIEWER][0] !== 0;
  const terms = lights.map((light, index) =>
    enabled.has(GL.LIGHT0 + index) ? lightTerms(index, light, hasLocalViewer) : '',
  );
  const isApart = values[GL.LIGHT_MODEL_COLOR_CONTROL][0] === GL.SEPARATE_SPECULAR_COLOR;
  return `vec3 n = ${side ? '-' : ''}normal, ambient = gl_LightModel.ambient.rgb, diffuse = vec3(0), specular = vec3(0);
    float shininess = ${shininess}.x;
    ${terms.join('')}
    specular *= ${specular}.rgb;
    vec3 sum = ${emission}.rgb + ambient * ${ambient}.rgb + diffuse * ${diffuse}.rgb;
    vec4 primary = vec4(sum${isApart ? '' : ' + specular'}, ${diffuse}.a);
    vec4 secondary = vec4(${isApart ? 'specular' : 'vec3(0)'}, 1);`;
}

function colors(context: Context, side: number, { varyings }: Demand, clamps: boolean): string {
  const [primary, secondary] = ['Color', 'SecondaryColor'].map((name) => `gl_${side ? 'Back' : 'Front'}${name}`);
  if (!varyings.has(primary) && !varyings.has(secondary)) return '';
  const write = (output: string, value: string): string =>
    varyings.has(output) ? `${output} = ${clamps ? `clamp(${value}, 0.0, 1.0)` : value};` : '';
  const isLit = stateOf(context).settings.enabled.has(GL.LIGHTING);
  return `{
    ${isLit ? litColors(context, side) : 'vec4 primary = gl_Color, secondary = gl_SecondaryColor;'}
    ${write(primary, 'primary')} ${write(secondary, 'secondary')}
  }\n`;
}

function textureCoordinates({ units }: Settings, set: number): string {
  const parts = [...'stpq'].map((part, coordinate) => {
    if (!units[set].enabled.has(GL.TEXTURE_GEN_S + coordinate)) return `gl_MultiTexCoord${set}.${part}`;
    const [mode] = units[set].generation[coordinate][GL.TEXTURE_GEN_MODE];
    const plane = `Plane${'STRQ'[coordinate]}[${set}]`;
    if (mode === GL.OBJECT_LINEAR) return `dot(gl_Vertex, gl_Object${plane})`;
    if (mode === GL.EYE_LINEAR) return `dot(eye, gl_Eye${plane})`;
    if (mode === GL.SPHERE_MAP) return `mirrored.${part} / (2.0 * length(mirrored + vec3(0, 0, 1))) + 0.5`;
    return `${mode === GL.NORMAL_MAP ? 'normal' : 'mirrored'}.${part}`;
  });
  return `gl_TexCoord[${set}] = gl_TextureMatrix[${set}] * vec4(${parts.join(', ')});\n`;
}

const MATERIAL_INPUTS = [0, 1]
  .flatMap((side) => MATERIAL_PARAMETERS.map((pname) => materialLocation(side, pname)))
  .map((location) => `layout(location = ${location}) in vec4 gl_Material${location};\n`)
  .join('');

const ATTENUATED_SIZE = `float away = length(eye.xyz);
  float fade = gl_Point.distanceConstantAttenuation
    + away * (gl_Point.distanceLinearAttenuation + away * gl_Point.distanceQuadraticAttenuation);
  gl_PointSize = clamp(gl_Point.size * inversesqrt(fade), gl_Point.sizeMin, gl_Point.sizeMax);`;

export function fixedVertexShader(context: Context, demand: Demand, clampsColors: boolean): string {
  const { settings } = stateOf(context);
  const { enabled, values } = settings;
  const fog =
    values[GL.FOG_COORD_SRC][0] === GL.FOG_COORD ? 'gl_FogCoord' : FOG_DISTANCES[values[EXT.FOG_DISTANCE_MODE_NV][0]];
  const body = `${colors(context, 0, demand, clampsColors)}${colors(context, 1, demand, clampsColors)}
    ${demand.coordinateSets.map((set) => textureCoordinates(settings, set)).join('')}
    ${demand.varyings.has('gl_FogFragCoord') ? `gl_FogFragCoord = ${fog};` : ''}
    ${attenuatesPoints(settings) ? ATTENUATED_SIZE : ''}
    ${clipDistances(context.raster.clipDistances, 'eye')}`;
  const turned = `gl_NormalMatrix * gl_Normal${enabled.has(GL.RESCALE_NORMAL) ? ' * gl_NormalScale' : ''}`;
  const unit = 'normal = dot(normal, normal) > 0.0 ? normalize(normal) : normal;';
  // A uniform that is mentioned must be worked out for each draw, so what is not needed is left out.
  return `${enabled.has(GL.LIGHTING) ? MATERIAL_INPUTS : ''}
    float power(float base, float exponent) { return exponent == 0.0 ? 1.0 : base > 0.0 ? pow(base, exponent) : 0.0; }
    void main() {
      gl_Position = ftransform();
      ${/\b(eye|mirrored)\b/.test(body) ? 'vec4 eye = gl_ModelViewMatrix * gl_Vertex;' : ''}
      ${/\b(normal|mirrored)\b/.test(body) ? `vec3 normal = ${turned}; ${enabled.has(GL.NORMALIZE) ? unit : ''}` : ''}
      ${body.includes('mirrored') ? 'vec3 mirrored = reflect(normalize(eye.xyz), normal);' : ''}
      ${body}
    }`;
}
