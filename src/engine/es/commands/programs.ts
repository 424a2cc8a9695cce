// Chapter 7: programs and their uniforms.
import * as GL from '../../../generated/constants.js';
import { embeddedRules } from '../../commands/embedded/rules.js';
import * as desktop from '../../commands/index.js';
import { requireProgram, requireShader } from '../../commands/programs/lookup.js';
import { interfaceMismatch } from '../../commands/programs/validation.js';
import type { Context } from '../../model/context.js';
import type { ProgramObject } from '../../model/program.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireEnumVersion } from '../../model/rules/common.js';
import { programRules } from '../../model/rules/programs.js';
import { guarded } from '../guarded.js';
import { whyPipelineCannotDraw } from '../pipelines.js';
import { esRules } from '../rules.js';

export const attachShader = guarded(desktop.attachShader, (context, programName, shaderName) => {
  const program = requireProgram(context, programName);
  const given = requireShader(context, shaderName);
  const shader = program.shaders.find((other) => other !== given && other.stage === given.stage);
  if (shader) fail(embeddedRules.secondShader, { program, shader });
});

export function validateProgramPipeline(context: Context, name: number): void {
  desktop.validateProgramPipeline(context, name);
  const pipeline = context.programs.pipelineNames.require(name);
  const problem = pipeline.validateStatus && (interfaceMismatch(pipeline) ?? whyPipelineCannotDraw(pipeline));
  if (!problem) return;
  pipeline.validateStatus = false;
  pipeline.log = `${problem}\n`;
}

function requireNoImage(program: ProgramObject | null, location: number): void {
  const uniform = program?.image?.slots[location]?.uniform;
  if (uniform?.kind === 'image') fail(esRules.imageUniform, uniform);
}

const inActive = (context: Context, location: number): void => requireNoImage(context.programs.uniformTarget, location);
const inNamed = (context: Context, name: number, location: number): void =>
  requireNoImage(requireProgram(context, name), location);

export const uniform1i = guarded(desktop.uniform1i, inActive);
export const uniform1iv = guarded(desktop.uniform1iv, inActive);
export const programUniform1i = guarded(desktop.programUniform1i, inNamed);
export const programUniform1iv = guarded(desktop.programUniform1iv, inNamed);

function requireTransposable(context: Context, _location: number, _count: number, transpose: boolean): void {
  if (transpose && !context.features.has('es3')) fail(embeddedRules.transposed);
}

export const uniformMatrix2fv = guarded(desktop.uniformMatrix2fv, requireTransposable);
export const uniformMatrix3fv = guarded(desktop.uniformMatrix3fv, requireTransposable);
export const uniformMatrix4fv = guarded(desktop.uniformMatrix4fv, requireTransposable);

function requireInterface(_context: Context, _program: number, programInterface: number): void {
  if (programInterface === GL.TRANSFORM_FEEDBACK_BUFFER) failEnum('program interface', programInterface);
}

export const getProgramInterfaceiv = guarded(desktop.getProgramInterfaceiv, requireInterface);

export const getProgramResourceiv = guarded(
  desktop.getProgramResourceiv,
  (context, program, programInterface, _index, count, properties) => {
    requireInterface(context, program, programInterface);
    for (let position = 0; position < count; position++) {
      const property = properties[position];
      requireEnumVersion(context, property, 'property');
      if (property === GL.OFFSET && programInterface === GL.TRANSFORM_FEEDBACK_VARYING)
        fail(programRules.notInInterface, { programInterface, property });
    }
  },
);
