/** Finds which values can differ between the four lanes, and so which control flow needs execution masks. */
import type { Block, Body, If, Value } from '../../ir/ir.js';

export class Divergence {
  /** Blocks whose lanes can leave at different times. */
  readonly maskedBlocks = new Set<Block>();
  /** Constructs with an exit to somewhere outside them. */
  readonly escaped = new Set<If | Block>();
  private readonly varying: Uint8Array;
  /** For each open block: how many masks are in force in it, and how many constructs are open. */
  private readonly open = new Map<Block, { masks: number; depth: number }>();
  private readonly constructs: (If | Block)[] = [];
  private changed = true;

  /** Starts from everything being uniform, and goes round until nothing more turns out to vary. */
  constructor(root: Body, valueCount: number) {
    this.varying = new Uint8Array(valueCount);
    while (this.changed) {
      this.changed = false;
      this.visit(root, 0);
    }
  }

  /** A uniform value is the same in all four lanes, running or not. */
  varies(value: Value): boolean {
    return value.body !== null && this.varying[value.note] === 1;
  }

  private update(value: Value, always: boolean): void {
    if (value.type === 'word' || this.varying[value.note]) return;
    if (!always && !value.args.some((arg) => this.varies(arg))) return;
    this.varying[value.note] = 1;
    // Only a loop's phi has uses that were visited before it changed.
    if (value.operation.name === 'phi' && (value.data as If | Block | { kind: 'loop' }).kind === 'loop') {
      this.changed = true;
    }
  }

  private visit(body: Body, masks: number): void {
    for (const node of body.nodes) {
      if (node.kind === 'value') {
        this.update(node, !node.operation.laneWise);
      } else if (node.kind === 'loop') {
        for (const phi of node.phis) this.update(phi, false);
        this.visit(node.body, masks);
        for (const phi of node.phis) this.update(phi, false);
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
    const isMasked = (): boolean => (node.kind === 'if' ? this.varies(node.condition) : this.maskedBlocks.has(node));
    const inner = masks + Number(isMasked());
    const depth = this.constructs.push(node);
    if (node.kind === 'if') {
      this.visit(node.then, inner);
      this.visit(node.otherwise, inner);
    } else {
      this.open.set(node, { masks: inner, depth });
      this.visit(node.body, inner);
    }
    this.constructs.pop();
    for (const phi of node.phis) this.update(phi, isMasked());
  }
}
