// Runs the files of spec-tests/runners under one version each of Vitest and Jest, in each of their environments.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './build/bundle.js';

type Run = (cwd: string, command: string, ...parameters: string[]) => string;

export const VITEST = ['node_modules/vitest/vitest.mjs', 'run'];
// three.js is ES modules only, which Jest loads under this flag.
export const JEST = ['--experimental-vm-modules', '--no-warnings', 'node_modules/jest/bin/jest.js'];

const RUNNERS = [
  { command: VITEST, flag: '--environment', environments: ['node', 'jsdom', 'happy-dom'], report: '--reporter=json' },
  {
    command: [...JEST, '-i'],
    flag: '--env',
    environments: ['node', 'jsdom', '@happy-dom/jest-environment'],
    report: '--json',
  },
];

/** Users have files by these names, so they must never change. */
const SNAPSHOTS = `after-a-reset-1 concurrent-one-5d1655-1 concurrent-two-cc55ff-1 in-a-loop-1 in-a-loop-2
  polled-1 polled-2 retried-twice-1 retried-twice-2 twin-1 twin-2 waited-for-1 waited-for-2 waited-for-3`.split(/\s+/);

/** Missing snapshots are written, as on a developer's machine: that is where a changed picture could pass. */
function runWith(pictures: string, project: string, run: Run, ...words: string[]): string {
  const withoutCi = Object.keys(process.env).filter((name) =>
    /^(CI|CONTINUOUS_INTEGRATION|GITHUB_ACTIONS)$/.test(name),
  );
  return run(project, 'env', ...withoutCi.flatMap((name) => ['-u', name]), `PICTURES=${pictures}`, 'node', ...words);
}

export function checkSnapshots(project: string, run: Run): void {
  cpSync(join(ROOT, 'spec-tests/runners'), project, { recursive: true });
  const folder = join(project, '__image_snapshots__/identity.test.js');
  const saved = (): string[] =>
    readdirSync(folder)
      .filter((name) => !/\.(actual|diff)\.png$/.test(name))
      .map((name) => name.replace('.png', ''))
      .sort();
  for (const { command, flag, environments, report } of RUNNERS) {
    rmSync(folder, { recursive: true, force: true });
    runWith('write', project, run, ...command, 'identity');
    assert.deepEqual(saved(), SNAPSHOTS);
    assert.throws(() => runWith('changed', project, run, ...command, 'identity', report, '--outputFile=report.json'));
    const { numPassedTests, numFailedTests } = JSON.parse(readFileSync(join(project, 'report.json'), 'utf8'));
    assert.deepEqual([numPassedTests, numFailedTests], [0, 9]);
    for (const environment of environments)
      runWith('late', project, run, ...command, flag, environment, 'identity', 'refusals', 'page', 'three.test');
    assert.deepEqual(saved(), SNAPSHOTS);
  }

  writeFileSync(
    join(project, 'fetch-mock.cjs'),
    "globalThis.jest = require('@jest/globals').jest;\nrequire('jest-fetch-mock').enableMocks();",
  );
  const mocked = {
    injectGlobals: false,
    fakeTimers: { enableGlobally: true },
    setupFilesAfterEnv: ['./fetch-mock.cjs', 'glassbox-gl/setup'],
    testMatch: ['**/mocked.jest.js'],
  };
  for (const testEnvironment of ['node', 'jsdom'])
    run(project, 'node', ...JEST, '--config', JSON.stringify({ ...mocked, testEnvironment }));
}

/** Each file takes some 37 MB while it runs. Of an ES module, Node 20 keeps the 5 MB that are JavaScript for good. */
export function checkMemory(project: string, run: Run): void {
  const source = readFileSync(join(project, 'memory.jest.js'), 'utf8');
  const required = source.replace(/^import (.*) from (.*);$/gm, 'const $1 = require($2);');
  const log = join(project, 'megabytes.txt');
  mkdirSync(join(project, 'many'));
  for (const [ending, text, allowed] of [
    ['cjs', required, 8],
    ['js', source, 15],
  ] as const) {
    for (let copy = 0; copy < 30; copy++) writeFileSync(join(project, `many/${copy}.${ending}`), text);
    writeFileSync(log, '');
    run(project, 'node', ...JEST, '-i', '--testMatch', `**/many/*.${ending}`);
    const megabytes = readFileSync(log, 'utf8').trim().split('\n').map(Number);
    const growth = (Math.max(...megabytes.slice(24)) - Math.max(...megabytes.slice(9, 15))) / 15;
    assert(megabytes.length === 30 && growth < allowed, `Memory grew: ${megabytes.join(' ')} MB`);
    console.log(`30 Jest files (.${ending}) in one process: ${growth.toFixed(1)} MB more for each`);
  }
}
