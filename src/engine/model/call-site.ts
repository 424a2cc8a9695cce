/** Enough to get from a GL call, through a library such as three.js, to the program's own code. */
const FRAMES_KEPT = 32;

/** Where the program made a call. The stack is parsed only if someone asks. */
export class CallSite {
  /** `file:line:column`, set by an interpreter while its script makes a call. It stands in for the stack. */
  static interpreted: string | null = null;
  /** The program's own line that led to the callback which is running, such as an animation frame of a library. */
  static cause: string | null = null;
  private readonly cause = CallSite.cause;
  private readonly place = CallSite.interpreted;
  private readonly trace: { stack?: string } = {};

  /** `entryPoint` is the function that the program called; it and everything below it are left out. */
  constructor(entryPoint: unknown) {
    if (typeof entryPoint !== 'function' || this.place !== null) return;
    const { stackTraceLimit } = Error;
    Reflect.set(Error, 'stackTraceLimit', FRAMES_KEPT);
    Error.captureStackTrace?.(this.trace, entryPoint);
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }

  /** `file:line:column` of each caller, innermost first. */
  get frames(): string[] {
    if (this.place !== null) return [this.place];
    return (this.trace.stack ?? '').split('\n').flatMap((line) => {
      const match =
        /^\s+at (?:async )?(?:.*? \((.+:\d+:\d+)\)|(.+:\d+:\d+))$/.exec(line) ?? /@(.+:\d+:\d+)$/.exec(line);
      const location = match?.[1] ?? match?.[2];
      if (!location) return [];
      return [
        location.startsWith('file://') ? decodeURIComponent(location.replace(/^file:\/\/(\/(?=\w:))?/, '')) : location,
      ];
    });
  }

  /** The innermost frame that is the program's own, rather than a library's. */
  get programFrame(): string | null {
    return this.frames.find((frame) => !/^node:|^glassbox-gl\/|[\\/]node_modules[\\/]/.test(frame)) ?? this.cause;
  }

  /** The same, or else the library's. */
  get ownFrame(): string | null {
    return this.programFrame ?? this.frames[0] ?? null;
  }

  toString(): string {
    return this.frames[0] ?? 'an unknown place';
  }
}
