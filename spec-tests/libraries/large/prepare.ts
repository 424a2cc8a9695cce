// Installs the large libraries and makes the assets, unless that has been done for these files.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ASSETS, HERE } from './players.js';

const PROJECT = join(HERE, '../../..');

const isOlder = (made: string, source: string) =>
  !existsSync(made) || statSync(made).mtimeMs < statSync(join(HERE, source)).mtimeMs - 2000;

export function prepare(): void {
  if (isOlder(join(HERE, 'node_modules/.package-lock.json'), 'package-lock.json'))
    execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
      cwd: HERE,
      stdio: 'inherit',
    });
  if (isOlder(join(ASSETS, 'ball.png'), 'assets.js')) execFileSync(process.execPath, [join(HERE, 'assets.js'), ASSETS]);
  const installed = join(HERE, 'node_modules/glassbox-gl');
  rmSync(installed, { recursive: true, force: true });
  // One of the libraries brings an older fflate than the package asks for.
  for (const part of ['package.json', 'dist/cjs', 'dist/node', 'node_modules/fflate'])
    cpSync(join(PROJECT, part), join(installed, part), { recursive: true });
}

export function runVitest(stdio: 'pipe' | 'inherit', ...words: string[]): void {
  execFileSync(process.execPath, [join(PROJECT, 'node_modules/vitest/vitest.mjs'), 'run', ...words], {
    cwd: HERE,
    stdio,
    encoding: 'utf8',
  });
}
