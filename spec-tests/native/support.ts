// Compiles the C programs in programs/, and runs them on the prebuilt libraries and the engine in dist/.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { ROOT } from '../../scripts/core-files.js';

export const PROGRAMS = join(ROOT, 'spec-tests/native/programs');
export const librariesFor = (architecture: string) => join(ROOT, 'native/prebuilt', `linux-${architecture}`);

/** A folder that lasts as long as the test file. */
export const scratch = mkdtempSync(join(tmpdir(), 'glassbox-native-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Links to the system's libraries, as a user's program does, and gives the path of the executable. */
export function compile(source: string, flags = ['-lEGL', '-lOpenGL'], compiler = 'cc'): string {
  const program = join(mkdtempSync(join(scratch, 'build-')), basename(source, '.c'));
  const language = ['-std=c11', '-D_GNU_SOURCE', '-g', '-pthread', '-Wall', '-Wextra', '-Werror'];
  execFileSync(compiler, [...language, '-o', program, resolve(PROGRAMS, source), ...flags, '-lm']);
  return program;
}

/** What makes a program use our libraries, with no display. */
export function environment(architecture: string = process.arch): NodeJS.ProcessEnv {
  return {
    PATH: process.env.PATH,
    LD_LIBRARY_PATH: librariesFor(architecture),
    GLASSBOX_NODE: process.execPath,
    GLASSBOX_ENGINE: join(ROOT, 'dist/cjs/native-engine.js'),
  };
}

export interface RunOptions {
  args?: string[];
  env?: NodeJS.ProcessEnv;
  /** Runs under valgrind. A bad access or a leak then makes the status 99. */
  memcheck?: boolean;
}

const MEMCHECK = [
  'valgrind',
  '--quiet',
  '--error-exitcode=99',
  '--leak-check=full',
  '--show-leak-kinds=definite,indirect',
  '--errors-for-leak-kinds=definite,indirect',
  '--child-silent-after-fork=yes',
];

export function run(program: string, { args = [], env = {}, memcheck = false }: RunOptions = {}) {
  const [command, ...rest] = [...(memcheck ? MEMCHECK : []), program, ...args];
  const { status, signal, stdout, stderr, error } = spawnSync(command, rest, {
    env: { ...environment(), ...env },
    encoding: 'utf8',
    timeout: 100_000,
  });
  if (error) throw error;
  return { status, signal, stdout, stderr };
}

/** Runs a program that checks itself with check.h. */
export function expectToPass(program: string, options: RunOptions = {}) {
  const result = run(program, options);
  expect(result.status, `${result.signal ?? ''}\n${result.stdout}\n${result.stderr}`).toBe(0);
  return result;
}

/** An X server for the tests of this file or `describe`. The result is part of an environment, once they start. */
export function useXvfb(...parameters: string[]): { DISPLAY?: string } {
  const env: { DISPLAY?: string } = {};
  beforeAll(async () => {
    const command = ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', '640x480x24', ...parameters];
    const server = spawn('Xvfb', command, { stdio: ['ignore', 'pipe', 'ignore'] });
    const [number] = await once(server.stdout, 'data');
    env.DISPLAY = `:${Number(number)}`;
    return async () => {
      server.kill();
      await once(server, 'exit');
    };
  });
  return env;
}
