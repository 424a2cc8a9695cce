// §7.4.1 and §11.1.3.11: OpenGL ES runs a pipeline only if its stages match exactly.
import { DRAW_STAGES } from '../commands/programs/validation.js';
import { inexactMatch } from '../glsl/link/exact-match.js';
import type { PipelineObject } from '../model/program.js';

export function whyPipelineCannotDraw(pipeline: PipelineObject): string | null {
  const programs = DRAW_STAGES.map((stage) => pipeline.stages[stage].target);
  const stages = DRAW_STAGES.map((stage, index) => programs[index]?.image?.linked.stages[stage]);
  const [, tessControl, tessEvaluation] = stages;
  if (!tessControl !== !tessEvaluation) return `${pipeline} has only one of the two tessellation shaders.`;
  const present = stages.flatMap((stage, index) => (stage ? { stage, program: programs[index] } : []));
  for (const [index, { stage, program }] of present.slice(1).entries()) {
    const mismatch = program !== present[index].program && inexactMatch(present[index].stage.outputs, stage.inputs);
    if (mismatch) return `in ${pipeline}, ${mismatch}.`;
  }
  return null;
}
