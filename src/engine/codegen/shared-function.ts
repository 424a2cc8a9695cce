/** Functions that all kernels share, which keeps a shader with many lookups quick to compile. */
import { Value } from '../ir/ir.js';
import { MACHINE, MachineBuilder } from './machine.js';
import type { MachineType } from './wasm/assembler.js';
import { emitModule } from './wasm/emit.js';

/** A copy of plain data with each `Value` in it replaced. */
function mapValues(data: unknown, replace: (value: Value) => unknown): unknown {
  if (data instanceof Value) return replace(data);
  if (Array.isArray(data)) return data.map((item) => mapValues(item, replace));
  if (typeof data !== 'object' || data === null) return data;
  return Object.fromEntries(Object.entries(data).map(([name, item]) => [name, mapValues(item, replace)]));
}

/** The values in `given` become parameters. `name` must say all else that the code depends on. Gives four results. */
export function callShared<Given>(
  b: MachineBuilder,
  name: string,
  given: Given,
  build: (inner: MachineBuilder, own: Given) => Value[],
): Value[] {
  const args: Value[] = [];
  const shape = JSON.stringify(mapValues(given, (value) => (args.push(value), value.type)));
  const index = b.host.sharedFunction(name + shape, () => {
    const inner = new MachineBuilder(b.host);
    let place = 0;
    const own = mapValues(given, ({ type }) => inner.parameter(place++, type as MachineType));
    const made = build(inner, own as Given);
    const results = [0, 1, 2, 3].map((channel) => made[channel] ?? inner.int(0));
    inner.emit(MACHINE.return, 'lane', results);
    const parameters = args.map(({ type }) => type as MachineType);
    return emitModule(inner, { parameters, results: results.map(() => 'lane') }).bytes;
  });
  return b.results(b.emit(MACHINE.call, 'lane', args, index), 4);
}
