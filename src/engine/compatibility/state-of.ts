// Apart from the state's class, so that the compiler's built-ins can use it without bringing in the whole profile.
import type { Context } from '../model/context.js';
import type { CompatibilityState } from './state.js';

/** Only a compatibility context reaches the code that calls this. */
export function stateOf(context: Context): CompatibilityState {
  return context.profileState as CompatibilityState;
}
