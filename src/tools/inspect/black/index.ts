// Why a frame shows nothing, or less than was drawn.
import type { DrawHook } from '../../../engine/commands/draw/hook.js';
import type { KeptDraw } from '../../../engine/commands/draw/kept-draws.js';
import type { DrawCache } from '../../../engine/commands/draw/validation.js';
import type { Context } from '../../../engine/model/context.js';
import type { ProgramObject, ShaderObject } from '../../../engine/model/program.js';
import { INVALID_ENUM } from '../../../generated/constants.js';
import type { CauseId } from './cause.js';
import { because, type Cause } from './cause.js';
import { withoutHindrances } from './fragments.js';
import { EarlierDraws } from './frame.js';
import { examine, isScreenBlank, RASTERIZER_DISCARD, screenOf } from './inquiry.js';
import { bytesOfSurface, isFreed, Laboratory, readsFreedMemory } from './laboratory.js';
import { callText, withPlace } from './places.js';
import { Texels } from './texels.js';

function buildFailures({ group }: Context): string {
  const logs = [...group.objects].flatMap((object) => {
    const result = object.kind === 'shader' ? (object as ShaderObject).compilation?.result : undefined;
    if (result?.ok === false) return `${object} did not compile: ${result.log.trim()}`;
    const program = object as ProgramObject;
    if (object.kind !== 'program' || program.linkStatus) return [];
    return program.log ? `${program} did not link: ${program.log.trim()}` : `${program} has not been linked.`;
  });
  return logs.map((log) => `\n${log}`).join('');
}

/** An object of a sound scene is often out of view, turned away, hidden or black. */
const OFTEN_MEANT: CauseId[] = [
  'culled',
  'clipped',
  'degenerate',
  'scissor',
  'empty-draw',
  'discarded',
  'depth-test',
  'stencil-test',
  'black-output',
  'black-texture',
  'unset-uniform',
  'blending',
  'same-as-background',
  'conditional-rendering',
  'unknown',
];

export function whyBlack(context: Context): Cause[] {
  const { frame, failedDraws, aftermath } = context.history;
  const hook = context.drawHook as DrawHook | null;
  const kept = context.lostReason === null ? (frame.draws as KeptDraw[]) : [];
  const { call, state } = (context.drawCache as DrawCache | null) ?? {};
  const hasRun =
    !(aftermath?.failedDraw || aftermath?.suppressed || aftermath?.overBudget) &&
    !!state &&
    call!.count * call!.instances > 0;
  const last = hasRun ? kept.find(({ draws }) => draws === frame.drawCount - 1) : undefined;
  const ofLast = followLastDraw(context, last);
  if (ofLast.length > 0 && hook?.lastDraw)
    ofLast.push(...hook.suspicions().map((message) => because('fixed-function', message)));

  const isBlank = context.lostReason === null && isScreenBlank(context, 'isFlat');
  const earlier = new EarlierDraws(context, isBlank);
  const verdicts = kept
    .filter((draw) => draw !== last)
    .map((draw, index) => ({
      draw: draw as KeptDraw | undefined,
      draws: draw.draws,
      causes: earlier.causesOf(draw, kept.slice(index + 1)),
    }));
  verdicts.push({ draw: last, draws: frame.drawCount - Number(hasRun), causes: ofLast });
  const failing = verdicts.filter(({ causes }) => causes?.length).length;
  const isMostlyLost = isBlank || 2 * failing >= verdicts.filter(({ causes }) => causes).length;

  const total = frame.drawCount - frame.start + Number(!hasRun);
  const found = new Map<string, Cause>();
  for (const { report } of failedDraws.filter(
    (each) => each.report !== aftermath?.failedDraw && context.lostReason === null,
  )) {
    // Programs probe for modes, and go on with another.
    if (isBlank || report.rule.error !== INVALID_ENUM)
      found.set(report.message, because('draw-error', `An earlier draw of this frame failed with ${report.message}`));
  }
  for (const { draw, draws, causes } of verdicts) {
    const title = `Draw ${draws - frame.start + 1} of ${total} in this frame${draw ? `, ${callText(draw)},` : ''} does not show. `;
    const where = draw?.site ? ` The draw is ${callText(draw)}.` : '';
    for (const cause of causes ?? []) {
      if (found.has(cause.message) || (!isMostlyLost && OFTEN_MEANT.includes(cause.cause))) continue;
      const placed = withPlace(cause, frame, draws, draw);
      found.set(cause.message, {
        ...placed,
        message: total > 1 && verdicts.length > 1 ? title + placed.message : placed.message + where,
      });
    }
  }
  const drewToWindow = hasRun && state!.target.colors.some((surface) => surface?.store === screenOf(context)?.store);
  if (found.size > 0 || !drewToWindow || !isScreenBlank(context, 'isBlack')) return [...found.values()];
  const unkept =
    total > kept.length + 1 ? ` Only the first ${kept.length} of its ${total} draws, and the last, were examined.` : '';
  return [because('unknown', `The frame is black, and no reason could be found.${unkept}`)];
}

function followLastDraw(context: Context, draw: KeptDraw | undefined): Cause[] {
  if (context.lostReason !== null) {
    const reason = context.profile.api === 'WebGL' ? 'the WebGL context is lost' : context.lostReason;
    return [because('context-lost', `Nothing can be drawn: ${reason}.`)];
  }
  const failure = context.history.aftermath?.failedDraw;
  if (failure) return [because('draw-error', `The last draw failed with ${failure.message}${buildFailures(context)}`)];
  const cache = context.drawCache as DrawCache | null;
  if (cache === null)
    return isScreenBlank(context, 'isFlat') ? [because('no-draw', 'No draw call has been made in this context.')] : [];
  const hook = context.drawHook as DrawHook | null;
  const { state, program, call } = { ...cache, ...hook?.lastDraw };
  if (!state || !program)
    return [
      because(
        'no-program',
        `No program was in use at the draw. Call useProgram with a linked program.${buildFailures(context)}`,
      ),
    ];
  if (call.count === 0 || call.instances === 0) {
    const what = call.count === 0 ? 'vertex count' : 'instance count';
    return call.drawId > 0 ? [] : [because('empty-draw', `The draw's ${what} is 0.`)];
  }
  if (context.history.aftermath?.suppressed)
    return [
      because('conditional-rendering', 'Conditional rendering skipped the draw, because its query counted no samples.'),
    ];
  if (context.history.aftermath?.overBudget)
    return [
      because(
        'over-budget',
        `The draw of ${call.count} vertices in ${call.instances} instances was skipped, because it passes drawBudget.`,
      ),
    ];
  if (context.behaviors.hasQuads && !hook?.lastDraw)
    return [
      because(
        'fixed-function',
        'The draw had no positions. Call vertexPointer, and enableClientState with VERTEX_ARRAY.',
      ),
    ];
  if (state.raster.discard) return [RASTERIZER_DISCARD];
  const drawBuffer = Math.max(0, state.target.colors.findIndex(Boolean));
  const isTargetGone = isFreed(state.target.colors[drawBuffer]?.store);
  if (isTargetGone || readsFreedMemory(state, call)) {
    if (!isScreenBlank(context, 'isBlack') || context.history.aftermath?.readOffscreen) return [];
    return isTargetGone
      ? [
          because(
            'cleared',
            'The color buffer was resized or deleted after the draw. Setting the size of a canvas clears it.',
          ),
        ]
      : [
          because(
            'inputs-freed',
            'A buffer or texture of the draw has since been freed, so it cannot be examined. Call whyBlack before cleaning up.',
          ),
        ];
  }
  // With other uniforms a repeat is another draw, so it cannot speak against a picture that is there.
  const color = state.target.colors[drawBuffer];
  const areUniformsNewer = cache.uniformVersion !== state.executable.vertex.uniforms.version;
  if (areUniformsNewer && color && !new Texels(color).isFlat(bytesOfSurface(color))) return [];
  const laboratory = new Laboratory({ ...call }, drawBuffer);
  try {
    const cleared = context.history.aftermath?.cleared;
    return examine(
      { context, state: withoutHindrances(state), program, laboratory, draw, cleared },
      state.fragment,
      drawBuffer,
    );
  } finally {
    laboratory.close();
  }
}
