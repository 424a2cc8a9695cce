/** §6.1.1: inlining a call. */
import type { Value } from '../../ir/ir.js';
import { compatibleSubroutines } from '../link/subroutines.js';
import type { Call, Expression, Signature, UserFunction } from '../tree.js';
import { copyOut, evaluateArguments, type Argument } from './arguments.js';
import { branchOn } from './backings.js';
import { callBuiltin } from './builtin-calls.js';
import { evaluate, resultRegisters, zeros } from './expressions.js';
import type { Lowering } from './lowering.js';
import { load } from './places.js';
import { lowerStatements } from './statements.js';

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
  lowering.probes?.entered?.(
    callee,
    callee.parameters.map(({ direction, type }, index) =>
      direction === 'out' || type.containsOpaque ? null : load(b, places[index]),
    ),
  );
  const result = lowerBody(lowering, callee);
  lowering.probes?.returned?.(callee, result);
  callee.parameters.forEach(({ direction, type }, index) => {
    if (direction !== 'in') copyOut(lowering, given[index].operand, given[index].place!, type, load(b, places[index]));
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
  const blank = registers.length > 0 && lowering.probes?.unset?.(callee);
  if (blank) for (const each of registers) b.set(each, each.halves ? b.pair(blank, blank) : blank);
  b.block((end) =>
    lowering.withTargets({ unit, return: end, result: registers }, () => lowerStatements(lowering, body)),
  );
  return registers.map((register) => b.get(register));
}

export function lowerCall(lowering: Lowering, call: Call): Value[] {
  if (call.kind === 'call') return callFunction(lowering, call.callee, call.operands);
  return (call.kind === 'builtin' ? callBuiltin : callSubroutine)(lowering, call.signature, call.operands);
}

function callFunction(lowering: Lowering, declared: UserFunction, operands: Expression[]): Value[] {
  const callee = lowering.resources!.input.merged.definitions.get(declared.key)!.function;
  const given = evaluateArguments(lowering, callee, operands);
  if (!lowering.b.reachable) return zeros(lowering, declared.returnType);
  return inline(lowering, callee, given);
}

function callSubroutine(lowering: Lowering, signature: Signature, operands: Expression[]): Value[] {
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
