// Checks of the packed package: its manifest and types, and that its workers start wherever a user's code runs.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from './build/bundle.js';

type Run = (cwd: string, command: string, ...parameters: string[]) => string;

/** Draws until a worker has started, and checks the pixels. An error in the worker would end it at once. */
const DRAW_ON_TWO_THREADS = `async function drawOnTwoThreads() {
  const threads = process.getBuiltinModule('node:worker_threads');
  const { Worker } = threads;
  // Some pools give several files one engine, and so one worker.
  const seen = (createContext.seen ??= {});
  threads.Worker = class extends Worker {
    constructor(...parameters) {
      super(...parameters);
      this.on('online', () => (seen.online = true)).on('error', (error) => (seen.error = error));
    }
  };
  const gl = createContext({ width: 512, height: 512, threads: 2 });
  for (let frame = 0, after = 0; after < 20; frame++, after += seen.online ? 1 : 0) {
    if (seen.error || frame > 2000) throw seen.error ?? new Error('No worker started.');
    gl.clearColor((frame % 256) / 255, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    if (gl.readPixels(511, 511, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE)[0] !== frame % 256) throw new Error('A wrong pixel.');
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  threads.Worker = Worker;
}
import { createContext } from 'glassbox-gl';
`;

/** A worker that held the process would first have to end by itself. */
const PROGRAM = `${DRAW_ON_TWO_THREADS}
import { createCanvas } from 'glassbox-gl/webgl';
let ended = 0;
process.on('worker', (worker) => worker.on('exit', () => ended++));
process.on('exit', () => console.log(ended, createCanvas(1, 1).toBuffer().toString('latin1', 1, 4)));
drawOnTwoThreads();
`;

export function lintPackage(tarball: string, run: Run): void {
  const tool = (name: string): string => join(ROOT, 'node_modules/.bin', name);
  console.log(run(ROOT, tool('publint'), 'run', '--strict', tarball));
  console.log(run(ROOT, tool('attw'), '--format', 'ascii', tarball));
}

/** `project` has the package, Vitest and Jest installed. */
export function checkWorkers(project: string, run: Run): void {
  writeFileSync(join(project, 'program.js'), PROGRAM);
  for (const [format, name] of [
    ['esm', 'bundle.mjs'],
    ['cjs', 'bundle.cjs'],
  ] as const) {
    const files = { entryPoints: [join(project, 'program.js')], outfile: join(project, name) };
    buildSync({ ...files, bundle: true, minify: true, platform: 'node', format });
    assert.equal(run(project, 'node', name), '0 PNG');
  }
  assert.equal(run(project, 'node', 'program.js'), '0 PNG');
  console.log('Workers start from a program and from its bundles, and let it exit');

  // Jest uses its pool only for two files or more.
  for (const name of ['one', 'two'])
    writeFileSync(
      join(project, `${name}.workers.test.js`),
      `${DRAW_ON_TWO_THREADS}test('draws', drawOnTwoThreads, 60000);`,
    );
  for (const pool of ['forks', 'threads', 'vmForks', 'vmThreads'])
    run(project, 'node', 'node_modules/vitest/vitest.mjs', 'run', '--pool', pool, 'workers.test');
  const jest = [
    '--experimental-vm-modules',
    '--no-warnings',
    'node_modules/jest/bin/jest.js',
    'workers.test',
    '--no-cache',
  ];
  for (const pool of [['--runInBand'], ['--maxWorkers=2'], ['--maxWorkers=2', '--workerThreads']])
    run(project, 'node', ...jest, ...pool);
  console.log("Workers start in each of Vitest's and Jest's pools");
}
