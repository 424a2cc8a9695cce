// The bound shader as GLSL, which takes the place of the texture environments.
import type { Context } from '../../model/context.js';
import { listOf } from '../limits.js';
import { lookup, type ActiveUnit } from '../shaders/texture-environment.js';
import { stateOf } from '../state.js';
import { CONSTANTS, REGISTER_COUNT, type Definition } from './definition.js';
import { registerShaderRules as rules } from './rules.js';

export function boundDefinition(context: Context): Definition | null {
  const { definition } = stateOf(context).registerShaders.bound;
  if (!definition) context.warn(rules.undefinedShader, undefined);
  return definition;
}

/** It reads `primary`, `secondary` and each `coordinatesN`, and sets `color`. */
export function registerShaderBody(context: Context, { passes, constants }: Definition, active: ActiveUnit[]): string {
  const { units } = stateOf(context).settings;
  const blank = `vec4[](${listOf(REGISTER_COUNT, () => 'vec4(0)')})`;
  let code = `vec4 register[] = ${blank}, next[] = register;\n`;
  CONSTANTS.forEach((_, index) => {
    const bits = constants[index] && new Int32Array(Float32Array.from(constants[index]).buffer);
    code += `vec4 constant${index} = ${bits ? `intBitsToFloat(ivec4(${bits}))` : `gl_RegisterConstants[${index}]`};\n`;
  });
  for (const { routes, pairs } of passes) {
    for (const [register, { coordinates, samples }] of routes) {
      const unit = samples && active.find((each) => each.unit === register);
      const value = unit ? `texel${register}` : samples ? 'vec4(0, 0, 0, 1)' : coordinates;
      code += `{ ${unit ? lookup(unit, units[register].environment, coordinates) : ''}next[${register}] = ${value}; }\n`;
    }
    code += pairs.map((pair) => `register = next;\n${pair}`).join('') + 'register = next;\n';
  }
  return `${code}color = register[0];\n`;
}
