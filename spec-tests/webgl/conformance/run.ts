// Runs pages of the Khronos WebGL conformance suite, and compares the outcome with known-failures.txt.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { ROOT } from '../../../scripts/build/bundle.js';
import { buildForNode } from '../../../scripts/build/node.js';
import { PageWorker } from './worker.js';

const USAGE = `Usage: npm run webgl-cts -- DIR [PAGE...] [--list FILE] [--shard I/N] [--jobs N] [--timeout SECONDS] [--verbose]
DIR is a checkout of KhronosGroup/WebGL, or its sdk/tests. A PAGE is a path under sdk/tests, or a .txt list of them.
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

const list = values.list ?? values.pages ?? (named.length === 0 ? join(ROOT, '../shared/webgl-pages.txt') : undefined);
const pages = [
  ...(list ? readList(list) : []),
  ...named.flatMap((name) => (name.endsWith('.txt') ? readList(name) : name)),
].filter((_, index) => index % shards === shard - 1);
if (pages.length === 0) quit('No pages were selected.');
const known = new Set(readList(beside('known-failures.txt')));

// Inside the project, so that the build finds its dependencies.
mkdirSync(join(ROOT, 'out'), { recursive: true });
const build = mkdtempSync(join(ROOT, 'out', 'webgl-cts-'));
const waiting = [...pages];
let passed = 0;
let surprises = 0;

async function work(): Promise<void> {
  const worker = new PageWorker(join(build, 'cjs/webgl.js'), timeout);
  for (let page = waiting.shift(); page !== undefined; page = waiting.shift()) {
    const [path, query] = page.split('?');
    const url = `${pathToFileURL(resolve(tests, path))}?${query ?? `webglVersion=${/^(conformance2|deqp)/.test(path) ? 2 : 1}`}&quiet=1`;
    const started = Date.now();
    const result = existsSync(join(tests, path))
      ? await worker.run(url)
      : { passed: 0, failed: 1, messages: ['there is no such page'] };
    const passes = result.failed === 0;
    const isSurprise = passes === known.has(page);
    passed += Number(passes);
    surprises += Number(isSurprise);
    if (!isSurprise && !values.verbose) continue;
    const note = !known.has(page) ? '' : passes ? ' (remove it from known-failures.txt)' : ' (known)';
    console.log(
      `${passes ? 'PASS' : 'FAIL'} ${page}${note}: ${result.failed} of ${result.passed + result.failed} checks failed, ${Date.now() - started} ms`,
    );
    for (const message of result.messages) console.log(`    ${message.replace(/\s+/g, ' ').slice(0, 400)}`);
  }
  worker.stop();
}

try {
  await buildForNode(build);
  await Promise.all(Array.from({ length: jobs }, work));
} finally {
  rmSync(build, { recursive: true, force: true });
}
console.log(`${passed} of ${pages.length} pages passed; ${surprises} differed from known-failures.txt.`);
process.exitCode = surprises > 0 ? 1 : 0;
