/** A shader's access to memory, textures and images, which is the same in every stage. */
import { Call, Level } from '../../abi/records.js';
import type { TexelLayout } from '../../formats/layout.js';
import type { Value } from '../../ir/ir.js';
import { mapLookup, STAGE, type AtomicAccess, type Lookup } from '../../ir/shader-builder.js';
import { isProbeSpace, type AtomicOperation, type Shader, type Space } from '../../ir/shader.js';
import { GUARDED, MACHINE, type MachineBuilder } from '../machine.js';
import { completeColor, decodeColor, encodeColor, wordCount } from '../pixel/channels.js';
import type { TextureKey } from '../sampling/key.js';
import { LevelFields } from '../sampling/level.js';
import { incompleteLookup, inlineLookup, sharedLookup } from '../sampling/lookup.js';
import { factsOf, type ShaderFacts } from '../shader-facts.js';
import { hasShortPath } from '../tuning.js';

/** `null` where nothing usable is bound. */
export interface ResourceKey {
  readonly textures: readonly (TextureKey | null)[];
  readonly images: readonly (TexelLayout | null)[];
}

/** Private arrays follow the frame's first word, on a vector's boundary. */
export const PRIVATE_AT = 16;

/** Past this many lookups, or this many values, a shader calls shared lookups. */
const MOST_INLINE_LOOKUPS = 4;
const MOST_INLINE_SIZE = 1000;
const MOST_TUNED_LOOKUPS = 32;

export class Resources {
  private readonly facts: ShaderFacts;
  /** Those with a short path so far, counting each turn of an unrolled loop. */
  private lookups = 0;

  /** `writers` is the lanes that may write buffers and images. */
  constructor(
    private readonly b: MachineBuilder,
    private readonly call: Value,
    private readonly shader: Shader,
    private readonly key: ResourceKey,
    private readonly writers: Value,
  ) {
    this.facts = factsOf(shader);
  }

  private get table(): Value {
    return this.b.field(this.call, Call.resources);
  }

  lower({ operation, immediate, data }: Value, args: Value[]): Value | Value[] | null | undefined {
    switch (operation) {
      case STAGE.loadFixed:
      case STAGE.load:
        return this.load(data as Space, args[0], immediate, operation === STAGE.loadFixed);
      case STAGE.store:
        return this.store(data as Space, args[0], immediate, args[1]);
      case STAGE.atomic: {
        const { space, operation: verb } = data as AtomicAccess;
        const { address, inside } = this.locate(space, args[0]);
        return this.atomic(verb, address, inside, args[1], args[2], isProbeSpace(this.shader, space));
      }
      case STAGE.bufferSize:
        return this.bufferSize(immediate);
      case STAGE.texture:
        return this.texture(
          immediate,
          mapLookup(data as Lookup<number>, (place) => args[place]),
        );
      case STAGE.imageLoad:
        return this.imageLoad(immediate, args);
      case STAGE.imageStore:
        return this.imageStore(immediate, args.slice(4), args.slice(0, 4));
      case STAGE.imageAtomic: {
        const texel = this.locateTexel(immediate, args.slice(2));
        if (texel?.layout.bytes !== 4) return this.b.int(0);
        return this.atomic(data as AtomicOperation, texel.address, texel.inside, args[0], args[1]);
      }
      case STAGE.imageQuery: {
        const level = this.imageLevel(immediate);
        return [...level.reportedSize(this.shader.images[immediate]), level.get('samples')];
      }
    }
    return undefined;
  }

  private baseOf(space: Space): Value {
    const { b, call, shader } = this;
    switch (space.kind) {
      case 'uniforms':
        return b.field(call, Call.uniforms);
      case 'subroutines':
        return b.iadd(this.table, this.facts.subroutinesAt);
      case 'constants':
        return b.word(b.host.table(shader, () => shader.constants));
      case 'private':
        return b.iadd(
          b.iadd(b.field(call, Call.frame), PRIVATE_AT),
          b.sets > 1 ? b.imul(b.emit(MACHINE.set, 'word', []), shader.privateBytes * 4) : 0,
        );
      case 'shared':
        return b.field(call, Call.group);
      case 'buffer':
        return b.field(this.table, this.facts.buffersAt + space.index * 8);
    }
  }

  private bufferSize(index: number): Value {
    return this.b.broadcast(this.table, this.facts.buffersAt + index * 8 + 4);
  }

  /** The device pads a uniform block's range to its declared size, so that those need no check. */
  private isChecked(space: Space): space is Space & { kind: 'buffer' } {
    return space.kind === 'buffer' && this.shader.buffers[space.index].kind !== 'uniformBlock';
  }

  /** A lane that is outside gets the address of the range's start, which can always be read. */
  private locate(space: Space, offset: Value): { address: Value; inside: Value } {
    const { b } = this;
    const limit = this.isChecked(space) && b.isub(b.umax(this.bufferSize(space.index), 3), 3);
    const inside = limit ? b.ult(offset, limit) : b.bool(true);
    return { address: b.iadd(b.splat(this.baseOf(space)), b.and(offset, inside)), inside };
  }

  /** The offset of a private access cannot have a negative constant part. */
  private privateAccess(variable: Value, constant: number): [Value, number] {
    return constant < 0 ? [this.b.iadd(variable, constant), 0] : [variable, constant];
  }

  private load(space: Space, variable: Value, constant: number, isFixed: boolean): Value {
    const { b } = this;
    const volatility = isFixed ? 'fixed' : 'changing';
    if (space.kind === 'private') {
      const [offsets, offset] = this.privateAccess(variable, constant);
      return b.emit(MACHINE.loadPrivate, 'lane', [this.baseOf(space), offsets], offset);
    }
    if (!this.isChecked(space)) return b.gather(this.baseOf(space), variable, constant, volatility);
    const offset = b.iadd(variable, constant);
    const { inside } = this.locate(space, offset);
    const apart = (): Value[] => [
      b.and(b.gather(b.word(0), this.locate(space, offset).address, 0, volatility), inside),
    ];
    if (this.shader.stage !== 'compute') return apart()[0];
    const together = (): Value[] => [b.load('v128.load', b.iadd(this.baseOf(space), b.lane(offset, 0)), 0, GUARDED)];
    return b.choose(b.isWholeVector(offset, inside), together, apart)[0];
  }

  private store(space: Space, variable: Value, constant: number, value: Value): null {
    const { b } = this;
    if (space.kind === 'private') {
      const [offsets, offset] = this.privateAccess(variable, constant);
      b.emit(MACHINE.storePrivate, 'lane', [this.baseOf(space), offsets, value], offset);
    } else {
      const offset = b.iadd(variable, constant);
      const { address, inside } = this.locate(space, offset);
      const mask = b.and(inside, this.writers);
      b.if(
        this.shader.stage === 'compute' ? b.isWholeVector(offset, b.and(mask, b.executionMask())) : b.word(0),
        () => b.store(b.lane(address, 0), 0, value),
        () => b.forEachLane(mask, (lane) => b.storeLane(32, b.lane(address, lane), 0, value, lane)),
      );
    }
    return null;
  }

  /** Work with atomics on buffers or images runs on one thread, so that its results are the same on every run. */
  private atomic(
    operation: AtomicOperation,
    address: Value,
    inside: Value,
    value: Value,
    comparand: Value,
    isContended = false,
  ): Value {
    const { b } = this;
    const result = b.variable(b.int(0));
    b.forEachLane(b.and(inside, this.writers), (lane) => {
      const at = b.lane(address, lane);
      const apply = (write: (old: Value, next: Value) => void): void => {
        const old = b.load('v128.load32_splat', at, 0, 'changing');
        let next = value;
        if (operation === 'compareExchange') next = b.select(b.ieq(old, comparand), value, old);
        else if (operation !== 'exchange') next = b.arithmetic(operation === 'add' ? 'iadd' : operation, [old, value]);
        b.set(result, b.replaceLane(b.get(result), lane, b.lane(old, 0)));
        write(old, next);
      };
      if (!isContended) return apply((_, next) => b.storeLane(32, at, 0, next, lane));
      // Other threads write a tool's memory meanwhile.
      b.loop((done) =>
        apply((old, next) => {
          const expected = b.lane(old, 0);
          b.exitIf(b.ieq(b.emit(MACHINE.compareExchange, 'word', [at, expected, b.lane(next, lane)]), expected), done);
        }),
      );
    });
    return b.get(result);
  }

  private texture(index: number, given: Lookup): Value[] {
    const { b, shader, facts } = this;
    const [type, key] = [shader.samplers[index], this.key.textures[index]];
    if (!key) return incompleteLookup(b, type, given);
    const lacksDerivatives = shader.stage !== 'fragment' && !given.lod && !given.gradientX;
    const lookup = lacksDerivatives && given.kind === 'sample' ? { ...given, lod: b.float(0) } : given;
    const isLong = lookup.kind === 'sample' || lookup.kind === 'gather';
    const isLarge = facts.lookups > MOST_INLINE_LOOKUPS || facts.size > MOST_INLINE_SIZE;
    const isShort = b.isTuned && lookup.kind === 'sample' && hasShortPath(type, key);
    const shares = isLong && (isShort ? ++this.lookups > MOST_TUNED_LOOKUPS : isLarge);
    return (shares ? sharedLookup : inlineLookup)({ b, type, key, texture: b.field(this.table, index * 4) }, lookup);
  }

  private imageLevel(index: number): LevelFields {
    return new LevelFields(this.b, this.b.iadd(this.table, this.facts.imagesAt + index * Level.bytes));
  }

  private locateTexel(
    index: number,
    coordinates: Value[],
  ): { layout: TexelLayout; address: Value; inside: Value } | null {
    const layout = this.key.images[index];
    return layout && { layout, ...this.imageLevel(index).locate(this.shader.images[index], layout.bytes, coordinates) };
  }

  private imageLoad(index: number, coordinates: Value[]): Value[] {
    const { b } = this;
    const texel = this.locateTexel(index, coordinates);
    if (!texel) return [0, 0, 0, 0].map((zero) => b.int(zero));
    const words = b.loadWords(b.lanesOf(texel.address), wordCount(texel.layout), 'changing');
    const channels = decodeColor(b, words, texel.layout).map((value) => b.and(value, texel.inside));
    return completeColor(b, channels, this.shader.images[index].result !== 'float');
  }

  private imageStore(index: number, coordinates: Value[], color: Value[]): null {
    const { b } = this;
    const texel = this.locateTexel(index, coordinates);
    if (!texel) return null;
    const words = encodeColor(b, color, texel.layout);
    const bytes = Math.min(texel.layout.bytes, 4);
    b.forEachLane(b.and(texel.inside, this.writers), (lane) => {
      const address = b.lane(texel.address, lane);
      words.forEach((word, place) => b.storeLane(bytes * 8, address, place * 4, word, (lane * 4) / bytes));
    });
    return null;
  }
}
