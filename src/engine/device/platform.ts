/** Threads as Node and browsers offer them. Nothing of Node's is imported, so that the same bundle serves both. */
import { cpuQuota } from './cpu-quota.js';
import { whenSucceeded } from './sandboxes.js';
import { WORKER_MAIN, type WorkerSetup } from './worker-source.js';

const node = typeof process === 'object' && typeof process.getBuiltinModule === 'function' ? process : null;

export function coreCount(): number {
  if (!node) return globalThis.crossOriginIsolated ? navigator.hardwareConcurrency : 1;
  const { readFileSync } = node.getBuiltinModule('node:fs');
  const quota = cpuQuota((path) => readFileSync(path, 'utf8'));
  return Math.min(node.getBuiltinModule('node:os').availableParallelism(), Math.ceil(quota));
}

/** A page's main thread may not wait on memory. */
export function mayBlock(memory: WebAssembly.Memory): boolean {
  try {
    Atomics.wait(new Int32Array(memory.buffer, 0, 1), 0, 1, 0);
    return true;
  } catch {
    return false;
  }
}

/** Returns false where workers cannot start. A worker never keeps the process alive. */
export function startWorker(setup: WorkerSetup): boolean {
  try {
    if (node) {
      const { Worker } = node.getBuiltinModule('node:worker_threads');
      const source = `(${WORKER_MAIN})(require('node:worker_threads').workerData);`;
      // The parent's flags and environment could make it load a test runner's hooks, or read the source as a module.
      const worker = new Worker(source, { eval: true, workerData: setup, execArgv: [], env: {} });
      // The worker has already reported its failure through shared memory.
      worker.on('error', () => {});
      worker.unref();
      whenSucceeded(() => void worker.terminate());
    } else {
      if (!globalThis.crossOriginIsolated) return false;
      const source = `onmessage = ({ data }) => { try { (${WORKER_MAIN})(data); } finally { close(); } };`;
      new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' }))).postMessage(setup);
    }
    return true;
  } catch {
    return false;
  }
}
