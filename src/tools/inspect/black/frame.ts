// Looks at the draws of the frame that came before the last. Each is repeated with the uniforms that it had.
import { revisionsRead, type KeptDraw } from '../../../engine/commands/draw/kept-draws.js';
import type { DrawState, StageProgram } from '../../../engine/device/types.js';
import type { Context } from '../../../engine/model/context.js';
import { because, type Cause, type CauseId } from './cause.js';
import { admittingEqual, withoutHindrances } from './fragments.js';
import { examine, RASTERIZER_DISCARD } from './inquiry.js';
import { isFreed, Laboratory, readsFreedMemory } from './laboratory.js';
import { Texels } from './texels.js';

/** Each takes dozens of repeats. */
const MOST_INQUIRIES = 6;

/** Judged by what the buffers hold now, which later draws have changed. */
const OF_THE_LAST_DRAW: CauseId[] = ['changed-later', 'same-as-background', 'transparent', 'offscreen'];

function asItWas({ state, uniforms }: KeptDraw): DrawState {
  const stages = Object.entries(state.executable) as [string, StageProgram][];
  const executable = Object.fromEntries(
    stages.map(([name, stage]) => [name, { ...stage, uniforms: uniforms.get(stage.uniforms)! }]),
  );
  return { ...state, executable: executable as unknown as DrawState['executable'] };
}

function canBeRepeated({ state, call, revisions, uniforms }: KeptDraw, drawBuffer: number): boolean {
  const areKept = [...uniforms].every(([own, kept]) => own.words !== kept.words || own.version === kept.version);
  const isGone = isFreed(state.target.colors[drawBuffer]?.store) || readsFreedMemory(state, call);
  return areKept && !isGone && revisions === revisionsRead(state, call);
}

/** A pass that is there for depth, stencil, a query or transform feedback is not meant to show. */
function isMeantToShow({ fragment, target, feedback, counters }: DrawState, drawBuffer: number): boolean {
  const writesColor = Boolean(target.colors[drawBuffer]) && fragment.colors[drawBuffer].mask !== 0;
  return !feedback && (writesColor || !(counters || (fragment.depth?.write && target.depth) || fragment.stencil));
}

export class EarlierDraws {
  private inquiries = 0;

  constructor(
    private readonly context: Context,
    /** The window shows nothing, so even a black result off screen is suspect. */
    private readonly isBlank: boolean,
  ) {}

  /** Empty if the draw shows, and `null` if there is no telling. `later` are the kept draws after it. */
  causesOf(draw: KeptDraw, later: KeptDraw[]): Cause[] | null {
    const { context } = this;
    const drawBuffer = Math.max(0, draw.state.target.colors.findIndex(Boolean));
    if (!isMeantToShow(draw.state, drawBuffer) || !canBeRepeated(draw, drawBuffer)) return null;
    if (draw.state.raster.discard) return [RASTERIZER_DISCARD];
    const state = asItWas(draw);
    const { target, fragment } = state;
    const { clearedAt, hinderedClears } = context.history.frame;
    const cleared = { has: (store: object): boolean => (clearedAt.get(store as never) ?? -1) > draw.draws };
    const surface = target.colors[drawBuffer];
    if (surface && cleared.has(surface.store)) return null;
    // What later draws have put in the depth or stencil buffer was not there for this one.
    const isDepthLater = later.some(
      (each) => each.state.fragment.depth?.write && each.state.target.depth?.store === target.depth?.store,
    );
    const keepsDepth =
      target.depth &&
      !cleared.has(target.depth.store) &&
      (!isDepthLater || hinderedClears.depth.has(target.depth.store));
    const stencil = later.some((each) => each.state.fragment.stencil) ? null : fragment.stencil;
    const known = { ...fragment, depth: keepsDepth ? fragment.depth : null, stencil };
    const laboratory = new Laboratory(draw.call, drawBuffer);
    try {
      const { counts, color } = laboratory.run({
        ...state,
        fragment: { ...known, depth: admittingEqual(known.depth) },
      });
      const isLit = surface && !new Texels(surface).isBlack(color);
      const isStale = target.depth && known.depth && hinderedClears.depth.has(target.depth.store);
      if ((isLit && !isStale) || (counts.samplesPassed > 0 && !draw.isToWindow && !this.isBlank)) return [];
      if (++this.inquiries > MOST_INQUIRIES) return null;
      const scene = { context, state: withoutHindrances(state), program: draw.program, laboratory, draw, cleared };
      const causes = examine(scene, known, drawBuffer).filter(({ cause }) => !OF_THE_LAST_DRAW.includes(cause));
      return causes.length > 0 || counts.samplesPassed > 0
        ? causes
        : [because('unknown', 'It left no pixel, for no reason that could be found.')];
    } finally {
      laboratory.close();
    }
  }
}
