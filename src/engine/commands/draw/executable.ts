import type { Executable, StageProgram } from '../../device/types.js';
import { matchInterfaces, type LinkedStage } from '../../glsl/index.js';
import type { Context } from '../../model/context.js';
import type { ProgramImage } from '../../model/program-image.js';
import { fail } from '../../model/rule.js';
import { tolerate } from '../../model/rules/lenience.js';
import { programRules } from '../../model/rules/programs.js';
import { DRAW_STAGES, pipelineProblem, samplerConflict, type DrawStage } from '../programs/validation.js';

/** The code that a draw runs, and the link that each stage came from. */
export interface DrawProgram {
  readonly executable: Executable;
  readonly images: Partial<Record<DrawStage, ProgramImage>>;
  readonly stages: readonly DrawStage[];
}

/** By the link that supplies the vertex stage, since the device finds its kernels through the executable's identity. */
const drawPrograms = new WeakMap<ProgramImage, DrawProgram[]>();
const COMBINATIONS_KEPT = 16;
const validatedRevisions = new WeakMap<object, number>();

export function stageProgram(image: ProgramImage, stage: LinkedStage, previous?: LinkedStage): StageProgram {
  const { inputSources, patchSources } = previous
    ? matchInterfaces(previous, stage)
    : { inputSources: [], patchSources: [] };
  return { shader: stage.shader, uniforms: image, inputSources, patchSources };
}

/** §11.1.3.11. */
export function requireExecutable(context: Context): void {
  const { programs } = context;
  const source = programs.current.target ?? programs.pipeline.target;
  if (source === null || validatedRevisions.get(source) === source.revision) return;
  const find = (onlyRead: boolean): string | null =>
    programs.current.target
      ? samplerConflict([programs.current.target], onlyRead)
      : pipelineProblem(programs.pipeline.target!, onlyRead);
  const problem = find(false);
  if (problem && find(true)) fail(programRules.cannotExecute, { problem });
  // Only a sound program is remembered as such, since a strict context may share it.
  if (problem) return tolerate(context, programRules.cannotExecute, { problem });
  validatedRevisions.set(source, source.revision);
}

function assemble(context: Context): DrawProgram {
  const executable: Partial<Record<DrawStage, StageProgram>> = {};
  const images: DrawProgram['images'] = {};
  let previous: LinkedStage | undefined;
  for (const stage of DRAW_STAGES) {
    const image = context.programs.activeAt(stage)?.image;
    if (!image) continue;
    images[stage] = image;
    executable[stage] = stageProgram(image, image.linked.stages[stage]!, previous);
    previous = image.linked.stages[stage];
  }
  return { executable: executable as Executable, images, stages: DRAW_STAGES.filter((stage) => images[stage]) };
}

/** `null` when there is no vertex shader, which draws nothing and is no error (§7.3). */
export function currentDrawProgram(context: Context): DrawProgram | null {
  const { programs } = context;
  requireExecutable(context);
  const vertexImage = programs.activeAt('vertex')?.image;
  if (!vertexImage) {
    const orphan =
      programs.activeAt('geometry') ?? programs.activeAt('tessEvaluation') ?? programs.activeAt('tessControl');
    if (orphan)
      fail(programRules.cannotExecute, { problem: `${orphan} needs a vertex shader before its other stages.` });
    return null;
  }
  const known = drawPrograms.get(vertexImage) ?? [];
  const match = known.find(({ images }) =>
    DRAW_STAGES.every((stage) => images[stage] === programs.activeAt(stage)?.image),
  );
  if (match) return match;
  const assembled = assemble(context);
  drawPrograms.set(vertexImage, [assembled, ...known].slice(0, COMBINATIONS_KEPT));
  return assembled;
}
