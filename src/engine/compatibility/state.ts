import type { Context, ProfileState } from '../model/context.js';
import { Gate } from './gate.js';

/** The state that only the compatibility profile has. Each subject keeps its own in an object here. */
export class CompatibilityState implements ProfileState {
  readonly gate: Gate;
  /** A vertex array is in the program's own memory, so a native program's draws must wait for the engine. */
  readsClientMemory = false;

  constructor(context: Context) {
    this.gate = new Gate(context);
  }

  admits(command: number): boolean {
    return this.gate.admits(command);
  }

  destroy(): void {}
}

/** Only a compatibility context reaches the code that calls this. */
export function stateOf(context: Context): CompatibilityState {
  return context.profileState as CompatibilityState;
}
