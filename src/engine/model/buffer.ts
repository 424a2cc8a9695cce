import * as GL from '../../generated/constants.js';
import type { Store } from '../memory/store.js';
import type { Context } from './context.js';
import { DIRTY_BUFFER_RESOURCES } from './dirty.js';
import { GLObject } from './object.js';
import { Reference, type Holder } from './reference.js';
import { sanitizing } from './sanitizing.js';

export interface Mapping {
  readonly offset: number;
  readonly length: number;
  readonly access: number;
  /** The store's own bytes for a persistent mapping; otherwise a copy, which is detached when the mapping ends. */
  readonly view: Uint8Array;
  /** Brings part of the view up to date, where the program writes to a copy of it in another process. */
  fetch?(offset: number, length: number): void;
}

export class BufferObject extends GLObject {
  /** `null` while the size is 0. */
  store: Store | null = null;
  size = 0;
  usage: number = GL.STATIC_DRAW;
  immutable = false;
  storageFlags = 0;
  mapping: Mapping | null = null;

  constructor(context: Context, name: number) {
    super(context, 'buffer', name);
  }

  override get bytes(): number {
    return this.size;
  }

  /** Mapped in the way that forbids GL to use the buffer (§6.3.2). */
  get blockedByMapping(): boolean {
    return this.mapping !== null && (this.mapping.access & GL.MAP_PERSISTENT_BIT) === 0;
  }

  /** Ends the mapping, if any, and keeps what the program wrote through it. */
  unmap(): void {
    const { mapping, store } = this;
    if (mapping === null || store === null) return;
    const writes = mapping.access & GL.MAP_WRITE_BIT && !(mapping.access & GL.MAP_FLUSH_EXPLICIT_BIT);
    if (writes && this.blockedByMapping && mapping.view.length > 0) mapping.fetch?.(0, mapping.length);
    sanitizing.active?.unmapping(this);
    this.mapping = null;
    if (mapping.access & GL.MAP_PERSISTENT_BIT) {
      store.exposed = false;
    } else if (mapping.view.length > 0) {
      if (writes) store.writeRange(mapping.offset, mapping.view.length).set(mapping.view, mapping.offset);
      detach(mapping.view.buffer as ArrayBuffer);
    }
    this.changed();
  }

  protected override dispose(): void {
    this.unmap();
    this.group.memory.free(this.store);
    this.store = null;
  }
}

/** Empties every view of `buffer`, so that a late write reaches nothing. */
function detach(buffer: ArrayBuffer & { transfer?(length: number): ArrayBuffer }): void {
  if (buffer.transfer) buffer.transfer(0);
  else globalThis.structuredClone?.(buffer, { transfer: [buffer] });
}

/** §6.1.1: one binding point of an indexed target. */
export class IndexedBufferBinding extends Reference<BufferObject> {
  offset = 0;
  /** 0 stands for the whole buffer, whatever its size at the time of use. */
  size = 0;

  bind(buffer: BufferObject | null, offset: number, size: number): void {
    this.offset = offset;
    this.size = size;
    this.set(buffer);
    this.holder.changed(this.dirtyBits);
  }

  /** The bytes of the range that lie inside the buffer. */
  get availableBytes(): number {
    const rest = Math.max(0, (this.target?.size ?? 0) - this.offset);
    return this.size === 0 ? rest : Math.min(this.size, rest);
  }

  override detach(): void {
    this.bind(null, 0, 0);
  }
}

class UndetachedBufferBinding extends IndexedBufferBinding {
  override detach(): void {}
}

export function indexedBindings(
  context: Context,
  holder: Holder,
  slot: string,
  dirtyBits: number,
  count: number,
): IndexedBufferBinding[] {
  const Binding = context.settings.keepIndexedBindingsOnDelete ? UndetachedBufferBinding : IndexedBufferBinding;
  const bindings: IndexedBufferBinding[] = [];
  for (let index = 0; index < count; index++) bindings.push(new Binding(holder, slot, dirtyBits, index));
  return bindings;
}

/** The buffer binding points of a context. `ELEMENT_ARRAY_BUFFER` belongs to the vertex array. */
export class BufferBindings {
  readonly array: Reference<BufferObject>;
  readonly atomicCounter: Reference<BufferObject>;
  readonly copyRead: Reference<BufferObject>;
  readonly copyWrite: Reference<BufferObject>;
  readonly dispatchIndirect: Reference<BufferObject>;
  readonly drawIndirect: Reference<BufferObject>;
  readonly parameter: Reference<BufferObject>;
  readonly pixelPack: Reference<BufferObject>;
  readonly pixelUnpack: Reference<BufferObject>;
  readonly query: Reference<BufferObject>;
  readonly shaderStorage: Reference<BufferObject>;
  readonly texture: Reference<BufferObject>;
  readonly transformFeedback: Reference<BufferObject>;
  readonly uniform: Reference<BufferObject>;
  readonly indexedAtomicCounter: IndexedBufferBinding[];
  readonly indexedShaderStorage: IndexedBufferBinding[];
  readonly indexedUniform: IndexedBufferBinding[];

  constructor(context: Context) {
    this.array = new Reference(context, 'ARRAY_BUFFER');
    this.atomicCounter = new Reference(context, 'ATOMIC_COUNTER_BUFFER');
    this.copyRead = new Reference(context, 'COPY_READ_BUFFER');
    this.copyWrite = new Reference(context, 'COPY_WRITE_BUFFER');
    this.dispatchIndirect = new Reference(context, 'DISPATCH_INDIRECT_BUFFER');
    this.drawIndirect = new Reference(context, 'DRAW_INDIRECT_BUFFER');
    this.parameter = new Reference(context, 'PARAMETER_BUFFER');
    this.pixelPack = new Reference(context, 'PIXEL_PACK_BUFFER');
    this.pixelUnpack = new Reference(context, 'PIXEL_UNPACK_BUFFER');
    this.query = new Reference(context, 'QUERY_BUFFER');
    this.shaderStorage = new Reference(context, 'SHADER_STORAGE_BUFFER');
    this.texture = new Reference(context, 'TEXTURE_BUFFER');
    this.transformFeedback = new Reference(context, 'TRANSFORM_FEEDBACK_BUFFER');
    this.uniform = new Reference(context, 'UNIFORM_BUFFER');
    const indexed = (slot: string, count: number): IndexedBufferBinding[] =>
      indexedBindings(context, context, slot, DIRTY_BUFFER_RESOURCES, count);
    this.indexedAtomicCounter = indexed('ATOMIC_COUNTER_BUFFER', context.limits.MAX_ATOMIC_COUNTER_BUFFER_BINDINGS);
    this.indexedShaderStorage = indexed('SHADER_STORAGE_BUFFER', context.limits.MAX_SHADER_STORAGE_BUFFER_BINDINGS);
    this.indexedUniform = indexed('UNIFORM_BUFFER', context.limits.MAX_UNIFORM_BUFFER_BINDINGS);
  }
}
