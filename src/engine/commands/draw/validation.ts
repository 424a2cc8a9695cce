// Draw-time validation. Its result is cached, and only the groups of state that have changed are looked at again.
import type { DrawCall, DrawState, StageResources } from '../../device/types.js';
import type { Context } from '../../model/context.js';
import * as Dirty from '../../model/dirty.js';
import { drawRules as rules } from '../../model/rules/draw.js';
import { reportUndefined } from '../../model/rules/undefined-behavior.js';
import type { DrawStage } from '../programs/validation.js';
import { activeCounters } from '../queries/counters.js';
import { boundVertexArray } from '../vertex-arrays/objects.js';
import { currentDrawProgram, type DrawProgram } from './executable.js';
import type { DrawHook } from './hook.js';
import { fragmentState, rasterState, renderTarget, requireBlendable } from './pixel-state.js';
import { requireModeFits } from './primitives.js';
import { feedbackBuffers, stageResources } from './resources.js';
import { examineInputs, vertexInput, type ArrayExtent } from './vertex-input.js';

const MODE_DEPENDENCIES = Dirty.DIRTY_PROGRAM | Dirty.DIRTY_TRANSFORM_FEEDBACK;
const BLEND_DEPENDENCIES = Dirty.DIRTY_PROGRAM | Dirty.DIRTY_FRAGMENT | Dirty.DIRTY_RENDER_TARGET;
const TARGET_DEPENDENTS = Dirty.DIRTY_RASTER | Dirty.DIRTY_FRAGMENT | Dirty.DIRTY_TEXTURES;

export class DrawCache {
  /** `null` while no vertex shader is in use. */
  state: DrawState | null = null;
  program: DrawProgram | null = null;
  /** One bit for each mode that has been found to suit the program and transform feedback. */
  checkedModes = 0;
  /** Empty unless warnings are wanted. */
  extents: readonly ArrayExtent[] = [];
  /** The version of the vertex stage's uniforms at the latest call, for the inspector. */
  uniformVersion = 0;
  /** The latest call. One object serves them all. */
  readonly call: DrawCall = {
    mode: 0,
    first: 0,
    count: 0,
    indices: null,
    indexBytes: 0,
    restartIndex: -1,
    baseVertex: 0,
    instances: 0,
    baseInstance: 0,
    drawId: 0,
    continuesCommand: false,
    hiddenEdges: null,
  };
}

function resourcesOf(
  context: Context,
  program: DrawProgram,
  dirty: number,
  old?: DrawState['resources'],
): DrawState['resources'] {
  let resources: { [stage in DrawStage]?: StageResources } = old ?? {};
  for (const stage of program.stages) {
    const current = stageResources(context, program.images[stage]!, stage, dirty, old?.[stage]);
    if (current === old?.[stage]) continue;
    if (resources === old) resources = { ...old };
    resources[stage] = current;
  }
  return resources;
}

/** The snapshot for the device, which takes the groups that are not in `changes` from `old`. */
export function buildState(context: Context, program: DrawProgram, old: DrawState | null, changes: number): DrawState {
  let dirty = old ? changes : Dirty.DIRTY_ALL;
  if (dirty & Dirty.DIRTY_RENDER_TARGET) dirty |= TARGET_DEPENDENTS;
  const target = dirty & Dirty.DIRTY_RENDER_TARGET ? renderTarget(context) : old!.target;
  return {
    settings: context.deviceSettings,
    executable: program.executable,
    resources: resourcesOf(context, program, dirty, dirty & Dirty.DIRTY_PROGRAM ? undefined : old!.resources),
    vertexInput: dirty & Dirty.DIRTY_VERTEX_INPUT ? vertexInput(context, boundVertexArray(context)) : old!.vertexInput,
    target,
    raster: dirty & Dirty.DIRTY_RASTER ? rasterState(context) : old!.raster,
    fragment: dirty & Dirty.DIRTY_FRAGMENT ? fragmentState(context) : old!.fragment,
    patch: context.vertices.patch,
    feedback: dirty & Dirty.DIRTY_TRANSFORM_FEEDBACK ? feedbackBuffers(context) : old!.feedback,
    counters: activeCounters(context),
  };
}

export function programToRun(context: Context): DrawProgram | null {
  const own = currentDrawProgram(context);
  return (context.drawHook as DrawHook | null)?.program(own) ?? own;
}

/** A failure leaves the cache and the dirty bits as they were, so the next draw fails the same way. */
function refresh(context: Context, cache: DrawCache): void {
  const { dirty } = context;
  const array = boundVertexArray(context);
  const program = dirty & Dirty.DIRTY_PROGRAM ? programToRun(context) : cache.program;
  let state: DrawState | null = null;
  if (program) {
    state = buildState(context, program, cache.state, dirty);
    if (dirty & BLEND_DEPENDENCIES && context.fragment.blending !== 0) requireBlendable(context, state);
    if (dirty & (Dirty.DIRTY_PROGRAM | Dirty.DIRTY_VERTEX_INPUT) && context.warns) {
      cache.extents = examineInputs(context, array, program.images.vertex!);
    }
  } else {
    renderTarget(context);
    reportUndefined(context, rules.noProgram, undefined);
  }
  if (state?.feedback) context.feedback.binding.object.capture!.progress = state.feedback;
  if (dirty & MODE_DEPENDENCIES) cache.checkedModes = 0;
  cache.program = program;
  cache.state = state;
  context.dirty = 0;
}

/** For tests: called on every draw, to compare the cache with a fresh validation. */
export const drawAuditor: { check: ((context: Context, cache: DrawCache, mode: number) => void) | null } = {
  check: null,
};

/** Everything that a draw needs besides its own arguments. `mode` is known to be a primitive mode. */
export function validateDraw(context: Context, mode: number): DrawCache {
  const cache = (context.drawCache ??= new DrawCache()) as DrawCache;
  if (context.drawHook !== null) (context.drawHook as DrawHook).beforeValidation(mode);
  if (context.dirty !== 0) refresh(context, cache);
  if ((cache.checkedModes & (1 << mode)) === 0) {
    requireModeFits(context, cache.program?.executable, mode);
    cache.checkedModes |= 1 << mode;
  }
  if (drawAuditor.check !== null) drawAuditor.check(context, cache, mode);
  return cache;
}
