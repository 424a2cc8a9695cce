// What a PARAM can be bound to: constants, the program's own parameters and fixed-function state.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fragmentColor } from '../clamping.js';
import { materialValue } from '../fixed-function/lighting.js';
import { inverse, multiply, normalize, transpose, type Matrix, type Vector } from '../fixed-function/matrix.js';
import type { Settings } from '../fixed-function/settings.js';
import { OLD_LIMITS } from '../limits.js';
import { ASSEMBLY_LIMITS } from './limits.js';
import type { Tokens } from './tokens.js';

export interface Sources {
  readonly context: Context;
  readonly settings: Settings;
  /** Four floats for each parameter. */
  readonly env: Float32Array;
  readonly local: Float32Array;
}

export interface Parameter {
  /** The same for two that are bound to the same thing. */
  readonly key: string;
  readonly constant?: Vector;
  read(sources: Sources): ArrayLike<number>;
}

type Read = Parameter['read'];

const COLORS = [GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR];
const ATTENUATIONS = [GL.CONSTANT_ATTENUATION, GL.LINEAR_ATTENUATION, GL.QUADRATIC_ATTENUATION];

const sideOf = (tokens: Tokens): number => Math.max(0, tokens.optionalMember('front back'));
const one = (key: unknown[], read: Read): Parameter[] => [{ key: key.join(), read }];

function material(tokens: Tokens): Parameter[] {
  const side = sideOf(tokens);
  const pname = [...COLORS, GL.EMISSION, GL.SHININESS][tokens.member('ambient diffuse specular emission shininess')];
  return one(['material', side, pname], ({ context }) => {
    const value = materialValue(context, side, pname);
    return pname === GL.SHININESS ? [value[0], 0, 0, 1] : value;
  });
}

function light(tokens: Tokens): Parameter[] {
  const index = tokens.subscript(OLD_LIMITS.MAX_LIGHTS);
  const property = tokens.member('ambient diffuse specular position attenuation spot half');
  if (property === 5) tokens.member('direction');
  return one(['light', index, property], ({ settings }) => {
    const values = settings.lights[index];
    if (property < 4) return values[[...COLORS, GL.POSITION][property]];
    if (property === 4) return [...ATTENUATIONS, GL.SPOT_EXPONENT].map((pname) => values[pname][0]);
    if (property === 5) return [...values[GL.SPOT_DIRECTION], Math.cos((values[GL.SPOT_CUTOFF][0] * Math.PI) / 180)];
    const [x, y, z] = normalize(values[GL.POSITION]);
    return [...normalize([x, y, z + 1]), 1];
  });
}

function lightModel(tokens: Tokens): Parameter[] {
  if (tokens.optionalMember('ambient') === 0)
    return one(['ambient'], ({ settings }) => settings.values[GL.LIGHT_MODEL_AMBIENT]);
  const side = sideOf(tokens);
  tokens.member('scenecolor');
  return one(['scene', side], ({ context, settings }) => {
    const [emission, ambient, diffuse] = [GL.EMISSION, ...COLORS].map((pname) => materialValue(context, side, pname));
    const scene = settings.values[GL.LIGHT_MODEL_AMBIENT];
    return scene.map((value, part) => (part < 3 ? emission[part] + value * ambient[part] : diffuse[3]));
  });
}

function lightProduct(tokens: Tokens): Parameter[] {
  const index = tokens.subscript(OLD_LIMITS.MAX_LIGHTS);
  const side = sideOf(tokens);
  const pname = COLORS[tokens.member('ambient diffuse specular')];
  return one(['product', index, side, pname], ({ context, settings }) =>
    materialValue(context, side, pname).map(
      (value, part) => value * (part < 3 ? settings.lights[index][pname][part] : 1),
    ),
  );
}

function fog(tokens: Tokens): Parameter[] {
  if (tokens.member('color params') === 0) return one(['fog'], ({ settings }) => settings.values[GL.FOG_COLOR]);
  return one(['fog parameters'], ({ settings: { values } }) => {
    const [density, start, end] = [GL.FOG_DENSITY, GL.FOG_START, GL.FOG_END].map((pname) => values[pname][0]);
    return [density, start, end, end === start ? 1 : 1 / (end - start)];
  });
}

const MODIFIERS = [inverse, transpose, (matrix: Matrix): Matrix => transpose(inverse(matrix))];

function matrixRows(tokens: Tokens, isList: boolean): Parameter[] {
  const name = tokens.member('modelview projection mvp texture program');
  let index = 0;
  if (name === 0) tokens.optionalSubscript(1);
  if (name === 3) index = tokens.optionalSubscript(OLD_LIMITS.MAX_TEXTURE_COORDS);
  if (name === 4) index = tokens.subscript(ASSEMBLY_LIMITS.MATRICES);
  const modifier = tokens.optionalMember('inverse transpose invtrans');
  const plain = ({ modelView, projection, units, programMatrices }: Settings): Matrix => {
    if (name > 2) return (name === 3 ? units[index].matrices : programMatrices[index]).at(-1)!;
    return name === 2 ? multiply(projection, modelView) : [modelView, projection][name];
  };
  const hasRows = isList ? tokens.optionalMember('row') === 0 : tokens.member('row') === 0;
  return (hasRows ? tokens.range(4, isList) : [0, 1, 2, 3]).flatMap((row) =>
    one(['matrix', name, index, modifier, row], ({ settings }) => {
      const matrix = modifier < 0 ? plain(settings) : MODIFIERS[modifier](plain(settings));
      return [matrix[row], matrix[row + 4], matrix[row + 8], matrix[row + 12]];
    }),
  );
}

function generationPlane(tokens: Tokens): Parameter[] {
  const set = tokens.optionalSubscript(OLD_LIMITS.MAX_TEXTURE_COORDS);
  const pname = [GL.EYE_PLANE, GL.OBJECT_PLANE][tokens.member('eye object')];
  const coordinate = tokens.member('s t r q');
  return one(['plane', set, pname, coordinate], ({ settings }) => settings.units[set].generation[coordinate][pname]);
}

function clipPlane(tokens: Tokens): Parameter[] {
  const index = tokens.subscript(8);
  tokens.member('plane');
  return one(['clip', index], ({ settings }) => settings.clipPlanes[index]);
}

function point(tokens: Tokens): Parameter[] {
  if (tokens.member('size attenuation') === 1)
    return one(['attenuation'], ({ settings }) => [...settings.values[GL.POINT_DISTANCE_ATTENUATION], 1]);
  return one(['size'], ({ context: { raster }, settings: { values } }) => [
    raster.pointSize,
    ...values[GL.POINT_SIZE_MIN],
    ...values[GL.POINT_SIZE_MAX],
    raster.pointFadeThreshold,
  ]);
}

function environmentColor(tokens: Tokens): Parameter[] {
  const unit = tokens.optionalSubscript(OLD_LIMITS.MAX_TEXTURE_UNITS);
  tokens.member('color');
  return one(['environment', unit], ({ context, settings }) =>
    fragmentColor(context, settings.units[unit].environment[GL.TEXTURE_ENV_COLOR]),
  );
}

function depthRange(tokens: Tokens): Parameter[] {
  tokens.member('range');
  return one(['depth'], ({ context }) => {
    const [near, far] = context.raster.depthRanges[0];
    return [near, far, far - near, 1];
  });
}

const SHARED_STATE = { material, light, lightmodel: lightModel, lightprod: lightProduct, fog, matrix: matrixRows };
const STATE = {
  vertex: { ...SHARED_STATE, texgen: generationPlane, clip: clipPlane, point },
  fragment: { ...SHARED_STATE, texenv: environmentColor, depth: depthRange },
};

function constant(tokens: Tokens): Parameter[] {
  let value = [0, 0, 0, 1];
  if (tokens.accept('{')) {
    let count = 0;
    do value[count++] = tokens.signedNumber();
    while (count < 4 && tokens.accept(','));
    tokens.expect('}');
  } else value = Array(4).fill(tokens.signedNumber());
  return [{ key: value.join(), constant: value, read: () => value }];
}

/** In a list, one binding can stand for several parameters. */
export function readParameters(tokens: Tokens, stage: 'vertex' | 'fragment', isList: boolean): Parameter[] {
  if (tokens.accept('state')) {
    const readers = Object.values(STATE[stage]);
    return readers[tokens.member(Object.keys(STATE[stage]).join(' '))](tokens, isList);
  }
  if (!tokens.accept('program')) return constant(tokens);
  const kind = (['env', 'local'] as const)[tokens.member('env local')];
  const limit = kind === 'env' ? ASSEMBLY_LIMITS.ENV_PARAMETERS : ASSEMBLY_LIMITS.LOCAL_PARAMETERS;
  return tokens
    .range(limit, isList)
    .flatMap((index) => one([kind, index], (sources) => sources[kind].subarray(4 * index, 4 * index + 4)));
}
