// Runs many cases in one process of the suite.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';

export interface Batch {
  /** The suite's build folder. */
  build: string;
  /** What to start the suite's program with, such as `glassbox exec --`. */
  launcher: string[];
  names: string[];
  /** For the list of cases and the suite's log, without an extension. */
  scratch: string;
  secondsPerCase: number;
  /** The width and height of the surface. */
  size: number;
  onResult(name: string, status: string, details: string, milliseconds: number): void;
}

function programFor(name: string): string {
  const module = /^dEQP-(\w+)\./.exec(name)?.[1].toLowerCase();
  return module ? `modules/${module}/deqp-${module}` : 'external/openglcts/modules/glcts';
}

/** Gives the cases that are still to run, because one before them ended the process. */
export async function runBatch({
  build,
  launcher,
  names,
  scratch,
  secondsPerCase,
  size,
  onResult,
}: Batch): Promise<string[]> {
  const program = join(build, programFor(names[0]));
  writeFileSync(`${scratch}.txt`, `${names.join('\n')}\n`);
  const [command, ...parameters] = [
    ...launcher,
    program,
    `--deqp-caselist-file=${scratch}.txt`,
    `--deqp-log-filename=${scratch}.qpa`,
    '--deqp-log-images=disable',
    '--deqp-log-flush=disable',
    '--deqp-surface-type=pbuffer',
    `--deqp-surface-width=${size}`,
    `--deqp-surface-height=${size}`,
    '--deqp-gl-config-name=rgba8888d24s8ms0',
  ];
  // The EGL cases want windows, and the rest no display.
  const env = program.endsWith('egl') ? process.env : { ...process.env, EGL_PLATFORM: 'surfaceless' };
  const child = spawn(command, parameters, { cwd: dirname(program), env, detached: true });
  const ended = new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  const left = new Set(names);
  let [running, errors, timedOut, since] = ['', '', false, Date.now()];
  const watchdog = setTimeout(() => {
    timedOut = true;
    process.kill(-child.pid!, 'SIGKILL');
  }, secondsPerCase * 1000);
  const finish = (name: string, status: string, details: string): void => {
    left.delete(name);
    onResult(name, status, details, Date.now() - since);
    since = Date.now();
  };
  child.stderr.on('data', (chunk) => (errors = (errors + chunk).slice(-2000)));
  createInterface(child.stdout).on('line', (line) => {
    const started = /^Test case '(.*)'\.\.$/.exec(line);
    const result = /^ {2}([A-Z]\w+) \((.*)$/.exec(line);
    if (started) [running, errors] = [started[1], ''];
    if (started) watchdog.refresh();
    if (!result || running === '') return;
    finish(running, result[1], result[2].replace(/\)$/, ''));
    running = '';
  });
  await ended.finally(() => clearTimeout(watchdog));
  if (running !== '') finish(running, timedOut ? 'Timeout' : 'Crash', errors.replace(/\s+/g, ' '));
  if (left.size < names.length) return [...left];
  if (child.exitCode !== 0) throw new Error(`${program} ran no case:\n${errors}`);
  for (const name of names) finish(name, 'Missing', 'this build of the suite has no such case');
  return [];
}
