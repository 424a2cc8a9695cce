/** The part of the builder that records control flow, variables and raw instructions. */
import { Body, isConstant, Value, type Block, type Exit, type If, type Loop, type ValueType } from './ir.js';
import { CORE, type Operation } from './operations.js';
import { completeLoopPhi, readVariable, Stretch, Variable, type Join, type PhiFactory } from './variables.js';

export type { Variable };

/** The end of a block, for `exit` to go to. */
export interface Label {
  readonly block: Block;
  readonly sources: Stretch[];
}

/** How far back the search for a common subexpression goes, which keeps building linear. */
const USERS_SEARCHED = 48;
/** Steps of looking for a variable's value that take as long as recording one operation. */
const STEPS_PER_OPERATION = 64;
const NO_ARGS: Value[] = [];

export class FlowBuilder {
  readonly root = new Body();
  private body = this.root;
  /** `null` after an exit, where nothing that is recorded can run. */
  private stretch: Stretch | null = new Stretch(null, null);
  private clock = 0;
  private readonly constants = { lane: new Map<number, Value>(), word: new Map<number, Value>() };
  private readonly keyed = new Map<number, Value>();
  private readonly phiFactory: PhiFactory = {
    steps: 0,
    depth: 0,
    // A phi counts as made where its construct starts, however late a read asks for it.
    phi: (join, type, args) => {
      const phi = new Value(join.start, CORE.phi, type, args, 0, join.construct, this.root);
      join.construct.phis.push(phi);
      this.phiFactory.steps += STEPS_PER_OPERATION * join.sources.length;
      return phi;
    },
    zero: (type) => this.constant(0, type === 'word' ? 'word' : 'lane'),
  };

  /** Grows with the code recorded, so that a caller can refuse a program that inlining makes too large. */
  get size(): number {
    return this.clock + Math.floor(this.phiFactory.steps / STEPS_PER_OPERATION);
  }

  /** The `id` of the next value, by which a tool can tell what code a value came from. */
  get nextId(): number {
    return this.clock;
  }

  get reachable(): boolean {
    return this.stretch !== null;
  }

  constant(bits: number, type: 'lane' | 'word' = 'lane'): Value {
    const known = this.constants[type];
    let value = known.get(bits | 0);
    if (!value) {
      value = new Value(-1 - known.size, CORE.constant, type, NO_ARGS, bits | 0, null, null);
      known.set(bits | 0, value);
    }
    return value;
  }

  /** A double from its two words. Its `args` give them back. */
  pair(low: Value, high: Value): Value {
    return new Value(0, CORE.pair, 'double', [low, high], 0, null, null);
  }

  /** Records an instruction as it stands, or finds the same pure one in scope. `data` is compared by identity. */
  emit(operation: Operation, type: ValueType, args: Value[], immediate = 0, data: unknown = null): Value {
    const isShared = operation.effect === 'pure' && this.stretch !== null;
    const newest = isShared ? newestOf(args) : null;
    // Many loads share one base address, so those are filed by offset too.
    const key = newest === null ? immediate : (Math.imul(newest.id, 40503) + immediate) & 0x3fffffff;
    const isFiledByKey = isShared && (newest === null || immediate !== 0);
    const latest = isFiledByKey ? (this.keyed.get(key) ?? null) : (newest?.lastUser ?? null);
    for (let peer = latest, searched = 0; peer !== null && searched < USERS_SEARCHED; peer = peer.earlier, searched++) {
      if (peer.operation !== operation || peer.immediate !== immediate || peer.data !== data) continue;
      if (peer.type === type && peer.body!.open && sameValues(peer.args, args)) return peer;
    }
    const value = new Value(this.clock++, operation, type, args, immediate, data, this.body);
    if (this.stretch !== null) this.body.nodes.push(value);
    value.earlier = latest;
    if (isFiledByKey) this.keyed.set(key, value);
    else if (newest !== null) newest.lastUser = value;
    return value;
  }

  /** A variable of the initial value's type. Variables cost nothing in the finished code. */
  variable(initial: Value): Variable {
    const variable = this.unsetVariable(initial.type);
    this.set(variable, initial);
    return variable;
  }

  /** A variable that reads zero until it is first set. A loop around it does not make it zero again. */
  unsetVariable(type: ValueType): Variable {
    return new Variable(type, type === 'double' ? [new Variable('lane', null), new Variable('lane', null)] : null);
  }

  get(variable: Variable): Value {
    if (variable.halves) return this.pair(this.get(variable.halves[0]), this.get(variable.halves[1]));
    const value = readVariable(variable, this.stretch, this.phiFactory);
    this.stretch?.assign(variable, value);
    return value;
  }

  set(variable: Variable, value: Value): void {
    if (value.type !== variable.type) throw new Error(`A ${variable.type} variable was given a ${value.type}.`);
    if (variable.halves) {
      this.set(variable.halves[0], value.args[0]);
      this.set(variable.halves[1], value.args[1]);
    } else if (this.stretch) {
      variable.assignedAt.push(this.clock++);
      this.stretch.assign(variable, value);
    }
  }

  /** Values made in a branch, block or loop are out of scope after it: pass them out in variables. */
  if(condition: Value, then: () => void, otherwise?: () => void): void {
    const before = this.stretch;
    if (!before) return;
    if (isConstant(condition)) return condition.immediate ? then() : otherwise?.();
    const construct: If = { kind: 'if', condition, then: new Body(), otherwise: new Body(), phis: [] };
    const start = this.clock++;
    this.body.nodes.push(construct);
    const thenEnd = this.record(construct.then, new Stretch(before, null), then);
    const otherwiseEnd = this.record(construct.otherwise, new Stretch(before, null), otherwise);
    if (thenEnd && otherwiseEnd) {
      this.stretch = new Stretch(before, this.closedJoin(construct, [thenEnd, otherwiseEnd], start));
    } else {
      this.stretch = thenEnd ?? otherwiseEnd;
      // What follows runs only after the branch that does not exit, so that branch's code can follow the `If` instead.
      if (this.stretch) this.adopt(thenEnd ? construct.then : construct.otherwise);
    }
  }

  block(build: (end: Label) => void): void {
    const before = this.stretch;
    if (!before) return;
    const block: Block = { kind: 'block', body: new Body(), exits: [], phis: [] };
    const label: Label = { block, sources: [] };
    const start = this.clock++;
    this.record(block.body, new Stretch(before, null), () => {
      build(label);
      this.exit(label);
    });
    if (block.exits.length === 1 && block.body.nodes.at(-1) === block.exits[0]) {
      block.body.nodes.pop();
      this.adopt(block.body);
      this.stretch = label.sources[0];
      return;
    }
    this.body.nodes.push(block);
    this.stretch = block.exits.length ? new Stretch(before, this.closedJoin(block, label.sources, start)) : null;
  }

  /** Repeats until an exit to `end`, or to an outer label. For `continue`, put a block inside. */
  loop(build: (end: Label) => void, line = 0): void {
    this.block((end) => {
      const loop: Loop = { kind: 'loop', body: new Body(), phis: [], line };
      const join: Join = { construct: loop, sources: [], start: this.clock++, end: Infinity, pending: [] };
      this.body.nodes.push(loop);
      // The join has a stretch to itself, so that an assignment in the body does not hide its phi.
      const backEdge = this.record(loop.body, new Stretch(new Stretch(this.stretch, join), null), () => build(end));
      if (backEdge) join.sources.push(backEdge);
      join.end = this.clock++;
      for (const [variable, phi] of join.pending) completeLoopPhi(variable, phi, join, this.phiFactory);
      this.stretch = null;
    });
  }

  exit(label: Label): void {
    if (!this.stretch) return;
    const exit: Exit = { kind: 'exit', target: label.block, index: label.sources.length };
    label.block.exits.push(exit);
    label.sources.push(this.stretch);
    this.body.nodes.push(exit);
    this.stretch = null;
  }

  exitIf(condition: Value, label: Label): void {
    this.if(condition, () => this.exit(label));
  }

  /** Returns the stretch in which `body` ends, or `null` if it never does. */
  private record(body: Body, first: Stretch, build?: () => void): Stretch | null {
    const outer = this.body;
    this.body = body;
    this.stretch = first;
    build?.();
    body.open = false;
    this.body = outer;
    return this.stretch;
  }

  /** Moves a finished body's nodes to the end of the current one. */
  private adopt(body: Body): void {
    for (const node of body.nodes) {
      if (node.kind === 'value') node.body = this.body;
      this.body.nodes.push(node);
    }
    body.nodes.length = 0;
  }

  private closedJoin(construct: If | Block, sources: Stretch[], start: number): Join {
    return { construct, sources, start, end: this.clock++, pending: [] };
  }
}

function newestOf(values: readonly Value[]): Value | null {
  let newest = values.length > 0 ? values[0] : null;
  for (let index = 1; index < values.length; index++) {
    if (values[index].id > newest!.id) newest = values[index];
  }
  return newest;
}

function sameValues(a: readonly Value[], b: readonly Value[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    if (a[index] !== b[index]) return false;
  }
  return true;
}
