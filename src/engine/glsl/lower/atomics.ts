import type { AtomicOperation } from '../../ir/shader.js';

/** From the end of a name such as imageAtomicMin. */
export function atomicOperation(name: string, signed: boolean): AtomicOperation {
  const [verb] = /Min|Max|And|Xor|Or|Exchange|CompSwap/.exec(name) ?? ['Add'];
  if (verb === 'Min' || verb === 'Max') return `${signed ? 's' : 'u'}${verb.toLowerCase()}` as AtomicOperation;
  return verb === 'CompSwap' ? 'compareExchange' : (verb.toLowerCase() as AtomicOperation);
}
