/** Runs clang-format and clang-tidy on the hand-written C. `--format` rewrites the files instead. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { LANGUAGE_FLAGS, NATIVE, nativeFiles } from './sources.js';

const TESTS = '../spec-tests/native';
/** It keeps the look of a tutorial, and tests name its lines. */
const PASTED_SNIPPET = 'hello-triangle.c';

function run(command: string, ...parameters: string[]): void {
  const { status, error } = spawnSync(command, parameters, { cwd: NATIVE, stdio: 'inherit' });
  if (error) throw error;
  if (status !== 0) process.exitCode = 1;
}

const library = nativeFiles().filter((name) => !name.startsWith('generated/'));
const programs = [TESTS, '../examples', '../bench'].flatMap((folder) =>
  readdirSync(join(NATIVE, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.[ch]$/.test(name) && !name.includes('node_modules') && name !== PASTED_SNIPPET)
    .map((name) => `${folder}/${name}`),
);

if (process.argv.includes('--format')) {
  run('clang-format', '-i', ...library, ...programs);
} else {
  run('clang-format', '--dry-run', '--Werror', ...library, ...programs);
  const sources = library.filter((name) => name.endsWith('.c'));
  run('clang-tidy', '--quiet', ...sources, '--', ...LANGUAGE_FLAGS, '-DSOURCE_DIGEST=""');
}
