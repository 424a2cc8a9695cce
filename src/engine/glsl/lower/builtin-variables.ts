/** Where each built-in variable of chapter 7 comes from or goes. */
import type { Value } from '../../ir/ir.js';
import type { ShaderBuilder } from '../../ir/shader-builder.js';
import type { SystemValue } from '../../ir/shader.js';
import { loadInt64 } from './int64/load.js';

const SYSTEM_VALUES: Record<string, SystemValue | undefined> = {
  gl_VertexID: 'vertexId',
  gl_InstanceID: 'instanceId',
  gl_BaseVertex: 'baseVertex',
  gl_BaseInstance: 'baseInstance',
  gl_DrawID: 'drawId',
  gl_PrimitiveID: 'primitiveId',
  gl_PrimitiveIDIn: 'primitiveId',
  gl_InvocationID: 'invocationId',
  gl_PatchVerticesIn: 'patchVertices',
  gl_TessCoord: 'tessCoord',
  gl_FragCoord: 'fragCoord',
  gl_FrontFacing: 'frontFacing',
  gl_PointCoord: 'pointCoord',
  gl_SampleID: 'sampleId',
  gl_SamplePosition: 'samplePosition',
  gl_SampleMaskIn: 'sampleMaskIn',
  gl_NumSamples: 'numSamples',
  gl_HelperInvocation: 'helperInvocation',
  gl_LastFragData: 'storedColor',
  gl_Layer: 'layer',
  gl_ViewportIndex: 'viewportIndex',
  gl_NumWorkGroups: 'numWorkGroups',
  gl_WorkGroupID: 'workGroupId',
  gl_LocalInvocationIndex: 'localInvocationIndex',
};

/** How to get each component of a built-in input that no earlier stage writes; null for any other. */
export function systemInput(
  b: ShaderBuilder,
  name: string,
  localSize: readonly number[],
): ((component: number) => Value) | null {
  const system = SYSTEM_VALUES[name.replace(/(ARB|EXT)$/, '')];
  if (system) return (component) => b.systemValue(system, component);
  const localId = (axis: number): Value =>
    localSize[axis] === 1 ? b.int(0) : b.systemValue('localInvocationId', axis);
  const depth = (end: number): Value => b.systemValue('depthRange', end);
  if (name.startsWith('gl_SubGroup')) return (word) => loadInt64().subGroupVariable(b, name, word);
  if (name === 'gl_LocalInvocationID') return localId;
  if (name === 'gl_GlobalInvocationID')
    return (axis) => b.iadd(b.imul(b.systemValue('workGroupId', axis), localSize[axis]), localId(axis));
  if (name === 'gl_DepthRange') return (member) => (member < 2 ? depth(member) : b.fsub(depth(1), depth(0)));
  return null;
}
