import type { Store } from '../memory/store.js';
import type { CallSite } from './call-site.js';

/** What is kept of a frame is bounded, so that a frame of thousands of draws costs no more than one of dozens. */
const DRAWS_KEPT = 48;
const SITES_TAKEN = 96;
const CHANGES_KEPT = 8;

/** A call that changed some state. */
export interface Origin {
  readonly command: string;
  readonly site: CallSite | null;
  /** How many draws the context had made before it. */
  readonly draws: number;
}

/** The part of a kept draw that the model knows. The draw commands add the rest. */
export interface FrameDraw extends Origin {
  readonly isToWindow: boolean;
}

/** A clear that the state of its time kept from doing all that it was asked to. */
export interface HinderedClear extends Origin {
  readonly by: 'depthMask' | 'stencilMask' | 'scissor';
  /** The call that had set that. */
  readonly setter: Origin | undefined;
}

/** The first draws of the current frame, and the calls that set the state that they met. It is for `whyBlack`. */
export class FrameLog {
  /** Since the context was made. */
  drawCount = 0;
  /** The `drawCount` at which this frame began. */
  start = 0;
  /** How many more draws will be kept. */
  room = DRAWS_KEPT;
  draws: FrameDraw[] = [];
  /** By store: the `drawCount` at its last clear, and that clear if it was hindered. */
  readonly clearedAt = new WeakMap<Store, number>();
  readonly hinderedClears = {
    depth: new WeakMap<Store, HinderedClear>(),
    stencil: new WeakMap<Store, HinderedClear>(),
  };
  private sitesLeft = SITES_TAKEN;
  private readonly changes = new Map<string | number, Origin[]>();

  origin(context: { command: string; callSite(): CallSite | null }): Origin {
    return { command: context.command, site: this.sitesLeft-- > 0 ? context.callSite() : null, draws: this.drawCount };
  }

  /** `key` is a command's name, or a capability that was enabled. */
  noteChange(key: string | number, context: Parameters<FrameLog['origin']>[0]): void {
    // Past the budget the call goes unnamed, but an older one must not be named in its place.
    if (this.sitesLeft <= 0 && this.changes.get(key)?.at(-1)?.site === null) return;
    const known = this.changes.get(key) ?? [];
    if (known.at(-1)?.draws === this.drawCount) known.pop();
    this.changes.set(key, [...known.slice(1 - CHANGES_KEPT), this.origin(context)]);
  }

  /** The last change before a draw, under any of the keys that pass. */
  lastChange(matches: (key: string | number) => boolean, draws: number): Origin | undefined {
    const candidates = [...this.changes].flatMap(
      ([key, list]) => (matches(key) && list.findLast((each) => each.draws <= draws)) || [],
    );
    return candidates.sort((a, b) => a.draws - b.draws).at(-1);
  }

  add(draw: FrameDraw): void {
    this.draws.push(draw);
    this.room--;
  }

  /** The window has been cleared. What was drawn off screen since its last draw belongs to the new frame. */
  startFrame(): void {
    const isWhole = this.drawCount - this.start <= this.draws.length;
    this.draws = isWhole ? this.draws.slice(this.draws.findLastIndex(({ isToWindow }) => isToWindow) + 1) : [];
    this.start = this.draws[0]?.draws ?? this.drawCount;
    this.room = DRAWS_KEPT - this.draws.length;
    this.sitesLeft = SITES_TAKEN;
  }
}
