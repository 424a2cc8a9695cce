/** Asks Node for what it does not offer outright: a garbage collection, in a process that was started with no flags. */

export interface Collector {
  collect(): void;
  /**
   * Ends the promise that a `WeakRef` keeps its target for the current task. A program that only ever awaits settled
   * promises is one long task. Call it only from a microtask, where no other code is half done.
   */
  releaseWeakTargets(): void;
}

let collector: Collector | null | undefined;

function findCollector(): Collector | null {
  if (typeof process !== 'object' || typeof process.getBuiltinModule !== 'function') return null;
  const vm = process.getBuiltinModule('node:vm');
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  let gc: (() => void) | undefined = vm.runInNewContext('globalThis.gc');
  if (!gc) {
    // The flag affects only contexts that are made while it is set.
    setFlagsFromString('--expose-gc');
    gc = vm.runInNewContext('globalThis.gc');
    setFlagsFromString('--no-expose-gc');
  }
  if (!gc) return null;
  // V8 releases the targets whenever a queue of microtasks has run, and such a context runs its own after each script.
  const realm = vm.createContext({}, { microtaskMode: 'afterEvaluate' });
  return { collect: () => gc(), releaseWeakTargets: () => vm.runInContext('', realm) };
}

/** `null` in a browser, or wherever else there is no way. */
export function getCollector(): Collector | null {
  try {
    return (collector ??= findCollector());
  } catch {
    return null;
  }
}
