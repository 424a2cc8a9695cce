// Builds recorded programs again.
import type { Executable, StageProgram } from '../../../engine/device/types.js';
import {
  compileShader,
  linkProgram,
  matchInterfaces,
  type LinkedProgram,
  type LinkedStage,
} from '../../../engine/glsl/index.js';
import type { Stage } from '../../../engine/ir/shader.js';
import { damaged } from '../format/codec.js';
import type { ProgramRecipe } from '../format/programs.js';
import type { Dispatch, Draw, DrawStage } from '../format/work.js';

const PATCHES = 14;
/** By mode. */
const VERTICES_OF_A_PRIMITIVE = [1, 2, 2, 2, 3, 3, 3, 0, 0, 0, 4, 4, 6, 6];

const links = new WeakMap<ProgramRecipe, LinkedProgram>();
const executables = new WeakMap<Draw['programs'], Executable>();

export function linked(recipe: ProgramRecipe): LinkedProgram {
  if (!links.has(recipe)) {
    const compiled = recipe.shaders.map(({ stage, sources, options }) => compileShader(stage, sources, options));
    const { program, log } = linkProgram(compiled, { ...recipe.settings, limits: recipe.limits });
    if (!program) damaged(`a program of it does not build: ${(compiled.find(({ ok }) => !ok)?.log ?? log).trim()}`);
    links.set(recipe, program);
  }
  return links.get(recipe)!;
}

export function linkedStage(recipe: ProgramRecipe, stage: Stage): LinkedStage {
  return linked(recipe).stages[stage] ?? damaged(`a program lacks its ${stage} shader`);
}

function programOf(recipe: ProgramRecipe, stage: Stage, previous?: LinkedStage): StageProgram {
  const uniforms = { words: new Int32Array(linked(recipe).initialUniforms.length), version: 0 };
  const own = linkedStage(recipe, stage);
  const { inputSources = [], patchSources = [] } = previous ? matchInterfaces(previous, own) : {};
  return { shader: own.shader, uniforms, inputSources, patchSources };
}

function load({ uniforms }: StageProgram, words: Int32Array | undefined): void {
  if (words?.length !== uniforms.words.length) damaged('some uniforms do not fit their program');
  uniforms.words.set(words);
  uniforms.version++;
}

export function stagesOf({ programs }: Draw): [DrawStage, ProgramRecipe][] {
  return Object.entries(programs) as [DrawStage, ProgramRecipe][];
}

/** With the draw's uniforms, until the next draw of the same programs is asked for. */
export function executableOf(draw: Draw): Executable {
  let executable = executables.get(draw.programs);
  if (!executable) {
    const entries = stagesOf(draw).map(([stage, recipe], index, all) => {
      const previous = index > 0 ? linkedStage(all[index - 1][1], all[index - 1][0]) : undefined;
      return [stage, programOf(recipe, stage, previous)];
    });
    executables.set(draw.programs, (executable = Object.fromEntries(entries) as Executable));
  }
  const { tessEvaluation, geometry } = executable;
  const fed = tessEvaluation?.shader.tessEvaluation;
  const vertices = fed
    ? fed.pointMode
      ? 1
      : fed.domain === 'isolines'
        ? 2
        : 3
    : VERTICES_OF_A_PRIMITIVE[draw.call.mode];
  if (
    (draw.call.mode === PATCHES) !== Boolean(fed) ||
    (geometry && geometry.shader.geometry!.inputVertices !== vertices)
  )
    damaged("a draw's mode does not suit its shaders");
  for (const [stage] of stagesOf(draw)) load(executable[stage]!, draw.uniforms[stage]);
  return executable;
}

export function computeProgramOf({ program, uniforms }: Dispatch): StageProgram {
  const made = programOf(program, 'compute');
  load(made, uniforms);
  return made;
}
