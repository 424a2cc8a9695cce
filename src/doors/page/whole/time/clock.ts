// Animation frames, and the time that they show.
import { CallSite } from '../../../../engine/model/call-site.js';
import { startAnimationFrame } from '../../../webgl/drawing-buffer.js';
import type { Scope } from '../../../webgl/realm.js';
import { keepFromWatching } from '../../animation-frames.js';
import { define } from '../../define.js';
import { throwLater } from '../events.js';
import { isMock } from '../window.js';
import { isUnderTestRunner, real } from './real.js';

export const FRAME_MILLISECONDS = 1000 / 60;
const FIXED_DATE = Date.UTC(2025, 0, 1, 12);

function fixedDate(Original: DateConstructor, now: () => number): DateConstructor {
  return new Proxy(Original, {
    construct: (_, given, target) => Reflect.construct(Original, given.length > 0 ? given : [now()], target),
    get: (_, name) => (name === 'now' ? now : Reflect.get(Original, name)),
  });
}

export class Clock {
  /** `cause` is the program's own line that led to the request, for the objects that a library makes in it. */
  private readonly requests = new Map<number, { callback: FrameRequestCallback; cause: string | null }>();
  private lastId = 0;
  private isInFrame = false;
  private timer: NodeJS.Timeout | undefined;
  /** `null` while the clock is real. */
  private time: number | null = null;
  private restore = (): void => {};

  constructor(
    private readonly scope: Scope,
    readonly beforeFrame: () => void = () => {},
  ) {
    if (isMock(scope.requestAnimationFrame)) return;
    const request = (callback: FrameRequestCallback): number => {
      if (typeof callback !== 'function') throw new TypeError('requestAnimationFrame: argument 1 must be a function.');
      const cause = this.isInFrame ? CallSite.cause : new CallSite(request).programFrame;
      this.requests.set(++this.lastId, { callback, cause });
      this.schedule();
      return this.lastId;
    };
    keepFromWatching(request);
    define(scope, 'requestAnimationFrame', request);
    define(scope, 'cancelAnimationFrame', (id: number) => void this.requests.delete(id));
  }

  get isFixed(): boolean {
    return this.time !== null;
  }

  get hasRequests(): boolean {
    return this.requests.size > 0;
  }

  use(kind: 'real' | 'fixed'): void {
    this.restore();
    this.restore = () => {};
    this.time = kind === 'fixed' ? 0 : null;
    if (kind === 'real') return this.schedule();
    const { Date: Original, performance } = this.scope;
    const own = Object.getOwnPropertyDescriptor(performance, 'now');
    const realNow = performance.now.bind(performance);
    // A library may keep these functions past the end of the fixed clock.
    define(performance, 'now', () => this.time ?? realNow());
    const now = (): number => (this.time === null ? Original.now() : FIXED_DATE + Math.floor(this.time));
    define(this.scope, 'Date', fixedDate(Original, now));
    this.restore = () => {
      define(this.scope, 'Date', Original);
      if (own) Object.defineProperty(performance, 'now', own);
      else Reflect.deleteProperty(performance, 'now');
    };
  }

  stop(): void {
    this.requests.clear();
    this.use('real');
  }

  private schedule(): void {
    if (this.timer || this.isFixed || !this.hasRequests) return;
    const { document } = this.scope;
    this.timer = real.setTimeout(() => {
      this.timer = undefined;
      // A test runner may have taken its page down meanwhile.
      if (!this.isFixed && this.scope.document === document) this.runFrame().forEach(throwLater);
    }, FRAME_MILLISECONDS);
    if (isUnderTestRunner()) this.timer.unref();
  }

  /** Returns what the callbacks threw. */
  runFrame(milliseconds = FRAME_MILLISECONDS): unknown[] {
    if (this.time !== null) this.time += milliseconds;
    const time = this.time ?? this.scope.performance.now();
    const errors: unknown[] = [];
    this.beforeFrame();
    startAnimationFrame();
    const outerCause = CallSite.cause;
    this.isInFrame = true;
    for (const [id, { callback, cause }] of [...this.requests]) {
      if (!this.requests.delete(id)) continue;
      CallSite.cause = cause ?? outerCause;
      try {
        callback(time);
      } catch (error) {
        errors.push(error);
      }
    }
    this.isInFrame = false;
    CallSite.cause = outerCause;
    return errors;
  }
}
