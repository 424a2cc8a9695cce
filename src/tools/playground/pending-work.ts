// What a script leaves for later in the worker: timers, animation frames and promises.

export const MOST_SECONDS = 5;
export const MOST_FRAMES = 120;
const FRAME_MILLISECONDS = 16;
/** A rejection that nothing handles is announced in a later task. */
const QUIET_MILLISECONDS = 20;

const { setTimeout: startTimer, setInterval: startInterval, clearTimeout: stopTimer } = self as Window;

export class PendingWork {
  /** Rejects with the first exception that nothing catches. */
  readonly failure = new Promise<never>((_, reject) => {
    self.addEventListener('error', (event) => (event.preventDefault(), reject(event.error)));
    self.addEventListener('unhandledrejection', (event) => (event.preventDefault(), reject(event.reason)));
  });
  private readonly timers = new Set<number>();
  private frames = 0;
  private lastCallAt = 0;

  /** Replaces the worker's timer functions with ones that are watched. */
  constructor() {
    const watched =
      (start: typeof startTimer) =>
      (callback: (...given: unknown[]) => void, delay?: number, ...given: unknown[]): number => {
        const id = start(() => {
          if (start === startTimer) this.timers.delete(id);
          try {
            callback(...given);
          } finally {
            this.lastCallAt = performance.now();
          }
        }, delay);
        this.timers.add(id);
        return id;
      };
    const cancel = (id: number): void => {
      this.timers.delete(id);
      stopTimer(id);
    };
    const requestAnimationFrame = (callback: FrameRequestCallback): number =>
      watched(startTimer)(() => (this.frames++, callback(performance.now())), FRAME_MILLISECONDS);
    Object.assign(self, {
      setTimeout: watched(startTimer),
      setInterval: watched(startInterval),
      requestAnimationFrame,
      clearTimeout: cancel,
      clearInterval: cancel,
      cancelAnimationFrame: cancel,
    });
  }

  /** Waits for the work, and tells whether all of it ended within the limits. */
  async finish(): Promise<boolean> {
    const deadline = performance.now() + MOST_SECONDS * 1000;
    while (performance.now() < deadline && this.frames < MOST_FRAMES) {
      const start = performance.now();
      await new Promise((resolve) => startTimer(resolve, QUIET_MILLISECONDS));
      if (this.timers.size === 0 && this.lastCallAt < start) break;
    }
    return this.timers.size === 0;
  }
}
