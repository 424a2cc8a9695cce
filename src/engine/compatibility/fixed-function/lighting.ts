// §12.2: lights and materials.
import * as GL from '../../../generated/constants.js';
import { currentValue } from '../../commands/vertex-arrays/current-values.js';
import type { Context } from '../../model/context.js';
import { failEnum, requireEnum } from '../../model/rules/common.js';
import type { Bodies } from '../body.js';
import { stateOf } from '../state.js';
import { setConventional } from '../vertices/current.js';
import { Location, MATERIAL_PARAMETERS, materialLocation } from '../vertices/locations.js';
import { transform } from './matrix.js';
import { between, color, getters, setters, type Parameters, type Reader, type Values } from './parameters.js';
import { LIGHT, LIGHT_MODEL } from './settings.js';
import { requireChoice, setChoice, setValue, store } from './update.js';

const ANY_COLOR = color(0, 0, 0, 1);
const MATERIAL: Parameters = {
  [GL.EMISSION]: ANY_COLOR,
  [GL.AMBIENT]: ANY_COLOR,
  [GL.DIFFUSE]: ANY_COLOR,
  [GL.SPECULAR]: ANY_COLOR,
  [GL.SHININESS]: between(0, 0, 128),
  [GL.COLOR_INDEXES]: { initial: [0, 1, 1] },
};
const SETTABLE_MATERIAL: Parameters = { ...MATERIAL, [GL.AMBIENT_AND_DIFFUSE]: ANY_COLOR };

function lightOf(context: Context, light: number): Values {
  return stateOf(context).settings.lights[light - GL.LIGHT0] ?? failEnum('light', light);
}

function setLight(context: Context, read: Reader, name: number, pname: number): void {
  const light = lightOf(context, name);
  const given = read(LIGHT, pname);
  const isPlaced = pname === GL.POSITION || pname === GL.SPOT_DIRECTION;
  const value = isPlaced ? transform(stateOf(context).settings.modelView, given).slice(0, given.length) : given;
  store(context, light, pname, value.map(Math.fround));
}

/** Where a material parameter's value is now. */
export function materialSource(context: Context, side: number, pname: number): number {
  return stateOf(context).settings.tracksColor(side, pname) ? Location.color : materialLocation(side, pname);
}

export function materialValue(context: Context, side: number, pname: number): number[] {
  return currentValue(context, materialSource(context, side, pname), 'float').slice(0, pname === GL.SHININESS ? 1 : 4);
}

/** Call this before a change to what follows the current colour: a parameter keeps the last colour that it followed. */
export function keepTrackedColors(context: Context): void {
  for (const side of [0, 1]) {
    for (const pname of MATERIAL_PARAMETERS)
      setConventional(context, materialLocation(side, pname), materialValue(context, side, pname));
  }
}

function setMaterial(context: Context, read: Reader, face: number, pname: number): void {
  requireEnum('face', face, [GL.FRONT, GL.BACK, GL.FRONT_AND_BACK]);
  const value = read(SETTABLE_MATERIAL, pname);
  for (const side of face === GL.FRONT_AND_BACK ? [0, 1] : [face - GL.FRONT]) {
    for (const each of pname === GL.AMBIENT_AND_DIFFUSE ? [GL.AMBIENT, GL.DIFFUSE] : [pname]) {
      if (each === GL.COLOR_INDEXES) stateOf(context).settings.colorIndexes[side] = value;
      else setConventional(context, materialLocation(side, each), value);
    }
  }
}

export const LIGHTING_BODIES: Bodies = {
  ...setters('light', setLight),
  ...getters('getLight', (context, light) => [LIGHT, lightOf(context, light)]),
  ...setters('lightModel', (context, read, pname) => setValue(context, pname, read(LIGHT_MODEL, pname))),
  ...setters('material', setMaterial),
  ...getters('getMaterial', (context, face) => {
    requireEnum('face', face, [GL.FRONT, GL.BACK]);
    const side = face - GL.FRONT;
    const values: Values = { [GL.COLOR_INDEXES]: stateOf(context).settings.colorIndexes[side] };
    for (const pname of MATERIAL_PARAMETERS) values[pname] = materialValue(context, side, pname);
    return [MATERIAL, values];
  }),
  colorMaterial(context, face: number, mode: number): void {
    requireChoice('face', GL.COLOR_MATERIAL_FACE, face);
    requireChoice('mode', GL.COLOR_MATERIAL_PARAMETER, mode);
    keepTrackedColors(context);
    setValue(context, GL.COLOR_MATERIAL_FACE, [face]);
    setValue(context, GL.COLOR_MATERIAL_PARAMETER, [mode]);
  },
  shadeModel: (context, mode) => setChoice(context, 'mode', GL.SHADE_MODEL, mode),
};
