// GLSL's compatibility built-ins. To the rest of the compiler they are ordinary variables with reserved names.
import { useVariable } from '../../glsl/check/access.js';
import type { Checker, Named } from '../../glsl/check/checker.js';
import { binary } from '../../glsl/check/operators.js';
import { makePerVertex } from '../../glsl/check/varyings.js';
import type { FixedFunctionSymbols } from '../../glsl/options.js';
import { noQualifiers } from '../../glsl/qualifiers.js';
import { aggregateType, arrayType, builtinType, makeField, type Type } from '../../glsl/types.js';
import { makeVariable, type VariableStorage } from '../../glsl/variable.js';
import { listOf, OLD_LIMITS } from '../limits.js';
import { Location } from '../vertices/locations.js';
import { PRIVATE_UNIFORMS, STATE_UNIFORMS, STRUCTURES } from './uniforms.js';

const ATTRIBUTES: Record<string, [type: string, location: number] | undefined> = {
  gl_Vertex: ['vec4', Location.position],
  gl_Normal: ['vec3', Location.normal],
  gl_Color: ['vec4', Location.color],
  gl_SecondaryColor: ['vec4', Location.secondaryColor],
  gl_FogCoord: ['float', Location.fogCoordinate],
  ...Object.fromEntries(
    listOf(OLD_LIMITS.MAX_TEXTURE_COORDS, (set) => [
      `gl_MultiTexCoord${set}`,
      ['vec4', Location.textureCoordinates + set],
    ]),
  ),
};

const SHARED_VARYINGS = { gl_TexCoord: 'vec4[]', gl_FogFragCoord: 'float' };
const OUTPUTS: Record<string, string | undefined> = {
  ...SHARED_VARYINGS,
  gl_FrontColor: 'vec4',
  gl_BackColor: 'vec4',
  gl_FrontSecondaryColor: 'vec4',
  gl_BackSecondaryColor: 'vec4',
  gl_ClipVertex: 'vec4',
};
const FRAGMENT_INPUTS: Record<string, string | undefined> = {
  ...SHARED_VARYINGS,
  gl_Color: 'vec4',
  gl_SecondaryColor: 'vec4',
};

/** The last pair of brackets is the outermost array. */
function typeNamed(checker: Checker, text: string): Type {
  const [, element, length] = /^(.*)\[(\d*)\]$/.exec(text) ?? [];
  if (element) return arrayType(typeNamed(checker, element), Number(length));
  const named = STRUCTURES[text] && checker.lookup(text);
  return named?.kind === 'type' ? named.type : builtinType(text)!;
}

function structure(name: string, groups: readonly string[]): Named {
  const fields = groups.flatMap((group) => {
    const [type, ...members] = group.split(' ');
    return members.map((member) => makeField(member, builtinType(type)!, -1, noQualifiers(-1)));
  });
  return { kind: 'type', type: aggregateType('struct', name, fields) };
}

function constant(checker: Checker, name: string): Named | undefined {
  const value = {
    gl_MaxLights: OLD_LIMITS.MAX_LIGHTS,
    gl_MaxTextureUnits: OLD_LIMITS.MAX_TEXTURE_UNITS,
    gl_MaxTextureCoords: OLD_LIMITS.MAX_TEXTURE_COORDS,
    gl_MaxClipPlanes: checker.limits.MAX_CLIP_DISTANCES,
  }[name];
  if (value === undefined) return undefined;
  const qualifiers = { ...noQualifiers(-1), constant: true };
  return { ...makeVariable(name, builtinType('int')!, -1, qualifiers, 'global'), builtin: true, value: [value] };
}

function symbol(checker: Checker, name: string): Named | undefined {
  const { stage, options } = checker.language;
  const declare = (type: string | undefined, storage: VariableStorage, location?: number): Named | undefined => {
    if (type === undefined) return undefined;
    const variable = makeVariable(name, typeNamed(checker, type), -1, noQualifiers(-1), storage);
    if (location !== undefined) variable.qualifiers.layout = { location };
    if (storage !== 'uniform') makePerVertex(checker, variable);
    checker.unit.globals.push(variable);
    return variable;
  };
  if (stage === 'compute') return undefined;
  const members = STRUCTURES[name];
  if (members) return structure(name, members);
  const uniform = STATE_UNIFORMS[name] ?? (options.generated ? PRIVATE_UNIFORMS[name] : undefined);
  if (uniform) return declare(uniform.type, 'uniform');
  const [, member = '', direction] = /^(.*)(In|Out)$/.exec(name) ?? [];
  if (OUTPUTS[member] && (direction === 'In' ? stage !== 'vertex' && stage !== 'fragment' : stage === 'tessControl')) {
    const element = OUTPUTS[member].replace('[]', `[${OLD_LIMITS.MAX_TEXTURE_COORDS}]`);
    return declare(`${element}[]`, direction === 'In' ? 'in' : 'out');
  }
  const attribute = stage === 'vertex' && ATTRIBUTES[name];
  if (attribute) return declare(attribute[0], 'in', attribute[1]);
  if (stage === 'fragment') return declare(FRAGMENT_INPUTS[name], 'in') ?? constant(checker, name);
  return (stage === 'tessControl' ? undefined : declare(OUTPUTS[name], 'out')) ?? constant(checker, name);
}

export const FIXED_FUNCTION_SYMBOLS: FixedFunctionSymbols = {
  textureCoordinates: OLD_LIMITS.MAX_TEXTURE_COORDS,
  symbol,
  isPerVertex: (name) => Object.hasOwn(OUTPUTS, name),
  ftransform(checker, at) {
    const [matrix, vertex] = ['gl_ModelViewProjectionMatrix', 'gl_Vertex'].map((name) =>
      useVariable(checker, name, at),
    );
    return binary(checker, '*', matrix, vertex, at);
  },
};
