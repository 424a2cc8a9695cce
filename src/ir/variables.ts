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
  phi(join: Join, type: ValueType, args: Value[]): Value;
  zero(type: ValueType): Value;
}

function isAssignedIn(variable: Variable, join: Join): boolean {
  const times = variable.assignedAt;
  for (let index = times.length - 1; index >= 0 && times[index] >= join.start; index--) {
    if (times[index] <= join.end) return true;
  }
  return false;
}

export function readVariable(variable: Variable, from: Stretch | null, factory: PhiFactory): Value {
  for (let stretch = from; stretch; stretch = stretch.previous) {
    const known = stretch.values?.get(variable);
    if (known) return known;
    const join = stretch.join;
    if (!join || (join.end !== Infinity && !isAssignedIn(variable, join))) continue;
    return join.construct.kind === 'loop'
      ? readAtLoopTop(variable, stretch, join, factory)
      : readAtMerge(variable, stretch, join, factory);
  }
  return factory.zero(variable.type);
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
