/** Sends a call of a built-in function to its implementation, and implements those that meet the stage. */
import type { Value } from '../../ir/ir.js';
import type { Builtin } from '../builtins/functions.js';
import type { Expression, Signature } from '../tree.js';
import { isInteger64 } from '../types.js';
import { copyOut } from './arguments.js';
import { addFloat, atomicOperation } from './atomics.js';
import { ReadOnlyWords, type Memory } from './backings.js';
import { evaluate, locate } from './expressions.js';
import { loadInt64 } from './int64/load.js';
import { COMMON_FUNCTIONS } from './library/common.js';
import { GEOMETRIC_FUNCTIONS } from './library/geometric.js';
import type { Library } from './library/implementation.js';
import { INTEGER_FUNCTIONS } from './library/integer.js';
import { PACKING_FUNCTIONS } from './library/packing.js';
import { TRANSCENDENTAL_FUNCTIONS } from './library/transcendental.js';
import type { Lowering } from './lowering.js';
import { writeOutputs } from './outputs.js';
import { load } from './places.js';
import { callImageFunction, callTextureFunction } from './textures.js';

const LIBRARY: Library = {
  ...COMMON_FUNCTIONS,
  ...GEOMETRIC_FUNCTIONS,
  ...TRANSCENDENTAL_FUNCTIONS,
  ...INTEGER_FUNCTIONS,
  ...PACKING_FUNCTIONS,
};

export function callBuiltin(lowering: Lowering, signature: Signature, operands: Expression[]): Value[] {
  const { parameters, returnType } = signature;
  const name = signature.name === 'mix' && parameters[2].type.base === 'bool' ? 'mixByBool' : signature.name;
  const implementation = (isInteger64(returnType.base) && loadInt64().FUNCTIONS[name]) || LIBRARY[name];
  if (!implementation) return callStageFunction(lowering, signature as Builtin, operands);
  const inputs = operands
    .filter((_, index) => parameters[index].direction === 'in')
    .map((operand) => evaluate(lowering, operand));
  const places = operands.slice(inputs.length).map((operand) => locate(lowering, operand));
  const values = implementation(lowering.b, inputs, parameters[0].type, returnType);
  if (places.length === 0) return values;
  // Out parameters come last in every signature, and their values follow the result.
  const size = parameters[0].type.size;
  const first = values.length - places.length * size;
  places.forEach((place, index) => {
    copyOut(
      lowering,
      operands[inputs.length + index],
      place,
      parameters[inputs.length + index].type,
      values.slice(first + index * size, first + (index + 1) * size),
    );
  });
  return values.slice(0, first);
}

function callStageFunction(lowering: Lowering, builtin: Builtin, operands: Expression[]): Value[] {
  const { b } = lowering;
  const name = builtin.name.replace(/ARB$/, '');
  if (builtin.lookup) return callTextureFunction(lowering, builtin, operands);
  if (name.startsWith('image')) return callImageFunction(lowering, builtin, operands);
  if (name.startsWith('atomic')) return callAtomic(lowering, name, operands);
  if (name.startsWith('interpolateAt')) return interpolate(lowering, name, operands);
  const given = operands.map((operand) => evaluate(lowering, operand));
  if (builtin.feature === 'ballot') return loadInt64().ballotFunction(b, name, given);
  const [values = []] = given;
  const fine = !name.endsWith('Coarse');
  if (name.startsWith('dFd')) return values.map((value) => b.derivative(value, name[3] as 'x' | 'y', fine));
  if (name.startsWith('fwidth'))
    return values.map((value) =>
      b.fadd(b.fabs(b.derivative(value, 'x', fine)), b.fabs(b.derivative(value, 'y', fine))),
    );
  if (name === 'anyInvocation') return [b.anyInvocation(values[0])];
  if (name === 'allInvocations') return [b.not(b.anyInvocation(b.not(values[0])))];
  if (name === 'allInvocationsEqual') return [b.xor(b.anyInvocation(values[0]), b.anyInvocation(b.not(values[0])))];
  const stream = values[0]?.immediate ?? 0;
  if (name.startsWith('Emit')) {
    writeOutputs(lowering, stream);
    b.emitVertex(stream);
  } else if (name.startsWith('End')) {
    b.endPrimitive(stream);
  } else if (name === 'barrier') {
    b.barrier();
  }
  // What is left are the memory barriers, and memory is always coherent.
  return [];
}

function callAtomic(lowering: Lowering, name: string, [target, ...operands]: Expression[]): Value[] {
  const { b } = lowering;
  const place = locate(lowering, target);
  const given = operands.map((operand) => evaluate(lowering, operand)[0]);
  if (name === 'atomicCounter') return load(b, place);
  const decrements = name === 'atomicCounterDecrement';
  let value = given.at(-1) ?? b.int(decrements ? -1 : 1);
  if (name === 'atomicCounterSubtract') value = b.ineg(value);
  const operation = atomicOperation(name, place.type.base === 'int');
  const offset = place.offset + (place.swizzle?.[0] ?? 0) * place.placement.stride;
  const [before] = (place.backing as Memory).access(place, offset, (space, address) => [
    place.type.base === 'float' && operation === 'add'
      ? addFloat(b, value, (sum, comparand) => b.atomic('compareExchange', space, address, sum, comparand))
      : b.atomic(operation, space, address, value, given[0]),
  ]);
  return [decrements ? b.iadd(before, -1) : before];
}

function interpolate(lowering: Lowering, name: string, [interpolant, position]: Expression[]): Value[] {
  const { b } = lowering;
  const place = locate(lowering, interpolant);
  const where = position ? evaluate(lowering, position) : [];
  const at = name.slice('interpolateAt'.length).toLowerCase() as 'centroid' | 'sample' | 'offset';
  return load(b, { ...place, backing: new ReadOnlyWords(b, (slot) => b.interpolate(slot, at, where)) });
}
