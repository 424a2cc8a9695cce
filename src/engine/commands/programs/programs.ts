// §7.3: program objects.
import * as GL from '../../../generated/constants.js';
import * as glsl from '../../glsl/index.js';
import type { Context } from '../../model/context.js';
import { DIRTY_PROGRAM } from '../../model/dirty.js';
import { ProgramImage } from '../../model/program-image.js';
import { ProgramObject, type Compilation } from '../../model/program.js';
import { fail } from '../../model/rule.js';
import { requireAtMost, requireBelow, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { compilerRules, programRules as rules } from '../../model/rules/programs.js';
import { feedbackRules } from '../../model/rules/transform-feedback.js';
import { requireLinked, requireProgram, requireShader, stageOfType } from './lookup.js';
import { compileFor } from './shaders.js';
import { samplerConflict } from './validation.js';

export function createProgram(context: Context): number {
  return context.group.programs.create(context, 1, (_, name) => new ProgramObject(context, name))[0];
}

export function deleteProgram(context: Context, program: number): void {
  if (program !== 0) context.group.programs.flag(context, requireProgram(context, program));
}

export function isProgram(context: Context, program: number): boolean {
  return context.group.programs.find(program) instanceof ProgramObject;
}

export function attachShader(context: Context, programName: number, shaderName: number): void {
  const program = requireProgram(context, programName);
  const shader = requireShader(context, shaderName);
  if (program.shaders.includes(shader)) fail(rules.alreadyAttached, { program, shader });
  program.attach(shader);
}

export function detachShader(context: Context, programName: number, shaderName: number): void {
  const program = requireProgram(context, programName);
  const shader = requireShader(context, shaderName);
  if (!program.shaders.includes(shader)) fail(rules.notAttached, { program, shader });
  program.detach(shader);
}

export function requireRelinkable(program: ProgramObject): void {
  if (program.image?.captureCount) fail(feedbackRules.programInUse, { program });
}

export function failLink(context: Context, program: ProgramObject, log: string): void {
  program.linkStatus = false;
  program.validateStatus = false;
  program.log = log;
  context.warn(compilerRules.linkFailed, { program, log });
}

export function link(
  context: Context,
  program: ProgramObject,
  compilations: readonly Compilation[],
  settings: Required<glsl.LinkSettings>,
): void {
  const modules = compilations.filter(({ fromSpirv }) => fromSpirv);
  if (modules.length > 0 && modules.length < compilations.length)
    return failLink(context, program, 'error: SPIR-V shaders cannot be linked with GLSL ones\n');
  // A module has no names to capture by.
  const options = modules.length > 0 ? { ...settings, feedbackVaryings: [] } : settings;
  const result = glsl.linkProgram(
    compilations.map((compilation) => compilation.result),
    { ...options, limits: context.limits, allowsEmpty: context.behaviors.linksEmptyPrograms },
  );
  if (!result.program) return failLink(context, program, result.log);
  program.image = new ProgramImage(result.program, compilations, options);
  program.linkStatus = true;
  program.validateStatus = false;
  program.log = result.log;
  program.changed();
}

export function linkProgram(context: Context, name: number): void {
  const program = requireProgram(context, name);
  requireRelinkable(program);
  const { shaders } = program;
  const unready = shaders.find((shader) => !shader.compilation?.result.ok);
  if (unready) {
    const state = unready.compilation ? 'failed to compile' : 'has not been compiled';
    return failLink(context, program, `error: the attached ${unready.stage} ${unready} ${state}\n`);
  }
  link(
    context,
    program,
    shaders.map((shader) => shader.compilation!),
    program.linkOptions,
  );
}

export function requireNotCapturing(context: Context): void {
  const feedback = context.feedback.binding.object;
  if (feedback.recording) fail(feedbackRules.recording, { feedback });
}

/** §7.10: choosing programs resets the choice of subroutines. */
export function resetSubroutines(context: Context): void {
  if (context.programs.subroutines.size === 0) return;
  context.programs.subroutines.clear();
  context.changed(DIRTY_PROGRAM);
}

export function useProgram(context: Context, name: number): void {
  requireNotCapturing(context);
  const program = name === 0 ? null : requireProgram(context, name);
  if (program) requireLinked(program);
  context.programs.current.set(program);
  resetSubroutines(context);
}

export function validateProgram(context: Context, name: number): void {
  const program = requireProgram(context, name);
  const problem = program.linkStatus
    ? samplerConflict([program], context.settings.lenient)
    : `${program} has not been linked successfully.`;
  program.validateStatus = problem === null;
  program.log = problem === null ? '' : `${problem}\n`;
}

export function programParameteri(context: Context, name: number, pname: number, value: number): void {
  const program = requireProgram(context, name);
  requireEnum('pname', pname, [GL.PROGRAM_SEPARABLE, GL.PROGRAM_BINARY_RETRIEVABLE_HINT]);
  if (value !== GL.TRUE && value !== GL.FALSE) fail(rules.notBoolean, { pname, value });
  program[pname === GL.PROGRAM_SEPARABLE ? 'separable' : 'binaryRetrievable'] = value === GL.TRUE;
}

export function createShaderProgramv(
  context: Context,
  type: number,
  count: number,
  strings: readonly string[],
): number {
  const stage = stageOfType(type);
  requireNonNegative('count', count);
  const program = requireProgram(context, createProgram(context));
  const compilation = compileFor(context, stage, strings);
  program.separable = true;
  if (compilation.result.ok) {
    link(context, program, [compilation], program.linkOptions);
    program.log += compilation.result.log;
  } else {
    failLink(context, program, compilation.result.log);
  }
  return program.name;
}

function requireBindableName(name: string): void {
  if (name.startsWith('gl_')) fail(rules.reservedName, { name });
}

export function bindAttribLocation(context: Context, programName: number, index: number, name: string): void {
  const program = requireProgram(context, programName);
  requireBelow('index', index, context.limits.MAX_VERTEX_ATTRIBS, 'MAX_VERTEX_ATTRIBS');
  requireBindableName(name);
  program.attributeBindings.set(name, index);
}

export function bindFragDataLocationIndexed(
  context: Context,
  programName: number,
  location: number,
  index: number,
  name: string,
): void {
  const program = requireProgram(context, programName);
  requireBelow('index', index, 2, 'the number of colors that a blend takes');
  const limit = index === 0 ? 'MAX_DRAW_BUFFERS' : 'MAX_DUAL_SOURCE_DRAW_BUFFERS';
  requireBelow('colorNumber', location, context.limits[limit], limit);
  requireBindableName(name);
  program.fragmentBindings.set(name, { location, index });
}

export function bindFragDataLocation(context: Context, program: number, location: number, name: string): void {
  bindFragDataLocationIndexed(context, program, location, 0, name);
}

export function transformFeedbackVaryings(
  context: Context,
  name: number,
  count: number,
  varyings: readonly string[],
  bufferMode: number,
): void {
  const program = requireProgram(context, name);
  requireNonNegative('count', count);
  requireEnum('bufferMode', bufferMode, [GL.INTERLEAVED_ATTRIBS, GL.SEPARATE_ATTRIBS]);
  const separate = bufferMode === GL.SEPARATE_ATTRIBS;
  if (separate)
    requireAtMost(
      'count',
      count,
      context.limits.MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS,
      'MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS',
    );
  const marker = separate && varyings.find((varying) => /^gl_(NextBuffer|SkipComponents[1-4])$/.test(varying));
  if (marker) fail(feedbackRules.markerInSeparateMode, { marker });
  const buffers = varyings.filter((varying) => varying === 'gl_NextBuffer').length + 1;
  const limit = context.limits.MAX_TRANSFORM_FEEDBACK_BUFFERS;
  if (buffers > limit) fail(feedbackRules.tooManyBuffers, { buffers, limit });
  program.feedbackVaryings = varyings;
  program.feedbackMode = separate ? 'separate' : 'interleaved';
}

function bindBlock(
  context: Context,
  program: ProgramObject,
  bindings: number[] | undefined,
  index: number,
  binding: number,
  limit: 'MAX_UNIFORM_BUFFER_BINDINGS' | 'MAX_SHADER_STORAGE_BUFFER_BINDINGS',
): void {
  const count = program.linkStatus ? bindings!.length : 0;
  if (index >= count) fail(rules.noSuchBlock, { program, index, count });
  requireBelow('binding', binding, context.limits[limit], limit);
  if (bindings![index] === binding) return;
  bindings![index] = binding;
  program.changed();
}

export function uniformBlockBinding(context: Context, name: number, index: number, binding: number): void {
  const program = requireProgram(context, name);
  bindBlock(context, program, program.image?.uniformBlockBindings, index, binding, 'MAX_UNIFORM_BUFFER_BINDINGS');
}

export function shaderStorageBlockBinding(context: Context, name: number, index: number, binding: number): void {
  const program = requireProgram(context, name);
  bindBlock(
    context,
    program,
    program.image?.storageBlockBindings,
    index,
    binding,
    'MAX_SHADER_STORAGE_BUFFER_BINDINGS',
  );
}
