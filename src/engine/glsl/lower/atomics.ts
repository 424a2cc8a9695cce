import type { Builder } from '../../ir/builder.js';
import type { Value } from '../../ir/ir.js';
import type { AtomicOperation } from '../../ir/shader.js';

/** From the end of a name such as imageAtomicMin. */
export function atomicOperation(name: string, signed: boolean): AtomicOperation {
  const [verb] = /Min|Max|And|Xor|Or|Exchange|CompSwap/.exec(name) ?? ['Add'];
  if (verb === 'Min' || verb === 'Max') return `${signed ? 's' : 'u'}${verb.toLowerCase()}` as AtomicOperation;
  return verb === 'CompSwap' ? 'compareExchange' : (verb.toLowerCase() as AtomicOperation);
}

/** NV_shader_atomic_float. Each turn lets at least one invocation through. `swap` gives the word that it found. */
export function addFloat(b: Builder, addend: Value, swap: (value: Value, comparand: Value) => Value): Value {
  const before = b.variable(b.int(0));
  b.loop((end) => {
    const expected = b.get(before);
    const found = swap(b.fadd(expected, addend), expected);
    b.set(before, found);
    b.exitIf(b.ieq(found, expected), end);
  });
  return b.get(before);
}
