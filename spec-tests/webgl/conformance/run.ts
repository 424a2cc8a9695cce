// Runs pages of the Khronos WebGL conformance suite, and compares the outcome with known-failures.txt.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, posix, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { ROOT } from '../../../scripts/build/bundle.js';
import { buildForNode } from '../../../scripts/build/node.js';
import { drawCases } from '../../suites/cases.js';
import { Results } from '../../suites/results.js';
import { ChromiumWorker } from './chromium-worker.js';
import { PageWorker, type PageResult } from './worker.js';

const USAGE = `Usage: npm run webgl-cts -- DIR [PAGE...] [--list FILE] [--shard I/N] [--jobs N] [--timeout SECONDS] [--verbose]
  [--sample N] [--seed TEXT] [--results FILE] [--chromium | --dist FOLDER]
DIR is a checkout of KhronosGroup/WebGL, or its sdk/tests. A PAGE is a page or a folder under sdk/tests, or a .txt list of pages.
With no pages, it runs those of ../shared/webgl-pages.txt.`;

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

function quit(problem: string): never {
  console.error(`${problem}\n${USAGE}`);
  process.exit(2);
}

/** The first word of each line that is not a comment. */
function readList(path: string): string[] {
  if (!existsSync(path)) quit(`There is no list ${path}.`);
  return readFileSync(path, 'utf8').match(/^[^#\s]\S*/gm) ?? [];
}

function readCommandLine() {
  const text = { type: 'string' } as const;
  const options = {
    list: text,
    pages: text,
    shard: text,
    jobs: text,
    timeout: text,
    sample: text,
    seed: text,
    results: text,
    dist: text,
    chromium: { type: 'boolean' },
    verbose: { type: 'boolean' },
  } as const;
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    quit((error as Error).message);
  }
}

const { values, positionals } = readCommandLine();
const [directory = quit('Name the checkout.'), ...named] = positionals;
const tests =
  [join(directory, 'sdk/tests'), directory].find((path) => existsSync(join(path, 'js/js-test-pre.js'))) ??
  quit(`${directory} is not a checkout of the suite.`);
const [shard, shards] = (values.shard ?? '1/1').split('/').map(Number);
if (!(shard >= 1 && shard <= shards)) quit('--shard is I/N, with I from 1 to N.');
const jobs = Number(values.jobs ?? availableParallelism());
const timeout = Number(values.timeout ?? 120);
if (!(jobs >= 1 && timeout > 0)) quit('--jobs and --timeout are positive numbers.');

/** Each line of the suite's own lists ends in a page or another list, after any options. */
function readSuiteList(path: string): string[] {
  if (!existsSync(join(tests, path))) quit(`The suite has no list ${path}.`);
  const lines = readFileSync(join(tests, path), 'utf8').match(/^[^#/;\s].*/gm) ?? [];
  const entries = lines.map((line) => posix.join(posix.dirname(path), line.trim().split(/\s+/).at(-1)!));
  return entries.flatMap((entry) => (entry.endsWith('.txt') ? readSuiteList(entry) : entry));
}

function pagesOf(name: string): string[] {
  if (name.endsWith('.txt')) return readList(name);
  const isFolder = statSync(join(tests, name), { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? readSuiteList(posix.join(name, '00_test_list.txt')) : [name];
}

const list = values.list ?? values.pages ?? (named.length === 0 ? join(ROOT, '../shared/webgl-pages.txt') : undefined);
const pages = drawCases([...(list ? readList(list) : []), ...named.flatMap(pagesOf)], {
  sample: Number(values.sample ?? Infinity),
  seed: values.seed ?? '1',
  shard: [shard, shards],
});
if (pages.length === 0) quit('No pages were selected.');
const known = new Set(readList(beside('known-failures.txt')));

const results = new Results(values.results);
const passes = (page: string): boolean => results.statusOf(page) === 'Pass';
const isSurprise = (page: string): boolean => passes(page) === (known.has(page) && !values.chromium);
const waiting = pages.filter((page) => !results.statusOf(page));

async function work(dist: string): Promise<void> {
  const worker = values.chromium ? new ChromiumWorker(timeout) : new PageWorker(resolve(dist, 'cjs/webgl.js'), timeout);
  for (let page = waiting.shift(); page !== undefined; page = waiting.shift()) {
    const [path, query] = page.split('?');
    const version = /^(conformance2|deqp(?!\/data\/gles2))/.test(path) ? 2 : 1;
    const url = `${pathToFileURL(resolve(tests, path))}?${query ?? `webglVersion=${version}`}&quiet=1`;
    const started = Date.now();
    const result: PageResult = existsSync(join(tests, path))
      ? await worker.run(url)
      : { passed: 0, failed: 1, messages: ['there is no such page'] };
    const messages = result.messages.map((message) => message.replace(/\s+/g, ' ').slice(0, 400));
    const time = result.cpuSeconds ? `${result.cpuSeconds.toFixed(1)} s of CPU` : `${Date.now() - started} ms`;
    const summary = `${result.failed} of ${result.passed + result.failed} checks failed, ${time}`;
    results.add(page, result.failed === 0 ? 'Pass' : 'Fail', [summary, ...messages].join('\t'));
    if (!isSurprise(page) && !values.verbose) continue;
    const note = !known.has(page) ? '' : passes(page) ? ' (remove it from known-failures.txt)' : ' (known)';
    console.log(`${passes(page) ? 'PASS' : 'FAIL'} ${page}${note}: ${summary}`);
    for (const message of messages) console.log(`    ${message}`);
  }
  await worker.stop();
}

// Inside the project, so that the build finds its dependencies.
mkdirSync(join(ROOT, 'out'), { recursive: true });
const build = mkdtempSync(join(ROOT, 'out', 'webgl-cts-'));
try {
  if (!values.dist && !values.chromium) await buildForNode(build);
  await Promise.all(Array.from({ length: jobs }, () => work(values.dist ?? build)));
} finally {
  rmSync(build, { recursive: true, force: true });
}
const surprises = pages.filter(isSurprise).length;
console.log(
  `${pages.filter(passes).length} of ${pages.length} pages passed; ${surprises} differed from known-failures.txt.`,
);
process.exitCode = surprises > 0 ? 1 : 0;
