// The program's own functions, and calls to them.
import { SnippetError } from './error.js';
import type { Machine } from './machine.js';
import { Fault, holding, requirePointer, type Pointer, type Value } from './memory.js';
import { cast, type Expression } from './operators.js';
import type { Token } from './tokens.js';
import type { FunctionType } from './types.js';

const DEEPEST_CALL = 256;

/** Where a variable is now. A call saves those of its function and puts them back, which is what lets it recurse. */
export interface Slot {
  pointer: Pointer;
}

export class CFunction {
  /** Its parameters come first. */
  readonly slots: Slot[] = [];
  body: (() => unknown) | null = null;
  /** Where it is first called or pointed at. */
  firstUse: Token | null = null;
  result: Value = 0;
  /** The arguments in the place of its `...`. */
  rest: Value[] = [];

  constructor(
    readonly name: string,
    public type: FunctionType,
    private readonly machine: Machine,
  ) {}

  /** The value for a reference is its address. */
  call(values: Value[]): Value {
    const { machine, slots, type, rest } = this;
    machine.countTurn();
    if (machine.callDepth >= DEEPEST_CALL)
      throw new Fault(`calls are nested ${DEEPEST_CALL} deep, so ${this.name} is taken never to end`);
    const saved = slots.map(({ pointer }) => pointer);
    type.parameters.forEach(({ name, type: own, isReference }, index) => {
      slots[index].pointer = isReference ? requirePointer(values[index]) : holding(name, own, values[index] ?? 0);
    });
    this.rest = values.slice(type.parameters.length);
    machine.callDepth++;
    try {
      const hasReturned = this.body!() === 'return';
      return hasReturned ? this.result : 0;
    } finally {
      machine.callDepth--;
      this.rest = rest;
      slots.forEach((slot, index) => (slot.pointer = saved[index]));
    }
  }
}

export function requireCount(call: Token, given: Expression[], names: readonly string[], takesMore = false): void {
  if (given.length === names.length || (takesMore && given.length > names.length)) return;
  const listed = names.every(Boolean) && names.length > 0 ? ` (${names.join(', ')})` : '';
  const wanted = `${takesMore ? 'at least ' : ''}${names.length} ${names.length === 1 ? 'argument' : 'arguments'}${listed}`;
  throw new SnippetError(call, `${call.text} takes ${wanted}, but was given ${given.length}`);
}

/** What a reference of this type refers to. A value that is stored nowhere gets a place for the occasion. */
export function referenceTo(type: Expression['type'], given: Expression, place: Token): () => Pointer {
  const isSame =
    given.type === type || (given.type.kind === type.kind && type.kind !== 'number' && given.type.kind !== 'struct');
  if (given.locate && isSame) return given.locate;
  const { evaluate } = cast(type, given, place);
  return () => holding('a temporary', type, evaluate());
}

export function functionCall(callee: Expression, type: FunctionType, given: Expression[], place: Token): Expression {
  const { parameters, isVariadic, returns } = type;
  requireCount(
    place,
    given,
    parameters.map(({ name }) => name),
    isVariadic,
  );
  const passers = given.map((each, index) => {
    const parameter = parameters[index];
    if (!parameter) return each.evaluate;
    return parameter.isReference
      ? referenceTo(parameter.type, each, place)
      : cast(parameter.type, each, place).evaluate;
  });
  return {
    type: returns,
    evaluate() {
      const target = callee.evaluate();
      if (!(target instanceof CFunction))
        throw new Fault(target === 0 ? 'this pointer is NULL' : 'this is not a function');
      return target.call(passers.map((pass) => pass()));
    },
  };
}
