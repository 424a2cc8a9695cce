// §12.1.3 and §16.1: generated texture coordinates, and texture environments.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import type { Bodies } from '../body.js';
import { fragmentColor } from '../clamping.js';
import { OLD_LIMITS } from '../limits.js';
import { compatibilityRules as rules } from '../rules.js';
import { stateOf } from '../state.js';
import { transformPlane } from './matrix.js';
import { getters, setters, type Parameters, type Reader, type Values } from './parameters.js';
import { ENVIRONMENT, GENERATION, type TextureUnit } from './settings.js';
import { store } from './update.js';

/** Fails if the active unit is one that only shaders can use. */
export function activeUnit({ textures: { activeUnit: unit } }: Context): number {
  const count = OLD_LIMITS.MAX_TEXTURE_UNITS;
  return unit < count ? unit : fail(rules.unitNotFixedFunction, { unit, count });
}

export const unitOf = (context: Context): TextureUnit => stateOf(context).settings.units[activeUnit(context)];

function environment(context: Context, target: number): [Parameters, Values] {
  const parameters = ENVIRONMENT[target] ?? failEnum('target', target, Object.keys(ENVIRONMENT).map(Number));
  return [parameters, unitOf(context).environment];
}

function generation(context: Context, coordinate: number): [Parameters, Values] {
  const parameters = GENERATION[coordinate - GL.S] ?? failEnum('coord', coordinate, [GL.S, GL.T, GL.R, GL.Q]);
  return [parameters, unitOf(context).generation[coordinate - GL.S]];
}

function setEnvironment(context: Context, read: Reader, target: number, pname: number): void {
  const [parameters, values] = environment(context, target);
  store(context, values, pname, read(parameters, pname));
}

function setGeneration(context: Context, read: Reader, coordinate: number, pname: number): void {
  const [parameters, values] = generation(context, coordinate);
  const value = read(parameters, pname);
  const { modelView } = stateOf(context).settings;
  store(context, values, pname, pname === GL.EYE_PLANE ? transformPlane(modelView, value) : value);
}

export const TEXTURING_BODIES: Bodies = {
  ...setters('texEnv', setEnvironment),
  ...getters('getTexEnv', (context, target) => {
    const [parameters, values] = environment(context, target);
    return [parameters, { ...values, [GL.TEXTURE_ENV_COLOR]: fragmentColor(context, values[GL.TEXTURE_ENV_COLOR]) }];
  }),
  ...setters('texGen', setGeneration, 'f i d fv iv dv'),
  ...getters('getTexGen', generation, 'fv iv dv'),
};
