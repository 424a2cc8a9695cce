import * as GL from '../../generated/constants.js';
import type { Store } from '../memory/store.js';
import type { BufferObject } from './buffer.js';
import type { Context } from './context.js';
import { DIRTY_VERTEX_INPUT } from './dirty.js';
import type { NameSpace } from './name-space.js';
import { GLObject } from './object.js';
import { LastingReference, Reference } from './reference.js';
import type { Bytes } from './values.js';

const DEFAULT_STRIDE = 16;
/** Room for four doubles. */
export const WORDS_PER_CURRENT_VALUE = 8;

export type AttributeKind = 'float' | 'integer' | 'double';

export class VertexAttribute {
  enabled = false;
  /** 1 to 4, or `BGRA`. */
  size = 4;
  type: number = GL.FLOAT;
  normalized = false;
  /** Which family of commands gave the format: plain, I or L. */
  kind: AttributeKind = 'float';
  relativeOffset = 0;
  /** What `vertexAttribPointer` was given. Only queries read these two. */
  stride = 0;
  pointer = 0;

  constructor(public bindingIndex: number) {}
}

export class VertexBufferBinding extends Reference<BufferObject> {
  offset = 0;
  stride = DEFAULT_STRIDE;
  divisor = 0;
  /** A client array, in place of a buffer. */
  memory: Bytes | null = null;

  bind(buffer: BufferObject | null, offset: number, stride: number, memory: Bytes | null = null): void {
    if (buffer === this.target && offset === this.offset && stride === this.stride && memory === this.memory) return;
    this.memory = memory;
    this.offset = offset;
    this.stride = stride;
    this.set(buffer);
    this.holder.changed(this.dirtyBits);
  }

  override detach(): void {
    this.bind(null, 0, DEFAULT_STRIDE);
  }
}

export class VertexArrayObject extends GLObject {
  readonly attributes: VertexAttribute[] = [];
  readonly bindings: VertexBufferBinding[] = [];
  readonly elementBuffer: Reference<BufferObject> = new Reference(this, 'ELEMENT_ARRAY_BUFFER');

  constructor(context: Context, name: number) {
    super(context, 'vertexArray', name);
    for (let index = 0; index < context.limits.MAX_VERTEX_ATTRIBS; index++)
      this.attributes.push(new VertexAttribute(index));
    for (let index = 0; index < context.limits.MAX_VERTEX_ATTRIB_BINDINGS; index++) {
      this.bindings.push(new VertexBufferBinding(this, 'VERTEX_BINDING_BUFFER', 0, index));
    }
  }
}

/** Name 0 is no vertex array in the core profile, and a default one in WebGL. */
class VertexArrayBinding extends Reference<VertexArrayObject> {
  fallback: VertexArrayObject | null = null;

  override detach(): void {
    this.set(this.fallback);
  }
}

export type CurrentValueType = 'float' | 'int' | 'uint' | 'double';

/** Between Begin and End, it hears of the current values. */
export interface VertexWatcher {
  willChange(location: number): void;
  addVertex(): void;
}

/** Chapter 10: the context's side of vertex specification. */
export class VertexState {
  readonly names: NameSpace<VertexArrayObject>;
  readonly binding: VertexArrayBinding;
  /** Where `ELEMENT_ARRAY_BUFFER` leads while no vertex array is bound. It serves uploads, never draws. */
  readonly strayElementBuffer: Reference<BufferObject>;
  /** A draw's snapshot shares `currentValues`, so the next change must replace it. */
  currentValuesShared = false;
  currentValues: Int32Array<ArrayBuffer>;
  readonly currentTypes: CurrentValueType[];
  watcher: VertexWatcher | null = null;
  /** Once an array has been in client memory. A native program's draws must then wait for the engine to read it. */
  hasClientArrays = false;
  /** The last draw's copy of indices that were in client memory. */
  stagedIndices: Store | null = null;
  /** What a lenient context's attribute calls change while no vertex array is bound. Nothing draws from it. */
  strayArray: VertexArrayObject | null = null;
  primitiveRestart = false;
  primitiveRestartFixedIndex: boolean;
  primitiveRestartIndex = 0;
  patch: {
    readonly vertices: number;
    readonly outer: readonly [number, number, number, number];
    readonly inner: readonly [number, number];
  } = { vertices: 3, outer: [1, 1, 1, 1], inner: [1, 1] };

  constructor(context: Context) {
    this.names = context.nameSpace('vertexArray');
    this.binding = new VertexArrayBinding(context, 'VERTEX_ARRAY_BINDING', DIRTY_VERTEX_INPUT);
    this.strayElementBuffer = new Reference(context, 'ELEMENT_ARRAY_BUFFER');
    this.primitiveRestartFixedIndex = context.profile.initial.primitiveRestartFixedIndex;
    this.currentValues = new Int32Array(context.limits.MAX_VERTEX_ATTRIBS * WORDS_PER_CURRENT_VALUE);
    this.currentTypes = new Array<CurrentValueType>(context.limits.MAX_VERTEX_ATTRIBS).fill('float');
    const floats = new Float32Array(this.currentValues.buffer);
    for (let w = 3; w < floats.length; w += WORDS_PER_CURRENT_VALUE) floats[w] = 1;
    if (!context.behaviors.hasDefaultVertexArray) return;
    this.binding.fallback = new VertexArrayObject(context, 0);
    new LastingReference(context, 'default vertex array').set(this.binding.fallback);
    this.binding.detach();
  }

  get elementBuffer(): Reference<BufferObject> {
    return this.binding.target?.elementBuffer ?? this.strayElementBuffer;
  }
}
