/** Makes a program of stages, from their interfaces alone. */
import type { Stage } from '../../ir/shader.js';
import { Rejection } from '../diagnostics.js';
import { STAGE_NAMES } from '../language.js';
import type { LinkOptions } from '../options.js';
import type { LinkedProgram } from '../reflection.js';
import { isFixedFunction } from '../variable.js';
import { assignAttributes, assignFragmentOutputs, listInterface } from './attributes.js';
import { builtinSlot } from './builtin-slots.js';
import { failAt, failLink, LinkRejection } from './errors.js';
import { finishFeedback, planFeedback, type FeedbackPlan } from './feedback.js';
import type { Global } from './globals.js';
import {
  assignSlots,
  findMismatch,
  findOutput,
  overlaps,
  stageInterface,
  type StageInterface,
  type Varying,
} from './interface.js';
import type { LinkableStage } from './linkable.js';
import { checkExplicitLocations } from './locations.js';
import { checkColorInterpolation } from './old-colors.js';
import { checkPerVertexBetween } from './per-vertex.js';
import { checkCombinedLimits, checkUniformLimits, checkVaryingLimits, requirePacking } from './resource-limits.js';
import { layOutSubroutines } from './subroutines.js';
import { isActive, layOutUniforms } from './uniforms.js';

interface Boundaries {
  merged: LinkableStage;
  inputs: StageInterface;
  outputs: StageInterface;
}

/** OpenGL 4.6 §7.3: whether these stages can form a program at all. */
export function checkStageCombination(stages: ReadonlySet<Stage>, es: boolean, separable: boolean): void {
  if (stages.has('compute') && stages.size > 1) failLink('a compute shader cannot be linked with any other kind');
  if (separable) return;
  const needs = (stage: Stage, partner: Stage): void => {
    if (stages.has(stage) && !stages.has(partner)) {
      failLink(
        `a program with a ${STAGE_NAMES[stage]} shader needs a ${STAGE_NAMES[partner]} shader too, unless it is separable`,
      );
    }
  };
  for (const stage of ['tessControl', 'tessEvaluation', 'geometry'] as const) needs(stage, 'vertex');
  needs('tessControl', 'tessEvaluation');
  if (es) needs('tessEvaluation', 'tessControl');
  if (es) needs('vertex', 'fragment');
  if (es) needs('fragment', 'vertex');
}

/** `linkable` is in pipeline order, and `shared` holds the uniforms and buffers of all its stages. */
export function linkStages(linkable: LinkableStage[], shared: Global[], options: LinkOptions): LinkedProgram {
  const { separable = false, limits } = options;
  const stages = linkable.map((merged): Boundaries => {
    checkUniformLimits(merged, shared);
    locateInterface(merged, options);
    return { merged, inputs: stageInterface(merged, 'in'), outputs: stageInterface(merged, 'out') };
  });
  checkCombinedLimits(linkable, shared, limits);
  const capturing =
    stages.findLast(({ merged }) => ['vertex', 'tessEvaluation', 'geometry'].includes(merged.stage)) ??
    stages.find(({ merged }) => merged.stage === 'tessControl' && !merged.language.es);
  const feedback = planFeedback(capturing?.merged, options);
  connectStages(stages, feedback, separable);
  const { lists, positions } = layOutUniforms(shared, limits);
  const slotOf = (global: Global): number =>
    global.builtin
      ? builtinSlot(global.name)
      : capturing!.outputs.varyings.find((varying) => varying.global === global)!.slot;
  const program: LinkedProgram = {
    stages: {},
    separable,
    ...lists,
    ...finishFeedback(feedback, slotOf, limits),
    inputs: stages.slice(0, 1).flatMap(({ merged }) => listInterface(merged, 'in', separable)),
    outputs: stages.slice(-1).flatMap(({ merged }) => listInterface(merged, 'out', separable)),
  };
  for (const { merged, inputs, outputs } of stages) {
    const subroutines = layOutSubroutines(merged, positions);
    const shader = merged.lower({ inputs, outputs, positions, program, subroutines });
    program.stages[merged.stage] = { shader, subroutines, inputs, outputs };
  }
  return program;
}

function locateInterface(merged: LinkableStage, options: LinkOptions): void {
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
    if (next) checkPerVertexBetween(merged, next.merged, separable);
    if (next?.merged.stage === 'fragment' && merged.language.fixedFunction)
      checkColorInterpolation(merged, next.merged);
    const read = next?.inputs.varyings.filter(({ slot }) => slot >= 0) ?? [];
    const feeding = new Set(read.map((input) => findOutput(input, outputs)));
    // A control shader's invocations read each other's outputs, and a later program may read any.
    const keepsAll = merged.stage === 'tessControl' || (separable && !next);
    const needed = (output: Varying): boolean =>
      feeding.has(output) ||
      captured.has(output.global) ||
      ((keepsAll || (isFixedFunction(output.global) && (next || output.global.name !== 'gl_ClipVertex'))) &&
        isActive(output.global)) ||
      read.some((input) => overlaps(input, output));
    checkVaryingLimits(merged, 'out', assignSlots(outputs, needed));
    if (next?.merged.stage === 'fragment' && merged.language.es) checkEsInterface(merged, next.merged, read);
  });
}

function checkEsInterface(vertex: LinkableStage, fragment: LinkableStage, read: Varying[]): void {
  if (vertex.language.webgl)
    requirePacking(
      read.map(({ global }) => global),
      vertex.limits.MAX_VARYING_VECTORS,
      'the varyings',
    );
  const isInvariant = ({ globals }: LinkableStage, name: string): boolean =>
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
