import type { BufferObject } from './buffer.js';
import type { Context } from './context.js';
import { Memory } from './memory.js';
import type { NameReuse } from './name-pool.js';
import { NameSpace } from './name-space.js';
import type { GLObject, ObjectKind } from './object.js';
import type { Allocator } from './storage.js';

const abandoned = new FinalizationRegistry<Memory>((memory) => memory.freeAll());

/** Chapter 5: what contexts created with `share` have in common. Containers and queries are not here. */
export class ShareGroup {
  readonly contexts = new Set<Context>();
  /** Every live object of every context in the group, orphans and default objects included. */
  readonly objects = new Set<GLObject>();
  readonly memory: Memory;
  readonly nameSpaces: NameSpace<GLObject>[] = [];

  readonly buffers: NameSpace<BufferObject>;

  constructor(
    allocator: Allocator,
    memoryLimit: number,
    readonly nameReuse: NameReuse,
  ) {
    this.memory = new Memory(allocator, memoryLimit);
    abandoned.register(this, this.memory);
    this.buffers = this.nameSpace('buffer');
  }

  private nameSpace<Target extends GLObject>(kind: ObjectKind): NameSpace<Target> {
    const names = new NameSpace<Target>(kind, this.nameReuse);
    this.nameSpaces.push(names);
    return names;
  }

  leave(context: Context): void {
    this.contexts.delete(context);
    if (this.contexts.size > 0) return;
    for (const names of this.nameSpaces) names.clear();
  }
}
