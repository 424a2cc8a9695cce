/** §6.1.1: copying arguments in and out. */
import type { Value } from '../../ir/ir.js';
import { isAccess, type Expression, type Signature } from '../tree.js';
import type { Type } from '../types.js';
import { evaluate, locate } from './expressions.js';
import type { Lowering } from './lowering.js';
import { convert } from './operators.js';
import { load, store, type Place } from './places.js';

/** An argument is evaluated once, before the call: to values, to a place, or for `inout` to both. */
export interface Argument {
  values: Value[] | null;
  place: Place | null;
  operand: Expression;
}

export function evaluateArguments(lowering: Lowering, { parameters }: Signature, operands: Expression[]): Argument[] {
  return parameters.map(({ type, direction }, index) => {
    const operand = operands[index];
    const named = operand.kind === 'variable' || isAccess(operand);
    if (direction === 'in' && !type.containsOpaque && (type.basic || !named)) {
      return { values: converted(lowering, evaluate(lowering, operand), operand.type, type), place: null, operand };
    }
    const place = locate(lowering, operand);
    // What cannot change is passed by reference, which is also the only way to pass a sampler.
    const byReference = direction === 'out' || (direction === 'in' && (place.backing.fixed || type.containsOpaque));
    return { values: byReference ? null : load(lowering.b, place), place, operand };
  });
}

function converted({ b }: Lowering, values: Value[], from: Type, to: Type): Value[] {
  return from.base === to.base ? values : values.map((value) => convert(b, value, from.base, to.base));
}

/** Stores an out parameter's values, converting them if the argument has another type. */
export function copyOut(lowering: Lowering, operand: Expression, place: Place, from: Type, values: Value[]): void {
  const stored = converted(lowering, values, from, place.type);
  store(lowering.b, place, stored);
  lowering.assigned('outArgument', operand, stored);
}
