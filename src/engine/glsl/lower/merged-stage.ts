/** A stage of GLSL with its code, which the linker never sees and lowering does. */
import type { LinkableStage } from '../link/linkable.js';
import type { Unit, UserFunction } from '../tree.js';

export interface Definition {
  function: UserFunction;
  unit: Unit;
}

export interface MergedStage extends LinkableStage {
  units: Unit[];
  /** By the key of the definition, and of each prototype that has been resolved to it. */
  definitions: Map<string, Definition>;
  subroutines: UserFunction[];
}
