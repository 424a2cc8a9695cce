import type { Builder, Label, Variable } from './builder.js';
import type { Block, Body, If, Loop, Value } from './ir.js';
import { type ArithmeticName, CORE } from './operations.js';
import { tripsToUnroll } from './unroll.js';

export interface Lowering {
  /** The code for one operation, or `undefined` to copy it as it is. `null` is for one that has no result. */
  operation(value: Value, args: Value[]): Value | Value[] | null | undefined;
  /** Called at the top of each loop that stays a loop. */
  iteration(): void;
}

/**
 * Records `root` again in `builder`, which folds and shares whatever has become known, and unrolls short loops.
 * `removeDeadCode` must have numbered its values.
 */
export function copyInto(builder: Builder, root: Body, lowering: Lowering): void {
  const copies: (Value | Value[] | null)[] = [];
  const targets = new Map<Block, { label: Label; variables: Variable[] }>();

  const copyOf = (value: Value): Value =>
    value.body === null ? builder.constant(value.immediate) : (copies[value.note] as Value);
  const variablesFor = (phis: Value[]): Variable[] => phis.map((phi) => builder.unsetVariable(phi.type));

  function send(phis: Value[], variables: Variable[], edge: number): void {
    if (builder.reachable) phis.forEach((phi, index) => builder.set(variables[index], copyOf(phi.args[edge])));
  }

  function receive(phis: Value[], variables: Variable[]): void {
    phis.forEach((phi, index) => (copies[phi.note] = builder.get(variables[index])));
  }

  function copyValue(value: Value): Value | Value[] | null {
    const { operation } = value;
    if (operation === CORE.result) return (copies[value.args[0].note] as Value[])[value.immediate];
    const args = value.args.map(copyOf);
    const lowered = lowering.operation(value, args);
    if (lowered !== undefined) return lowered;
    if (operation.fold) return builder.arithmetic(operation.name as ArithmeticName, args);
    return builder.emit(operation, value.type, args, value.immediate, value.data);
  }

  function copyIf(node: If): void {
    const variables = variablesFor(node.phis);
    const branch = (body: Body, edge: number) => (): void => {
      copyBody(body);
      send(node.phis, variables, edge);
    };
    builder.if(copyOf(node.condition), branch(node.then, 0), branch(node.otherwise, 1));
    receive(node.phis, variables);
  }

  function copyBlock(node: Block): void {
    const variables = variablesFor(node.phis);
    builder.block((label) => {
      targets.set(node, { label, variables });
      copyBody(node.body);
    });
    receive(node.phis, variables);
  }

  function copyLoop(node: Loop): void {
    const variables = variablesFor(node.phis);
    send(node.phis, variables, 0);
    const iterate = (): void => {
      receive(node.phis, variables);
      copyBody(node.body);
      send(node.phis, variables, 1);
    };
    const trips = tripsToUnroll(node, copyOf) ?? -1;
    // The last of these folds down to its exit, and nothing is recorded of the loop that follows.
    for (let trip = 0; trip <= trips && builder.reachable; trip++) iterate();
    builder.loop(() => {
      lowering.iteration();
      iterate();
    }, node.line);
  }

  function copyBody(body: Body): void {
    for (let index = 0; index < body.nodes.length && builder.reachable; index++) {
      const node = body.nodes[index];
      if (node.kind === 'value') copies[node.note] = copyValue(node);
      else if (node.kind === 'if') copyIf(node);
      else if (node.kind === 'block') copyBlock(node);
      else if (node.kind === 'loop') copyLoop(node);
      else {
        const { label, variables } = targets.get(node.target)!;
        send(node.target.phis, variables, node.index);
        builder.exit(label);
      }
    }
  }

  copyBody(root);
}
