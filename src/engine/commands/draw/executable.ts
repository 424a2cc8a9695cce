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

function assemble(chosen: DrawProgram['images']): DrawProgram {
  const executable: Partial<Record<DrawStage, StageProgram>> = {};
  const images: DrawProgram['images'] = {};
  let previous: LinkedStage | undefined;
  for (const stage of DRAW_STAGES) {
    const image = chosen[stage];
    if (!image) continue;
    images[stage] = image;
    executable[stage] = stageProgram(image, image.linked.stages[stage]!, previous);
    previous = image.linked.stages[stage];
  }
  return { executable: executable as Executable, images, stages: DRAW_STAGES.filter((stage) => images[stage]) };
}

/** There must be a vertex stage among them. */
export function programOfImages(chosen: DrawProgram['images']): DrawProgram {
  const known = drawPrograms.get(chosen.vertex!) ?? [];
  const match = known.find(({ images }) => DRAW_STAGES.every((stage) => images[stage] === chosen[stage]));
  if (match) return match;
  const assembled = assemble(chosen);
  drawPrograms.set(chosen.vertex!, [assembled, ...known].slice(0, COMBINATIONS_KEPT));
  return assembled;
}

/** `null` when there is no vertex shader, which is no error (§7.3). */
export function currentDrawProgram(context: Context): DrawProgram | null {
  const { programs } = context;
  requireExecutable(context);
  const imageAt = (stage: DrawStage): ProgramImage | undefined => programs.activeAt(stage)?.image ?? undefined;
  const vertex = imageAt('vertex');
  if (!vertex) {
    const orphan =
      programs.activeAt('geometry') ?? programs.activeAt('tessEvaluation') ?? programs.activeAt('tessControl');
    if (orphan)
      fail(programRules.cannotExecute, { problem: `${orphan} needs a vertex shader before its other stages.` });
    return null;
  }
  return programOfImages({
    vertex,
    tessControl: imageAt('tessControl'),
    tessEvaluation: imageAt('tessEvaluation'),
    geometry: imageAt('geometry'),
    fragment: imageAt('fragment'),
  });
}
