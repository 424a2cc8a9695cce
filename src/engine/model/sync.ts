import type { GLsync } from '../registry/types.js';
import type { Context } from './context.js';
import { GLObject } from './object.js';

const syncsByHandle = new WeakMap<GLsync, SyncObject>();

/** A fence. Making one finishes all queued work, so it is signaled from the start. */
export class SyncObject extends GLObject {
  /** What the program holds in place of a name. */
  readonly handle: GLsync = { [Symbol.toStringTag]: 'GLsync' };

  constructor(context: Context, name: number) {
    super(context, 'sync', name);
    syncsByHandle.set(this.handle, this);
  }

  /** The object behind a handle, even if it was deleted or belongs to another share group. */
  static of(handle: GLsync | null): SyncObject | undefined {
    return handle ? syncsByHandle.get(handle) : undefined;
  }
}
