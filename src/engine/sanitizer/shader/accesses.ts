/** Instruments a shader's use of memory, textures and images: what is undefined there, out of range, stale or raced for. */
import { factsOf } from '../../codegen/shader-facts.js';
import type { Variable } from '../../ir/builder.js';
import { isConstant, type Value } from '../../ir/ir.js';
import { mapLookup, STAGE, type AtomicAccess, type Lookup, type ShaderBuilder } from '../../ir/shader-builder.js';
import type { Space } from '../../ir/shader.js';
import { findings } from '../rules.js';
import { dispatchClock, drawClock, sharedClock, type Clock } from './races.js';
import { isClean, type Rewriter } from './rewriter.js';
import { Table, type Site } from './sites.js';
import { memoryOfPlane, PLANES, type Plane } from './variant.js';

/** A word or texel, as it is in each plane that is kept for it. */
interface Cell {
  readonly planes: readonly Plane[];
  readonly clock: Clock | null;
  readonly kind: 'shared' | 'storageBlock' | 'atomicCounters' | 'uniformBlock' | 'image';
  readonly resource?: Site['resource'];
  load(plane: Plane): Value;
  store(plane: Plane, word: Value): void;
  contents(): Value[];
}

const BARRIER_BITS = {
  storageBlock: 'SHADER_STORAGE_BARRIER_BIT',
  atomicCounters: 'ATOMIC_COUNTER_BARRIER_BIT',
  image: 'SHADER_IMAGE_ACCESS_BARRIER_BIT',
};

/** In the `unset` plane of shared memory, which starts as zero and otherwise holds a shadow. */
const DEFINED = 1;
/** The share of a filtered texel that must be undefined. Less is the rounding at the edge of what was written. */
const NOTICEABLE = 1 / 32;

export class Accesses {
  private readonly b: ShaderBuilder;
  /** How many barriers the invocation has passed. */
  private readonly phase: Variable;
  private readonly tableWords: Value[] = [];
  private readonly sharedBytes: number;
  private barriers = 0;

  constructor(
    private readonly rewriter: Rewriter,
    /** Something undefined may be stored in the invocation's own arrays, so they have shadows after them. */
    private readonly shadowsPrivate: boolean,
  ) {
    const { b, shader, variant } = rewriter;
    this.b = b;
    this.phase = b.variable(b.int(0));
    this.sharedBytes = shader.compute?.sharedBytes ?? 0;
    const kept = [...Object.values(variant.watched?.buffers ?? {}), ...Object.values(variant.watched?.images ?? {})];
    if (!kept.some((planes) => planes?.includes('writer'))) return;
    rewriter.readsTable = true;
    for (const word of [Table.firstStamp, Table.storageBlock, Table.image, Table.atomicCounters])
      this.tableWords[word] = b.load(rewriter.memory(0), b.int(4 * word));
  }

  /** The shared variables, their planes, and two counters for each barrier. */
  get sharedBytesUsed(): number {
    return this.sharedBytes * (1 + PLANES.length) + 8 * this.barriers;
  }

  private commandClock(planes: readonly Plane[]): Clock | null {
    const { b, rewriter } = this;
    const first = this.tableWords[Table.firstStamp];
    if (!planes.includes('writer')) return null;
    if (!planes.includes('reader')) return drawClock(b, first);
    const { hasAtomics } = factsOf(rewriter.shader);
    return dispatchClock(b, this.phase, first, rewriter.invocation(), rewriter.groupSize, hasAtomics);
  }

  private wordCell(space: Space, offset: Value): Cell | null {
    const { b, rewriter } = this;
    const contents = (): Value[] => [b.load(space, offset)];
    if (space.kind === 'shared') {
      const at = (plane: Plane): Value => b.iadd(offset, this.sharedBytes * (1 + PLANES.indexOf(plane)));
      return {
        planes: PLANES,
        clock: sharedClock(b, this.phase),
        kind: 'shared',
        contents,
        load: (plane) => b.load(space, at(plane)),
        store: (plane, word) => b.store(space, at(plane), word),
      };
    }
    const planes = space.kind === 'buffer' && rewriter.variant.watched?.buffers[space.index];
    if (!planes) return null;
    const memory = (plane: Plane): Space => rewriter.memory(memoryOfPlane(space.index, plane));
    return {
      planes,
      clock: this.commandClock(planes),
      kind: rewriter.shader.buffers[space.index].kind as Cell['kind'],
      resource: ['buffer', space.index],
      contents,
      load: (plane) => b.load(memory(plane), offset),
      store: (plane, word) => b.store(memory(plane), offset, word),
    };
  }

  private planeImage(image: number, plane: Plane): number {
    const { addedImages, shader } = this.rewriter;
    let index = addedImages.findIndex(([of, which]) => of === image && which === plane);
    if (index < 0) index = addedImages.push([image, plane]) - 1;
    return shader.images.length + index;
  }

  private texelCell(image: number, coordinates: Value[]): Cell | null {
    const { b } = this;
    const planes = this.rewriter.variant.watched?.images[image];
    if (!planes) return null;
    return {
      planes,
      clock: this.commandClock(planes),
      kind: 'image',
      resource: ['image', image],
      contents: () => b.imageLoad(image, coordinates),
      load: (plane) => b.imageLoad(this.planeImage(image, plane), coordinates)[0],
      store: (plane, word) => b.imageStore(this.planeImage(image, plane), coordinates, [word, word, word, word]),
    };
  }

  private race(operation: Value, detail: string, condition: Value): Value {
    return this.rewriter.blameAt(operation, { rule: findings.dataRace, detail, isImmediate: true }, condition);
  }

  private unsetShadow(operation: Value, cell: Cell): Value {
    const { b, rewriter } = this;
    if (!cell.planes.includes('unset')) return rewriter.clean;
    const word = cell.load('unset');
    if (cell.kind !== 'shared') {
      const rule = cell.kind === 'image' ? findings.undefinedImage : findings.undefinedBuffer;
      return rewriter.blameAt(operation, { rule, resource: cell.resource }, b.ine(word, 0));
    }
    const never = rewriter.blameAt(operation, { rule: findings.unsetShared }, b.ieq(word, 0));
    return b.or(never, b.andNot(word, b.ieq(word, DEFINED)));
  }

  /** The shadow of what is read. */
  private read(operation: Value, cell: Cell | null, isAtomic: boolean): Value {
    const { b, rewriter } = this;
    if (!cell) return rewriter.clean;
    const { clock, kind, resource } = cell;
    if (!clock) return this.unsetShadow(operation, cell);
    const writer = cell.load('writer');
    // Atomics are in order with one another.
    const counts = isAtomic ? b.ieq(b.and(writer, 1), 0) : b.bool(true);
    const isRaced = b.and(counts, clock.isConcurrent(writer));
    let shadow = this.race(operation, 'read by one invocation and written by another', isRaced);
    if (kind !== 'shared' && kind !== 'uniformBlock') {
      const isStale = b.andNot(b.and(counts, b.ule(this.tableWords[Table[kind]], writer)), clock.isRecent(writer));
      const site = { rule: findings.missingBarrier, detail: BARRIER_BITS[kind], resource };
      shadow = rewriter.join(shadow, rewriter.blameAt(operation, site, isStale));
    }
    if (!isAtomic && cell.planes.includes('reader'))
      b.if(b.not(clock.isRecent(cell.load('reader'))), () => cell.store('reader', clock.stamp));
    return rewriter.join(shadow, this.unsetShadow(operation, cell));
  }

  /** Runs `apply`, which writes the cell. Writing what is there already is no race. */
  private write(operation: Value, cell: Cell | null, shadow: Value, apply: () => void): void {
    const { b, rewriter } = this;
    if (cell?.kind !== 'shared') rewriter.report(shadow);
    if (!cell) return apply();
    const { clock, planes } = cell;
    if (clock && planes.includes('reader')) {
      const [wasWritten, wasRead] = (['writer', 'reader'] as const).map((plane) =>
        clock.isConcurrent(cell.load(plane)),
      );
      const isSuspect = b.or(wasWritten, wasRead);
      const before: Variable[] = [];
      b.if(isSuspect, () =>
        cell.contents().forEach((word, index) => b.set((before[index] = b.unsetVariable('lane')), word)),
      );
      apply();
      b.if(isSuspect, () => {
        const changes = cell.contents().map((word, index) => b.ine(word, b.get(before[index])));
        const twice = this.race(operation, 'written by two invocations', wasWritten);
        const crossed = this.race(operation, 'read by one invocation and written by another', wasRead);
        rewriter.report(
          b.and(
            rewriter.join(twice, crossed),
            changes.reduce((any, each) => b.or(any, each)),
          ),
        );
      });
    } else {
      apply();
    }
    if (clock) cell.store('writer', clock.stamp);
    if (planes.includes('unset')) cell.store('unset', cell.kind === 'shared' ? b.umax(shadow, DEFINED) : b.int(0));
  }

  private update(operation: Value, cell: Cell | null, operands: Value, replaces: boolean): Value {
    const { b, rewriter } = this;
    const shadow = this.read(operation, cell, true);
    if (cell?.clock) cell.store('writer', b.or(cell.clock.stamp, 1));
    // What was undefined stays so, and is found when it is read.
    if (cell?.kind === 'shared')
      cell.store('unset', b.umax(replaces ? operands : rewriter.join(shadow, operands), DEFINED));
    else rewriter.report(replaces ? operands : rewriter.join(shadow, operands));
    if (replaces && cell?.kind !== 'shared' && cell?.planes.includes('unset')) cell.store('unset', b.int(0));
    return shadow;
  }

  private outOfRange(operation: Value, space: Space, offset: Value): Value {
    const { b, rewriter } = this;
    const isChecked = space.kind === 'buffer' && rewriter.shader.buffers[space.index].kind === 'storageBlock';
    if (!isChecked || isConstant(offset)) return rewriter.clean;
    return rewriter.blameAt(operation, { rule: findings.bufferOutOfRange }, b.ule(b.bufferSize(space.index), offset));
  }

  /** For the operations on memory and images. `copy` records the operation itself. Gives the shadow of its results. */
  access(value: Value, args: Value[], shadows: Value[], copy: () => void): Value {
    const { b, rewriter } = this;
    const { operation, immediate, data } = value;
    const operands = rewriter.join(...shadows);
    if (operation === STAGE.imageStore) {
      const stored = shadows.filter(
        (_, index) => index >= 4 || index < (rewriter.variant.watched?.channels[immediate] ?? 4),
      );
      this.write(value, this.texelCell(immediate, args.slice(4)), rewriter.join(...stored), copy);
      return rewriter.clean;
    }
    if (operation === STAGE.imageLoad || operation === STAGE.imageAtomic) {
      copy();
      if (operation === STAGE.imageAtomic)
        return this.update(value, this.texelCell(immediate, args.slice(2)), operands, data === 'exchange');
      return rewriter.join(operands, this.read(value, this.texelCell(immediate, args), false));
    }
    const space = operation === STAGE.atomic ? (data as AtomicAccess).space : (data as Space);
    const offset = b.iadd(args[0], immediate);
    const address = rewriter.join(shadows[0], this.outOfRange(value, space, offset));
    const mirror = (): Value => b.iadd(offset, rewriter.shader.privateBytes);
    const hasMirror = space.kind === 'private' && this.shadowsPrivate;
    if (operation === STAGE.store) {
      rewriter.report(address);
      if (hasMirror) b.store(space, mirror(), shadows[1]);
      this.write(value, this.wordCell(space, offset), space.kind === 'private' ? rewriter.clean : shadows[1], copy);
      return rewriter.clean;
    }
    copy();
    if (operation === STAGE.atomic) {
      rewriter.report(address);
      return this.update(
        value,
        this.wordCell(space, offset),
        operands,
        (data as AtomicAccess).operation === 'exchange',
      );
    }
    return rewriter.join(
      address,
      hasMirror ? b.load(space, mirror()) : this.read(value, this.wordCell(space, offset), false),
    );
  }

  /** The shadows of a lookup's four results, apart from those of its arguments. */
  lookup(value: Value, args: Value[]): Value[] {
    const { b, rewriter } = this;
    const sampler = value.immediate;
    const lookup = mapLookup(value.data as Lookup<number>, (place) => args[place]);
    const outside = lookup.kind === 'fetch' ? this.outsideTexture(value, lookup) : rewriter.clean;
    const readsTexels = lookup.kind === 'sample' || lookup.kind === 'fetch' || lookup.kind === 'gather';
    if (!readsTexels || !rewriter.variant.watched?.unsetTextures.includes(sampler)) return Array(4).fill(outside);
    if (!rewriter.addedSamplers.includes(sampler)) rewriter.addedSamplers.push(sampler);
    const plane = rewriter.shader.samplers.length + rewriter.addedSamplers.indexOf(sampler);
    const site = { rule: findings.undefinedImage, resource: ['sampler', sampler] as const };
    return b
      .texture(plane, { ...lookup, reference: undefined })
      .map((share) => rewriter.join(outside, rewriter.blameAt(value, site, b.flt(NOTICEABLE, share))));
  }

  private outsideTexture(value: Value, { coordinates, lod, offset }: Lookup): Value {
    const { b, rewriter } = this;
    const { dimension } = rewriter.shader.samplers[value.immediate];
    // WebGL 2 makes the result zero, and so does §8.9 for a buffer texture.
    if (rewriter.marked.input.merged.language.webgl || dimension === 'buffer') return rewriter.clean;
    const query = (kind: Lookup['kind'], level?: Value): Value[] =>
      b.texture(value.immediate, { kind, coordinates: [], lod: level });
    const isMultisample = dimension === 'multisample';
    const size = query('size', isMultisample ? undefined : lod);
    const tests = coordinates.map((at, axis) => b.ule(size[axis], offset?.[axis] ? b.iadd(at, offset[axis]) : at));
    if (lod) tests.push(b.ule(query(isMultisample ? 'samples' : 'levels')[0], lod));
    // An incomplete texture has no size, and a warning of its own.
    const isOutside = b.and(
      tests.reduce((any, each) => b.or(any, each)),
      b.ine(query('size', isMultisample || !lod ? undefined : b.int(0))[0], 0),
    );
    return rewriter.blameAt(value, { rule: findings.fetchOutOfRange }, isOutside);
  }

  /** Each invocation counts itself in before the barrier, and finds a whole number of groups after it. */
  barrier(value: Value): void {
    const { b, rewriter, phase } = this;
    const fault = rewriter.shader.compute
      ? rewriter.blameAt(value, { rule: findings.nonUniformBarrier, isImmediate: true })
      : rewriter.clean;
    // The first to leave can come round to the same barrier before the last has looked.
    const counter = b.iadd(b.shl(b.and(b.get(phase), 1), 2), this.sharedBytesUsed);
    if (!isClean(fault)) b.atomic('add', { kind: 'shared' }, counter, b.int(1));
    b.barrier();
    b.set(phase, b.iadd(b.get(phase), 1));
    if (isClean(fault)) return;
    this.barriers++;
    rewriter.report(b.and(fault, b.ine(b.urem(b.load({ kind: 'shared' }, counter), rewriter.groupSize), 0)));
  }
}
