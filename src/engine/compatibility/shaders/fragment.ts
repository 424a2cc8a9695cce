// Chapter 16 as GLSL: the fragment stage of a draw that has no fragment shader, and the parts that also surround one.
import { FRAGMENT_SHADER_ATI } from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { boundDefinition, registerShaderBody } from '../register-shaders/source.js';
import { stateOf } from '../state.js';
import { activeUnits, lookup, samplerDeclaration, textureFunction } from './texture-environment.js';
import type { Demand } from './vertex.js';

/** What the fragment stage depends on besides the settings. */
export interface Situation {
  /** `POINTS`, `LINES` or `TRIANGLES`: what is rasterized. */
  readonly primitive: number;
  readonly isTwoSided: boolean;
  readonly isMultisampled: boolean;
  readonly isFixedPoint: boolean;
  readonly clampsFragments: boolean;
  readonly addsSecondary: boolean;
}

/** `name` is `Color` or `SecondaryColor`. */
export function colorInput(
  name: string,
  interpolation: string,
  { isTwoSided }: Situation,
): { names: string[]; declarations: string; value: string } {
  const names = isTwoSided ? [`gl_Front${name}`, `gl_Back${name}`] : [`gl_Front${name}`];
  const declarations = names.map((each) => `${interpolation} in vec4 ${each};\n`).join('');
  return { names, declarations, value: isTwoSided ? `(gl_FrontFacing ? ${names.join(' : ')})` : names[0] };
}

export const colorInterpolation = (context: Context): string =>
  stateOf(context).settings.values[GL.SHADE_MODEL][0] === GL.FLAT ? 'flat' : '';

export function isSpriteCoordinate(context: Context, { primitive }: Situation, set: number): boolean {
  const { enabled, units } = stateOf(context).settings;
  return primitive === GL.POINTS && enabled.has(GL.POINT_SPRITE) && units[set].environment[GL.COORD_REPLACE][0] !== 0;
}

export const SPRITE_COORDINATE = 'vec4(gl_PointCoord, 0, 1)';

const COMPARISONS = ['false', '<', '==', '<=', '>', '!=', '>='];

const POLYGON_STIPPLE = `ivec2 place = ivec2(gl_FragCoord.xy) & 31;
  if (((int(gl_PolygonStipple[place.y][place.x >> 4]) >> (15 - (place.x & 15))) & 1) == 0) discard;\n`;

const POINT_COVERAGE = `float across = 1.0 / abs(dFdx(gl_PointCoord.x));
  float coverage = min((0.5 - distance(gl_PointCoord, vec2(0.5))) * across + 0.5, 1.0);
  if (coverage <= 0.0) discard;\n`;

/** A fixed-point buffer clamps by itself. */
export const clamping = ({ clampsFragments, isFixedPoint }: Situation, color: string): string =>
  clampsFragments && !isFixedPoint ? `${color} = clamp(${color}, 0.0, 1.0);\n` : '';

/** What follows a fragment's colouring. `color` names the first output, if there is one. */
export function fragmentEnding(context: Context, situation: Situation, color: string | null): string {
  const { enabled, values } = stateOf(context).settings;
  const { primitive, isFixedPoint, clampsFragments } = situation;
  let code = primitive === GL.TRIANGLES && enabled.has(GL.POLYGON_STIPPLE) ? POLYGON_STIPPLE : '';
  if (color === null) return code;
  code += clamping(situation, color);
  if (
    primitive === GL.POINTS &&
    enabled.has(GL.POINT_SMOOTH) &&
    !situation.isMultisampled &&
    !enabled.has(GL.POINT_SPRITE)
  )
    code += `${POINT_COVERAGE}${color}.a *= coverage;\n`;
  const comparison = enabled.has(GL.ALPHA_TEST) && COMPARISONS[values[GL.ALPHA_TEST_FUNC][0] - GL.NEVER];
  if (!comparison) return code;
  const [alpha, reference] = [`${color}.a`, 'gl_AlphaReference'].map((value) => {
    const limited = clampsFragments ? `clamp(${value}, 0.0, 1.0)` : value;
    return isFixedPoint && clampsFragments ? `floor(${limited} * 255.0 + 0.5)` : limited;
  });
  return `${code}if (!(${comparison === 'false' ? comparison : `${alpha} ${comparison} ${reference}`})) discard;\n`;
}

export const FOG_FACTORS: Record<number, string> = {
  [GL.EXP]: 'exp(-gl_Fog.density * gl_FogFragCoord)',
  [GL.EXP2]: 'exp(-gl_Fog.density * gl_Fog.density * gl_FogFragCoord * gl_FogFragCoord)',
  [GL.LINEAR]: '(gl_Fog.end - gl_FogFragCoord) * gl_Fog.scale',
};

export function fixedFragmentShader(context: Context, situation: Situation): Demand & { source: string } {
  const { enabled, values, units } = stateOf(context).settings;
  const limit = (value: string): string => (situation.clampsFragments ? `clamp(${value}, 0.0, 1.0)` : value);
  const definition = enabled.has(FRAGMENT_SHADER_ATI) ? boundDefinition(context) : null;
  const inputs = ['Color', ...(situation.addsSecondary || definition ? ['SecondaryColor'] : [])].map((name) =>
    colorInput(name, colorInterpolation(context), situation),
  );
  const varyings = new Set(inputs.flatMap(({ names }) => names));
  const active = stateOf(context).settings.isTexturing ? activeUnits(context) : [];
  const sets = definition ? [...definition.usesQ.keys()] : active.map(({ unit }) => unit);
  const coordinateSets = sets.filter((set) => !isSpriteCoordinate(context, situation, set));
  let body = `vec4 primary = ${inputs[0].value}, color = primary;\n`;
  const coordinatesOf = (set: number): string =>
    coordinateSets.includes(set) ? `gl_TexCoord[${set}]` : SPRITE_COORDINATE;
  if (definition) {
    body += sets.map((set) => `vec4 coordinates${set} = ${coordinatesOf(set)};\n`).join('');
    body += `vec4 secondary = ${inputs[1].value};\n${registerShaderBody(context, definition, active)}color = ${limit('color')};\n`;
  } else {
    for (const each of active) body += lookup(each, units[each.unit].environment, coordinatesOf(each.unit));
    for (const each of active)
      body += `color = ${limit(textureFunction(each, units[each.unit].environment, active))};\n`;
  }
  if (situation.addsSecondary && !definition) body += `color.rgb = ${limit(`color.rgb + ${inputs[1].value}.rgb`)};\n`;
  if (enabled.has(GL.FOG)) {
    varyings.add('gl_FogFragCoord');
    const factor = FOG_FACTORS[values[GL.FOG_MODE][0]];
    body += `color.rgb = mix(${limit('gl_Fog.color.rgb')}, color.rgb, clamp(${factor}, 0.0, 1.0));\n`;
  }
  const source = `${inputs.map(({ declarations }) => declarations).join('')}${active.map(samplerDeclaration).join('')}
    void main() {
      ${body}${fragmentEnding(context, situation, 'color')}
      gl_FragColor = color;
    }`;
  return { source, varyings, coordinateSets };
}
