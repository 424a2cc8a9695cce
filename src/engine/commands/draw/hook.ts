import type { DrawCall, DrawState } from '../../device/types.js';
import type { DrawProgram } from './executable.js';

/** How a profile with fixed-function stages or client arrays takes part in a draw. It is `Context.drawHook`. */
export interface DrawHook {
  /** It may mark more of the state as dirty. */
  beforeValidation(mode: number): void;
  /** The code to run, given the program's own, which is `null` without a vertex shader. */
  program(own: DrawProgram | null): DrawProgram | null;
  /** What the device was last given, for the inspector to repeat. `null` if the last draw had no positions. */
  readonly lastDraw: { readonly state: DrawState; readonly call: DrawCall } | null;
  /** The fixed-function state that may be why the last draw shows nothing, in words. */
  suspicions(): string[];
  /** In place of the device's `draw`. */
  draw(state: DrawState, call: DrawCall): void;
}
