/** Finds, before any code is made, which values can have a shadow at all. The rest cost nothing. */
import { walk, type Block, type Body, type If, type Node, type Value } from '../../ir/ir.js';
import { CORE } from '../../ir/operations.js';
import { STAGE } from '../../ir/shader-builder.js';
import type { Space } from '../../ir/shader.js';

const isPrivate = ({ data }: Value): boolean => (data as Space).kind === 'private';

/** Whether anything in it writes memory, discards or emits. */
export function hasEffects(body: Body): boolean {
  let found = false;
  walk(
    body,
    (node) =>
      (found ||= node.kind === 'value' && node.operation.effect === 'writes' && node.operation !== STAGE.output),
  );
  return found;
}

/** The blocks around `branch` that it can leave, or leave the middle of. */
export function blocksLeftBy(branch: If, open: readonly Block[]): Block[] {
  let outermost = open.length;
  const visit = (node: Node): void => {
    if (node.kind === 'exit' && open.includes(node.target)) outermost = Math.min(outermost, open.indexOf(node.target));
  };
  walk(branch.then, visit);
  walk(branch.otherwise, visit);
  return open.slice(outermost);
}

export class Reach {
  /** Blocks whose way out can depend on a shadow. */
  readonly blocks = new Set<Block>();
  inPrivateMemory = false;
  private readonly values = new Set<Value>();
  private readonly open: Block[] = [];

  constructor(
    root: Body,
    private readonly isSource: (value: Value) => boolean,
  ) {
    for (let known = -1; known !== this.size;) {
      known = this.size;
      this.visit(root);
    }
  }

  private get size(): number {
    return this.values.size + this.blocks.size + Number(this.inPrivateMemory);
  }

  has = (value: Value): boolean => this.values.has(value);

  private visit(body: Body): void {
    for (const node of body.nodes) {
      if (node.kind === 'exit') continue;
      if (node.kind === 'value') {
        this.visitValue(node);
        continue;
      }
      if (node.kind === 'block') this.open.push(node);
      this.visit(node.kind === 'if' ? node.then : node.body);
      if (node.kind === 'block') this.open.pop();
      if (node.kind === 'if') this.visit(node.otherwise);
      const isSteered = node.kind === 'if' ? this.has(node.condition) : node.kind === 'block' && this.blocks.has(node);
      if (isSteered && node.kind === 'if') for (const block of blocksLeftBy(node, this.open)) this.blocks.add(block);
      for (const phi of node.phis) if (isSteered || phi.args.some(this.has)) this.values.add(phi);
    }
  }

  private visitValue(value: Value): void {
    const { operation, args } = value;
    if (operation === STAGE.store) this.inPrivateMemory ||= isPrivate(value) && this.has(args[1]);
    const isLoaded = operation === STAGE.load && isPrivate(value) && this.inPrivateMemory;
    const isPlain = operation.fold !== null || operation === CORE.result;
    if (isLoaded || args.some(this.has) || (!isPlain && this.isSource(value))) this.values.add(value);
  }
}
