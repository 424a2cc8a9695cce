import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import workerThreads from 'node:worker_threads';
import { createContext } from '../../../src/doors/desktop/index.js';
import { ENDLESS_PROGRAMS, runMany } from '../endless-shaders.js';
import { drawNumber, expectNumber, useSources } from './drawing.js';

/** A module that exports its one import, of a kernel's type, so that a JavaScript function can go into a table. */
const WRAPPER = '0061736d0100000001060160017f017f02070101610161000007050101610000';

/** Has `statement` run in place of every kernel of the workers that start from now on. */
function replaceKernelsOfWorkers(statement: string): void {
  const { Worker } = workerThreads;
  const prelude = `{
    const module = new WebAssembly.Module(Buffer.from('${WRAPPER}', 'hex'));
    const { a } = new WebAssembly.Instance(module, { a: { a() { ${statement} } } }).exports;
    const { set } = WebAssembly.Table.prototype;
    WebAssembly.Table.prototype.set = function (index) { set.call(this, index, a); };
  }`;
  workerThreads.Worker = class extends Worker {
    constructor(source: string, options: object) {
      super(prelude + source, options);
    }
  } as typeof Worker;
}

function dieWhileDrawing(statement: string): void {
  replaceKernelsOfWorkers(statement);
  const gl = createContext({ width: 512, height: 512, threads: 2 });
  drawNumber(gl, 1);
  assert.throws(() => {
    // The worker joins in once it has started.
    for (const start = Date.now(); Date.now() < start + 30_000; gl.finish()) gl.drawArrays(gl.TRIANGLES, 0, 3);
  }, /A drawing thread failed/);
  drawNumber(gl, 2);
  expectNumber(gl, 2);
}

export const trappingWorker = (): void => dieWhileDrawing("throw new WebAssembly.RuntimeError('unreachable');");

/** In a worker, this ends the thread as `terminate` does: no handler in it runs. */
export function terminatedWorker(): void {
  dieWhileDrawing('process.exit(1);');
  console.log(`A terminated worker gave its error ${process.uptime().toFixed(1)} s after the process started`);
}

export async function idleWorkerTerminated(): Promise<void> {
  const started = new Promise<workerThreads.Worker>((resolve) => process.once('worker', resolve));
  const gl = createContext({ width: 512, height: 512, threads: 2 });
  drawNumber(gl, 1);
  expectNumber(gl, 1);
  await setTimeout(200);
  const worker = await started;
  worker.ref();
  await worker.terminate();
  drawNumber(gl, 2);
  expectNumber(gl, 2);
}

/** A worker ends by itself after ten idle seconds, so an exit that waited for it would find it gone. */
export function exitWithWorkers(): void {
  let running = 0;
  process.on('worker', (worker) => {
    running++;
    worker.on('exit', () => running--);
  });
  process.on('exit', () => assert.equal(running, 2));
  const gl = createContext({ width: 512, height: 512, threads: 3 });
  drawNumber(gl, 1);
  expectNumber(gl, 1);
}

/** With the default budget and threads. */
export function endlessLoops(): void {
  for (const [name, sources] of Object.entries(ENDLESS_PROGRAMS)) {
    const gl = createContext({ width: 512, height: 512, debug: true });
    useSources(gl, sources);
    const start = performance.now();
    runMany(gl, sources);
    assert.match(gl.getDebugMessageLog(9).at(-1)!.message, /shader\/runaway/);
    console.log(`${((performance.now() - start) / 1000).toFixed(2)} s to stop ${name}`);
    gl.destroy();
  }
}
