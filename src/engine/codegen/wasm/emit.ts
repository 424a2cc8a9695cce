/**
 * Turns IR into a WebAssembly module that runs four invocations in the lanes of each vector.
 *
 * Values are computed in every lane, running or not; masks matter only where paths meet and where memory is written.
 * Uniform branches are plain branches. A branch that varies runs each side that has a lane left.
 */
import { Call } from '../../abi/records.js';
import { removeDeadCode } from '../../ir/dead-code.js';
import { walk, type Block, type Body, type Exit, type If, type Loop, type Node, type Value } from '../../ir/ir.js';
import { CORE } from '../../ir/operations.js';
import { MACHINE, type MachineBuilder } from '../machine.js';
import { Assembler, Local, type Target } from './assembler.js';
import { Barriers } from './barriers.js';
import { LoopBudget } from './budget.js';
import { Chains } from './chains.js';
import { Divergence } from './divergence.js';
import { encodeModule, type Signature } from './module.js';
import { Opcode } from './opcodes.js';
import { findRepeated } from './placement.js';
import { ValueEmitter } from './values.js';

/** A local for each set of lanes. */
type Mask = readonly Local[];

/** The lanes that are running, and where to go once none is. Outside any masked construct, both are `null`. */
interface Region {
  readonly mask: Mask | null;
  readonly end: Target | null;
}

/** A side of a branch up to this many values long costs less to run than a mispredicted jump over it. */
const CHEAP_BRANCH = 16;
/** Each holds a local for the whole call, and the engine's work at every branch grows with their number. */
const MOST_HOISTED = 2048;
const MOVABLE = new Set([CORE.simd, CORE.shuffle, MACHINE.splat, MACHINE.extractLane]);
const canMove = ({ operation }: Value): boolean => operation.fold !== null || MOVABLE.has(operation);
const ZERO = [0, 0, 0, 0];

export interface Emitted {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly frameBytes: number;
}

/** `frameBytes` is what the code itself uses of its frame. The body must end in a return. */
export function emitModule(builder: MachineBuilder, signature: Signature, frameBytes = 0): Emitted {
  return new FunctionEmitter(builder, signature).emit(frameBytes);
}

class FunctionEmitter {
  private readonly root: Body;
  private readonly sets: number;
  private readonly code: Assembler;
  private readonly divergence: Divergence;
  private readonly values: ValueEmitter;
  private readonly barriers: Barriers;
  private readonly hoisted: Uint8Array;
  /** Arithmetic that has been assembled, and that nothing holds in its place yet. */
  private readonly movable: Uint8Array;
  private readonly chains: Chains | null;
  private readonly budget: LoopBudget;
  private readonly blocks = new Map<Block, { end: Target; arrived: Mask | null }>();
  private repeated: Uint8Array | null = null;
  private region: Region = { mask: null, end: null };

  constructor(builder: MachineBuilder, signature: Signature) {
    this.root = builder.root;
    this.sets = builder.sets;
    const valueCount = removeDeadCode(this.root);
    this.code = new Assembler(signature.parameters);
    this.divergence = new Divergence(this.root, valueCount, this.sets);
    this.values = new ValueEmitter(this.code, this.divergence, builder, signature, valueCount);
    this.barriers = new Barriers(this.code, this.root);
    this.hoisted = new Uint8Array(valueCount);
    this.budget = new LoopBudget(this.code, this.hoisted);
    this.chains = builder.isTuned && this.sets > 2 ? new Chains(valueCount) : null;
    this.movable = new Uint8Array(valueCount);
  }

  private get isKernel(): boolean {
    return this.code.parameters.length === 1;
  }

  emit(ownFrameBytes: number): Emitted {
    const { slots, frameBytes } = this.barriers.wrap(ownFrameBytes, () => {
      // A kernel loops over its invocations; a shared function does not, and would only lose its short cuts.
      // With barriers, whatever is hoisted would have to be saved at each.
      if (this.isKernel && !this.barriers.areIn(this.root)) this.hoist();
      const isBranch = (node: If, side: Body): boolean => !this.divergence.isMasked(node) || !this.isCheap(side);
      if (this.isKernel) this.repeated = findRepeated(this.root, this.hoisted.length, { canMove, isBranch });
      this.body(this.root);
    });
    this.code.byte(Opcode.unreachable);
    return { bytes: encodeModule(this.values.signatures, this.code.finish(slots)), frameBytes };
  }

  /** Computes, once for the whole call, every value that depends on nothing but fixed memory. */
  private hoist(): void {
    this.values.keepSignMasks();
    walk(this.root, (node) => {
      if (node.kind !== 'value' || this.code.localCount > MOST_HOISTED) return;
      let isFixed = node.operation.effect === 'pure';
      for (let index = 0; index < node.args.length; index++) {
        const arg = node.args[index];
        if (arg.body === null) this.values.keepConstant(arg);
        else if (!this.hoisted[arg.note]) isFixed = false;
      }
      if (!isFixed) return;
      this.hoisted[node.note] = 1;
      this.compute(node);
    });
  }

  private readonly pushMask = (): void => {
    if (this.region.mask) this.code.get(this.region.mask[this.values.set]);
    else this.code.vector([-1, -1, -1, -1]);
  };

  private body(body: Body): void {
    const { barriers, code } = this;
    this.budget.charge(body);
    if (!barriers.areIn(body)) return body.nodes.forEach((node) => this.node(node));
    let plain: Node[] = [];
    const flush = (): void => barriers.unlessResuming(body, () => plain.forEach((node) => this.node(node)));
    for (const node of body.nodes) {
      if (!barriers.areIn(node)) {
        plain.push(node);
        continue;
      }
      flush();
      plain = [];
      code.word(1);
      barriers.steer(node, node);
      code.if(() => this.node(node));
    }
    flush();
  }

  private node(node: Node): void {
    switch (node.kind) {
      case 'value':
        return this.value(node);
      case 'if':
        return this.divergence.isMasked(node) ? this.maskedIf(node) : this.uniformIf(node);
      case 'block':
        return this.divergence.isMasked(node) ? this.maskedBlock(node) : this.uniformBlock(node);
      case 'loop':
        return this.loop(node);
      case 'exit':
        return this.exit(node);
    }
  }

  private value(value: Value): void {
    if (value.operation === CORE.barrier) return this.barriers.emitBarrier(value);
    if (value.operation === MACHINE.spendBudget) return this.budget.spend(value.immediate);
    if (value.operation === MACHINE.setBudget) {
      this.values.push(value.args[0]);
      return this.budget.reset(value.immediate);
    }
    if (!this.hoisted[value.note]) this.compute(value);
  }

  /** Sets all the phis at once from one edge; with a mask, only in its lanes. */
  private send(phis: Value[], edge: number, mask: (() => void) | null = null): void {
    const { code, values } = this;
    const locals: Local[] = [];
    for (const phi of phis) {
      values.forEachSet(phi, () => {
        locals.push(values.localOf(phi));
        values.push(phi.args[edge]);
        if (!mask || phi.type === 'word') return;
        values.push(phi);
        mask();
        code.instruction('v128.bitselect');
      });
    }
    for (const local of locals.reverse()) code.set(local);
  }

  /** What no lane writes must still be the same on every run. */
  private clear(phis: Value[]): void {
    for (const phi of phis) {
      this.values.forEachSet(phi, () => {
        if (phi.type === 'word') this.code.word(0);
        else this.code.vector(ZERO);
        this.code.set(this.values.localOf(phi));
      });
    }
  }

  private newMask(): Mask {
    return Array.from({ length: this.sets }, () => new Local('lane'));
  }

  private setMask(mask: Mask, push: (set: number) => void): void {
    this.values.forEachSet(null, (set) => {
      push(set);
      this.code.set(mask[set]);
    });
  }

  private pushAnyLane(mask: Mask): void {
    mask.forEach((local, set) => {
      this.code.get(local);
      if (set > 0) this.code.instruction('v128.or');
    });
    this.code.instruction('v128.any_true');
  }

  private within(region: Region, build: () => void): void {
    const outer = this.region;
    this.region = region;
    build();
    this.region = outer;
  }

  /** After some lanes have exited: gives the region the lanes that remain, and leaves it if there are none. */
  private narrowRegion(push: (set: number) => void): void {
    const { code, region } = this;
    this.setMask(region.mask!, push);
    this.pushAnyLane(region.mask!);
    code.instruction('i32.eqz');
    code.branch(region.end!, true);
  }

  private uniformIf(node: If): void {
    const side = (body: Body, edge: number) => (): void => {
      this.body(body);
      this.send(node.phis, edge);
    };
    this.values.push(node.condition);
    if (node.condition.type === 'lane') this.code.instruction('v128.any_true');
    this.barriers.steer(node, node.then);
    const hasOtherwise = node.otherwise.nodes.length + node.phis.length > 0;
    this.code.if(side(node.then, 0), hasOtherwise ? side(node.otherwise, 1) : undefined);
  }

  private maskedIf(node: If): void {
    const { code } = this;
    const sides = [node.then, node.otherwise].map((body, edge) => ({ body, edge, mask: this.newMask() }));
    const pushCondition = (edge: number): void => {
      this.values.push(node.condition);
      if (edge === 1) code.instruction('v128.not');
    };
    // The side that always runs goes first, and sets the phis outright.
    if (!this.isCheap(node.then) && this.isCheap(node.otherwise)) sides.reverse();
    this.barriers.unlessResuming(node, () => {
      for (const { edge, mask } of sides) {
        this.setMask(mask, () => {
          this.pushMask();
          this.values.push(node.condition);
          code.instruction(edge === 0 ? 'v128.and' : 'v128.andnot');
        });
      }
      if (!this.isCheap(sides[0].body)) this.clear(node.phis);
    });
    sides.forEach(({ body, edge, mask }, order) => {
      const run = (end: Target | null): void => {
        this.within({ mask, end }, () => this.body(body));
        this.send(node.phis, edge, order === 0 ? null : () => pushCondition(edge));
      };
      if (this.isCheap(body)) return this.barriers.unlessResuming(node, () => run(null));
      this.pushAnyLane(mask);
      this.barriers.steer(node, body);
      code.if(run);
    });
    if (!this.divergence.escaped.has(node)) return;
    const staying = sides.filter(({ body }) => body.nodes.at(-1)?.kind !== 'exit');
    this.narrowRegion((set) => {
      if (staying.length === 0) code.vector(ZERO);
      for (const { mask } of staying) code.get(mask[set]);
      if (staying.length === 2) code.instruction('v128.or');
    });
  }

  private isCheap(body: Body): boolean {
    let cost = 0;
    for (const node of body.nodes) {
      if (node.kind === 'exit') cost += 2 * node.target.phis.length;
      else if (node.kind !== 'value' || node.operation.effect === 'writes') return false;
      else if (!this.hoisted[node.note]) cost += node.operation === MACHINE.call ? CHEAP_BRANCH + 1 : 1;
      if (cost > CHEAP_BRANCH) return false;
    }
    return true;
  }

  private uniformBlock(node: Block): void {
    this.code.block((end) => {
      this.blocks.set(node, { end, arrived: null });
      this.body(node.body);
    });
  }

  private maskedBlock(node: Block): void {
    const { code } = this;
    const mask = this.newMask();
    // Unless some lanes leave for further out, all that enter come out at the end.
    const arrived = this.divergence.escaped.has(node) ? this.newMask() : null;
    this.barriers.unlessResuming(node, () => {
      this.setMask(mask, this.pushMask);
      this.clear(node.phis);
      if (arrived) this.setMask(arrived, () => code.vector(ZERO));
    });
    code.block((end) => {
      this.blocks.set(node, { end, arrived });
      this.within({ mask, end }, () => this.body(node.body));
    });
    if (arrived) this.narrowRegion((set) => code.get(arrived[set]));
  }

  /**
   * The engine moves arithmetic down to its uses, even into a loop, and takes it out again only if every turn runs it.
   * Storing a value before the loop keeps it there.
   */
  private pinInputs(loop: Loop): void {
    walk(loop.body, (node) => {
      if (node.kind === 'value') node.args.forEach(this.pin);
      else if (node.kind === 'if') this.pin(node.condition);
    });
  }

  private readonly pin = (value: Value): void => {
    const { code, values } = this;
    if (value.body === null || !this.movable[value.note]) return;
    this.movable[value.note] = 0;
    values.forEachSet(value, () => {
      code.get(code.parameters[0]);
      values.push(value);
      code.access(value.type === 'word' ? 'i32.store' : 'v128.store', Call.sink);
    });
  };

  private compute(value: Value): void {
    this.values.emit(value, this.pushMask);
    this.movable[value.note] = Number(canMove(value));
    // Under a mask the test for any running lane already ties the sets together.
    const isFree = this.region.mask === null && canMove(value) && this.divergence.isSplit(value);
    if ((isFree && this.chains?.endsAt(value)) || this.repeated?.[value.note]) this.pin(value);
  }

  private loop(node: Loop): void {
    this.barriers.unlessResuming(node, () => {
      if (this.isKernel) this.pinInputs(node);
      this.send(node.phis, 0);
      this.budget.enter(node, this.barriers.areIn(node));
    });
    this.code.loop((top) => {
      this.body(node.body);
      this.send(node.phis, 1);
      this.code.branch(top);
    });
    this.budget.leave(node);
  }

  private exit({ target, index }: Exit): void {
    const { code, region } = this;
    const { end, arrived } = this.blocks.get(target)!;
    if (!this.divergence.isMasked(target)) {
      this.send(target.phis, index);
      return code.branch(end);
    }
    this.send(target.phis, index, this.pushMask);
    if (arrived) {
      this.setMask(arrived, (set) => {
        code.get(arrived[set]);
        this.pushMask();
        code.instruction('v128.or');
      });
    }
    this.setMask(region.mask!, () => code.vector(ZERO));
    if (region.end) code.branch(region.end);
  }
}
