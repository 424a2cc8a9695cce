/** §6.1.1: inlining a call, with arguments copied in and out. */
import type { Value } from '../../ir/ir.js';
import { compatibleSubroutines } from '../link/stage.js';
import { type Expression, isAccess, type Signature, type UserFunction } from '../tree.js';
import type { Type } from '../types.js';
import { branchOn } from './backings.js';
import { evaluate, locate, resultRegisters, zeros } from './expressions.js';
import type { Lowering } from './lowering.js';
import { convert } from './operators.js';
import { load, type Place, store } from './places.js';
import { lowerStatements } from './statements.js';

/** An argument is evaluated once, before the call: to values, to a place, or for `inout` to both. */
interface Argument {
  values: Value[] | null;
  place: Place | null;
}

function evaluateArguments(lowering: Lowering, { parameters }: Signature, operands: Expression[]): Argument[] {
  return parameters.map(({ type, direction }, index) => {
    const operand = operands[index];
    const named = operand.kind === 'variable' || isAccess(operand);
    if (direction === 'in' && !type.containsOpaque && (type.basic || !named)) {
      return { values: converted(lowering, evaluate(lowering, operand), operand.type, type), place: null };
    }
    const place = locate(lowering, operand);
    // What cannot change is passed by reference, which is also the only way to pass a sampler.
    const byReference = direction === 'out' || (direction === 'in' && (place.backing.fixed || type.containsOpaque));
    return { values: byReference ? null : load(lowering.b, place), place };
  });
}

function converted({ b }: Lowering, values: Value[], from: Type, to: Type): Value[] {
  return from.base === to.base ? values : values.map((value) => convert(b, value, from.base, to.base));
}

/** Stores an out parameter's values, converting them if the argument has another type. */
export function copyOut(lowering: Lowering, place: Place, from: Type, values: Value[]): void {
  store(lowering.b, place, converted(lowering, values, from, place.type));
}

function inline(lowering: Lowering, callee: UserFunction, given: Argument[]): Value[] {
  const { b } = lowering;
  const { privateTop } = lowering;
  const places = callee.variables.map((variable, index) => {
    const { direction } = callee.parameters[index];
    const { values, place } = given[index];
    if (direction === 'out') return lowering.allocate(variable, null);
    if (direction === 'in' && !variable.written) {
      if (!values) return place!;
      if (!lowering.needsMemory(variable)) return lowering.valuePlace(variable.type, values);
    }
    return lowering.allocate(variable, values ?? load(b, place!));
  });
  callee.variables.forEach((variable, index) => lowering.places.set(variable, places[index]));
  const result = lowerBody(lowering, callee);
  callee.parameters.forEach(({ direction, type }, index) => {
    if (direction !== 'in') copyOut(lowering, given[index].place!, type, load(b, places[index]));
  });
  lowering.privateTop = privateTop;
  return result;
}

export function lowerBody(lowering: Lowering, callee: UserFunction): Value[] {
  const { b } = lowering;
  const body = callee.body!;
  const { unit } = lowering.resources!.input.merged.definitions.get(callee.key)!;
  const last = body[body.length - 1];
  let result: Value[] = [];
  if (callee.returns === 1 && last.kind === 'return') {
    lowering.withTargets({ unit }, () => {
      lowerStatements(lowering, body, body.length - 1);
      if (last.value) result = b.reachable ? evaluate(lowering, last.value) : zeros(lowering, callee.returnType);
    });
    return result;
  }
  const registers = resultRegisters(lowering, callee.returnType);
  b.block((end) =>
    lowering.withTargets({ unit, return: end, result: registers }, () => lowerStatements(lowering, body)),
  );
  return registers.map((register) => b.get(register));
}

export function callFunction(lowering: Lowering, declared: UserFunction, operands: Expression[]): Value[] {
  const callee = lowering.resources!.input.merged.definitions.get(declared.key)!.function;
  const given = evaluateArguments(lowering, callee, operands);
  if (!lowering.b.reachable) return zeros(lowering, declared.returnType);
  return inline(lowering, callee, given);
}

export function callSubroutine(lowering: Lowering, signature: Signature, operands: Expression[]): Value[] {
  const { merged, subroutines } = lowering.resources!.input;
  const selector = operands[operands.length - 1];
  const [chosen] = evaluate(lowering, selector);
  const given = evaluateArguments(lowering, signature, operands);
  const byIndex = new Map(
    compatibleSubroutines(merged.subroutines, selector).map((each) => [
      subroutines.functions[merged.subroutines.indexOf(each)].index,
      each,
    ]),
  );
  if (!lowering.b.reachable) return zeros(lowering, signature.returnType);
  return branchOn(lowering.b, chosen, [...byIndex.keys()], (index) => inline(lowering, byIndex.get(index)!, given));
}
