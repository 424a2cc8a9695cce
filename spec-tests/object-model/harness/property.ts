import fc from 'fast-check';
import { COMMANDS } from './arguments.js';
import { CONTEXT_SLOTS, Session, type Implementation, type Tally } from './session.js';

const DESTROY = 'destroy';

class Step implements fc.Command<object, Session> {
  constructor(
    private readonly slot: number,
    private readonly command: string,
    private readonly seed: number,
  ) {}

  check(): boolean {
    return true;
  }

  run(_: object, session: Session): void {
    if (this.command === DESTROY) session.destroy(this.slot);
    else session.step(this.slot, this.command, this.seed);
  }

  toString(): string {
    return this.command;
  }
}

const WEIGHTED = [DESTROY, ...Object.entries(COMMANDS).flatMap(([command, [weight]]) => Array(weight).fill(command))];
/** Most commands go to one context, so that its containers fill up; the rest go to those that share with it. */
const slots = fc.constantFrom(0, 0, 0, 0, 0, 1, 1, 2);
const steps = fc
  .noBias(fc.tuple(slots, fc.constantFrom(...WEIGHTED), fc.noShrink(fc.nat())))
  .map((step) => new Step(...step));
/** A few objects to start with, so that fewer of the first commands fail for want of any. */
const OPENING = Object.keys(COMMANDS).filter((command) => command.startsWith('create'));
const orders = fc.shuffledSubarray([0, 1, 2], { minLength: CONTEXT_SLOTS });

export function newTally(): Tally {
  return { commands: 0, failed: 0, withheld: 0, succeeded: new Set() };
}

/** Runs random sequences, each on a new implementation from `implement`. A failure is shrunk, and lists its calls. */
export function checkSequences(
  implement: (variant: boolean) => Implementation,
  parameters: fc.Parameters<any>,
  tally = newTally(),
): Tally {
  const sequences = fc.noBias(fc.commands([steps], { maxCommands: 600, size: 'max' }));
  const property = fc.property(sequences, orders, fc.boolean(), (commands, order, variant) => {
    const session = new Session(implement(variant), tally);
    try {
      OPENING.forEach((command, seed) => session.step(0, command, seed));
      fc.modelRun(() => ({ model: {}, real: session }), commands);
      session.finish(order);
    } catch (error) {
      session.abandon();
      throw new Error(`${session.trace.join('\n')}\n${(error as Error).message}`, { cause: error });
    }
  });
  fc.assert(property, { includeErrorInReport: true, ...parameters });
  return tally;
}
