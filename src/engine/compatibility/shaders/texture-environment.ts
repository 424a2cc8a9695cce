// §16.1 and §16.2 as GLSL.
import * as GL from '../../../generated/constants.js';
import { textureSnapshot } from '../../commands/draw/texture-snapshot.js';
import type { Context } from '../../model/context.js';
import { TEXTURE_TARGETS } from '../../model/pixels/texture-target.js';
import type { Values } from '../fixed-function/parameters.js';
import { stateOf } from '../state.js';

/** In order of precedence, with the end of the name of each one's sampler type. */
const TARGETS = new Map<number, string>([
  [GL.TEXTURE_CUBE_MAP, 'Cube'],
  [GL.TEXTURE_3D, '3D'],
  [GL.TEXTURE_RECTANGLE, '2DRect'],
  [GL.TEXTURE_2D, '2D'],
  [GL.TEXTURE_1D, '1D'],
]);

export interface ActiveUnit {
  readonly unit: number;
  readonly dimension: string;
  readonly isShadow: boolean;
  /** The base internal format. */
  readonly base: number;
}

/** The units that are enabled and have a complete texture. */
export function activeUnits(context: Context): ActiveUnit[] {
  return stateOf(context).settings.units.flatMap(({ enabled }, unit) => {
    const chosen = [...TARGETS.keys()].find((target) => enabled.has(target));
    if (chosen === undefined) return [];
    const texture = context.textures.bound(
      TEXTURE_TARGETS.find(({ target }) => target === chosen)!,
      unit,
    );
    const { binding, scalar } = textureSnapshot(context, texture, context.textures.sampler(unit));
    if (!binding || scalar !== 'float') return [];
    const base = binding.aspect === 'depth' ? texture.depthMode : texture.image(texture.firstLevel)!.format.base;
    return { unit, dimension: TARGETS.get(chosen)!, isShadow: binding.sampler.compare !== null, base };
  });
}

export function samplerDeclaration({ unit, dimension, isShadow }: ActiveUnit): string {
  return `layout(binding = ${unit}) uniform sampler${dimension}${isShadow ? 'Shadow' : ''} unit${unit};\n`;
}

/** Declares `texel` with the unit's number. */
export function lookup({ unit, dimension, isShadow }: ActiveUnit, environment: Values, coordinates: string): string {
  const bias = environment[GL.TEXTURE_LOD_BIAS][0] !== 0 && dimension !== '2DRect' ? `, gl_LodBias[${unit}]` : '';
  let call = `${isShadow ? 'shadow' : 'texture'}${dimension}Proj(unit${unit}, ${coordinates}${bias})`;
  if (dimension === 'Cube') call = `vec4(texture(unit${unit}, ${coordinates}${isShadow ? '' : '.stp'}${bias}))`;
  return `vec4 texel${unit} = ${call};\n`;
}

/** Tables 16.2 and 16.3. */
function simpleFunction(mode: number, { unit, base }: ActiveUnit): [rgb: string, alpha: string] {
  const [texel, constant] = [`texel${unit}`, `gl_TextureEnvColor[${unit}]`];
  const apply = (part: string): string => {
    if (mode === GL.REPLACE) return `${texel}.${part}`;
    if (mode === GL.BLEND) return `mix(color.${part}, ${constant}.${part}, ${texel}.${part})`;
    return `color.${part} ${mode === GL.ADD ? '+' : '*'} ${texel}.${part}`;
  };
  if (mode === GL.DECAL)
    return [base === GL.ALPHA ? 'color.rgb' : `mix(color.rgb, ${texel}.rgb, ${texel}.a)`, 'color.a'];
  const hasAlpha = [GL.ALPHA, GL.LUMINANCE_ALPHA, GL.INTENSITY, GL.RGBA].includes(base);
  const alpha = mode === GL.REPLACE || base === GL.INTENSITY ? apply('a') : `color.a * ${texel}.a`;
  return [base === GL.ALPHA ? 'color.rgb' : apply('rgb'), hasAlpha ? alpha : 'color.a'];
}

/** Tables 16.4 to 16.6. */
function combiner(environment: Values, unit: number, units: readonly ActiveUnit[], isAlpha: boolean): string {
  const argument = (index: number): string => {
    const [source] = environment[(isAlpha ? GL.SRC0_ALPHA : GL.SRC0_RGB) + index];
    const [operand] = environment[(isAlpha ? GL.OPERAND0_ALPHA : GL.OPERAND0_RGB) + index];
    const named = source === GL.TEXTURE ? unit : source - GL.TEXTURE0;
    const others: Record<number, string> = {
      [GL.PREVIOUS]: 'color',
      [GL.PRIMARY_COLOR]: 'primary',
      [GL.CONSTANT]: `gl_TextureEnvColor[${unit}]`,
    };
    const whole = others[source] ?? (units.some((each) => each.unit === named) ? `texel${named}` : 'vec4(0)');
    const isColor = operand === GL.SRC_COLOR || operand === GL.ONE_MINUS_SRC_COLOR;
    const part = `${whole}.${isAlpha ? 'a' : isColor ? 'rgb' : 'aaa'}`;
    return operand === GL.SRC_COLOR || operand === GL.SRC_ALPHA ? part : `(1.0 - ${part})`;
  };
  const [a, b, c] = [0, 1, 2].map(argument);
  const functions: Record<number, string> = {
    [GL.REPLACE]: a,
    [GL.MODULATE]: `${a} * ${b}`,
    [GL.ADD]: `${a} + ${b}`,
    [GL.ADD_SIGNED]: `${a} + ${b} - 0.5`,
    [GL.INTERPOLATE]: `mix(${b}, ${a}, ${c})`,
    [GL.SUBTRACT]: `${a} - ${b}`,
  };
  const [chosen] = environment[isAlpha ? GL.COMBINE_ALPHA : GL.COMBINE_RGB];
  return functions[chosen] ?? `vec3(4.0 * dot(${a} - 0.5, ${b} - 0.5))`;
}

/** The colour that leaves a unit, in terms of `color`, which entered it. */
export function textureFunction(active: ActiveUnit, environment: Values, units: readonly ActiveUnit[]): string {
  const [mode] = environment[GL.TEXTURE_ENV_MODE];
  if (mode !== GL.COMBINE) return `vec4(${simpleFunction(mode, active).join(', ')})`;
  const rgb = combiner(environment, active.unit, units, false);
  const alpha =
    environment[GL.COMBINE_RGB][0] === GL.DOT3_RGBA ? `${rgb}.r` : combiner(environment, active.unit, units, true);
  return `vec4((${rgb}) * ${environment[GL.RGB_SCALE][0]}.0, (${alpha}) * ${environment[GL.ALPHA_SCALE][0]}.0)`;
}
