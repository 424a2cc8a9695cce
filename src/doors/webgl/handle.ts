import type { CallSite } from '../../engine/model/call-site.js';
import type { Context } from '../../engine/model/context.js';
import { kindInWords, type GLObject, type ObjectKind } from '../../engine/model/object.js';
import { fail } from '../../engine/model/rule.js';
import { rules } from './rules.js';
import type { WebGLState } from './state.js';

/** The key under which a `WebGLBuffer` or one of its kin keeps its handle. */
export const HANDLE: unique symbol = Symbol('handle');

const handles = new WeakMap<GLObject, Handle>();
const unused = new WeakMap<Context, Set<Handle>>();

/** The textures and queries that the program holds, but for which the model has only a name so far. */
export function unusedHandles(context: Context): Set<Handle> {
  let set = unused.get(context);
  if (!set) unused.set(context, (set = new Set()));
  return set;
}

/** What is behind one of the objects that a program holds. Programs may add properties to those, so little is there. */
export class Handle<Target extends GLObject = GLObject> {
  /** A texture or query has none until its first use, which decides its target. */
  object: Target | null = null;
  deleted = false;
  /** It has been bound, which is when WebGL says that it exists. */
  used = false;
  /** A buffer is for indices or for anything else, from its first binding on. */
  holdsIndices = false;
  /** A query or sync shows its result only once this is set, in a later task. */
  result: { available: boolean } | null = null;
  readonly wrapper: object;
  readonly createdAt: CallSite | null;
  private pendingLabel = '';

  constructor(
    readonly state: WebGLState,
    /** `null` for an object that was made while the context was lost. */
    readonly context: Context | null,
    readonly kind: ObjectKind,
    readonly name: number,
    interfaceName: string,
  ) {
    this.createdAt = context?.callSite() ?? null;
    this.wrapper = Object.create(state.realm.interface(interfaceName).prototype);
    Object.defineProperty(this.wrapper, HANDLE, { value: this });
  }

  get label(): string {
    return this.object?.label ?? this.pendingLabel;
  }

  set label(label: string) {
    if (this.object) this.object.label = label;
    else this.pendingLabel = label;
  }

  adopt(object: Target): void {
    Object.assign(object, { createdAt: this.createdAt, label: this.label });
    this.object = object;
    handles.set(object, this);
    unused.get(this.context!)?.delete(this);
  }

  /** For any use of the object: it must belong to this very context. */
  requireOwner(state: WebGLState): void {
    if (this.context !== state.context)
      fail(rules.foreignObject, { object: kindInWords(this.kind), lost: this.state === state });
  }

  describeDeletion(): { problem: string } {
    const site = this.object?.deletedAt;
    return {
      problem: `${this.object ?? `deleted ${kindInWords(this.kind)}`} cannot be used${site ? `; it was deleted at ${site}` : ''}`,
    };
  }
}

export function defineLabel(prototype: object): void {
  type Wrapper = { [HANDLE]?: Handle };
  Object.defineProperty(prototype, 'label', {
    configurable: true,
    enumerable: true,
    get(this: Wrapper) {
      return this[HANDLE]?.label;
    },
    set(this: Wrapper, label: unknown) {
      this[HANDLE]!.label = String(label);
    },
  });
}

/** The name of an object that is to be bound or attached; 0 for `null`. */
export function liveName(state: WebGLState, handle: Handle | null): number {
  if (handle === null) return 0;
  handle.requireOwner(state);
  if (handle.deleted) fail(rules.deletedObject, handle.describeDeletion());
  return handle.name;
}

/** A deleted shader or program works for as long as something holds it. */
export function heldName(state: WebGLState, handle: Handle): number {
  handle.requireOwner(state);
  if (handle.object!.freed) fail(rules.freedProgram, handle.describeDeletion());
  return handle.name;
}

export function handleOf(object: GLObject): Handle | undefined {
  return handles.get(object);
}

/** What the program holds for a model object; `null` for a default object or none. */
export function wrapperOf(object: GLObject | null): object | null {
  return (object && handles.get(object)?.wrapper) ?? null;
}
