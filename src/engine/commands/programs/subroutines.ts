// §7.10: subroutine uniforms.
import * as GL from '../../../generated/constants.js';
import type { Stage } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import { DIRTY_PROGRAM } from '../../model/dirty.js';
import type { ProgramImage } from '../../model/program-image.js';
import type { ProgramObject } from '../../model/program.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireBelow, requireNonNegative } from '../../model/rules/common.js';
import { programRules as rules } from '../../model/rules/programs.js';
import { subroutineInterfaces } from './interfaces.js';
import { queriedImage, requireProgram, stageOfType } from './lookup.js';
import {
  getProgramInterfaceiv,
  getProgramResourceIndex,
  getProgramResourceiv,
  getProgramResourceLocation,
  getProgramResourceName,
} from './resources.js';

const NO_SUBROUTINES = new Int32Array(0);

const UNIFORM_PROPERTIES = new Map([
  [GL.NUM_COMPATIBLE_SUBROUTINES, GL.NUM_COMPATIBLE_SUBROUTINES],
  [GL.COMPATIBLE_SUBROUTINES, GL.COMPATIBLE_SUBROUTINES],
  [GL.UNIFORM_SIZE, GL.ARRAY_SIZE],
  [GL.UNIFORM_NAME_LENGTH, GL.NAME_LENGTH],
]);

const functionsOf = (shaderType: number): number => subroutineInterfaces(stageOfType(shaderType)).functions;
const uniformsOf = (shaderType: number): number => subroutineInterfaces(stageOfType(shaderType)).uniforms;

/** By location: the program's choice, or else each uniform's first compatible subroutine. Unused ones hold -1. */
export function selectedSubroutines(context: Context, image: ProgramImage, stage: Stage): Int32Array {
  const { locationCount, uniforms } = image.linked.stages[stage]!.subroutines;
  if (locationCount === 0) return NO_SUBROUTINES;
  const selection = context.programs.subroutines.get(stage);
  if (selection?.image === image.original) return selection.indices;
  const indices = new Int32Array(locationCount).fill(-1);
  for (const { location, arraySize, compatible } of uniforms)
    indices.fill(compatible[0], location, location + arraySize);
  return indices;
}

function programAt(context: Context, stage: Stage): ProgramObject {
  return context.programs.activeAt(stage) ?? fail(rules.noStageProgram, { stage });
}

export function uniformSubroutinesuiv(
  context: Context,
  shaderType: number,
  count: number,
  given: ArrayLike<number>,
): void {
  const stage = stageOfType(shaderType);
  const program = programAt(context, stage);
  const image = program.image!;
  const { locationCount, uniforms, functions } = image.linked.stages[stage]!.subroutines;
  if (count !== locationCount) fail(rules.subroutineCount, { program, count, needed: locationCount });
  const indices = new Int32Array(count).fill(-1);
  for (const uniform of uniforms) {
    for (let location = uniform.location; location < uniform.location + uniform.arraySize; location++) {
      const index = given[location] >>> 0;
      const { name } =
        functions.find((entry) => entry.index === index) ?? fail(rules.unknownSubroutine, { program, index });
      if (!uniform.compatible.includes(index))
        fail(rules.incompatibleSubroutine, { program, name, uniform: uniform.name });
      indices[location] = index;
    }
  }
  context.programs.subroutines.set(stage, { image, indices });
  context.changed(DIRTY_PROGRAM);
}

export function getUniformSubroutineuiv(context: Context, shaderType: number, location: number): number[] {
  const stage = stageOfType(shaderType);
  const indices = selectedSubroutines(context, programAt(context, stage).image!, stage);
  requireNonNegative('location', location);
  requireBelow('location', location, indices.length, 'ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS');
  return [indices[location] >>> 0];
}

export function getSubroutineIndex(context: Context, program: number, shaderType: number, name: string): number {
  return getProgramResourceIndex(context, program, functionsOf(shaderType), name);
}

export function getActiveSubroutineName(context: Context, program: number, shaderType: number, index: number): string {
  return getProgramResourceName(context, program, functionsOf(shaderType), index);
}

export function getSubroutineUniformLocation(
  context: Context,
  program: number,
  shaderType: number,
  name: string,
): number {
  return getProgramResourceLocation(context, program, uniformsOf(shaderType), name);
}

export function getActiveSubroutineUniformName(
  context: Context,
  program: number,
  shaderType: number,
  index: number,
): string {
  return getProgramResourceName(context, program, uniformsOf(shaderType), index);
}

export function getActiveSubroutineUniformiv(
  context: Context,
  program: number,
  shaderType: number,
  index: number,
  pname: number,
): number[] {
  const property = UNIFORM_PROPERTIES.get(pname) ?? failEnum('pname', pname, UNIFORM_PROPERTIES.keys());
  return getProgramResourceiv(context, program, uniformsOf(shaderType), index, 1, [property]);
}

export function getProgramStageiv(context: Context, program: number, shaderType: number, pname: number): number[] {
  const stage = queriedImage(requireProgram(context, program))?.linked.stages[stageOfType(shaderType)];
  const functions = functionsOf(shaderType);
  const uniforms = uniformsOf(shaderType);
  const query = (programInterface: number, what: number): number[] =>
    getProgramInterfaceiv(context, program, programInterface, what);
  // prettier-ignore
  switch (pname) {
    case GL.ACTIVE_SUBROUTINES: return query(functions, GL.ACTIVE_RESOURCES);
    case GL.ACTIVE_SUBROUTINE_MAX_LENGTH: return query(functions, GL.MAX_NAME_LENGTH);
    case GL.ACTIVE_SUBROUTINE_UNIFORMS: return query(uniforms, GL.ACTIVE_RESOURCES);
    case GL.ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH: return query(uniforms, GL.MAX_NAME_LENGTH);
    case GL.ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS: return [stage?.subroutines.locationCount ?? 0];
    default: return failEnum('stage parameter', pname);
  }
}
