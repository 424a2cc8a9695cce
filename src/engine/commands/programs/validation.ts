// §11.1.3.11: why a set of programs cannot run. Each function gives the reason, or `null`.
import { matchInterfaces } from '../../glsl/index.js';
import type { Stage } from '../../ir/shader.js';
import { STAGES, type PipelineObject, type ProgramObject } from '../../model/program.js';

export type DrawStage = Exclude<Stage, 'compute'>;

export const DRAW_STAGES: readonly DrawStage[] = ['vertex', 'tessControl', 'tessEvaluation', 'geometry', 'fragment'];

/** With `onlyRead`, the elements of an array that no shader reads do not count. */
export function samplerConflict(programs: Iterable<ProgramObject>, onlyRead = false): string | null {
  const users: { name: string; type: number; typeName: string }[] = [];
  for (const program of programs) {
    const { linked, words } = program.image!;
    const isRead = (word: number): boolean =>
      Object.values(linked.stages).some(({ shader }) => shader.samplers.some(({ unitWord }) => unitWord === word));
    for (const uniform of linked.uniforms) {
      if (uniform.kind !== 'sampler') continue;
      for (let element = 0; element < uniform.arraySize; element++) {
        if (onlyRead && !isRead(uniform.word + element)) continue;
        const unit = words[uniform.word + element];
        const other = (users[unit] ??= uniform);
        if (other.type === uniform.type) continue;
        return `${other.typeName} ${other.name} and ${uniform.typeName} ${uniform.name} of ${program} both read texture unit ${unit}, but samplers of different types need different units. Set them with uniform1i.`;
      }
    }
  }
  return null;
}

function programAt(pipeline: PipelineObject, stage: Stage): ProgramObject | null {
  const program = pipeline.stages[stage].target;
  return program?.image?.linked.stages[stage] ? program : null;
}

export function pipelineProblem(pipeline: PipelineObject, onlyRead = false): string | null {
  const programs = new Set(STAGES.flatMap(({ stage }) => programAt(pipeline, stage) ?? []));
  if (programs.size === 0) return `${pipeline} has no programs. Add them with useProgramStages.`;
  for (const program of programs) {
    const { stages, separable } = program.image!.linked;
    if (!separable) return `${program} in ${pipeline} was linked again without PROGRAM_SEPARABLE.`;
    const unused = STAGES.find(({ stage }) => stages[stage] && programAt(pipeline, stage) !== program);
    if (unused) return `${pipeline} uses some stages of ${program} but not its ${unused.stage} stage; it must use all.`;
  }
  const sequence = DRAW_STAGES.flatMap((stage) => programAt(pipeline, stage) ?? []);
  const split = sequence.find(
    (program, index) => sequence[index + 1] !== program && sequence.includes(program, index + 1),
  );
  if (split) return `${pipeline} has another program between two stages of ${split}.`;
  const middle = DRAW_STAGES.slice(1, -1).find((stage) => programAt(pipeline, stage));
  if (middle && !programAt(pipeline, 'vertex')) return `${pipeline} has a ${middle} shader but no vertex shader.`;
  return samplerConflict(programs, onlyRead);
}

/** §7.4.1. Draws need not check this, and leave unmatched inputs undefined. */
export function interfaceMismatch(pipeline: PipelineObject): string | null {
  const stages = DRAW_STAGES.flatMap((stage) => programAt(pipeline, stage)?.image!.linked.stages[stage] ?? []);
  for (let index = 1; index < stages.length; index++) {
    const { mismatch } = matchInterfaces(stages[index - 1], stages[index]);
    if (mismatch) return mismatch;
  }
  return null;
}
