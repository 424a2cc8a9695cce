/** Where the program made a call. The stack is parsed only if someone asks. */
export class CallSite {
  private readonly trace: { stack?: string } = {};

  /** `entryPoint` is the function that the program called; it and everything below it are left out. */
  constructor(entryPoint: unknown) {
    if (typeof entryPoint === 'function') Error.captureStackTrace?.(this.trace, entryPoint);
  }

  /** `file:line:column` of each caller, innermost first. */
  get frames(): string[] {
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

  toString(): string {
    return this.frames[0] ?? 'an unknown place';
  }
}
