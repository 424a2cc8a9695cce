/** A declared variable: what checking makes, and all that the linker knows of a shader's code. */
import type { LayoutKey, Qualifiers } from './qualifiers.js';
import type { Field, Type } from './types.js';

export type VariableStorage = 'local' | 'parameter' | 'global' | 'in' | 'out' | 'uniform' | 'buffer' | 'shared';

/** An interface block is one variable of a `block` type, or of an array of one; without an instance name, it has ''. */
export interface Variable extends Field {
  kind: 'variable';
  storage: VariableStorage;
  builtin: boolean;
  redeclared: boolean;
  /** The 32-bit words of its initialiser, if that is a constant expression and it is a constant, uniform or global. */
  value: number[] | null;
  initialized: boolean;
  /** Its outermost array dimension counts the vertices of a primitive or patch. */
  perVertex: boolean;
  /** Some array in it has a subscript that is not constant. */
  indexed: boolean;
}

export function makeVariable(
  name: string,
  type: Type,
  at: number,
  qualifiers: Qualifiers,
  storage: VariableStorage,
): Variable {
  return {
    kind: 'variable',
    name,
    type,
    at,
    qualifiers,
    storage,
    maxIndex: -1,
    used: false,
    written: false,
    builtin: false,
    redeclared: false,
    value: null,
    initialized: false,
    perVertex: false,
    indexed: false,
  };
}

/** One of the compatibility profile's built-ins, which are placed as a shader's own variables are. */
export function isFixedFunction({ builtin, name }: Variable): boolean {
  return !builtin && name.startsWith('gl_');
}

export const FRAGMENT_LAYOUTS: Record<string, LayoutKey[] | undefined> = {
  gl_FragCoord: ['origin_upper_left', 'pixel_center_integer'],
  gl_FragDepth: ['depth'],
};

export function layoutSummary(variable: Variable): string {
  return (FRAGMENT_LAYOUTS[variable.name] ?? [])
    .map((key) => variable.qualifiers.layout[key] ?? '')
    .join(' ')
    .trim();
}
