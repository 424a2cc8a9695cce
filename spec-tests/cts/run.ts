// Runs a list of Khronos's VK-GL-CTS through `glassbox exec`. docs/conformance.md describes the options.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { SuiteRun } from '../suites/suite-run.js';
import { runBatch } from './batch.js';

const CASES_PER_PROCESS = 500;

const run = new SuiteRun(
  'npm run cts -- BUILD_FOLDER CASE_LIST [--size PIXELS] [--lenient]',
  (positionals) => positionals.length === 2,
  new URL('known-failures.txt', import.meta.url),
);
const pending = run.select(readFileSync(run.positionals[1], 'utf8'));
const folder = mkdtempSync(join(tmpdir(), 'glassbox-cts-'));

async function work(job: number): Promise<void> {
  const batch = {
    build: resolve(run.positionals[0]),
    launcher: run.options.lenient ? run.launcher('--quiet') : run.launcher('--strict', '--quiet'),
    size: Number(run.options.size),
    scratch: join(folder, String(job)),
    secondsPerCase: run.secondsPerCase,
    onResult: run.record,
  };
  while (pending.length > 0)
    pending.unshift(...(await runBatch({ ...batch, names: pending.splice(0, CASES_PER_PROCESS) })));
}

await Promise.all(Array.from({ length: run.jobs }, (_, job) => work(job))).finally(() =>
  rmSync(folder, { recursive: true }),
);
run.judge();
