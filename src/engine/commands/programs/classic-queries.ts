// The queries that predate program interfaces. The specification defines each in terms of those (§7.6, §7.7, §11.1).
import * as GL from '../../../generated/constants.js';
import type { Stage } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import { failEnum, requireNonNegative } from '../../model/rules/common.js';
import type { ActiveVariable } from '../../registry/types.js';
import { requireLinked, requireProgram } from './lookup.js';
import {
  getProgramResourceIndex,
  getProgramResourceiv,
  getProgramResourceLocation,
  getProgramResourceLocationIndex,
  getProgramResourceName,
  listResources,
  resourceAt,
} from './resources.js';

/** Table 7.6. */
const UNIFORM_PROPERTIES = new Map([
  [GL.UNIFORM_TYPE, GL.TYPE],
  [GL.UNIFORM_SIZE, GL.ARRAY_SIZE],
  [GL.UNIFORM_NAME_LENGTH, GL.NAME_LENGTH],
  [GL.UNIFORM_BLOCK_INDEX, GL.BLOCK_INDEX],
  [GL.UNIFORM_OFFSET, GL.OFFSET],
  [GL.UNIFORM_ARRAY_STRIDE, GL.ARRAY_STRIDE],
  [GL.UNIFORM_MATRIX_STRIDE, GL.MATRIX_STRIDE],
  [GL.UNIFORM_IS_ROW_MAJOR, GL.IS_ROW_MAJOR],
  [GL.UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX, GL.ATOMIC_COUNTER_BUFFER_INDEX],
]);

/** Table 7.7. */
const BLOCK_PROPERTIES = new Map([
  [GL.UNIFORM_BLOCK_BINDING, GL.BUFFER_BINDING],
  [GL.UNIFORM_BLOCK_DATA_SIZE, GL.BUFFER_DATA_SIZE],
  [GL.UNIFORM_BLOCK_NAME_LENGTH, GL.NAME_LENGTH],
  [GL.UNIFORM_BLOCK_ACTIVE_UNIFORMS, GL.NUM_ACTIVE_VARIABLES],
  [GL.UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES, GL.ACTIVE_VARIABLES],
  [GL.UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER, GL.REFERENCED_BY_VERTEX_SHADER],
  [GL.UNIFORM_BLOCK_REFERENCED_BY_TESS_CONTROL_SHADER, GL.REFERENCED_BY_TESS_CONTROL_SHADER],
  [GL.UNIFORM_BLOCK_REFERENCED_BY_TESS_EVALUATION_SHADER, GL.REFERENCED_BY_TESS_EVALUATION_SHADER],
  [GL.UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER, GL.REFERENCED_BY_GEOMETRY_SHADER],
  [GL.UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER, GL.REFERENCED_BY_FRAGMENT_SHADER],
  [GL.UNIFORM_BLOCK_REFERENCED_BY_COMPUTE_SHADER, GL.REFERENCED_BY_COMPUTE_SHADER],
]);

/** Table 7.8. */
const COUNTER_BUFFER_PROPERTIES = new Map([
  [GL.ATOMIC_COUNTER_BUFFER_BINDING, GL.BUFFER_BINDING],
  [GL.ATOMIC_COUNTER_BUFFER_DATA_SIZE, GL.BUFFER_DATA_SIZE],
  [GL.ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS, GL.NUM_ACTIVE_VARIABLES],
  [GL.ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES, GL.ACTIVE_VARIABLES],
  [GL.ATOMIC_COUNTER_BUFFER_REFERENCED_BY_VERTEX_SHADER, GL.REFERENCED_BY_VERTEX_SHADER],
  [GL.ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_CONTROL_SHADER, GL.REFERENCED_BY_TESS_CONTROL_SHADER],
  [GL.ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_EVALUATION_SHADER, GL.REFERENCED_BY_TESS_EVALUATION_SHADER],
  [GL.ATOMIC_COUNTER_BUFFER_REFERENCED_BY_GEOMETRY_SHADER, GL.REFERENCED_BY_GEOMETRY_SHADER],
  [GL.ATOMIC_COUNTER_BUFFER_REFERENCED_BY_FRAGMENT_SHADER, GL.REFERENCED_BY_FRAGMENT_SHADER],
  [GL.ATOMIC_COUNTER_BUFFER_REFERENCED_BY_COMPUTE_SHADER, GL.REFERENCED_BY_COMPUTE_SHADER],
]);

function describeVariable(context: Context, program: number, programInterface: number, index: number): ActiveVariable {
  const resource = resourceAt(listResources(context, program, programInterface), index);
  return { size: resource.arraySize!, type: resource.type!, name: resource.name! };
}

function hasStage(context: Context, program: number, stage: Stage): boolean {
  return requireLinked(requireProgram(context, program)).linked.stages[stage] !== undefined;
}

/** Inputs are attributes only if the first stage is the vertex stage. */
export function hasAttributes(context: Context, program: number): boolean {
  return requireProgram(context, program).linkStatus && hasStage(context, program, 'vertex');
}

export function getActiveAttrib(context: Context, program: number, index: number): ActiveVariable {
  if (!hasAttributes(context, program)) resourceAt([], index);
  return describeVariable(context, program, GL.PROGRAM_INPUT, index);
}

export function getActiveUniform(context: Context, program: number, index: number): ActiveVariable {
  return describeVariable(context, program, GL.UNIFORM, index);
}

export function getTransformFeedbackVarying(context: Context, program: number, index: number): ActiveVariable {
  return describeVariable(context, program, GL.TRANSFORM_FEEDBACK_VARYING, index);
}

export function getAttribLocation(context: Context, program: number, name: string): number {
  return hasStage(context, program, 'vertex')
    ? getProgramResourceLocation(context, program, GL.PROGRAM_INPUT, name)
    : -1;
}

export function getFragDataLocation(context: Context, program: number, name: string): number {
  return hasStage(context, program, 'fragment')
    ? getProgramResourceLocation(context, program, GL.PROGRAM_OUTPUT, name)
    : -1;
}

export function getFragDataIndex(context: Context, program: number, name: string): number {
  return getProgramResourceLocationIndex(context, program, GL.PROGRAM_OUTPUT, name);
}

export function getUniformLocation(context: Context, program: number, name: string): number {
  const location = getProgramResourceLocation(context, program, GL.UNIFORM, name);
  requireProgram(context, program).image!.noteLookup(name, location, () => context.callSite());
  return location;
}

export function getActiveUniformName(context: Context, program: number, index: number): string {
  return getProgramResourceName(context, program, GL.UNIFORM, index);
}

export function getUniformIndices(
  context: Context,
  program: number,
  count: number,
  names: readonly string[],
): number[] {
  requireProgram(context, program);
  requireNonNegative('uniformCount', count);
  return names.map((name) => getProgramResourceIndex(context, program, GL.UNIFORM, name));
}

export function getActiveUniformsiv(
  context: Context,
  program: number,
  count: number,
  indices: ArrayLike<number>,
  pname: number,
): number[] {
  requireProgram(context, program);
  requireNonNegative('uniformCount', count);
  const property = UNIFORM_PROPERTIES.get(pname) ?? failEnum('uniform parameter', pname);
  return Array.from({ length: count }, (_, position) => {
    return getProgramResourceiv(context, program, GL.UNIFORM, indices[position] >>> 0, 1, [property])[0];
  });
}

export function getUniformBlockIndex(context: Context, program: number, name: string): number {
  return getProgramResourceIndex(context, program, GL.UNIFORM_BLOCK, name);
}

export function getActiveUniformBlockName(context: Context, program: number, index: number): string {
  return getProgramResourceName(context, program, GL.UNIFORM_BLOCK, index);
}

export function getActiveUniformBlockiv(context: Context, program: number, index: number, pname: number): number[] {
  requireProgram(context, program);
  const property = BLOCK_PROPERTIES.get(pname) ?? failEnum('uniform block parameter', pname);
  return getProgramResourceiv(context, program, GL.UNIFORM_BLOCK, index, 1, [property]);
}

export function getActiveAtomicCounterBufferiv(
  context: Context,
  program: number,
  index: number,
  pname: number,
): number[] {
  requireProgram(context, program);
  const property = COUNTER_BUFFER_PROPERTIES.get(pname) ?? failEnum('atomic counter buffer parameter', pname);
  return getProgramResourceiv(context, program, GL.ATOMIC_COUNTER_BUFFER, index, 1, [property]);
}
