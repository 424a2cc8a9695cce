/** Chapter 7. A built-in variable or constant comes into being when a shader first mentions it. */
import { builtinConstant } from '../builtins/constants.js';
import { STAGE_LETTERS } from '../builtins/signatures.js';
import { STAGE_NAMES, type Feature, type Language } from '../language.js';
import { perVertexBlock } from '../link/per-vertex.js';
import { LOCAL_SIZE_KEYS, noQualifiers } from '../qualifiers.js';
import { aggregateType, arrayType, basicType, builtinType, FLOAT, makeField, type Type } from '../types.js';
import { makeVariable, type Variable, type VariableStorage } from '../variable.js';
import type { Checker, Named } from './checker.js';
import { makePerVertex } from './varyings.js';

/** Alternatives of: the stages, the storage, the type, and the feature if it needs one. */
const VARIABLES: Record<string, string | undefined> = {
  gl_Position: 'veg out vec4',
  gl_PointSize: 'v out float; e out float tessellationPointSize; g out float geometryPointSize',
  gl_ClipDistance: 'veg out float[] clipDistance; f in float[] clipDistance',
  gl_CullDistance: 'veg out float[] cullDistance; f in float[] cullDistance',
  gl_VertexID: 'v in int integers',
  gl_InstanceID: 'v in int instanceId',
  gl_InstanceIDARB: 'v in int instanceIdARB',
  gl_InstanceIDEXT: 'v in int instanceIdEXT',
  gl_DrawID: 'v in int drawId',
  gl_BaseVertex: 'v in int baseVertex',
  gl_BaseInstance: 'v in int baseVertex',
  gl_DrawIDARB: 'v in int drawParametersARB',
  gl_BaseVertexARB: 'v in int drawParametersARB',
  gl_BaseInstanceARB: 'v in int drawParametersARB',
  gl_in: 'ceg in gl_PerVertex[]',
  gl_out: 'c out gl_PerVertex[]',
  gl_PatchVerticesIn: 'ce in int',
  gl_PrimitiveID: 'cef in int geometry; f in int shader4; ce in int; g out int',
  gl_PrimitiveIDIn: 'g in int',
  gl_InvocationID: 'c in int; g in int geometryInvocations; g in int viewportArray',
  gl_TessCoord: 'e in vec3',
  gl_TessLevelOuter: 'c out float[4]; e in float[4]',
  gl_TessLevelInner: 'c out float[2]; e in float[2]',
  gl_BoundingBox: 'c out vec4[2] boundingBox',
  gl_BoundingBoxOES: 'c out vec4[2] boundingBoxOES',
  gl_BoundingBoxEXT: 'c out vec4[2] boundingBoxOES',
  gl_Layer: 'g out int; f in int fragmentLayer; v out int vertexLayer; e out int evaluationLayer',
  gl_ViewportIndex:
    'g out int viewportArray; f in int fragmentViewport; v out int vertexViewport; e out int evaluationLayer',
  gl_FragCoord: 'f in vec4',
  gl_FrontFacing: 'f in bool',
  gl_PointCoord: 'f in vec2 pointCoord',
  gl_SampleID: 'f in int sampleVariables',
  gl_SamplePosition: 'f in vec2 sampleVariables',
  gl_SampleMaskIn: 'f in int[1] sampleMaskIn',
  gl_SampleMask: 'f out int[1] sampleVariables',
  gl_NumSamples: 'f uniform int sampleVariables',
  gl_HelperInvocation: 'f in bool es31',
  gl_FragColor: 'f out vec4',
  gl_FragData: 'f out vec4[]',
  gl_SecondaryFragColorEXT: 'f out vec4 dualSourceEXT',
  gl_SecondaryFragDataEXT: 'f out vec4[] dualSourceEXT',
  gl_LastFragData: 'f in vec4[] framebufferFetch',
  gl_FragDepth: 'f out float fragDepth',
  gl_FragDepthEXT: 'f out float fragDepthEXT',
  gl_NumWorkGroups: 'x in uvec3',
  gl_WorkGroupID: 'x in uvec3',
  gl_LocalInvocationID: 'x in uvec3',
  gl_GlobalInvocationID: 'x in uvec3',
  gl_LocalInvocationIndex: 'x in uint',
  gl_SubGroupSizeARB: 'vcegfx uniform uint ballot',
  gl_SubGroupInvocationARB: 'vcegfx in uint ballot',
  gl_SubGroupEqMaskARB: 'vcegfx in uint64_t ballot',
  gl_SubGroupGeMaskARB: 'vcegfx in uint64_t ballot',
  gl_SubGroupGtMaskARB: 'vcegfx in uint64_t ballot',
  gl_SubGroupLeMaskARB: 'vcegfx in uint64_t ballot',
  gl_SubGroupLtMaskARB: 'vcegfx in uint64_t ballot',
  gl_DepthRange: 'vcegfx uniform gl_DepthRangeParameters',
};

const FIXED_FUNCTION =
  /^gl_(Vertex|Normal|(Front|Back)?(Secondary)?Color|(Multi)?TexCoord\d?|Fog\w*|ClipVertex|ClipPlane|\w*Matrix\w*|NormalScale|Point|\w*Material|\w*Light\w*)$/;

function isRemovedColorOutput(language: Language, name: string): boolean {
  return /Frag(Color|Data)/.test(name) && language.dropsDeprecated;
}

function alternatives(name: string): string[][] {
  return VARIABLES[name]?.split('; ').map((alternative) => alternative.split(' ')) ?? [];
}

function typeNamed(checker: Checker, text: string): Type {
  const [name, length] = text.split(/[[\]]/);
  const named = name === 'gl_DepthRangeParameters' && builtinSymbol(checker, name);
  if (named && named.kind === 'type') return named.type;
  const type = name === 'gl_PerVertex' ? perVertexBlock(checker.language) : builtinType(name)!;
  return length === undefined ? type : arrayType(type, Number(length));
}

function makeBuiltin(name: string, type: Type, storage: VariableStorage, value?: readonly number[]): Variable {
  const variable = makeVariable(name, type, -1, noQualifiers(-1), storage);
  variable.builtin = true;
  variable.qualifiers.constant = value !== undefined;
  variable.value = value ? [...value] : null;
  return variable;
}

/** The length of an array with one colour for each draw buffer. */
function drawBufferCount(language: Language, name: string): number | undefined {
  if (name === 'gl_SecondaryFragDataEXT') return language.limits.MAX_DUAL_SOURCE_DRAW_BUFFERS;
  if (name !== 'gl_FragData' && name !== 'gl_LastFragData') return undefined;
  return language.webgl && !language.has('drawBuffersEXT') ? 1 : language.limits.MAX_DRAW_BUFFERS;
}

function create(checker: Checker, name: string): Named | undefined {
  const { language, unit } = checker;
  if (name === 'gl_DepthRangeParameters') {
    const fields = ['near', 'far', 'diff'].map((field) => makeField(field, FLOAT, -1, noQualifiers(-1)));
    return { kind: 'type', type: aggregateType('struct', name, fields) };
  }
  if (name === 'gl_WorkGroupSize' && unit.inputLayout.local_size_x) {
    const size = LOCAL_SIZE_KEYS.map((key) => unit.inputLayout[key]!);
    return makeBuiltin(name, basicType('uint', 3), 'global', size);
  }
  const constant = builtinConstant(language, name);
  if (constant) return makeBuiltin(name, basicType('int', constant.length), 'global', constant);
  const found = alternatives(name).find(
    ([stages, , , feature = 'always']) =>
      stages.includes(STAGE_LETTERS[language.stage]) && language.has(feature as Feature),
  );
  if (!found || isRemovedColorOutput(language, name)) return undefined;
  const buffers = drawBufferCount(language, name);
  const variable = makeBuiltin(
    name,
    typeNamed(checker, buffers ? `vec4[${buffers}]` : found[2]),
    found[1] as VariableStorage,
  );
  if (/^gl_(TessLevel|BoundingBox)/.test(name)) variable.qualifiers.auxiliary = 'patch';
  // The box is a hint that nothing here takes, so it is placed as the shader's own outputs are.
  if (name.startsWith('gl_BoundingBox')) variable.builtin = false;
  if (variable.type.contains('block')) makePerVertex(checker, variable);
  unit.globals.push(variable);
  return variable;
}

export function builtinSymbol(checker: Checker, name: string): Named | undefined {
  if (checker.builtins.has(name)) return checker.builtins.get(name) ?? undefined;
  const named = create(checker, name) ?? checker.language.fixedFunction?.symbol(checker, name);
  if (named) checker.builtins.set(name, named);
  return named;
}

/** Why a name that is built in somewhere is not here. */
export function explainMissingBuiltin({ language, builtins }: Checker, name: string): string | null {
  if (!name.startsWith('gl_')) return null;
  if (builtins.has(name)) return `${name} was left out when gl_PerVertex was redeclared`;
  if (name === 'gl_WorkGroupSize' && language.stage === 'compute')
    return `${name} can be used only after layout(local_size_x = ...) in`;
  if (FIXED_FUNCTION.test(name) && language.fixedFunction)
    return `a ${STAGE_NAMES[language.stage]} shader has no ${name}`;
  if (FIXED_FUNCTION.test(name))
    return `${name} is fixed-function state, which the core profile removed; declare your own variable`;
  const all = alternatives(name);
  if (all.length === 0) return null;
  const here = all.find(([stages]) => stages.includes(STAGE_LETTERS[language.stage]));
  if (!here) return `${name} is not available in a ${STAGE_NAMES[language.stage]} shader`;
  if (isRemovedColorOutput(language, name))
    return `${language.name} has no ${name}; declare an output, such as 'out vec4 color;'`;
  return language.explainMissing(here[3] as Feature, name);
}
