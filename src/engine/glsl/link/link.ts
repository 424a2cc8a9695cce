import type { Stage } from '../../ir/shader.js';
import type { CompiledShader } from '../compile.js';
import { asRejection, type Diagnostic, formatLog, Rejection } from '../diagnostics.js';
import { STAGE_NAMES } from '../language.js';
import { builtinSlot } from '../lower/builtin-variables.js';
import { lowerStage } from '../lower/stage.js';
import type { LinkOptions } from '../options.js';
import type { LinkedProgram } from '../reflection.js';
import type { Unit, Variable } from '../tree.js';
import { assignAttributes, assignFragmentOutputs, listInterface } from './attributes.js';
import { failAt, failLink, LinkRejection } from './errors.js';
import { type FeedbackPlan, finishFeedback, planFeedback } from './feedback.js';
import { type Global, GlobalTable, isShared } from './globals.js';
import {
  assignSlots,
  findMismatch,
  findOutput,
  overlaps,
  type StageInterface,
  stageInterface,
  type Varying,
} from './interface.js';
import { checkExplicitLocations } from './locations.js';
import { checkCombinedLimits, checkUniformLimits, checkVaryingLimits, requirePacking } from './resource-limits.js';
import { checkPerVertexBetween, isSubroutineUniform, type MergedStage, mergeStage } from './stage.js';
import { layOutSubroutines } from './subroutines.js';
import { isActive, layOutUniforms } from './uniforms.js';

export interface LinkResult {
  /** null if linking failed. */
  readonly program: LinkedProgram | null;
  readonly log: string;
  readonly diagnostics: readonly Diagnostic[];
}

interface Boundaries {
  merged: MergedStage;
  inputs: StageInterface;
  outputs: StageInterface;
}

export function linkProgram(shaders: readonly CompiledShader[], options: LinkOptions): LinkResult {
  try {
    return { program: link(shaders, options), log: '', diagnostics: [] };
  } catch (thrown) {
    const rejection = asRejection(thrown);
    const diagnostic: Diagnostic = { severity: 'error', message: rejection.message };
    if (rejection instanceof LinkRejection && rejection.at >= 0) {
      diagnostic.position = rejection.unit.source.position(rejection.at);
      diagnostic.shader = shaders.findIndex(({ unit }) => unit === rejection.unit);
    }
    return { program: null, log: formatLog([diagnostic]), diagnostics: [diagnostic] };
  }
}

function link(shaders: readonly CompiledShader[], options: LinkOptions): LinkedProgram {
  const { separable = false, limits } = options;
  const unitsByStage = groupByStage(shaders, separable);
  const globalOf = new Map<Variable, Global>();
  const shared = new GlobalTable(globalOf);
  for (const unit of [...unitsByStage.values()].flat()) {
    for (const variable of unit.globals)
      if (isShared(variable) && !isSubroutineUniform(variable)) shared.add(variable, unit);
  }
  shared.finish();
  const stages = [...unitsByStage].map(([stage, units]): Boundaries => {
    const merged = mergeStage(stage, units, globalOf, limits);
    checkUniformLimits(merged, shared.globals);
    locateInterface(merged, options);
    return { merged, inputs: stageInterface(merged, 'in'), outputs: stageInterface(merged, 'out') };
  });
  checkCombinedLimits(
    stages.map(({ merged }) => merged),
    shared.globals,
    limits,
  );
  const capturing = stages.findLast(({ merged }) => ['vertex', 'tessEvaluation', 'geometry'].includes(merged.stage));
  const feedback = planFeedback(capturing?.merged, options);
  connectStages(stages, feedback, separable);
  const { lists, positions } = layOutUniforms(shared.globals, limits);
  const slotOf = (global: Global): number =>
    global.builtin
      ? builtinSlot(global.name)
      : capturing!.outputs.varyings.find((varying) => varying.global === global)!.slot;
  const program: LinkedProgram = {
    stages: {},
    separable,
    ...lists,
    ...finishFeedback(feedback, slotOf, limits),
    inputs: listInterface(stages[0].merged, 'in', separable),
    outputs: listInterface(stages[stages.length - 1].merged, 'out', separable),
  };
  for (const { merged, inputs, outputs } of stages) {
    const subroutines = layOutSubroutines(merged, positions);
    const shader = lowerStage({ merged, inputs, outputs, globalOf, positions, program, subroutines });
    program.stages[merged.stage] = { shader, subroutines, inputs, outputs };
  }
  return program;
}

/** In pipeline order. Checks that the shaders can form a program at all (OpenGL 4.6 §7.3). */
function groupByStage(shaders: readonly CompiledShader[], separable: boolean): Map<Stage, Unit[]> {
  if (shaders.length === 0) failLink('no shaders are attached');
  const units = shaders.map(
    ({ unit, stage }) =>
      unit ?? failLink(`an attached ${STAGE_NAMES[stage]} shader has not been compiled successfully`),
  );
  const { language } = units[0];
  const other = units.find((unit) => (language.es || unit.language.es) && unit.language.name !== language.name);
  if (other) failLink(`a ${language.name} shader cannot be linked with a ${other.language.name} shader`);
  const groups = new Map<Stage, Unit[]>();
  for (const stage of Object.keys(STAGE_NAMES) as Stage[]) {
    const group = units.filter((unit) => unit.language.stage === stage);
    if (group.length > 0) groups.set(stage, group);
    if (group.length > 1 && language.es)
      failLink(`a ${language.name} program can have only one ${STAGE_NAMES[stage]} shader`);
  }
  if (groups.has('compute') && groups.size > 1) failLink('a compute shader cannot be linked with any other kind');
  if (separable) return groups;
  const needs = (stage: Stage, partner: Stage): void => {
    if (groups.has(stage) && !groups.has(partner)) {
      failLink(
        `a program with a ${STAGE_NAMES[stage]} shader needs a ${STAGE_NAMES[partner]} shader too, unless it is separable`,
      );
    }
  };
  for (const stage of ['tessControl', 'tessEvaluation', 'geometry'] as const) needs(stage, 'vertex');
  needs('tessControl', 'tessEvaluation');
  if (language.es) needs('vertex', 'fragment');
  if (language.es) needs('fragment', 'vertex');
  return groups;
}

function locateInterface(merged: MergedStage, options: LinkOptions): void {
  const { stage, globals, units } = merged;
  if (stage === 'vertex') assignAttributes(merged, options);
  if (stage === 'fragment') assignFragmentOutputs(merged, options);
  try {
    if (stage !== 'vertex') checkExplicitLocations(globals, 'in', stage, options.limits);
    checkExplicitLocations(globals, 'out', stage, options.limits);
  } catch (thrown) {
    throw thrown instanceof Rejection && units.length === 1
      ? new LinkRejection(units[0], thrown.at, thrown.message)
      : thrown;
  }
}

/** Matches neighbouring stages, and gives slots only to the varyings that something reads. */
function connectStages(stages: Boundaries[], feedback: FeedbackPlan, separable: boolean): void {
  const captured = new Set(feedback.captures.map(({ source }) => source?.global));
  for (const { merged, inputs } of stages) {
    checkVaryingLimits(
      merged,
      'in',
      assignSlots(inputs, ({ global }) => isActive(global)),
    );
  }
  stages.forEach(({ merged, outputs }, index) => {
    const next = stages[index + 1] as Boundaries | undefined;
    const [mismatch, culprit] = (next && findMismatch(outputs, next.inputs)) ?? [];
    if (mismatch && culprit) failAt(culprit, mismatch);
    if (mismatch) failLink(mismatch);
    if (next) checkPerVertexBetween(merged, next.merged);
    const read = next?.inputs.varyings.filter(({ slot }) => slot >= 0) ?? [];
    const feeding = new Set(read.map((input) => findOutput(input, outputs)));
    // A control shader's invocations read each other's outputs, and a later program may read any.
    const keepsAll = merged.stage === 'tessControl' || (separable && !next);
    const needed = (output: Varying): boolean =>
      feeding.has(output) ||
      captured.has(output.global) ||
      (keepsAll && isActive(output.global)) ||
      read.some((input) => overlaps(input, output));
    checkVaryingLimits(merged, 'out', assignSlots(outputs, needed));
    if (next && merged.language.es) checkEsInterface(merged, next.merged, read);
  });
}

function checkEsInterface(vertex: MergedStage, fragment: MergedStage, read: Varying[]): void {
  if (vertex.language.webgl)
    requirePacking(
      read.map(({ global }) => global),
      vertex.limits.MAX_VARYING_VECTORS,
      'the varyings',
    );
  const isInvariant = ({ globals }: MergedStage, name: string): boolean =>
    globals.some((global) => global.name === name && global.qualifiers.invariant);
  for (const [input, output] of [
    ['gl_FragCoord', 'gl_Position'],
    ['gl_PointCoord', 'gl_PointSize'],
  ]) {
    if (isInvariant(fragment, input) && !isInvariant(vertex, output) && !vertex.language.invariantAll) {
      failLink(`${input} can be invariant only if ${output} is`);
    }
  }
}
