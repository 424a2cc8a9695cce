// Waits for a page. A frame runs only when nothing else is under way, so how many run does not depend on timing.
import { hostScope } from '../../host.node.js';
import { work } from '../../work.js';
import { awaitedTimers } from './activity.js';
import { FRAME_MILLISECONDS, type Clock } from './clock.js';
import { nextTurn, realNow, sleep } from './real.js';

export interface WaitOptions {
  /** Milliseconds of real time, after which the wait fails and says what is pending. Default: 30,000. */
  timeout?: number;
}

/** Frames in a row that begin no work, after which an animation is taken to be endless. */
const CALM_FRAMES = 3;
/** Turns of the event loop in which nothing begins. Promises and schedulers hand on their work within these. */
const CALM_TURNS = 4;
const PATIENCE_WITH_TIMERS = 3000;

/** Such as the reading of a module for `import()`. */
const isNodeBusy = (): boolean =>
  hostScope()
    .process.getActiveResourcesInfo()
    .some((kind) => /^(FSReq|CloseReq|Immediate)/.test(kind));

class Wait {
  private readonly deadline: number;
  private patience = PATIENCE_WITH_TIMERS;

  constructor(
    private readonly name: string,
    private readonly clock: Clock,
    private readonly timeout = 30_000,
  ) {
    if (!(typeof timeout === 'number' && timeout >= 0))
      throw new RangeError(`page.${name}: timeout must be a number of milliseconds.`);
    this.deadline = realNow() + timeout;
  }

  private checkTime(): void {
    if (realNow() <= this.deadline) return;
    const labels = [...new Set([...work.pending].map(({ label }) => label))].slice(0, 10);
    const state = labels.length > 0 ? `Still waiting for ${labels.join(', ')}.` : 'Nothing is loading.';
    throw new Error(`page.${this.name} gave up after ${this.timeout} ms. ${state}`);
  }

  async settle(): Promise<void> {
    for (let calm = 0; calm < CALM_TURNS;) {
      const [begun, start] = [work.begun, realNow()];
      this.clock.beforeFrame();
      await nextTurn();
      const isLoading = work.pending.size > 0;
      const isBusy = isLoading || (this.patience > 0 && (awaitedTimers.size > 0 || isNodeBusy()));
      calm = isBusy || work.begun !== begun ? 0 : calm + 1;
      if (calm === 0) this.checkTime();
      if (isBusy) await sleep(1);
      if (isBusy && !isLoading) this.patience -= Math.min(realNow() - start, 10);
    }
  }

  async frame(): Promise<void> {
    this.checkTime();
    if (this.clock.isFixed && this.clock.hasRequests) return runFrame(this.clock, FRAME_MILLISECONDS);
    // The real clock runs its own frames. On the fixed one, nothing but a long timer can be left.
    await sleep(FRAME_MILLISECONDS + 1);
  }
}

function runFrame(clock: Clock, milliseconds: number): void {
  const errors = clock.runFrame(milliseconds);
  if (errors.length > 0) throw errors[0];
}

export async function idle(clock: Clock, { timeout }: WaitOptions = {}): Promise<void> {
  const wait = new Wait('idle', clock, timeout);
  await wait.settle();
  for (let calm = 0; calm < CALM_FRAMES && clock.hasRequests;) {
    const { begun } = work;
    await wait.frame();
    await wait.settle();
    calm = work.begun === begun ? calm + 1 : 0;
  }
}

export async function until<Result>(
  clock: Clock,
  condition: PromiseLike<Result> | (() => Result),
  { timeout }: WaitOptions = {},
): Promise<Awaited<Result>> {
  const wait = new Wait('until', clock, timeout);
  if (typeof condition !== 'function' && typeof condition?.then !== 'function')
    throw new TypeError('page.until takes a promise or a function.');
  let hasSettled = false;
  const note = (): boolean => (hasSettled = true);
  if (typeof condition !== 'function') condition.then(note, note);
  for (; ; await wait.frame()) {
    await wait.settle();
    if (typeof condition !== 'function' && hasSettled) return await condition;
    const result = typeof condition === 'function' && (await condition());
    if (result) return result as Awaited<Result>;
  }
}

export async function step(clock: Clock, frames = 1, milliseconds = FRAME_MILLISECONDS): Promise<void> {
  if (!clock.isFixed) throw new Error("page.step needs the fixed clock. Call installPage({ clock: 'fixed' }) first.");
  if (!(Number.isInteger(frames) && frames >= 0 && Number.isFinite(milliseconds) && milliseconds >= 0))
    throw new RangeError('page.step takes a whole number of frames, and the milliseconds of each.');
  for (let frame = 0; frame < frames; frame++) {
    runFrame(clock, milliseconds);
    await nextTurn();
  }
}
