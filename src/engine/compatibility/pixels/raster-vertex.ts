// Chapter 12 for the one vertex of `rasterPos`, whose results are state and so cannot be left to a shader.
import * as GL from '../../../generated/constants.js';
import { currentValue } from '../../commands/vertex-arrays/current-values.js';
import type { Context } from '../../model/context.js';
import { materialValue } from '../fixed-function/lighting.js';
import { inverse, normalize, transform, transpose, type Vector } from '../fixed-function/matrix.js';
import { stateOf } from '../state.js';
import { Location, MATERIAL_PARAMETERS } from '../vertices/locations.js';

export const dot = (a: Vector, b: Vector): number => a.reduce((sum, each, index) => sum + each * b[index], 0);
const add = (a: Vector, b: Vector, times = 1): number[] => [0, 1, 2].map((axis) => a[axis] + b[axis] * times);
const divided = ([x, y, z, w]: Vector): number[] => [x / w, y / w, z / w];

export function eyeNormal(context: Context): number[] {
  const { modelView, enabled } = stateOf(context).settings;
  const back = inverse(modelView);
  const normal = transform(transpose(back), currentValue(context, Location.normal, 'float').slice(0, 3)).slice(0, 3);
  if (enabled.has(GL.NORMALIZE)) return normalize(normal);
  const length = enabled.has(GL.RESCALE_NORMAL) ? Math.hypot(back[2], back[6], back[10]) : 1;
  return normal.map((part) => part / length);
}

/** Equations 12.2 to 12.5, for the front. */
export function litColors(context: Context, eye: Vector, normal: Vector): [primary: Vector, secondary: Vector] {
  const { lights, enabled, values } = stateOf(context).settings;
  const [emission, ambient, diffuse, specular, [shininess]] = MATERIAL_PARAMETERS.map((pname) =>
    materialValue(context, 0, pname),
  );
  const tint = (material: Vector, light: Vector): number[] => material.map((part, index) => part * light[index]);
  const toEye = values[GL.LIGHT_MODEL_LOCAL_VIEWER][0] ? normalize(eye).map((part) => -part) : [0, 0, 1];
  let sum = add(emission, tint(ambient, values[GL.LIGHT_MODEL_AMBIENT]));
  let shine = [0, 0, 0];
  for (const light of lights.filter((_, index) => enabled.has(GL.LIGHT0 + index))) {
    const isLocal = light[GL.POSITION][3] !== 0;
    const path = isLocal ? add(divided(light[GL.POSITION]), divided(eye), -1) : light[GL.POSITION];
    const [toLight, reach] = [normalize(path), Math.hypot(...path)];
    const fades = [GL.CONSTANT_ATTENUATION, GL.LINEAR_ATTENUATION, GL.QUADRATIC_ATTENUATION].map(
      (pname) => light[pname][0],
    );
    let strength = isLocal ? 1 / dot(fades, [1, reach, reach * reach]) : 1;
    const [cutoff] = light[GL.SPOT_CUTOFF];
    const aim = Math.max(0, -dot(toLight, normalize(light[GL.SPOT_DIRECTION])));
    if (cutoff !== 180) strength *= aim >= Math.cos((cutoff * Math.PI) / 180) ? aim ** light[GL.SPOT_EXPONENT][0] : 0;
    const facing = Math.max(0, dot(normal, toLight));
    sum = add(
      add(sum, tint(ambient, light[GL.AMBIENT]), strength),
      tint(diffuse, light[GL.DIFFUSE]),
      strength * facing,
    );
    const gleam = Math.max(0, dot(normal, normalize(add(toLight, toEye)))) ** shininess;
    if (facing > 0) shine = add(shine, tint(specular, light[GL.SPECULAR]), strength * gleam);
  }
  if (values[GL.LIGHT_MODEL_COLOR_CONTROL][0] === GL.SINGLE_COLOR) [sum, shine] = [add(sum, shine), [0, 0, 0]];
  return [
    [...sum, diffuse[3]],
    [...shine, 1],
  ];
}

/** §12.1.3, and then the texture matrix. */
export function textureCoordinates(context: Context, object: Vector, eye: Vector, normal: Vector): Vector[] {
  const view = normalize(eye);
  const mirrored = add(view, normal, -2 * dot(normal, view));
  return stateOf(context).settings.units.map(({ enabled, generation, matrices }, set) => {
    const generated = currentValue(context, Location.textureCoordinates + set, 'float').map((given, coordinate) => {
      if (!enabled.has(GL.TEXTURE_GEN_S + coordinate)) return given;
      const values = generation[coordinate];
      const [mode] = values[GL.TEXTURE_GEN_MODE];
      if (mode === GL.OBJECT_LINEAR) return dot(object, values[GL.OBJECT_PLANE]);
      if (mode === GL.EYE_LINEAR) return dot(eye, values[GL.EYE_PLANE]);
      if (mode === GL.SPHERE_MAP) return mirrored[coordinate] / (2 * Math.hypot(...add(mirrored, [0, 0, 1]))) + 0.5;
      return (mode === GL.NORMAL_MAP ? normal : mirrored)[coordinate];
    });
    return transform(matrices.at(-1)!, generated);
  });
}
