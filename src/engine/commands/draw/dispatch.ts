// Chapter 19: compute dispatches.
import * as GL from '../../../generated/constants.js';
import type { StageProgram } from '../../device/types.js';
import type { Context } from '../../model/context.js';
import type { ProgramImage } from '../../model/program-image.js';
import { fail } from '../../model/rule.js';
import { requireAtMost } from '../../model/rules/common.js';
import { drawRules as rules } from '../../model/rules/draw.js';
import { deviceOf } from '../device-of.js';
import { activeCounters } from '../queries/counters.js';
import { requireExecutable, stageProgram } from './executable.js';
import { readWords, requireWordAligned } from './indirect.js';
import { stageResources } from './resources.js';

const computePrograms = new WeakMap<ProgramImage, StageProgram>();

function computeImage(context: Context): ProgramImage {
  const program = context.programs.activeAt('compute') ?? fail(rules.noComputeShader);
  requireExecutable(context);
  return program.image!;
}

function dispatch(context: Context, image: ProgramImage, groups: [number, number, number]): void {
  const resources = stageResources(context, image, 'compute');
  if (groups.includes(0) || context.queries.suppressed) return;
  const program = computePrograms.get(image) ?? stageProgram(image, image.linked.stages.compute!);
  computePrograms.set(image, program);
  const [width, height, depth] = program.shader.compute!.localSize;
  const groupSize = width * height * depth;
  // A work group smaller than a vector costs as much as a full one.
  if (groups[0] * groups[1] * groups[2] * Math.max(groupSize, 4) > context.deviceSettings.drawBudget) {
    return context.deviceSettings.onOverBudget(`a dispatch of ${groups.join('×')} groups of ${groupSize} invocations`);
  }
  deviceOf(context).dispatch({
    settings: context.deviceSettings,
    program,
    resources,
    groups,
    counters: activeCounters(context),
  });
}

export function dispatchCompute(context: Context, ...groups: [number, number, number]): void {
  const image = computeImage(context);
  groups.forEach((count, axis) =>
    requireAtMost(
      `num_groups_${'xyz'[axis]}`,
      count,
      context.limits.MAX_COMPUTE_WORK_GROUP_COUNT[axis],
      'MAX_COMPUTE_WORK_GROUP_COUNT',
    ),
  );
  dispatch(context, image, groups);
}

export function dispatchComputeIndirect(context: Context, offset: number): void {
  const image = computeImage(context);
  requireWordAligned('indirect', offset);
  const groups = readWords(context, GL.DISPATCH_INDIRECT_BUFFER, offset, 12);
  // Counts past the limit have undefined results; here nothing runs.
  if (groups.some((count, axis) => count > context.limits.MAX_COMPUTE_WORK_GROUP_COUNT[axis]))
    return context.deviceSettings.onTooManyGroups([...groups]);
  dispatch(context, image, [groups[0], groups[1], groups[2]]);
}
