// §7.4: program pipeline objects.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { PipelineObject, STAGES, type ProgramObject } from '../../model/program.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireKnownBits } from '../../model/rules/common.js';
import { programRules as rules } from '../../model/rules/programs.js';
import { terminatedLength } from '../../model/text.js';
import { requireLinked, requireProgram } from './lookup.js';
import { requireNotCapturing, resetSubroutines } from './programs.js';
import { interfaceMismatch, pipelineProblem } from './validation.js';

const STAGE_BITS = STAGES.reduce((bits, { bit }) => bits | bit, 0);

const makePipeline = (context: Context, name: number): PipelineObject => new PipelineObject(context, name);

/** Unlike other kinds, a pipeline is made by the first command that names it, not only by a bind. */
function obtainPipeline(context: Context, name: number): PipelineObject {
  return context.programs.pipelineNames.obtain(context, name, makePipeline);
}

/** For commands that can still fail, and must then not have made the object. */
function requirePipelineName(context: Context, name: number): void {
  const names = context.programs.pipelineNames;
  if (!names.isInUse(name)) names.failMissing(name);
}

function linkedProgramOrNull(context: Context, name: number): ProgramObject | null {
  if (name === 0) return null;
  const program = requireProgram(context, name);
  requireLinked(program);
  return program;
}

export function genProgramPipelines(context: Context, n: number): number[] {
  return context.programs.pipelineNames.generate(n);
}

export function createProgramPipelines(context: Context, n: number): number[] {
  return context.programs.pipelineNames.create(context, n, makePipeline);
}

export function deleteProgramPipelines(context: Context, n: number, pipelines: ArrayLike<number>): void {
  context.programs.pipelineNames.delete(context, n, pipelines);
}

export function isProgramPipeline(context: Context, pipeline: number): boolean {
  return context.programs.pipelineNames.find(pipeline) !== null;
}

export function bindProgramPipeline(context: Context, name: number): void {
  requireNotCapturing(context);
  context.programs.pipeline.set(name === 0 ? null : obtainPipeline(context, name));
  if (context.programs.current.target === null) resetSubroutines(context);
}

export function useProgramStages(context: Context, name: number, stages: number, programName: number): void {
  const { programs } = context;
  requirePipelineName(context, name);
  if (stages !== GL.ALL_SHADER_BITS) requireKnownBits('stages', stages, STAGE_BITS);
  const isCurrent = programs.pipeline.name === name && programs.current.target === null;
  if (isCurrent) requireNotCapturing(context);
  const program = linkedProgramOrNull(context, programName);
  if (program && !program.image!.linked.separable) fail(rules.notSeparable, { program });
  const pipeline = obtainPipeline(context, name);
  const changes = STAGES.filter(({ bit }) => stages & bit).map(({ stage }) => ({
    stage,
    code: program?.image!.linked.stages[stage] ? program : null,
  }));
  // Taking comes before letting go, in case the pipeline is all that keeps a flagged program alive.
  for (const { stage, code } of changes) if (code) pipeline.stages[stage].set(code);
  for (const { stage, code } of changes) {
    pipeline.stages[stage].set(code);
    if (isCurrent) programs.subroutines.delete(stage);
  }
  pipeline.changed();
}

export function activeShaderProgram(context: Context, name: number, programName: number): void {
  requirePipelineName(context, name);
  const program = linkedProgramOrNull(context, programName);
  obtainPipeline(context, name).activeProgram.set(program);
}

export function validateProgramPipeline(context: Context, name: number): void {
  const pipeline = obtainPipeline(context, name);
  const problem = pipelineProblem(pipeline, context.settings.lenient);
  // §11.1.3.11: validation fails only for what would stop a draw, which a mismatch does not.
  const remark = problem ?? interfaceMismatch(pipeline);
  pipeline.validateStatus = problem === null;
  pipeline.log = remark === null ? '' : `${remark}\n`;
}

export function getProgramPipelineiv(context: Context, name: number, pname: number): number[] {
  requirePipelineName(context, name);
  if (pname === GL.ACTIVE_PROGRAM) return [obtainPipeline(context, name).activeProgram.name];
  if (pname === GL.VALIDATE_STATUS) return [Number(obtainPipeline(context, name).validateStatus)];
  if (pname === GL.INFO_LOG_LENGTH) return [terminatedLength(obtainPipeline(context, name).log)];
  const { stage } = STAGES.find(({ type }) => type === pname) ?? failEnum('pipeline parameter', pname);
  return [obtainPipeline(context, name).stages[stage].name];
}

export function getProgramPipelineInfoLog(context: Context, name: number): string {
  return context.programs.pipelineNames.requireValue(name).log;
}
