// Runs a list of Khronos's VK-GL-CTS through `glassbox exec`. docs/conformance.md describes the options.
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runBatch } from './batch.js';
import { isPass, isUnexpected, readKnownFailures, selectCases } from './cases.js';

const USAGE = `npm run cts -- BUILD_FOLDER CASE_LIST [--sample N] [--seed TEXT] [--shard 1/4] [--only PATTERN]
  [--results FILE] [--jobs N] [--timeout SECONDS] [--system | --glassbox PATH]`;
const CASES_PER_PROCESS = 500;

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sample: { type: 'string', default: 'Infinity' },
    seed: { type: 'string', default: '1' },
    shard: { type: 'string', default: '1/1' },
    only: { type: 'string', default: '' },
    results: { type: 'string' },
    jobs: { type: 'string', default: '1' },
    timeout: { type: 'string', default: '180' },
    system: { type: 'boolean', default: false },
    glassbox: { type: 'string', default: here('../../dist/cjs/cli.js') },
  },
});
const [shard, shards] = options.shard.split('/').map(Number);
const [sample, jobs, secondsPerCase] = [options.sample, options.jobs, options.timeout].map(Number);
if (
  positionals.length !== 2 ||
  ![shard, shards, sample, jobs, secondsPerCase].every((each) => each >= 1) ||
  shard > shards
) {
  console.error(`Usage: ${USAGE}`);
  process.exit(2);
}

const known = readKnownFailures(readFileSync(here('known-failures.txt'), 'utf8'));
const names = selectCases(readFileSync(positionals[1], 'utf8'), {
  sample,
  seed: options.seed,
  shard: [shard, shards],
  only: new RegExp(options.only),
});
const earlier = options.results && existsSync(options.results) ? readFileSync(options.results, 'utf8').split('\n') : [];
const statuses = new Map(earlier.map((line) => line.split('\t', 2) as [string, string]));
if (options.results) mkdirSync(dirname(options.results), { recursive: true });

function onResult(name: string, status: string, details: string): void {
  statuses.set(name, status);
  if (options.results) appendFileSync(options.results, `${name}\t${status}\t${details}\n`);
  if (!options.system && isUnexpected(name, status, known)) console.log(`${status} ${name}: ${details}`);
}

const pending = names.filter((name) => !statuses.has(name));
const folder = mkdtempSync(join(tmpdir(), 'glassbox-cts-'));
const launcher = options.system
  ? []
  : [process.execPath, resolve(options.glassbox), 'exec', '--strict', '--quiet', '--'];

async function work(job: number): Promise<void> {
  const batch = {
    build: resolve(positionals[0]),
    launcher,
    scratch: join(folder, String(job)),
    secondsPerCase,
    onResult,
  };
  while (pending.length > 0)
    pending.unshift(...(await runBatch({ ...batch, names: pending.splice(0, CASES_PER_PROCESS) })));
}

await Promise.all(Array.from({ length: jobs }, (_, job) => work(job))).finally(() =>
  rmSync(folder, { recursive: true }),
);

const count = (test: (status: string, name: string) => boolean): number =>
  names.filter((name) => test(statuses.get(name)!, name)).length;
const [passed, unsupported] = [count(isPass), count((status) => status === 'NotSupported')];
const unexpected = options.system ? 0 : count((status, name) => isUnexpected(name, status, known));
console.log(
  `${names.length} cases: ${passed} passed, ${unsupported} unsupported, ${names.length - passed - unsupported} failed, of which ${unexpected} unexpectedly.`,
);
process.exitCode = unexpected > 0 || names.length === 0 ? 1 : 0;
