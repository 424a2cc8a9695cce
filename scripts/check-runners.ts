// Runs examples/three.test.js in a new project under Vitest and Jest, in each of their environments.
import assert from 'node:assert/strict';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { ROOT } from './build/bundle.js';
import { checkPage } from './check-page.js';
import { checkSnapshots, JEST, VITEST } from './check-snapshots.js';

type Run = (cwd: string, command: string, ...parameters: string[]) => string;

const SNAPSHOT = '__image_snapshots__/three.test.js/a-cube-1';
const OTHERS = ['@happy-dom/jest-environment', '@types/jest@30', 'jest-fetch-mock@3', '@emotion/cache@11'];

const USE_OF_TYPES = `import 'glassbox-gl/testing';
expect({}).toMatchImage({ tolerance: 2 });
expect({}).not.toHaveNoLeaks();
// @ts-expect-error It takes no argument.
expect({}).toHaveNoGLErrors(1);
`;

export function checkRunners(
  project: string,
  tarball: string,
  versions: { vitest: number; jest: number },
  run: Run,
): void {
  const write = (file: string, text: string): void => writeFileSync(join(project, file), text);
  const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const shared = ['three', 'jsdom', 'happy-dom', 'typescript'].map((name) => `${name}@${devDependencies[name]}`);
  const runners = [`vitest@${versions.vitest}`, `jest@${versions.jest}`, `jest-environment-jsdom@${versions.jest}`];
  const example = join(ROOT, 'examples/three.test.js');
  assert(readFileSync(example, 'utf8').trimEnd().split('\n').length < 15);
  mkdirSync(project);
  copyFileSync(example, join(project, 'three.test.js'));
  write('package.json', '{ "private": true, "type": "module" }');
  write('vitest.config.js', "export default { test: { globals: true, setupFiles: ['glassbox-gl/setup'] } };");
  write('jest.config.js', "export default { setupFilesAfterEnv: ['glassbox-gl/setup'] };");
  run(project, 'npm', 'install', '--no-audit', '--no-fund', tarball, ...shared, ...runners, ...OTHERS);

  run(project, 'node', ...VITEST, '--update');
  const snapshot = join(project, `${SNAPSHOT}.png`);
  const { data } = PNG.sync.read(readFileSync(snapshot));
  const colors = new Set(new Uint32Array(data.buffer, data.byteOffset, data.length / 4));
  assert(colors.size > 4, 'the picture has three faces, a background and smooth edges');

  const good = readFileSync(snapshot);
  for (const runner of [VITEST, JEST]) {
    writeFileSync(snapshot, PNG.sync.write(new PNG({ width: 256, height: 256 })));
    assert.throws(() => run(project, 'node', ...runner), /pixels differ by more than 0/);
    assert(existsSync(join(project, `${SNAPSHOT}.diff.png`)));
    run(project, 'node', ...runner, '-u');
    assert.deepEqual(readFileSync(snapshot), good);
  }
  console.log('three.test.js: a changed picture fails with a diff, and -u accepts it');

  write('vitest-types.ts', `import { expect } from 'vitest';\n${USE_OF_TYPES}`);
  write('jest-types.ts', USE_OF_TYPES);
  const compiler = [
    'node_modules/typescript/bin/tsc',
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
  ];
  run(project, 'node', ...compiler, '--types', 'node', 'vitest-types.ts');
  run(project, 'node', ...compiler, '--types', 'jest', 'jest-types.ts');
  console.log('The matchers have types under both runners');

  checkSnapshots(project, run);
  console.log(
    `Vitest ${versions.vitest} and Jest ${versions.jest}: snapshots and globals hold in node, jsdom and happy-dom`,
  );
  checkPage(project, versions.jest >= 30, run);
}
