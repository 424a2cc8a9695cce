// The README's samples run as printed, on a build of the package, and the manual's links lead somewhere.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../../scripts/build/bundle.js';
import { buildForNode } from '../../scripts/build/node.js';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const DOCS = readdirSync(join(ROOT, 'docs'))
  .filter((file) => file.endsWith('.md'))
  .map((file) => `docs/${file}`);

describe("the README's samples", () => {
  // Each starts with a comment that names its file.
  const blocks = [...read('README.md').matchAll(/^```js\n(.*)\n([^]*?)^```/gm)];
  const samples = new Map(blocks.map(([, comment, code]) => [comment.replace('// ', ''), code]));
  const project = mkdtempSync(join(tmpdir(), 'glassbox-readme-'));
  const run = (...words: string[]) => execFileSync(process.execPath, words, { cwd: project, encoding: 'utf8' });

  beforeAll(async () => {
    const installed = join(project, 'node_modules/glassbox-gl');
    mkdirSync(installed, { recursive: true });
    copyFileSync(join(ROOT, 'package.json'), join(installed, 'package.json'));
    await buildForNode(join(installed, 'dist'));
    for (const name of ['pngjs', 'jpeg-js'])
      symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');
    for (const [file, code] of samples) writeFileSync(join(project, file), code);
  }, 60_000);
  afterAll(() => rmSync(project, { recursive: true }));

  it('are all covered below', () => {
    expect([...samples.keys()]).toEqual(['vitest.config.js', 'cube.test.js', 'triangle.mjs', 'orphan.mjs']);
  });

  it.each(['triangle.mjs', 'orphan.mjs'])('%s prints what it says', (file) => {
    const promised = [...samples.get(file)!.matchAll(/^\/\/ prints: (.*)$/gm)].map(([, line]) => line);
    const printed = run(file);
    expect(promised).not.toEqual([]);
    for (const line of promised) expect(printed).toContain(line);
  });

  it('include one whose frame the command line saves', () => {
    run('node_modules/glassbox-gl/dist/cjs/cli.js', 'run', 'triangle.mjs', '--png', 'triangle.png');
    expect(readFileSync(join(project, 'triangle.png')).readUInt32BE(16)).toBe(256);
  });

  it('show the image test that check:install runs from the tarball', () => {
    expect(samples.get('cube.test.js')).toBe(read('examples/three.test.js'));
    expect(read('scripts/check-runners.ts')).toContain(samples.get('vitest.config.js')!.trim());
  });
});

describe('the manual', () => {
  const linksOf = (page: string) =>
    [
      ...read(page)
        .replace(/^```[^]*?^```|`[^`\n]*`/gm, '')
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ].map(([, path, anchor]) => ({ target: path ? join(dirname(page), path) : page, anchor }));
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  it('has no broken link', () => {
    const broken = ['README.md', ...DOCS].flatMap((page) =>
      linksOf(page)
        .filter(
          ({ target, anchor }) => !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
        )
        .map(({ target, anchor }) => `${page}: ${target}#${anchor}`),
    );
    expect(broken).toEqual([]);
  });

  it('is all listed in the README', () => {
    const listed = linksOf('README.md').map(({ target }) => target);
    expect(listed).toEqual(expect.arrayContaining(DOCS.map((page) => join(page))));
  });
});
