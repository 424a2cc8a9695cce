// §7.14: program queries.
import * as GL from '../../../generated/constants.js';
import type { Shader, Stage } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import type { ProgramObject } from '../../model/program.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { programRules as rules } from '../../model/rules/programs.js';
import type { StateVariable } from '../../model/state-table.js';
import { terminatedLength } from '../../model/text.js';
import { loadSpirv } from '../../spirv/load.js';
import { encodeBinary, PROGRAM_BINARY_FORMAT } from './binaries.js';
import { hasAttributes } from './classic-queries.js';
import { queriedImage, requireLinked, requireProgram } from './lookup.js';
import { getProgramInterfaceiv } from './resources.js';
import { shaderBinaryFormats } from './spirv.js';

/** By the number of vertices in the primitive. */
export const GEOMETRY_INPUTS = {
  1: GL.POINTS,
  2: GL.LINES,
  3: GL.TRIANGLES,
  4: GL.LINES_ADJACENCY,
  6: GL.TRIANGLES_ADJACENCY,
};
const GEOMETRY_OUTPUTS = { points: GL.POINTS, lineStrip: GL.LINE_STRIP, triangleStrip: GL.TRIANGLE_STRIP };
const DOMAINS = { triangles: GL.TRIANGLES, quads: GL.QUADS, isolines: GL.ISOLINES };
const SPACINGS = { equal: GL.EQUAL, fractionalEven: GL.FRACTIONAL_EVEN, fractionalOdd: GL.FRACTIONAL_ODD };

function layoutParameter(program: ProgramObject, pname: number): number | readonly number[] {
  const shader = (stage: Stage): Shader =>
    requireLinked(program).linked.stages[stage]?.shader ?? fail(rules.missingStage, { program, pname, stage });
  // prettier-ignore
  switch (pname) {
    case GL.GEOMETRY_VERTICES_OUT: return shader('geometry').geometry!.maxVertices;
    case GL.GEOMETRY_INPUT_TYPE: return GEOMETRY_INPUTS[shader('geometry').geometry!.inputVertices];
    case GL.GEOMETRY_OUTPUT_TYPE: return GEOMETRY_OUTPUTS[shader('geometry').geometry!.output];
    case GL.GEOMETRY_SHADER_INVOCATIONS: return shader('geometry').geometry!.invocations;
    case GL.TESS_CONTROL_OUTPUT_VERTICES: return shader('tessControl').tessControl!.outputVertices;
    case GL.TESS_GEN_MODE: return DOMAINS[shader('tessEvaluation').tessEvaluation!.domain];
    case GL.TESS_GEN_SPACING: return SPACINGS[shader('tessEvaluation').tessEvaluation!.spacing];
    case GL.TESS_GEN_VERTEX_ORDER: return shader('tessEvaluation').tessEvaluation!.clockwise ? GL.CW : GL.CCW;
    case GL.TESS_GEN_POINT_MODE: return Number(shader('tessEvaluation').tessEvaluation!.pointMode);
    case GL.COMPUTE_WORK_GROUP_SIZE: return shader('compute').compute!.localSize;
    default: return failEnum('program parameter', pname);
  }
}

function parameter(context: Context, name: number, pname: number): number | boolean | readonly number[] {
  const program = requireProgram(context, name);
  const image = queriedImage(program);
  const count = (programInterface: number): number[] =>
    getProgramInterfaceiv(context, name, programInterface, GL.ACTIVE_RESOURCES);
  const longest = (programInterface: number): number[] =>
    getProgramInterfaceiv(context, name, programInterface, GL.MAX_NAME_LENGTH);
  // prettier-ignore
  switch (pname) {
    case GL.DELETE_STATUS: return program.deleted;
    case GL.COMPLETION_STATUS_KHR: return true;
    case GL.LINK_STATUS: return program.linkStatus;
    case GL.VALIDATE_STATUS: return program.validateStatus;
    case GL.INFO_LOG_LENGTH: return terminatedLength(program.log);
    case GL.ATTACHED_SHADERS: return program.shaders.length;
    case GL.PROGRAM_SEPARABLE: return program.linkStatus && program.image!.linked.separable;
    case GL.PROGRAM_BINARY_RETRIEVABLE_HINT: return program.binaryRetrievable;
    case GL.PROGRAM_BINARY_LENGTH: return image ? encodeBinary(image).length : 0;
    case GL.ACTIVE_ATTRIBUTES: return hasAttributes(context, name) ? count(GL.PROGRAM_INPUT) : 0;
    case GL.ACTIVE_ATTRIBUTE_MAX_LENGTH: return hasAttributes(context, name) ? longest(GL.PROGRAM_INPUT) : 0;
    case GL.ACTIVE_UNIFORMS: return count(GL.UNIFORM);
    case GL.ACTIVE_UNIFORM_MAX_LENGTH: return longest(GL.UNIFORM);
    case GL.ACTIVE_UNIFORM_BLOCKS: return count(GL.UNIFORM_BLOCK);
    case GL.ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH: return longest(GL.UNIFORM_BLOCK);
    case GL.ACTIVE_ATOMIC_COUNTER_BUFFERS: return count(GL.ATOMIC_COUNTER_BUFFER);
    case GL.TRANSFORM_FEEDBACK_VARYINGS: return count(GL.TRANSFORM_FEEDBACK_VARYING);
    case GL.TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH: return longest(GL.TRANSFORM_FEEDBACK_VARYING);
    case GL.TRANSFORM_FEEDBACK_BUFFER_MODE:
      return (image?.options ?? program).feedbackMode === 'separate' ? GL.SEPARATE_ATTRIBS : GL.INTERLEAVED_ATTRIBS;
    default: return layoutParameter(program, pname);
  }
}

export function getProgramiv(context: Context, program: number, pname: number): number[] {
  return [parameter(context, program, pname)].flat().map(Number);
}

export function getProgramInfoLog(context: Context, program: number): string {
  return requireProgram(context, program).log;
}

export function getAttachedShaders(context: Context, program: number): number[] {
  return requireProgram(context, program).shaders.map((shader) => shader.name);
}

export function programState(): Record<number, StateVariable> {
  return {
    [GL.CURRENT_PROGRAM]: { type: 'integer', get: ({ programs }) => programs.current.name },
    [GL.PROGRAM_PIPELINE_BINDING]: { type: 'integer', get: ({ programs }) => programs.pipeline.name },
    [GL.MAX_SHADER_COMPILER_THREADS_KHR]: { type: 'integer', get: ({ programs }) => programs.compilerThreads | 0 },
    [GL.SHADER_COMPILER]: { type: 'boolean', get: () => true },
    [GL.NUM_SHADER_BINARY_FORMATS]: { type: 'integer', get: (context) => shaderBinaryFormats(context).length },
    [GL.NUM_SPIR_V_EXTENSIONS]: { type: 'integer', get: () => loadSpirv().SPIRV_EXTENSIONS.length },
    [GL.SHADER_BINARY_FORMATS]: { type: 'integer', get: shaderBinaryFormats },
    [GL.NUM_PROGRAM_BINARY_FORMATS]: { type: 'integer', get: () => 1 },
    [GL.PROGRAM_BINARY_FORMATS]: { type: 'integer', get: () => PROGRAM_BINARY_FORMAT },
  };
}
