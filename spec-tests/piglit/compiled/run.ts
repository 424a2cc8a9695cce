// Runs lists of an installed piglit through `glassbox exec`. docs/conformance.md describes the options.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { machine } from 'node:os';
import { resolve } from 'node:path';
import { SuiteRun } from '../../suites/suite-run.js';
import { readList, type PiglitTest } from './lists.js';
import { runAlone, runTogether, type Setting } from './processes.js';

const TESTS_PER_PROCESS = 1000;

/** A list is one of Debian's by its name, or any other by its path. */
const pathOf = (list: string): string =>
  list.endsWith('.xml.gz') ? resolve(list) : `/usr/lib/${machine()}-linux-gnu/piglit/tests/${list}.xml.gz`;

async function startDisplay(): Promise<string> {
  const parameters = ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', '1280x1024x24'];
  const server = spawn('Xvfb', parameters, { stdio: ['ignore', 'pipe', 'ignore'] });
  process.on('exit', () => server.kill());
  const [number] = await once(server.stdout, 'data');
  return `:${Number(number)}`;
}

async function work(pending: PiglitTest[], setting: Setting): Promise<void> {
  while (pending.length > 0) {
    const [first] = pending;
    const isApart = (test: PiglitTest): boolean => !test.isShaderTest || test.program !== first.program;
    const nearest = pending.slice(0, TESTS_PER_PROCESS);
    const count = nearest.some(isApart) ? nearest.findIndex(isApart) : nearest.length;
    if (count > 1) pending.unshift(...(await runTogether(pending.splice(0, count), setting)));
    else await runAlone(pending.shift()!, setting);
  }
}

const run = new SuiteRun(
  'npm run piglit:debian -- quick_gl|shader|glslparser|LIST.xml.gz...',
  (lists) => lists.length > 0,
  new URL('known-failures.txt', import.meta.url),
);
const paths = run.positionals.map(pathOf);
const missing = paths.find((path) => !existsSync(path));
if (missing) {
  console.error(`There is no ${missing}. Debian's package is named piglit.`);
  process.exit(2);
}
const tests = new Map(paths.flatMap(readList).map((test) => [test.name, test]));
const pending = run.select([...tests.keys()].join('\n')).map((name) => tests.get(name)!);
pending.sort((a, b) => (a.isShaderTest ? a.program : '').localeCompare(b.isShaderTest ? b.program : ''));
const setting: Setting = {
  launcher: run.launcher(),
  display: pending.some((test) => test.target === 'window') ? await startDisplay() : undefined,
  secondsPerCase: run.secondsPerCase,
  onResult: run.record,
};
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
await Promise.all(Array.from({ length: run.jobs }, () => work(pending, setting)));
run.judge();
process.exit();
