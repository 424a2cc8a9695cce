/**
 * The shader IR: scalar SSA with structured control flow.
 *
 * A `lane` value is 32 untyped bits for each invocation. The operation decides whether they are a float or an integer,
 * so a bit cast is no operation, and a boolean is all ones or all zeros. A `double` exists only while code is being
 * built, as a pair of lane values; GLSL keeps a 64-bit integer in one too. A `word` is one 32-bit integer for all the
 * invocations that run together; only kernels use words, for addresses and counters.
 *
 * A body runs in order. `If` runs one of two bodies. `Loop` repeats its body until an `Exit` leaves it. `Exit` goes to
 * the end of an enclosing `Block`, and is the last node of its body; break, continue and return are all exits.
 *
 * A value can be used from its definition to the end of its body. It gets further only through a phi of the construct
 * that encloses it, whose arguments are, for an `If`, then and else; for a `Block`, one for each exit; and for a
 * `Loop`, the first and the next iteration's. No operation traps: each has a result for any input.
 */
import type { Operation } from './operations.js';

export type ValueType = 'lane' | 'double' | 'word';

export class Value {
  readonly kind = 'value';
  /** Set on a loop phi that turned out never to change: the value that it stands for. */
  same: Value | null = null;
  /** The values that take this one as their newest argument, as a list through `earlier`. Equal ones are found there. */
  lastUser: Value | null = null;
  earlier: Value | null = null;
  /** The number of the last pass that found this value live, and that pass's note on it. */
  mark = 0;
  note = 0;

  constructor(
    /** Increases in program order, and is negative for a constant. */
    readonly id: number,
    readonly operation: Operation,
    readonly type: ValueType,
    readonly args: Value[],
    /** A constant's bits, a slot, an offset or a lane, as the operation says. */
    readonly immediate: number,
    readonly data: unknown,
    /** Where it is defined; `null` for a constant. */
    public body: Body | null,
  ) {}
}

export class Body {
  readonly nodes: Node[] = [];
  /** Still being built, so that its values are in scope. */
  open = true;
}

export interface If {
  readonly kind: 'if';
  condition: Value;
  readonly then: Body;
  readonly otherwise: Body;
  readonly phis: Value[];
}

export interface Block {
  readonly kind: 'block';
  /** Never falls off its end: the last way out is an exit too. */
  readonly body: Body;
  readonly exits: Exit[];
  readonly phis: Value[];
}

export interface Loop {
  readonly kind: 'loop';
  readonly body: Body;
  readonly phis: Value[];
  /** The source line, for the message about a loop that never ends; 0 for a kernel's own loops. */
  readonly line: number;
}

export interface Exit {
  readonly kind: 'exit';
  readonly target: Block;
  /** Its place in `target.exits`, and so among the arguments of the target's phis. */
  readonly index: number;
}

export type Node = Value | If | Block | Loop | Exit;

export function resolve(value: Value): Value {
  let result = value;
  while (result.same) result = result.same;
  return result;
}

export function isConstant(value: Value): boolean {
  return value.id < 0;
}

/** Calls `visit` on every node under `body`, in program order. */
export function walk(body: Body, visit: (node: Node) => void): void {
  // Compilers run cold, where `for of` allocates an object for each step.
  for (let index = 0; index < body.nodes.length; index++) {
    const node = body.nodes[index];
    visit(node);
    if (node.kind === 'if') {
      walk(node.then, visit);
      walk(node.otherwise, visit);
    } else if (node.kind === 'block' || node.kind === 'loop') {
      walk(node.body, visit);
    }
  }
}
