/**
 * Finds which values can differ between lanes, and so which control flow needs execution masks.
 *
 * A kernel can run two sets of four lanes side by side. A value is `split` if it can differ between the sets, and
 * `varies` if it can differ within one.
 */
import { isConstant, type Block, type Body, type If, type Node, type Value } from '../../ir/ir.js';
import { CORE } from '../../ir/operations.js';
import { MACHINE, wordsOf } from '../machine.js';

const VARIES = 1;
const SPLIT = 2;
const DEEPEST_STRIDE = 8;

export class Divergence {
  /** Blocks whose lanes can leave at different times. */
  readonly maskedBlocks = new Set<Block>();
  /** Constructs with an exit to somewhere outside them. */
  readonly escaped = new Set<If | Block>();
  private readonly flags: Uint8Array;
  /** What holds for anything that depends on a mask. */
  private readonly masked: number;
  /** For each open block: how many masks are in force in it, and how many constructs are open. */
  private readonly open = new Map<Block, { masks: number; depth: number }>();
  private readonly constructs: (If | Block)[] = [];
  private changed = true;

  /** Starts from everything being uniform, and goes round until nothing more turns out to differ. */
  constructor(root: Body, valueCount: number, sets: number) {
    this.flags = new Uint8Array(valueCount);
    this.masked = sets > 1 ? VARIES | SPLIT : VARIES;
    while (this.changed) {
      this.changed = false;
      this.visit(root, 0);
    }
  }

  private flagsOf(value: Value): number {
    return value.body === null ? 0 : this.flags[value.note];
  }

  /** A value that does not vary is the same in all four lanes, running or not. */
  varies(value: Value): boolean {
    return (this.flagsOf(value) & VARIES) !== 0;
  }

  /** The difference from each lane of an integer to the next; NaN if there is no one such number. */
  strideOf(value: Value, depth = 0): number {
    if (!this.varies(value)) return 0;
    if (value.operation === MACHINE.vector) {
      const [first, second, ...rest] = wordsOf(value);
      return rest.every((word, index) => word === second + (index + 1) * (second - first)) ? second - first : NaN;
    }
    if (depth === DEEPEST_STRIDE) return NaN;
    const [a, b] = value.args;
    const of = (arg: Value): number => this.strideOf(arg, depth + 1);
    const { name } = value.operation;
    if (name === 'iadd') return of(a) + of(b);
    if (name === 'isub') return of(a) - of(b);
    if (name === 'shl' && isConstant(b)) return of(a) * 2 ** (b.immediate & 31);
    return name === 'imul' && isConstant(b) ? of(a) * b.immediate : NaN;
  }

  isSplit(value: Value): boolean {
    return (this.flagsOf(value) & SPLIT) !== 0;
  }

  isMasked(node: If | Block): boolean {
    return node.kind === 'if' ? this.flagsOf(node.condition) !== 0 : this.maskedBlocks.has(node);
  }

  private update(value: Value, own: number): void {
    let flags = own;
    for (let index = 0; index < value.args.length; index++) flags |= this.flagsOf(value.args[index]);
    if (value.type === 'word') flags &= value.operation === MACHINE.anyLane ? 0 : SPLIT;
    if (flags === this.flags[value.note]) return;
    this.flags[value.note] = flags;
    // Only a loop's phi has uses that were visited before it changed.
    if (value.operation === CORE.phi && (value.data as Node).kind === 'loop') this.changed = true;
  }

  private visit(body: Body, masks: number): void {
    for (let index = 0; index < body.nodes.length; index++) {
      const node = body.nodes[index];
      if (node.kind === 'value') {
        const { operation } = node;
        const seeds = operation === MACHINE.set || operation === CORE.executionMask;
        this.update(node, seeds ? this.masked : operation.laneWise ? 0 : VARIES);
      } else if (node.kind === 'loop') {
        for (const phi of node.phis) this.update(phi, 0);
        this.visit(node.body, masks);
        for (const phi of node.phis) this.update(phi, 0);
      } else if (node.kind === 'exit') {
        const target = this.open.get(node.target)!;
        for (const construct of this.constructs.slice(target.depth)) this.escaped.add(construct);
        if (masks > target.masks && !this.maskedBlocks.has(node.target)) {
          this.maskedBlocks.add(node.target);
          this.changed = true;
        }
      } else {
        this.visitConstruct(node, masks);
      }
    }
  }

  private visitConstruct(node: If | Block, masks: number): void {
    const inner = masks + Number(this.isMasked(node));
    const depth = this.constructs.push(node);
    if (node.kind === 'if') {
      this.visit(node.then, inner);
      this.visit(node.otherwise, inner);
    } else {
      this.open.set(node, { masks: inner, depth });
      this.visit(node.body, inner);
    }
    this.constructs.pop();
    for (const phi of node.phis) this.update(phi, this.isMasked(node) ? this.masked : 0);
  }
}
