// Runs the tests of a whole page under Vitest and Jest. `npm test` has Vitest's node environment.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './build/bundle.js';
import { JEST, VITEST } from './check-snapshots.js';

type Run = (cwd: string, command: string, ...parameters: string[]) => string;

const JEST_CONFIG = JSON.stringify({
  setupFilesAfterEnv: ['glassbox-gl/setup-page'],
  testTimeout: 30_000,
  testMatch: ['<rootDir>/*.page.js'],
});

export function checkPage(project: string, isLatest: boolean, run: Run): void {
  cpSync(join(ROOT, 'spec-tests/runners/whole-page'), project, { recursive: true });
  // Only now, so that the checks before this one show that nothing else needs them.
  const peers = ['@napi-rs/canvas', '@fontsource/arimo', '@fontsource/tinos', '@fontsource/cousine'];
  run(project, 'npm', 'install', '--no-audit', '--no-fund', ...peers);
  for (const environment of isLatest ? ['happy-dom'] : ['jsdom'])
    run(project, 'node', ...VITEST, '--config', 'page.config.mjs', '--environment', environment);
  for (const environment of isLatest ? ['node', 'jsdom'] : ['@happy-dom/jest-environment'])
    run(project, 'node', ...JEST, '--config', JEST_CONFIG, '--env', environment);
  console.log('glassbox-gl/setup-page gives a whole page under both runners');
}
