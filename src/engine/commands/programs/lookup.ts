import type { Stage } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import type { ProgramImage } from '../../model/program-image.js';
import { ProgramObject, ShaderObject, STAGES } from '../../model/program.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { programRules as rules } from '../../model/rules/programs.js';

export function requireShader(context: Context, name: number): ShaderObject {
  const object = context.group.programs.requireValue(name);
  return object instanceof ShaderObject ? object : fail(rules.wrongKind, { object, expected: 'shader' });
}

export function requireProgram(context: Context, name: number): ProgramObject {
  const object = context.group.programs.requireValue(name);
  return object instanceof ProgramObject ? object : fail(rules.wrongKind, { object, expected: 'program' });
}

/** What queries describe: nothing, unless the last link succeeded. */
export function queriedImage(program: ProgramObject): ProgramImage | null {
  return program.linkStatus ? program.image : null;
}

export function requireLinked(program: ProgramObject): ProgramImage {
  return queriedImage(program) ?? fail(rules.notLinked, { program, log: program.log });
}

export function stageOfType(type: number): Stage {
  const found = STAGES.find((entry) => entry.type === type);
  return (
    found?.stage ??
    failEnum(
      'shader type',
      type,
      STAGES.map((entry) => entry.type),
    )
  );
}
