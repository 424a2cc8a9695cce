import { unwatch, watch } from '../memory/reclaimer.js';
import type { Allocator } from '../memory/store.js';
import type { BufferObject } from './buffer.js';
import type { Context } from './context.js';
import type { Mailbox } from './errors.js';
import type { ForeignProgram } from './foreign.js';
import { Memory } from './memory.js';
import type { NameReuse } from './name-pool.js';
import { NameSpace } from './name-space.js';
import type { GLObject, ObjectKind } from './object.js';
import type { RenderbufferObject } from './pixels/renderbuffer.js';
import type { SamplerObject } from './pixels/sampler.js';
import type { TextureObject } from './pixels/texture.js';
import type { ProgramObject, ShaderObject } from './program.js';
import type { SyncObject } from './sync.js';

/** Chapter 5: what contexts created with `share` have in common. Containers and queries are not here. */
export class ShareGroup {
  readonly contexts = new Set<Context>();
  readonly mailboxes = new Set<Mailbox>();
  /** Every live object of every context in the group, orphans and default objects included. */
  readonly objects = new Set<GLObject>();
  readonly memory: Memory;
  /** Becomes garbage when the group does. */
  private readonly token = {};
  readonly nameSpaces: NameSpace<GLObject>[] = [];

  readonly buffers: NameSpace<BufferObject>;
  /** Shaders and programs share one name space. */
  readonly programs: NameSpace<ShaderObject | ProgramObject>;
  readonly syncs: NameSpace<SyncObject>;
  readonly textures: NameSpace<TextureObject>;
  readonly samplers: NameSpace<SamplerObject>;
  readonly renderbuffers: NameSpace<RenderbufferObject>;

  constructor(
    allocator: Allocator,
    memoryLimit: number,
    readonly nameReuse: NameReuse,
    /** `null` if the program is in this process. */
    readonly foreignProgram: ForeignProgram | null,
  ) {
    this.memory = new Memory(allocator, memoryLimit);
    watch(this.token, this.memory);
    this.buffers = this.nameSpace('buffer');
    this.programs = this.nameSpace('program');
    this.syncs = this.nameSpace('sync');
    this.textures = this.nameSpace('texture');
    this.samplers = this.nameSpace('sampler');
    this.renderbuffers = this.nameSpace('renderbuffer');
  }

  /** That of a kind which only some profiles have is made when it is first asked for. */
  nameSpace<Target extends GLObject>(kind: ObjectKind): NameSpace<Target> {
    for (const known of this.nameSpaces) if (known.kind === kind) return known as NameSpace<Target>;
    const names = new NameSpace<Target>(kind, this.nameReuse, this.foreignProgram);
    this.nameSpaces.push(names);
    return names;
  }

  leave(context: Context): void {
    this.contexts.delete(context);
    context.deviceSettings.leaveGroup();
    if (this.contexts.size > 0) return;
    for (const names of this.nameSpaces) names.clear();
    unwatch(this.memory);
  }
}
