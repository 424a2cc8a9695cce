// npm run fuzz -- [--minutes 30] [--seed 1] [--target glsl,preprocessor,c,gl,webgl]
// npm run -s fuzz -- --target gl --seed 1234 --replay > calls.txt    runs one input, and prints each of its calls
import { copyFileSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import type { Input, Verdict } from './worker.js';

/** Of processor time, so that a busy machine does not make findings. */
const MOST_SECONDS = 10;
const MOST_HEAP_MEGABYTES = 768;
const MOST_RESIDENT_MEGABYTES = 2048;

const { values: options } = parseArgs({
  options: {
    minutes: { type: 'string', default: '1' },
    seed: { type: 'string', default: '1' },
    target: { type: 'string', default: 'glsl,preprocessor,c,gl,webgl' },
    replay: { type: 'boolean', default: false },
  },
});

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** A long run works on a copy, so that the tree can be edited meanwhile. */
function bundleInto(folder: string): string {
  const outfile = join(folder, 'worker.mjs');
  buildSync({
    entryPoints: [pathOf('worker.ts')],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  for (const seeds of ['../../glsl/fuzz-seeds.txt', 'draw-seeds.txt', 'snippet-seeds.txt'])
    copyFileSync(pathOf(seeds), join(folder, basename(seeds)));
  symlinkSync(pathOf('../../../node_modules'), join(folder, 'node_modules'), 'junction');
  return outfile;
}

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function attempt(worker: Worker, input: Input): Promise<Verdict> {
  const start = processorSeconds();
  return new Promise((resolve) => {
    const settle = (verdict: Verdict): void => {
      clearInterval(watch);
      worker.off('message', settle).off('error', crash);
      resolve(verdict);
    };
    const crash = (error: Error): void => settle({ finding: String(error.stack) });
    const watch = setInterval(() => {
      if (processorSeconds() - start > MOST_SECONDS) settle({ finding: `It ran for over ${MOST_SECONDS} s.` });
      else if (process.memoryUsage.rss() > MOST_RESIDENT_MEGABYTES * 2 ** 20)
        settle({ finding: 'It took too much memory.' });
    }, 100);
    worker.on('message', settle).on('error', crash).postMessage(input);
  });
}

async function fuzz(bundle: string): Promise<number> {
  // The stack is as small as that of Node's main thread.
  const resourceLimits = { maxOldGenerationSizeMb: MOST_HEAP_MEGABYTES, stackSizeMb: 1.15 };
  const startWorker = (): Worker => new Worker(bundle, { resourceLimits, execArgv: [] });
  const tallies = options.target
    .split(',')
    .map((target) => ({ target, inputs: 0, seconds: 0, drew: 0, reached: new Set<string>() }));
  const findings = new Set<string>();
  const deadline = Date.now() + Number(options.minutes) * 60_000;
  let worker = startWorker();
  let slowest = 0;
  do {
    const tally = tallies.reduce((least, other) => (other.seconds < least.seconds ? other : least));
    const input = { target: tally.target, seed: Number(options.seed) + tally.inputs++, isTraced: options.replay };
    const start = processorSeconds();
    const verdict = await attempt(worker, input);
    const seconds = processorSeconds() - start;
    tally.seconds += seconds;
    slowest = Math.max(slowest, seconds);
    if ('reached' in verdict) {
      tally.drew += Number(verdict.reached.delete('drew'));
      for (const name of verdict.reached) tally.reached.add(name);
      continue;
    }
    const summary = verdict.finding.split('\n').slice(0, 6).join('\n').slice(0, 1000);
    const kind = summary.includes('\n') ? summary.replace(/\d+/g, '') : `${input.target} ${input.seed}`;
    if (!findings.has(kind)) console.log(`--target ${input.target} --seed ${input.seed}: ${summary}`);
    findings.add(kind);
    await worker.terminate();
    worker = startWorker();
  } while (Date.now() < deadline && !options.replay);
  await worker.terminate();
  for (const { target, inputs, seconds, drew, reached } of tallies) {
    const commands = reached.size > 1 ? `, ${reached.size} commands succeeded` : '';
    console.log(`${target}: ${inputs} inputs in ${seconds.toFixed(0)} s of processor time, ${drew} drew${commands}`);
  }
  console.log(`${findings.size} findings; the slowest input took ${slowest.toFixed(1)} s`);
  return findings.size;
}

const folder = mkdtempSync(join(tmpdir(), 'glassbox-fuzz-'));
try {
  process.exitCode = (await fuzz(bundleInto(folder))) === 0 ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
