import { type Block, type Body, resolve, type Value } from './ir.js';
import { printBody } from './print.js';

/** Throws unless `root` keeps the rules stated in `ir.ts`. The tests run it on shaders and kernels. */
export function validateBody(root: Body): void {
  const inScope = new Set<Value>();
  const openBlocks = new Set<Block>();

  function require(holds: boolean, rule: string): void {
    if (!holds) throw new Error(`Invalid IR: ${rule}.\n${printBody(root)}`);
  }

  function use(given: Value | undefined): void {
    require(given !== undefined, 'a phi lacks an argument');
    const value = resolve(given!);
    require(value.type !== 'double', 'a double was not split into words');
    require(value.body === null || inScope.has(value), `a ${value.operation.name} is used out of its scope`);
  }

  /** Returns whether the body can fall off its end, where `phis` take their argument `edge`. */
  function check(body: Body, phis: readonly Value[], edge: number): boolean {
    const defined: Value[] = [];
    const define = (value: Value): void => {
      defined.push(value);
      inScope.add(value);
    };
    let isReachable = true;
    for (const node of body.nodes) {
      require(isReachable, 'a node follows an exit');
      if (node.kind === 'value') {
        node.args.forEach(use);
        define(node);
        continue;
      }
      if (node.kind === 'exit') {
        require(openBlocks.has(node.target) && node.target.exits[node.index] === node, 'an exit is outside its block');
        for (const phi of node.target.phis) use(phi.args[node.index]);
        isReachable = false;
        continue;
      }
      if (node.kind === 'if') {
        use(node.condition);
        isReachable = [node.then, node.otherwise].map((side, index) => check(side, node.phis, index)).includes(true);
      } else if (node.kind === 'block') {
        openBlocks.add(node);
        require(!check(node.body, [], 0), 'a block falls off its end');
        openBlocks.delete(node);
        isReachable = node.exits.length > 0;
      } else {
        for (const phi of node.phis) use(phi.args[0]);
        node.phis.forEach(define);
        check(node.body, node.phis, 1);
        isReachable = false;
      }
      node.phis.forEach(define);
    }
    if (isReachable) for (const phi of phis) use(phi.args[edge]);
    for (const value of defined) inScope.delete(value);
    return isReachable;
  }

  check(root, [], 0);
}
