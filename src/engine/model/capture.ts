/** One call of the program's, as it passes the capture point that every door's entry points have. */
export interface Call {
  readonly name: string;
  /** The arguments as the program gave them. */
  readonly given: readonly unknown[];
}

/** A tool that follows a context's calls. */
export interface CallObserver {
  before?(call: Call): void;
  /** It runs however the call ended. `result` is `undefined` if the call threw. */
  after?(call: Call, result: unknown): void;
}

/** Hands a context's calls to its observers. A context has one only while it is observed. */
export class Capture {
  readonly observers = new Set<CallObserver>();
  private readonly running: Call[] = [];

  /** Past the `required` ones, trailing arguments that are `undefined` were left off. */
  begin(name: string, given: unknown[], required = given.length): void {
    while (given.length > required && given.at(-1) === undefined) given.pop();
    const call = { name, given };
    for (const observer of this.observers) observer.before?.(call);
    this.running.push(call);
  }

  /** A call that began before anyone observed is let go by. */
  end(result: unknown): void {
    const call = this.running.pop();
    if (call) for (const observer of this.observers) observer.after?.(call, result);
  }
}
