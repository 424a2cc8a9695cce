// `installPage` on a build, since its workers need one. `npm run check:install` adds Jest, jsdom and happy-dom.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ROOT } from '../../scripts/build/bundle.js';
import { buildForNode } from '../../scripts/build/node.js';

const project = mkdtempSync(join(tmpdir(), 'glassbox page '));

function node(...words: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, words, {
    cwd: project,
    encoding: 'utf8',
    timeout: 50_000,
    env: { ...process.env, NO_COLOR: '1' },
  });
  return { status, output: stdout + stderr };
}

const script = (source: string) =>
  node('--input-type=module', '-e', `import { installPage } from 'glassbox-gl/page';${source}`);
const link = (name: string) =>
  symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');

let withoutPeers;

beforeAll(async () => {
  const installed = join(project, 'node_modules/glassbox-gl');
  mkdirSync(installed, { recursive: true });
  copyFileSync(join(ROOT, 'package.json'), join(installed, 'package.json'));
  await buildForNode(join(installed, 'dist'));
  link('@napi-rs');
  withoutPeers = script('await installPage()');
  ['@fontsource', 'jsdom', 'pngjs'].forEach(link);
}, 120_000);
afterAll(() => rmSync(project, { recursive: true }));

it('gives the command that installs what is missing', () => {
  expect(withoutPeers.output).toContain(
    'Run: npm install --save-dev jsdom@26 @fontsource/arimo @fontsource/tinos @fontsource/cousine\n',
  );
});

it('passes the tests of a whole page under Vitest', () => {
  for (const file of ['whole.page.js', 'page.config.mjs'])
    copyFileSync(join(ROOT, 'spec-tests/runners/whole-page', file), join(project, file));
  const { status, output } = node(join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--config', 'page.config.mjs');
  expect(status, output).toBe(0);
});

it('lets a script await a worker and then exit, leaves an earlier mock in charge, and runs added scripts', () => {
  writeFileSync(
    join(project, 'decoder.js'),
    "var place = typeof process === 'object' && process.versions ? 'Node' : 'page';",
  );
  const result = script(`
    globalThis.fetch = async (url) => new Response('mocked ' + url);
    await installPage();
    const worker = new Worker('data:,onmessage = () => postMessage("answered")');
    worker.postMessage(0);
    const { data } = await new Promise((resolve) => (worker.onmessage = resolve));
    await new Promise((onload) => document.head.append(Object.assign(document.createElement('script'), { src: 'decoder.js', onload })));
    console.log(data, await (await fetch('decoder.js')).text(), place);
    await installPage({ root: 'absent' }).catch(({ message }) => console.log(message.endsWith('is not a folder.')));`);
  expect(result).toEqual({ status: 0, output: 'answered mocked decoder.js page\ntrue\n' });
});

it("has the manual's two tests as they are run", () => {
  const manual = readFileSync(join(ROOT, 'docs/page.md'), 'utf8');
  for (const file of ['crate.test.jsx', 'map.test.js']) {
    const source = readFileSync(join(ROOT, 'spec-tests/libraries/large/manual', file), 'utf8');
    expect(manual).toContain(source);
    expect(source.split('\n').length).toBeLessThan(20);
  }
});
