/**
 * Jest, and Vitest in its vm pools, load the engine afresh in a sandbox for each test file, and never say when one is
 * done. Its workers would hold its memory until they idled out, and V8 does not count shared memory as a reason to
 * collect. So the engine of each new sandbox clears up after those before it.
 */
import { getCollector } from '../memory/collector.js';

/** A collection takes tens of milliseconds, so it waits until the process has grown by this much. */
const WORTH_COLLECTING = 96 << 20;

interface Shared {
  /** What the latest sandbox's engines have left to be done when they are succeeded. */
  readonly farewells: (() => void)[];
  /** The least that the process has had since the last collection. */
  leastBytes: number;
}

let shared: Shared | undefined;

/** Call before this engine takes its memory. */
export function succeedEarlierSandboxes(): void {
  if (typeof process !== 'object' || typeof process.getBuiltinModule !== 'function') return;
  // The classes of Node's own modules descend from the first realm's `Object`.
  if (process.getBuiltinModule('node:events') instanceof Object) return;
  // Made out there, so that it does not hold this sandbox.
  const source = "globalThis[Symbol.for('glassbox-gl.sandboxes')] ??= { farewells: [], leastBytes: Infinity }";
  shared = process.getBuiltinModule('node:vm').runInThisContext(source) as Shared;
  // A second copy of the package in this sandbox is no successor.
  const mark = Symbol.for('glassbox-gl.succeeded');
  if (mark in globalThis) return;
  Reflect.set(globalThis, mark, true);
  for (const farewell of shared.farewells.splice(0)) farewell();
  const bytes = process.memoryUsage.rss();
  if (bytes - shared.leastBytes > WORTH_COLLECTING) {
    getCollector()?.collect();
    shared.leastBytes = bytes;
  }
  shared.leastBytes = Math.min(shared.leastBytes, bytes);
}

export function whenSucceeded(farewell: () => void): void {
  shared?.farewells.push(farewell);
}
