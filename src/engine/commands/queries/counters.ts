import * as GL from '../../../generated/constants.js';
import { getDevice } from '../../device/index.js';
import type { Counters, Statistics } from '../../device/types.js';
import type { Context } from '../../model/context.js';
import { failEnum, requireBelow } from '../../model/rules/common.js';

interface QueryTarget {
  /** `null` for the timers. */
  readonly count: ((totals: Statistics, stream: number) => number) | null;
  /** The result only says whether anything was counted. */
  readonly isBoolean?: boolean;
  readonly perStream?: boolean;
}

let targets: Map<number, QueryTarget> | undefined;

function buildTargets(): Map<number, QueryTarget> {
  return new Map<number, QueryTarget>([
    [GL.SAMPLES_PASSED, { count: (totals) => totals.samplesPassed }],
    [GL.ANY_SAMPLES_PASSED, { count: (totals) => totals.samplesPassed, isBoolean: true }],
    [GL.ANY_SAMPLES_PASSED_CONSERVATIVE, { count: (totals) => totals.samplesPassed, isBoolean: true }],
    [GL.PRIMITIVES_GENERATED, { count: (totals, stream) => totals.primitivesGenerated[stream], perStream: true }],
    [
      GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
      { count: (totals, stream) => totals.primitivesWritten[stream], perStream: true },
    ],
    [
      GL.TRANSFORM_FEEDBACK_STREAM_OVERFLOW,
      { count: (totals, stream) => totals.primitivesDropped[stream], perStream: true, isBoolean: true },
    ],
    [
      GL.TRANSFORM_FEEDBACK_OVERFLOW,
      { count: (totals) => totals.primitivesDropped.reduce((sum, count) => sum + count), isBoolean: true },
    ],
    [GL.VERTICES_SUBMITTED, { count: (totals) => totals.verticesSubmitted }],
    [GL.PRIMITIVES_SUBMITTED, { count: (totals) => totals.primitivesSubmitted }],
    [GL.VERTEX_SHADER_INVOCATIONS, { count: (totals) => totals.vertexInvocations }],
    [GL.TESS_CONTROL_SHADER_PATCHES, { count: (totals) => totals.tessControlPatches }],
    [GL.TESS_EVALUATION_SHADER_INVOCATIONS, { count: (totals) => totals.tessEvaluationInvocations }],
    [GL.GEOMETRY_SHADER_INVOCATIONS, { count: (totals) => totals.geometryInvocations }],
    [GL.GEOMETRY_SHADER_PRIMITIVES_EMITTED, { count: (totals) => totals.geometryPrimitivesEmitted }],
    [GL.CLIPPING_INPUT_PRIMITIVES, { count: (totals) => totals.clippingInput }],
    [GL.CLIPPING_OUTPUT_PRIMITIVES, { count: (totals) => totals.clippingOutput }],
    [GL.FRAGMENT_SHADER_INVOCATIONS, { count: (totals) => totals.fragmentInvocations }],
    [GL.COMPUTE_SHADER_INVOCATIONS, { count: (totals) => totals.computeInvocations }],
    [GL.TIME_ELAPSED, { count: null }],
    [GL.TIMESTAMP, { count: null }],
  ]);
}

/** §4.2.1. */
export function requireQueryTarget(context: Context, target: number, index = 0): QueryTarget {
  targets ??= buildTargets();
  const found = targets.get(target) ?? failEnum('query target', target);
  if (found.perStream) requireBelow('index', index, context.limits.MAX_VERTEX_STREAMS, 'MAX_VERTEX_STREAMS');
  else requireBelow('index', index, 1);
  return found;
}

function countersOf(context: Context): Counters {
  if (!context.queries.tally) {
    context.queries.tally = getDevice().createCounters();
    context.group.memory.extras.add(context.queries.tally);
  }
  return context.queries.tally as Counters;
}

/** What draws hand to the device: nothing while nobody is counting, which is faster. */
export function activeCounters(context: Context): Counters | null {
  return context.queries.countingUsers > 0 ? countersOf(context) : null;
}

export function nanoseconds(): number {
  return Math.round(performance.now() * 1e6);
}

/** The present value of a target's counter or clock, once queued work has finished. */
export function readCounter(context: Context, { count }: QueryTarget, index: number): number {
  if (count) return count(countersOf(context).read(), index);
  getDevice().flush();
  return nanoseconds();
}
