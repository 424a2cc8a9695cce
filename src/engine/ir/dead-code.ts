import { type Body, type If, type Node, resolve, type Value } from './ir.js';
import { CORE } from './operations.js';

let passes = 0;

/**
 * Removes what no effect or exit depends on, and loop phis that never change. Numbers the values that remain in their
 * `note`, constants aside, and returns how many there are.
 */
export function removeDeadCode(root: Body): number {
  const pass = ++passes;
  const pending: Value[] = [];
  const liveBranches = new Set<If>();
  let count = 0;

  function keep(value: Value): void {
    if (value.mark === pass || value.body === null) return;
    value.mark = pass;
    value.note = count++;
    pending.push(value);
  }

  function keepBranch(branch: If): void {
    liveBranches.add(branch);
    keep((branch.condition = resolve(branch.condition)));
  }

  /** Returns whether the body has an effect or an exit. */
  function findRoots(body: Body): boolean {
    let found = false;
    for (let index = 0; index < body.nodes.length; index++) {
      const node = body.nodes[index];
      if (node.kind === 'value') {
        if (node.operation.effect !== 'writes') continue;
        keep(node);
      } else if (node.kind === 'if') {
        const inThen = findRoots(node.then);
        if (!findRoots(node.otherwise) && !inThen) continue;
        keepBranch(node);
      } else if (node.kind !== 'exit') {
        findRoots(node.body);
      }
      found = true;
    }
    return found;
  }

  function sweep(body: Body): void {
    retain(body.nodes, (node) => {
      if (node.kind === 'value') return node.mark === pass;
      if (node.kind === 'exit') return true;
      if (node.kind === 'if' && !liveBranches.has(node)) return false;
      retain(node.phis, (phi) => phi.mark === pass);
      if (node.kind === 'if') sweep(node.otherwise);
      sweep(node.kind === 'if' ? node.then : node.body);
      return true;
    });
  }

  findRoots(root);
  for (let value = pending.pop(); value; value = pending.pop()) {
    const { args } = value;
    value.lastUser = value.earlier = null;
    for (let index = 0; index < args.length; index++) keep((args[index] = resolve(args[index])));
    if (value.operation === CORE.phi && (value.data as Node).kind === 'if') keepBranch(value.data as If);
  }
  sweep(root);
  return count;
}

function retain<Item>(items: Item[], test: (item: Item) => boolean): void {
  let kept = 0;
  for (let index = 0; index < items.length; index++) {
    if (test(items[index])) items[kept++] = items[index];
  }
  items.length = kept;
}
