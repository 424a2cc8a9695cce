import type { Context } from '../../model/context.js';
import { DIRTY_PROGRAM } from '../../model/dirty.js';
import { GLObject } from '../../model/object.js';
import { Reference } from '../../model/reference.js';
import type { Definition } from './definition.js';

export class RegisterShader extends GLObject {
  /** `null` until one has been ended without error. */
  definition: Definition | null = null;

  constructor(context: Context, name: number) {
    super(context, 'registerShader', name);
  }
}

export class RegisterShaderState {
  readonly binding: Reference<RegisterShader>;
  readonly constants = new Array<number>(32).fill(0);
  open: Definition | null = null;
  private readonly unnamed: { definition: Definition | null } = { definition: null };

  constructor(context: Context) {
    this.binding = new Reference(context, 'FRAGMENT_SHADER_ATI', DIRTY_PROGRAM);
  }

  get bound(): { definition: Definition | null } {
    return this.binding.target ?? this.unnamed;
  }
}
