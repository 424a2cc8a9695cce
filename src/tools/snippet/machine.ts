import type { ContextOptions } from '../../doors/desktop/create-context.js';
import { Fault } from './memory.js';

export interface Host {
  /** It is first asked for at the first GL call, and never by a program that makes a window. */
  readonly gl: object;
  /** Makes the context of a window. Without it, a window gets `gl`. */
  open?(options: ContextOptions): object;
  /** What places call the snippet. */
  readonly file: string;
  /** How long the snippet's loops may run. */
  readonly mostSeconds?: number;
  /** How many frames a window stays open for. */
  readonly frames?: number;
  print(text: string): void;
}

/** Thrown by `exit`. */
export class Exit extends Error {
  constructor(readonly status: number) {
    super();
  }
}

export interface Window {
  readonly gl: object;
  readonly size: readonly [width: number, height: number];
  isCurrent: boolean;
  isClosing: boolean;
  swaps: number;
  /** Since the last swap. */
  polls: number;
  userPointer: number | object;
}

const MOST_TURNS = 20_000_000;
/** A turn that draws or compiles can take any time, so the count alone would not stop it soon. */
const MOST_SECONDS = 30;

/** What a running snippet's closures share. */
export class Machine {
  host!: Host;
  window: Window | null = null;
  readonly hints = new Map<number, number>();
  /** In seconds. */
  time = 0;
  /** Since the last swap. */
  clockReadings = 0;
  randomSeed = 1;
  callDepth = 0;
  isOutputHex = false;
  private turns = 0;
  private firstTurnAt = 0;
  private hasWarned = false;

  constructor(readonly hasWindow: boolean) {}

  /** `null` if none is current, when a call does nothing, as with a real driver. */
  contextFor(call: string): object | null {
    if (!this.hasWindow) return this.host.gl;
    if (this.window?.isCurrent) return this.window.gl;
    if (!this.hasWarned)
      this.host.print(
        `glassbox: ${call} does nothing, because no context is current. Call glfwMakeContextCurrent first.\n`,
      );
    this.hasWarned = true;
    return null;
  }

  /** For each turn of a loop, and each call of a function. */
  countTurn(): void {
    if (++this.turns > MOST_TURNS)
      throw new Fault('loops have run 20 million times, so this one is taken never to end');
    if (this.turns % 16 !== 1) return;
    const { mostSeconds = MOST_SECONDS } = this.host;
    if (this.turns === 1) this.firstTurnAt = performance.now();
    if (performance.now() - this.firstTurnAt > mostSeconds * 1000)
      throw new Fault(`loops have run for ${mostSeconds} seconds, so this one is taken never to end`);
  }
}
