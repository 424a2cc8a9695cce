import * as GL from '../../../generated/constants.js';
import { enumName } from '../../registry/enum-names.js';
import type { GLObject } from '../object.js';
import { defineRules, rule, warning } from '../rule.js';

type OfProgram = { program: GLObject };
type Pair = OfProgram & { shader: GLObject };
type OfUniform = OfProgram & { uniform: { name: string; typeName: string } };

export const programRules = defineRules('program', {
  wrongKind: rule(
    GL.INVALID_OPERATION,
    '7.1',
    ({ object, expected }: { object: GLObject; expected: string }) =>
      `${object} is not a ${expected}. Shaders and programs share one set of names.`,
  ),
  alreadyAttached: rule(
    GL.INVALID_OPERATION,
    '7.3',
    ({ program, shader }: Pair) => `${shader} is already attached to ${program}.`,
  ),
  noSuchBlock: rule(
    GL.INVALID_VALUE,
    '7.6.3',
    ({ program, index, count }: { program: GLObject; index: number; count: number }) =>
      index === GL.INVALID_INDEX
        ? `the index is INVALID_INDEX, so the block was not found in ${program}. Check its name, and that the program linked.`
        : `${program} has ${count} such blocks, so there is none with index ${index}.`,
  ),
  notAttached: rule(
    GL.INVALID_OPERATION,
    '7.3',
    ({ program, shader }: Pair) => `${shader} is not attached to ${program}.`,
  ),
  notLinked: rule(GL.INVALID_OPERATION, '7.3', ({ program, log }: OfProgram & { log: string }) =>
    log
      ? `the last link of ${program} failed: ${log.trim().split('\n')[0]}`
      : `${program} has not been linked. Call linkProgram.`,
  ),
  notBoolean: rule(
    GL.INVALID_VALUE,
    '7.3',
    ({ pname, value }: { pname: number; value: number }) => `${enumName(pname)} is TRUE or FALSE, not ${value}.`,
  ),
  reservedName: rule(
    GL.INVALID_OPERATION,
    '11.1.1',
    ({ name }: { name: string }) => `${JSON.stringify(name)} cannot be bound: names that start with gl_ are reserved.`,
  ),
  missingStage: rule(
    GL.INVALID_OPERATION,
    '7.14',
    ({ program, pname, stage }: OfProgram & { pname: number; stage: string }) =>
      `${enumName(pname)} needs a ${stage} shader, and ${program} was linked without one.`,
  ),
  notInInterface: rule(
    GL.INVALID_OPERATION,
    '7.3.1',
    ({ programInterface, property }: { programInterface: number; property: number }) =>
      `the resources of ${enumName(programInterface)} have no ${enumName(property)}.`,
  ),
  noProperties: rule(
    GL.INVALID_VALUE,
    '7.3.1',
    ({ count }: { count: number }) => `propCount is ${count}; ask for at least one property.`,
  ),
  tooSmall: rule(
    GL.INVALID_OPERATION,
    '7.14',
    ({ needed, given }: { needed: number; given: number }) =>
      `the result takes ${needed} bytes, but bufSize is ${given}.`,
  ),
  notSeparable: rule(
    GL.INVALID_OPERATION,
    '7.4',
    ({ program }: OfProgram) =>
      `${program} is not separable. Set PROGRAM_SEPARABLE with programParameteri, then link it.`,
  ),
  cannotExecute: rule(GL.INVALID_OPERATION, '11.1.3.11', ({ problem }: { problem: string }) => problem),
  noStageProgram: rule(
    GL.INVALID_OPERATION,
    '7.10',
    ({ stage }: { stage: string }) => `no program with a ${stage} shader is in use.`,
  ),
  subroutineCount: rule(
    GL.INVALID_VALUE,
    '7.10',
    ({ program, count, needed }: OfProgram & { count: number; needed: number }) =>
      `count is ${count}, but this stage of ${program} has ${needed} subroutine uniform locations, and all are set at once.`,
  ),
  unknownSubroutine: rule(
    GL.INVALID_VALUE,
    '7.10',
    ({ program, index }: OfProgram & { index: number }) =>
      `this stage of ${program} has no subroutine with index ${index}.`,
  ),
  incompatibleSubroutine: rule(
    GL.INVALID_OPERATION,
    '7.10',
    ({ program, name, uniform }: OfProgram & { name: string; uniform: string }) =>
      `subroutine ${name} of ${program} is not of the type of subroutine uniform ${uniform}.`,
  ),
});

export const uniformRules = defineRules('uniform', {
  noProgram: rule(
    GL.INVALID_OPERATION,
    '7.6.1',
    () => 'no program is in use. Call useProgram first, or use programUniform*.',
  ),
  badLocation: rule(
    GL.INVALID_OPERATION,
    '7.6.1',
    ({ program, location }: OfProgram & { location: number }) =>
      `${program} has no uniform at location ${location}. A location belongs to one link of one program.`,
  ),
  wrongType: rule(
    GL.INVALID_OPERATION,
    '7.6.1',
    ({ program, uniform, command }: OfUniform & { command: string }) =>
      `uniform ${uniform.typeName} ${uniform.name} of ${program} cannot be set by this command. Use ${command}.`,
  ),
  notArray: rule(
    GL.INVALID_OPERATION,
    '7.6.1',
    ({ program, uniform, count }: OfUniform & { count: number }) =>
      `count is ${count}, but uniform ${uniform.typeName} ${uniform.name} of ${program} is not an array. count is the number of whole values, not of their components.`,
  ),
  badUnit: rule(
    GL.INVALID_VALUE,
    '7.6.1',
    ({ program, uniform, unit, limit }: OfUniform & { unit: number; limit: number }) =>
      `uniform ${uniform.typeName} ${uniform.name} of ${program} takes a unit from 0 to ${limit - 1}, not ${unit}.${unit >= GL.TEXTURE0 ? ' Do not add TEXTURE0.' : ''}`,
  ),
});

export const compilerRules = defineRules('compiler', {
  compileFailed: warning(
    '7.1',
    ({ shader, log }: { shader: GLObject; log: string }) => `${shader} did not compile:\n${log.trim()}\n`,
    GL.DEBUG_TYPE_ERROR,
    GL.DEBUG_SEVERITY_HIGH,
  ),
  linkFailed: warning(
    '7.3',
    ({ program, log }: OfProgram & { log: string }) => `${program} did not link:\n${log.trim()}\n`,
    GL.DEBUG_TYPE_ERROR,
    GL.DEBUG_SEVERITY_HIGH,
  ),
});

interface EntryPoints {
  name: string;
  stage: string;
  entryPoints: string[];
}

export const spirvRules = defineRules('spirv', {
  notModule: rule(
    GL.INVALID_VALUE,
    '7.2',
    ({ problem }: { problem: string }) => `the binary is not a SPIR-V module: ${problem}.`,
  ),
  notCompilable: rule(
    GL.INVALID_OPERATION,
    '7.1',
    ({ shader }: { shader: GLObject }) => `${shader} holds a SPIR-V module. Call specializeShader instead.`,
  ),
  notSpecializable: rule(
    GL.INVALID_OPERATION,
    '7.2.1',
    ({ shader, hasModule }: { shader: GLObject; hasModule: boolean }) =>
      `${shader} ${hasModule ? 'has already been specialized' : 'holds no SPIR-V module'}. Give it one with shaderBinary.`,
  ),
  noEntryPoint: rule(
    GL.INVALID_VALUE,
    '7.2.1',
    ({ name, entryPoints }: EntryPoints) =>
      `the module has no entry point ${JSON.stringify(name)}. It has ${entryPoints.join(', ') || 'none'}.`,
  ),
  otherStage: rule(
    GL.INVALID_OPERATION,
    '7.2.1',
    ({ name, stage, entryPoints }: EntryPoints) =>
      `entry point ${JSON.stringify(name)} is not for a ${stage} shader. The module has ${entryPoints.join(', ')}.`,
  ),
  noConstant: rule(
    GL.INVALID_VALUE,
    '7.2.1',
    ({ id }: { id: number }) => `the module has no specialization constant ${id}.`,
  ),
});
