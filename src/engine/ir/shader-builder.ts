/** The operations by which a shader meets its stage. Each kind of kernel replaces them with its own code. */
import { Builder } from './builder.js';
import { isConstant, type Value } from './ir.js';
import { CORE, defineOperation } from './operations.js';
import type { AtomicOperation, Space, SystemValue } from './shader.js';

export const STAGE = {
  systemValue: defineOperation('systemValue', 'pure'),
  input: defineOperation('input', 'pure'),
  interpolate: defineOperation('interpolate', 'pure'),
  output: defineOperation('output', 'writes'),
  loadVarying: defineOperation('loadVarying', 'reads'),
  storeVarying: defineOperation('storeVarying', 'writes'),
  loadFixed: defineOperation('loadFixed', 'pure'),
  load: defineOperation('load', 'reads'),
  store: defineOperation('store', 'writes'),
  atomic: defineOperation('atomic', 'writes'),
  bufferSize: defineOperation('bufferSize', 'pure'),
  texture: defineOperation('texture', 'pure'),
  imageLoad: defineOperation('imageLoad', 'reads'),
  imageStore: defineOperation('imageStore', 'writes'),
  imageAtomic: defineOperation('imageAtomic', 'writes'),
  imageQuery: defineOperation('imageQuery', 'pure'),
  discard: defineOperation('discard', 'writes'),
  emitVertex: defineOperation('emitVertex', 'writes'),
  endPrimitive: defineOperation('endPrimitive', 'writes'),
};

/** The varyings of the stages that see several vertices. Only a control shader has the `Output` kinds. */
export type VaryingArea = 'vertexInput' | 'patchInput' | 'vertexOutput' | 'patchOutput';

export interface Lookup<Argument = Value> {
  /**
   * `sample`, `fetch` and `gather` give a texel or four comparisons (a shadow `sample` gives its result first);
   * `queryLod` gives two floats; `size` gives up to three integers, layers last; `levels` and `samples` give one.
   */
  readonly kind: 'sample' | 'fetch' | 'gather' | 'queryLod' | 'size' | 'levels' | 'samples';
  /** After any projection, with the layer last. Integers for `fetch`. */
  readonly coordinates: readonly Argument[];
  readonly reference?: Argument;
  readonly bias?: Argument;
  /** An integer for `fetch` and `size`. For a multisample `fetch` it is the sample. */
  readonly lod?: Argument;
  readonly gradientX?: readonly Argument[];
  readonly gradientY?: readonly Argument[];
  readonly offset?: readonly Argument[];
  /** The channel that `gather` reads. */
  readonly component?: number;
}

/** The same lookup with each argument replaced, visiting them in a fixed order. */
export function mapLookup<From, To>(lookup: Lookup<From>, replace: (argument: From) => To): Lookup<To> {
  const one = (argument: From | undefined): To | undefined => (argument === undefined ? undefined : replace(argument));
  const many = (list: readonly From[] | undefined): To[] | undefined => list?.map((argument) => replace(argument));
  return {
    kind: lookup.kind,
    coordinates: many(lookup.coordinates)!,
    reference: one(lookup.reference),
    bias: one(lookup.bias),
    lod: one(lookup.lod),
    gradientX: many(lookup.gradientX),
    gradientY: many(lookup.gradientY),
    offset: many(lookup.offset),
    component: lookup.component,
  };
}

export interface AtomicAccess {
  readonly space: Space;
  readonly operation: AtomicOperation;
}

export class ShaderBuilder extends Builder {
  private readonly interned = new Map<string, unknown>();

  /** Equal descriptions become one object, so that equal operations are shared. */
  private intern<Data>(key: string, data: Data): Data {
    if (!this.interned.has(key)) this.interned.set(key, data);
    return this.interned.get(key) as Data;
  }

  systemValue(name: SystemValue, component = 0): Value {
    return this.emit(STAGE.systemValue, 'lane', [], component, name);
  }

  /** A vertex attribute's word or a fragment's varying. Read it at each use rather than once at the top. */
  input(slot: number): Value {
    return this.emit(STAGE.input, 'lane', [], slot);
  }

  /** `where` is nothing for the centroid, the sample's number, or the offset's x and y. */
  interpolate(slot: number, at: 'centroid' | 'sample' | 'offset', where: Value[]): Value {
    return this.emit(STAGE.interpolate, 'lane', where, slot, at);
  }

  /** Sets an output of any stage but the control shader. The last value set counts; one never set is zero. */
  output(slot: number, value: Value): void {
    this.emit(STAGE.output, 'lane', [value], slot);
  }

  /**
   * Reads slot `slot + offset`, where `offset` stays inside the variable that `slot` belongs to. `vertex` is clamped
   * by the kernel, and ignored for the patch areas.
   */
  loadVarying(area: VaryingArea, vertex: Value, slot: number, offset: Value): Value {
    return this.emit(STAGE.loadVarying, 'lane', [vertex, offset], slot, area);
  }

  storeVarying(area: 'vertexOutput' | 'patchOutput', vertex: Value, slot: number, offset: Value, value: Value): void {
    this.emit(STAGE.storeVarying, 'lane', [vertex, offset, value], slot, area);
  }

  /** The word at `offset`. Add the constant part of an offset last, so that it ends up in the instruction. */
  load(space: Space, offset: Value): Value {
    const { kind } = space;
    const fixed = kind === 'buffer' ? space.readOnly : kind !== 'private' && kind !== 'shared';
    const shared = this.intern(kind === 'buffer' ? `buffer${space.index}` : kind, space);
    const [variable, constant] = this.splitOffset(offset);
    return this.emit(fixed ? STAGE.loadFixed : STAGE.load, 'lane', [variable], constant, shared);
  }

  store(space: Space, offset: Value, value: Value): void {
    const [variable, constant] = this.splitOffset(offset);
    this.emit(STAGE.store, 'lane', [variable, value], constant, space);
  }

  private splitOffset(offset: Value): [variable: Value, constant: number] {
    if (isConstant(offset)) return [this.int(0), offset.immediate];
    const [variable, constant] = offset.args;
    const splits = offset.operation.name === 'iadd' && isConstant(constant);
    return splits ? [variable, constant.immediate] : [offset, 0];
  }

  /** Gives the word's earlier value. `compareExchange` stores `value` where that equals `comparand`. */
  atomic(operation: AtomicOperation, space: Space, offset: Value, value: Value, comparand = value): Value {
    const access: AtomicAccess = { space, operation };
    return this.emit(STAGE.atomic, 'lane', [offset, value, comparand], 0, access);
  }

  /** The bytes bound to an entry of `Shader.buffers`. */
  bufferSize(index: number): Value {
    return this.emit(STAGE.bufferSize, 'lane', [], index);
  }

  /** Always four results. Without `lod` or gradients, a fragment shader takes derivatives and other stages level 0. */
  texture(sampler: number, lookup: Lookup): Value[] {
    const args: Value[] = [];
    const shape = mapLookup(lookup, (argument) => args.push(argument) - 1);
    return this.results(this.emit(STAGE.texture, 'lane', args, sampler, this.intern(JSON.stringify(shape), shape)), 4);
  }

  /** Coordinates are integers, then the layer or face, then the sample. */
  imageLoad(image: number, coordinates: Value[]): Value[] {
    return this.results(this.emit(STAGE.imageLoad, 'lane', coordinates, image), 4);
  }

  imageStore(image: number, coordinates: Value[], texel: Value[]): void {
    this.emit(STAGE.imageStore, 'lane', [...texel, ...coordinates], image);
  }

  imageAtomic(operation: AtomicOperation, image: number, coordinates: Value[], value: Value, comparand = value): Value {
    return this.emit(STAGE.imageAtomic, 'lane', [value, comparand, ...coordinates], image, operation);
  }

  /** What `imageSize` gives in the first three, and the number of samples in the fourth. */
  imageQuery(image: number): Value[] {
    return this.results(this.emit(STAGE.imageQuery, 'lane', [], image), 4);
  }

  /** Lanes are the pixels of a quad: lower left, lower right, upper left, upper right. */
  derivative(value: Value, axis: 'x' | 'y', fine: boolean): Value {
    if (isConstant(value)) return this.float(0);
    const pick = (...lanes: [number, number, number, number]): Value => this.shuffleLanes(value, value, ...lanes);
    if (!fine) return this.fsub(axis === 'x' ? pick(1, 1, 1, 1) : pick(2, 2, 2, 2), pick(0, 0, 0, 0));
    if (axis === 'x') return this.fsub(pick(1, 1, 3, 3), pick(0, 0, 2, 2));
    return this.fsub(pick(2, 3, 2, 3), pick(0, 1, 0, 1));
  }

  /** Whether `condition` holds in any of the invocations that are running together. */
  anyInvocation(condition: Value): Value {
    const votes = this.and(condition, this.executionMask());
    const pairs = this.or(votes, this.shuffleLanes(votes, votes, 1, 0, 3, 2));
    return this.or(pairs, this.shuffleLanes(pairs, pairs, 2, 3, 0, 1));
  }

  /** Ends the invocation; nothing after it runs. */
  discard(): void {
    this.emit(STAGE.discard, 'lane', []);
  }

  /** Emits the outputs as they have been set. */
  emitVertex(stream: number): void {
    this.emit(STAGE.emitVertex, 'lane', [], stream);
  }

  endPrimitive(stream: number): void {
    this.emit(STAGE.endPrimitive, 'lane', [], stream);
  }

  /** Memory barriers need no operation: memory is always coherent. */
  barrier(): void {
    this.emit(CORE.barrier, 'lane', []);
  }
}
