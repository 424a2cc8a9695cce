/**
 * The instrumenting pass. It records a marked stage again, without its marks and with a shadow beside each value that
 * can have one. The values themselves are computed exactly as before.
 */
import { factsOf } from '../../codegen/shader-facts.js';
import type { Label, Variable } from '../../ir/builder.js';
import { walk, type Block, type Body, type If, type Loop, type Value } from '../../ir/ir.js';
import { CORE, type ArithmeticName } from '../../ir/operations.js';
import { STAGE, type Lookup, type ShaderBuilder } from '../../ir/shader-builder.js';
import type { Shader, Space } from '../../ir/shader.js';
import { findings } from '../rules.js';
import { Accesses } from './accesses.js';
import { SHADOW_SLOTS, StageInterface } from './interface.js';
import { MARK, type MarkedStage } from './marks.js';
import { propagate } from './propagation.js';
import { blocksLeftBy, hasEffects, Reach } from './reach.js';
import { isClean, Rewriter } from './rewriter.js';
import { Table } from './sites.js';
import type { Instrumented, Variant } from './variant.js';

const ACCESSES = [
  STAGE.load,
  STAGE.loadFixed,
  STAGE.store,
  STAGE.atomic,
  STAGE.imageLoad,
  STAGE.imageStore,
  STAGE.imageAtomic,
];

/** A phi's variable, and that of its shadow if it can have one. */
type Carriers = { value: Variable; shadow: Variable | null }[];

/** Whether a value can differ between the invocations of a draw. */
function varies(value: Value, seen = new Set<Value>()): boolean {
  if (seen.has(value)) return false;
  seen.add(value);
  if (value.operation === STAGE.systemValue) return value.data !== 'drawId';
  return (
    /^(input|interpolate|load(Varying)?|phi)$/.test(value.operation.name) || value.args.some((arg) => varies(arg, seen))
  );
}

class ShadowPass {
  private readonly b: ShaderBuilder;
  private readonly reach: Reach;
  private readonly accesses: Accesses;
  private readonly boundary: StageInterface;
  /** By `note`. An operation with several results has a shadow for each. */
  private readonly copies: Value[] = [];
  private readonly shadows: (Value | Value[] | undefined)[] = [];
  private readonly targets = new Map<Block, { label: Label; carriers: Carriers; steering: Variable | null }>();
  private readonly open: Block[] = [];
  private readonly mayOverflow: boolean;
  private depth = 0;
  private loops = 0;
  private subscripts = 0;
  private mayHaveDiscarded = false;
  /** Whether a lane of the quad was gone before the outermost construct that is open. */
  private lostNeighbor: Value;

  constructor(private readonly rewriter: Rewriter) {
    const { b, shader, marked } = rewriter;
    this.b = b;
    this.reach = new Reach(shader.body, (value) => this.isSource(value));
    this.accesses = new Accesses(rewriter, this.reach.inPrivateMemory);
    this.boundary = new StageInterface(rewriter);
    this.mayOverflow = marked.sites.list.some(({ rule }) => rule === findings.mediumpOverflow);
    this.lostNeighbor = b.bool(false);
  }

  private isSource(value: Value): boolean {
    const { operation, immediate, data } = value;
    const { variant, shader } = this.rewriter;
    const { watched } = variant;
    if (operation === MARK.taint || operation === MARK.uniform) return true;
    if (operation === STAGE.texture)
      return (
        (data as Lookup).kind === 'fetch' ||
        this.needsDerivatives(value) ||
        !!watched?.unsetTextures.includes(immediate)
      );
    if (operation === STAGE.input && shader.stage === 'vertex')
      return Object.keys(watched?.attributes ?? {}).length > 0;
    if (operation === STAGE.input || operation === STAGE.interpolate || operation === STAGE.loadVarying)
      return immediate in variant.inputs;
    if (operation === STAGE.loadFixed) return !!watched?.buffers[(data as Space & { index: number }).index];
    if (operation === STAGE.load) return (data as Space).kind !== 'private';
    return ACCESSES.includes(operation) || this.needsDerivatives(value);
  }

  private needsDerivatives(value: Value): boolean {
    const { shader, variant, marked } = this.rewriter;
    if (shader.stage !== 'fragment') return false;
    if (value.operation === CORE.shuffle) return /^(dFd|fwidth)/.test(marked.sourceOf(value)?.what ?? '');
    if (value.operation !== STAGE.texture || !variant.watched?.mipmapped.includes(value.immediate)) return false;
    const { kind, lod, gradientX } = value.data as Lookup<number>;
    return (kind === 'sample' || kind === 'queryLod') && lod === undefined && gradientX === undefined;
  }

  private copyOf = (value: Value): Value =>
    value.body === null ? this.b.constant(value.immediate) : this.copies[value.note];

  private shadowOf = (value: Value): Value =>
    value.body === null
      ? this.rewriter.clean
      : ((this.shadows[value.note] as Value | undefined) ?? this.rewriter.clean);

  run(): Shader {
    const { rewriter, b, reach } = this;
    const { shader, addedSamplers, addedImages, addedInputs } = rewriter;
    this.body(shader.body);
    if (shader.stage !== 'geometry' && b.reachable) this.boundary.handOver();
    const interpolation = [...(shader.fragment?.interpolation ?? [])];
    for (const slot of addedInputs.keys()) interpolation[slot] = interpolation[slot - SHADOW_SLOTS];
    return {
      ...shader,
      body: b.root,
      outputSlots: shader.outputSlots * (rewriter.carried.size > 0 ? 2 : 1),
      privateBytes: shader.privateBytes * (reach.inPrivateMemory ? 2 : 1),
      buffers: rewriter.buffers,
      samplers: [
        ...shader.samplers,
        ...addedSamplers.map((of) => ({ ...shader.samplers[of], shadow: false, result: 'float' as const })),
      ],
      images: [...shader.images, ...addedImages.map(([of]) => ({ ...shader.images[of], result: 'uint' as const }))],
      ...(shader.fragment && { fragment: { ...shader.fragment, interpolation } }),
      ...(shader.compute && { compute: { ...shader.compute, sharedBytes: this.accesses.sharedBytesUsed } }),
    };
  }

  private body(body: Body): void {
    const { b } = this;
    for (const node of body.nodes) {
      if (!b.reachable) return;
      if (node.kind === 'value') {
        this.value(node);
      } else if (node.kind === 'exit') {
        const { label, carriers } = this.targets.get(node.target)!;
        this.send(node.target.phis, carriers, node.index);
        b.exit(label);
      } else {
        if (this.depth++ === 0 && this.mayHaveDiscarded) this.lostNeighbor = b.anyInvocation(this.neighborIsGone());
        if (node.kind === 'if') this.branch(node);
        else if (node.kind === 'block') this.block(node);
        else this.loop(node);
        this.depth--;
      }
    }
  }

  private carriersFor(phis: Value[]): Carriers {
    const { b } = this;
    return phis.map((phi) => ({
      value: b.unsetVariable(phi.type),
      shadow: this.reach.has(phi) ? b.unsetVariable('lane') : null,
    }));
  }

  private send(phis: Value[], carriers: Carriers, edge: number): void {
    if (!this.b.reachable) return;
    phis.forEach(({ args }, index) => {
      const { value, shadow } = carriers[index];
      this.b.set(value, this.copyOf(args[edge]));
      if (shadow) this.b.set(shadow, this.shadowOf(args[edge]));
    });
  }

  /** `steering` is the shadow of whatever chose the way here. */
  private receive(phis: Value[], carriers: Carriers, steering = this.rewriter.clean): void {
    phis.forEach(({ note }, index) => {
      const { value, shadow } = carriers[index];
      this.copies[note] = this.b.get(value);
      this.shadows[note] = shadow ? this.rewriter.join(this.b.get(shadow), steering) : undefined;
    });
  }

  /** A branch matters at once if it decides an effect. Otherwise it matters if what it decides does. */
  private branch(node: If): void {
    const { b, rewriter } = this;
    const steering = this.shadowOf(node.condition);
    if (!isClean(steering)) {
      const left = blocksLeftBy(node, this.open);
      if ([node.then, node.otherwise, ...left.map(({ body }) => body)].some(hasEffects)) rewriter.report(steering);
      for (const block of left) {
        const variable = this.targets.get(block)!.steering!;
        b.set(variable, rewriter.join(b.get(variable), steering));
      }
    }
    const carriers = this.carriersFor(node.phis);
    const side = (body: Body, edge: number) => (): void => {
      this.body(body);
      this.send(node.phis, carriers, edge);
    };
    b.if(this.copyOf(node.condition), side(node.then, 0), side(node.otherwise, 1));
    this.receive(node.phis, carriers, steering);
  }

  private block(node: Block): void {
    const { b } = this;
    const carriers = this.carriersFor(node.phis);
    const steering = this.reach.blocks.has(node) ? b.variable(b.int(0)) : null;
    this.open.push(node);
    b.block((label) => {
      this.targets.set(node, { label, carriers, steering });
      this.body(node.body);
    });
    this.open.pop();
    this.receive(node.phis, carriers, steering ? b.get(steering) : undefined);
  }

  private loop(node: Loop): void {
    const carriers = this.carriersFor(node.phis);
    this.send(node.phis, carriers, 0);
    walk(node.body, (each) => (this.mayHaveDiscarded ||= each.kind === 'value' && each.operation === STAGE.discard));
    this.loops++;
    this.b.loop(() => {
      this.receive(node.phis, carriers);
      this.body(node.body);
      this.send(node.phis, carriers, 1);
    }, node.line);
    this.loops--;
  }

  /** Whether a lane beside this one, across or up, is not running. */
  private neighborIsGone(): Value {
    const { b } = this;
    const mask = b.executionMask();
    return b.not(b.and(b.shuffleLanes(mask, mask, 1, 0, 3, 2), b.shuffleLanes(mask, mask, 2, 3, 0, 1)));
  }

  private derivativeShadow(value: Value): Value {
    const { b, rewriter } = this;
    if ((this.depth === 0 && !this.mayHaveDiscarded) || !this.needsDerivatives(value)) return rewriter.clean;
    const isGone = this.neighborIsGone();
    const wasDiscarded = this.depth === 0 ? b.bool(true) : this.lostNeighbor;
    return rewriter.join(
      rewriter.blameAt(value, { rule: findings.derivativeAfterDiscard }, b.and(isGone, wasDiscarded)),
      rewriter.blameAt(value, { rule: findings.nonUniformDerivative }, b.andNot(isGone, wasDiscarded)),
    );
  }

  /** In a loop, or in a work group, only the invocations that run together can be compared. */
  private differsBetweenInvocations(original: Value, index: Value): Value {
    const { b, rewriter } = this;
    const word = Table.subscripts + this.subscripts;
    if (!varies(original)) return b.bool(false);
    if (this.loops > 0 || rewriter.shader.compute || word === Table.origins) {
      const mask = b.executionMask();
      const next = (value: Value): Value => b.shuffleLanes(value, value, 1, 2, 3, 0);
      return b.and(next(mask), b.ine(next(index), index));
    }
    this.subscripts++;
    rewriter.readsTable = true;
    const [own, first] = [b.iadd(index, 1), b.variable(b.load(rewriter.memory(0), b.int(4 * word)))];
    b.if(b.ieq(b.get(first), 0), () =>
      b.set(first, b.atomic('compareExchange', rewriter.memory(0), b.int(4 * word), own, b.int(0))),
    );
    return b.and(b.ine(b.get(first), 0), b.ine(b.get(first), own));
  }

  private value(value: Value): void {
    const { b, rewriter, copies, shadows } = this;
    const { operation, immediate, note } = value;
    const args = value.args.map(this.copyOf);
    const copy = (): void => {
      copies[note] = operation.fold
        ? b.arithmetic(operation.name as ArithmeticName, args)
        : b.emit(operation, value.type, args, immediate, value.data);
    };
    if (operation === CORE.result) {
      const whole = shadows[value.args[0].note];
      shadows[note] = Array.isArray(whole) ? whole[immediate] : whole;
      return copy();
    }
    const given = value.args.map(this.shadowOf);
    if (operation.fold) {
      copy();
      const isTouched = !given.every(isClean);
      shadows[note] = isTouched
        ? propagate(rewriter, operation.name, args, given, copies[note], this.mayOverflow)
        : undefined;
    } else if (Object.values(MARK).includes(operation)) {
      copies[note] = args[0];
      shadows[note] = this.mark(value, args, given[0]);
    } else {
      shadows[note] = this.stageOperation(value, args, given, copy);
    }
  }

  private mark(value: Value, args: Value[], shadow: Value): Value {
    const { b, rewriter } = this;
    const code = rewriter.codeOf(value.immediate);
    if (value.operation === MARK.relabel)
      return isClean(shadow)
        ? shadow
        : b.select(b.ieq(shadow, rewriter.marked.sites.codeOf(value.data as number)), b.int(code), shadow);
    const condition = value.operation === MARK.taint ? args[1] : this.differsBetweenInvocations(value.args[0], args[0]);
    return rewriter.join(shadow, b.and(condition, code));
  }

  private stageOperation(value: Value, args: Value[], given: Value[], copy: () => void): Value | Value[] | undefined {
    const { b, rewriter, boundary, accesses } = this;
    const { operation } = value;
    if (ACCESSES.includes(operation)) return accesses.access(value, args, given, copy);
    if (operation === STAGE.output) return void boundary.output(value.immediate, args[0], given[0]);
    if (operation === STAGE.emitVertex) return void boundary.emitVertex(value);
    if (operation === CORE.barrier) return void accesses.barrier(value);
    copy();
    this.mayHaveDiscarded ||= operation === STAGE.discard;
    const operands = rewriter.join(...given);
    switch (operation) {
      case STAGE.storeVarying:
        return void rewriter.report(operands);
      case STAGE.texture: {
        const common = rewriter.join(operands, this.derivativeShadow(value));
        return accesses.lookup(value, args).map((shadow) => rewriter.join(common, shadow));
      }
      case CORE.shuffle: {
        const moved = isClean(operands) ? operands : b.emit(CORE.shuffle, 'lane', given, 0, value.data);
        // A lane that is not running has no shadow to speak of.
        const isApart = this.depth > 0 || this.mayHaveDiscarded;
        return rewriter.join(isApart ? operands : moved, this.derivativeShadow(value));
      }
      case STAGE.loadVarying:
        return value.data === 'vertexInput' ? rewriter.join(operands, boundary.input(value, args)) : operands;
      case STAGE.input:
      case STAGE.interpolate:
        return rewriter.join(operands, boundary.input(value, args));
    }
    return operands;
  }
}

export function instrument(marked: MarkedStage, variant: Variant): Instrumented {
  // That numbers the values.
  factsOf(marked.shader);
  const rewriter = new Rewriter(marked, variant);
  const shader = new ShadowPass(rewriter).run();
  const { carried, addedInputs, addedSamplers, addedImages, readsTable } = rewriter;
  return { shader, carried, addedInputs, addedSamplers, addedImages, readsTable };
}
