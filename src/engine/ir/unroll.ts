import { isConstant, type Loop, type Value, walk } from './ir.js';

const MOST_TRIPS = 32;
/** In nodes, after unrolling. Past this, compiling costs more than the loop did. */
const MOST_SIZE = 600;

/**
 * How many times a short counted loop runs before its first test ends it; `null` for any other loop. `outer` gives the
 * present form of a value from before the loop.
 */
export function tripsToUnroll(loop: Loop, outer: (value: Value) => Value | undefined): number | null {
  const test = loop.body.nodes.find((node) => node.kind !== 'value');
  if (test?.kind !== 'if') return null;
  const exitsWhenTrue = test.then.nodes.at(-1)?.kind === 'exit';
  if (!exitsWhenTrue && test.otherwise.nodes.at(-1)?.kind !== 'exit') return null;
  let size = 0;
  walk(loop.body, (node) => (size += node.kind === 'value' && node.operation.name === 'texture' ? 100 : 1));
  if (size > MOST_SIZE) return null;

  let counters = new Map<Value, number | null>();
  function evaluate(value: Value, depth = 0): number | null {
    if (isConstant(value)) return value.immediate;
    if (counters.has(value)) return counters.get(value)!;
    if (value.body !== loop.body) {
      const known = value.id < loop.phis[0].id ? outer(value) : undefined;
      return known && isConstant(known) ? known.immediate : null;
    }
    if (!value.operation.fold || depth > 4) return null;
    const [a, b = 0, c = 0] = value.args.map((arg) => evaluate(arg, depth + 1));
    return a === null || b === null || c === null ? null : value.operation.fold(a, b, c);
  }

  if (loop.phis.length === 0) return null;
  for (let trips = 0; trips <= MOST_TRIPS && trips * size <= MOST_SIZE; trips++) {
    counters = new Map(loop.phis.map((phi) => [phi, evaluate(phi.args[trips === 0 ? 0 : 1])]));
    const condition = evaluate(test.condition);
    if (condition === null) return null;
    if ((condition !== 0) === exitsWhenTrue) return trips;
  }
  return null;
}
