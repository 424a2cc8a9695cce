import type { Context } from '../../model/context.js';
import { DIRTY_PROGRAM } from '../../model/dirty.js';
import { GLObject } from '../../model/object.js';
import { Reference } from '../../model/reference.js';
import { ASSEMBLY_LIMITS } from './limits.js';
import type { Stage } from './registers.js';

export class AssemblyProgram extends GLObject {
  /** A character for each byte. Empty until a valid program is loaded. */
  text = '';
  readonly local = new Float32Array(4 * ASSEMBLY_LIMITS.LOCAL_PARAMETERS);

  constructor(
    context: Context,
    name: number,
    readonly stage: Stage,
  ) {
    super(context, 'assemblyProgram', name);
  }
}

/** What a context has for vertex programs, or for fragment programs. */
export class AssemblyTarget {
  enabled = false;
  readonly env = new Float32Array(4 * ASSEMBLY_LIMITS.ENV_PARAMETERS);
  readonly binding: Reference<AssemblyProgram>;
  private readonly fallback: Reference<AssemblyProgram>;

  constructor(
    private readonly context: Context,
    readonly stage: Stage,
  ) {
    const slot = `${stage.toUpperCase()}_PROGRAM_ARB`;
    this.binding = new Reference(context, slot, DIRTY_PROGRAM);
    this.fallback = new Reference(context, `default ${slot}`, DIRTY_PROGRAM);
  }

  /** Few contexts use the default program, so it is made when it is needed. */
  get program(): AssemblyProgram {
    if (this.binding.target) return this.binding.target;
    if (!this.fallback.target) this.fallback.set(new AssemblyProgram(this.context, 0, this.stage));
    return this.fallback.target!;
  }
}

export class AssemblyState {
  readonly vertex: AssemblyTarget;
  readonly fragment: AssemblyTarget;
  errorPosition = -1;
  errorString = '';

  constructor(context: Context) {
    this.vertex = new AssemblyTarget(context, 'vertex');
    this.fragment = new AssemblyTarget(context, 'fragment');
  }
}
