/**
 * Turns assignments into SSA while code is being built. A read walks back through the stretches of straight code that
 * lead to it, and makes a phi where paths with different values meet.
 */
import type { Block, If, Loop, Value, ValueType } from './ir.js';

export class Variable {
  /** When each assignment happened, in ascending order. */
  readonly assignedAt: number[] = [];

  constructor(
    readonly type: ValueType,
    /** A double's two words. */
    readonly halves: readonly [Variable, Variable] | null,
  ) {}
}

/** Where the paths through a construct meet: after an `If` or a `Block`, or at the top of a `Loop`. */
export interface Join {
  readonly construct: If | Block | Loop;
  /** The stretches that arrive. A loop has only its back edge here, once that is known. */
  readonly sources: Stretch[];
  /** The construct's span on the builder's clock; `end` is infinite while it is open. */
  readonly start: number;
  end: number;
  /** A loop's phis that wait for its back edge. */
  readonly pending: [Variable, Value][];
}

export class Stretch {
  values: Map<Variable, Value> | null = null;

  constructor(
    /** The stretch before, or before the construct when this one starts at a join. */
    readonly previous: Stretch | null,
    readonly join: Join | null,
  ) {}

  assign(variable: Variable, value: Value): void {
    (this.values ??= new Map()).set(variable, value);
  }
}

export interface PhiFactory {
  /** The work that reads have done, and how many are under way. */
  steps: number;
  depth: number;
  phi(join: Join, type: ValueType, args: Value[]): Value;
  zero(type: ValueType): Value;
}

/** Past this depth of recursion, a read first settles the joins before it, oldest first. */
const DEEPEST_READ = 32;
/** A read that walks further than this leaves its result behind, for the next that comes the same way. */
const LONG_WALK = 16;

function isAssignedIn({ assignedAt }: Variable, join: Join): boolean {
  let low = 0;
  for (let high = assignedAt.length; low < high;) {
    const middle = (low + high) >> 1;
    if (assignedAt[middle] < join.start) low = middle + 1;
    else high = middle;
  }
  return low < assignedAt.length && assignedAt[low] <= join.end;
}

function needsPhi(variable: Variable, { join }: Stretch): boolean {
  return join !== null && (join.end === Infinity || isAssignedIn(variable, join));
}

export function readVariable(variable: Variable, from: Stretch | null, factory: PhiFactory): Value {
  let stretch = from;
  let known: Value | undefined;
  let steps = 0;
  for (; stretch && !(known = stretch.values?.get(variable)) && !needsPhi(variable, stretch); steps++) {
    stretch = stretch.previous;
  }
  factory.steps += steps;
  const value = known ?? (stretch ? readAtJoin(variable, stretch, factory) : factory.zero(variable.type));
  if (steps > LONG_WALK) from!.previous!.assign(variable, value);
  return value;
}

function readAtJoin(variable: Variable, stretch: Stretch, factory: PhiFactory): Value {
  if (++factory.depth % DEEPEST_READ === 0) settleJoinsBefore(variable, stretch, factory);
  const join = stretch.join!;
  const read = join.construct.kind === 'loop' ? readAtLoopTop : readAtMerge;
  const value = stretch.values?.get(variable) ?? read(variable, stretch, join, factory);
  factory.depth--;
  return value;
}

/** Without this, a long run of branches that each assign the variable would take a stack frame for each. */
function settleJoinsBefore(variable: Variable, last: Stretch, factory: PhiFactory): void {
  const unsettled: Stretch[] = [];
  for (let stretch = last.previous; stretch && !stretch.values?.has(variable); stretch = stretch.previous) {
    if (needsPhi(variable, stretch)) unsettled.push(stretch);
    factory.steps++;
  }
  for (const stretch of unsettled.reverse()) readVariable(variable, stretch, factory);
}

function readAtMerge(variable: Variable, stretch: Stretch, join: Join, factory: PhiFactory): Value {
  const args = join.sources.map((source) => readVariable(variable, source, factory));
  // Reading the sources can go round a loop and back to here.
  const known = stretch.values?.get(variable);
  if (known) return known;
  const first = args[0];
  const visibleAfter = first.body === null || first.id < join.start;
  const value = visibleAfter && args.every((arg) => arg === first) ? first : factory.phi(join, variable.type, args);
  stretch.assign(variable, value);
  return value;
}

function readAtLoopTop(variable: Variable, stretch: Stretch, join: Join, factory: PhiFactory): Value {
  const phi = factory.phi(join, variable.type, []);
  stretch.assign(variable, phi);
  phi.args.push(readVariable(variable, stretch.previous, factory));
  if (join.end === Infinity) join.pending.push([variable, phi]);
  else completeLoopPhi(variable, phi, join, factory);
  return phi;
}

export function completeLoopPhi(variable: Variable, phi: Value, join: Join, factory: PhiFactory): void {
  const changes = join.sources.length > 0 && isAssignedIn(variable, join);
  const next = changes ? readVariable(variable, join.sources[0], factory) : phi;
  phi.args.push(next);
  if (next === phi || next === phi.args[0]) phi.same = phi.args[0];
}
