import type { GLObject } from './object.js';

/** Anything that can hold an object: a context, another object, or a name space. */
export abstract class Holder {
  /** Every slot of this holder, empty ones included. */
  readonly holds: Reference[] = [];

  /** An object held here has changed, or a slot has. `dirtyBits` are those of the slot. */
  abstract changed(dirtyBits: number): void;

  abstract toString(): string;

  /** Whether deleting an object in `context` empties the slots of this holder that hold it (§5.1.2). */
  abstract releasesOnDeleteIn(context: Holder): boolean;

  protected releaseHolds(): void {
    for (const reference of this.holds) reference.set(null);
  }
}

/**
 * One slot that can hold an object: its name, a binding point, an attachment. An object lives exactly as long as some
 * reference points at it. The references to an object form a linked list, so binding allocates nothing.
 */
export class Reference<Target extends GLObject = GLObject> {
  // A context makes hundreds of these, and V8 assigns fields much faster than it defines them.
  declare readonly holder: Holder;
  /** What the specification calls this slot, such as `ARRAY_BUFFER` or `COLOR_ATTACHMENT0`. */
  declare readonly slot: string;
  declare readonly dirtyBits: number;
  /** The unit or binding index, for a slot that is one of many. */
  declare readonly index: number;
  /** Read it freely; change it only through `set`. */
  declare target: Target | null;
  declare previous: Reference | null;
  declare next: Reference | null;

  constructor(holder: Holder, slot: string, dirtyBits = 0, index = -1) {
    this.holder = holder;
    this.slot = slot;
    this.dirtyBits = dirtyBits;
    this.index = index;
    this.target = null;
    this.previous = null;
    this.next = null;
    holder.holds.push(this);
  }

  /** The name that queries report. An orphan still answers to the name that it once had. */
  get name(): number {
    return this.target === null ? 0 : this.target.name;
  }

  get description(): string {
    return this.index < 0 ? this.slot : `${this.slot}[${this.index}]`;
  }

  set(target: Target | null): void {
    const old = this.target;
    if (old === target) return;
    if (old !== null) {
      if (this.previous !== null) this.previous.next = this.next;
      else old.firstReference = this.next;
      if (this.next !== null) this.next.previous = this.previous;
    }
    this.target = target;
    this.previous = null;
    this.next = null;
    if (target !== null) {
      this.next = target.firstReference;
      if (this.next !== null) this.next.previous = this;
      target.firstReference = this;
    }
    this.holder.changed(this.dirtyBits);
    // The new object is taken first, because the old one may be all that keeps it alive.
    if (old !== null && old.firstReference === null) old.free();
  }

  /** What deleting the target does to this slot. Override it to reset more state or fall back to a default object. */
  detach(): void {
    this.set(null);
  }
}

/** A binding point that returns to a default object when the bound one is deleted. */
export class DefaultingReference<Target extends GLObject> extends Reference<Target> {
  constructor(
    holder: Holder,
    slot: string,
    dirtyBits: number,
    public fallback: Target,
  ) {
    super(holder, slot, dirtyBits);
    this.set(fallback);
  }

  get object(): Target {
    return this.target ?? this.fallback;
  }

  replaceFallback(fallback: Target): void {
    if (this.target === this.fallback) this.set(fallback);
    this.fallback = fallback;
  }

  override detach(): void {
    this.set(this.fallback);
  }
}

/** A hold that deleting the object does not end, such as that of an active query. */
export class LastingReference<Target extends GLObject> extends Reference<Target> {
  override detach(): void {}
}
