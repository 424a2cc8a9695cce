/**
 * Turns IR into a WebAssembly module that runs four invocations in the lanes of each vector.
 *
 * Values are computed in every lane, running or not; masks matter only where paths meet and where memory is written.
 * Uniform branches are plain branches. A branch that varies runs each side that has a lane left.
 */
import { removeDeadCode } from '../../ir/dead-code.js';
import { type Block, type Body, type Exit, type If, type Loop, type Node, type Value, walk } from '../../ir/ir.js';
import { CORE } from '../../ir/operations.js';
import { Call } from '../abi.js';
import { MACHINE, type MachineBuilder } from '../machine.js';
import { Assembler, Local, type Target } from './assembler.js';
import { Barriers } from './barriers.js';
import { Divergence } from './divergence.js';
import { encodeModule, type Signature } from './module.js';
import { Opcode } from './opcodes.js';
import { ValueEmitter } from './values.js';

/** The lanes that are running, and where to go once none is. Outside any masked construct, both are `null`. */
interface Region {
  readonly mask: Local | null;
  readonly end: Target | null;
}

/** A side of a branch up to this many values long costs less to run than a mispredicted jump over it. */
const CHEAP_BRANCH = 16;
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
  private readonly code: Assembler;
  private readonly divergence: Divergence;
  private readonly values: ValueEmitter;
  private readonly barriers: Barriers;
  private readonly hoisted: Uint8Array;
  private readonly budget = new Local('word');
  private readonly blocks = new Map<Block, { end: Target; arrived: Local | null }>();
  private region: Region = { mask: null, end: null };

  constructor(builder: MachineBuilder, signature: Signature) {
    this.root = builder.root;
    const valueCount = removeDeadCode(this.root);
    this.code = new Assembler(signature.parameters);
    this.divergence = new Divergence(this.root, valueCount);
    this.values = new ValueEmitter(this.code, this.divergence, builder.host, signature, valueCount);
    this.barriers = new Barriers(this.code, this.root);
    this.hoisted = new Uint8Array(valueCount);
  }

  emit(ownFrameBytes: number): Emitted {
    const { slots, frameBytes } = this.barriers.wrap(ownFrameBytes, () => {
      // A kernel loops over its invocations; a shared function does not, and would only lose its short cuts.
      if (this.code.parameters.length === 1) this.barriers.unlessResuming(this.root, () => this.hoist());
      this.body(this.root);
    });
    this.code.bytes(Opcode.unreachable);
    return { bytes: encodeModule(this.values.signatures, this.code.finish(slots)), frameBytes };
  }

  /** Computes, once for the whole call, every value that depends on nothing but fixed memory. */
  private hoist(): void {
    walk(this.root, (node) => {
      if (node.kind !== 'value' || node.operation.effect !== 'pure') return;
      if (!node.args.every((arg) => arg.body === null || this.hoisted[arg.note])) return;
      this.hoisted[node.note] = 1;
      this.values.emit(node, this.pushMask);
    });
  }

  private readonly pushMask = (): void => {
    if (this.region.mask) this.code.get(this.region.mask);
    else this.code.vector([-1, -1, -1, -1]);
  };

  private body(body: Body): void {
    const { barriers, code } = this;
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
        return this.divergence.varies(node.condition) ? this.maskedIf(node) : this.uniformIf(node);
      case 'block':
        return this.divergence.maskedBlocks.has(node) ? this.maskedBlock(node) : this.uniformBlock(node);
      case 'loop':
        return this.loop(node);
      case 'exit':
        return this.exit(node);
    }
  }

  private value(value: Value): void {
    if (value.operation === CORE.barrier) return this.barriers.emitBarrier(value);
    if (value.operation === MACHINE.spendBudget) return this.spendBudget(value.data as number, value.immediate);
    if (value.operation === MACHINE.setBudget) {
      this.values.push(value.args[0]);
      return this.code.set(this.budget);
    }
    if (!this.hoisted[value.note]) this.values.emit(value, this.pushMask);
  }

  private spendBudget(cost: number, line: number): void {
    const { code } = this;
    code.get(this.budget);
    code.word(cost);
    code.instruction('i32.sub');
    code.set(this.budget);
    code.get(this.budget);
    code.word(0);
    code.instruction('i32.lt_s');
    code.if(() => {
      code.get(code.parameters[0]);
      code.word(Math.max(line, 1));
      code.access('i32.store', Call.runaway);
      code.word(0);
      code.bytes(Opcode.return);
    });
  }

  /** Sets all the phis at once from one edge; with a mask, only in its lanes. */
  private send(phis: Value[], edge: number, mask: (() => void) | null = null): void {
    for (const phi of phis) {
      this.values.push(phi.args[edge]);
      if (!mask || phi.type === 'word') continue;
      this.values.push(phi);
      mask();
      this.code.instruction('v128.bitselect');
    }
    for (let index = phis.length - 1; index >= 0; index--) this.code.set(this.values.localOf(phis[index]));
  }

  /** What no lane writes must still be the same on every run. */
  private clear(phis: Value[]): void {
    for (const phi of phis) {
      if (phi.type === 'word') this.code.word(0);
      else this.code.vector(ZERO);
      this.code.set(this.values.localOf(phi));
    }
  }

  private within(region: Region, build: () => void): void {
    const outer = this.region;
    this.region = region;
    build();
    this.region = outer;
  }

  /** Takes the region's new mask from the stack. */
  private narrowRegion(): void {
    const { code, region } = this;
    code.set(region.mask!);
    code.get(region.mask!);
    code.instruction('v128.any_true');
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
    const sides = [node.then, node.otherwise].map((body, edge) => ({ body, edge, mask: new Local('lane') }));
    const pushCondition = (edge: number): void => {
      this.values.push(node.condition);
      if (edge === 1) code.instruction('v128.not');
    };
    // The side that always runs goes first, and sets the phis outright.
    if (!this.isCheap(node.then) && this.isCheap(node.otherwise)) sides.reverse();
    this.barriers.unlessResuming(node, () => {
      for (const { edge, mask } of sides) {
        this.pushMask();
        this.values.push(node.condition);
        code.instruction(edge === 0 ? 'v128.and' : 'v128.andnot');
        code.set(mask);
      }
      if (!this.isCheap(sides[0].body)) this.clear(node.phis);
    });
    sides.forEach(({ body, edge, mask }, order) => {
      const run = (end: Target | null): void => {
        this.within({ mask, end }, () => this.body(body));
        this.send(node.phis, edge, order === 0 ? null : () => pushCondition(edge));
      };
      if (this.isCheap(body)) return this.barriers.unlessResuming(node, () => run(null));
      code.get(mask);
      code.instruction('v128.any_true');
      this.barriers.steer(node, body);
      code.if(run);
    });
    if (!this.divergence.escaped.has(node)) return;
    code.get(sides[0].mask);
    code.get(sides[1].mask);
    code.instruction('v128.or');
    this.narrowRegion();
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
    const mask = new Local('lane');
    // Unless some lanes leave for further out, all that enter come out at the end.
    const arrived = this.divergence.escaped.has(node) ? new Local('lane') : null;
    this.barriers.unlessResuming(node, () => {
      this.pushMask();
      code.set(mask);
      this.clear(node.phis);
      if (!arrived) return;
      code.vector(ZERO);
      code.set(arrived);
    });
    code.block((end) => {
      this.blocks.set(node, { end, arrived });
      this.within({ mask, end }, () => this.body(node.body));
    });
    if (!arrived) return;
    code.get(arrived);
    this.narrowRegion();
  }

  private loop(node: Loop): void {
    this.barriers.unlessResuming(node, () => this.send(node.phis, 0));
    this.code.loop((top) => {
      this.body(node.body);
      this.send(node.phis, 1);
      this.code.branch(top);
    });
  }

  private exit({ target, index }: Exit): void {
    const { code, region } = this;
    const { end, arrived } = this.blocks.get(target)!;
    if (!this.divergence.maskedBlocks.has(target)) {
      this.send(target.phis, index);
      return code.branch(end);
    }
    this.send(target.phis, index, this.pushMask);
    if (arrived) {
      code.get(arrived);
      this.pushMask();
      code.instruction('v128.or');
      code.set(arrived);
    }
    code.vector(ZERO);
    code.set(region.mask!);
    if (region.end) code.branch(region.end);
  }
}
