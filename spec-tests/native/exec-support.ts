// Runs the built `glassbox` command, in a folder of its own and with no display.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PNG } from 'pngjs';
import { expect, vi } from 'vitest';
import { ROOT } from '../../scripts/core-files.js';
import { PROGRAMS, scratch } from './support.js';

export const CLI = join(ROOT, 'dist/cjs/cli.js');

/** `file:line` of the line that ends with this comment. */
export function lineOf(source: string, comment: string): string {
  const path = resolve(PROGRAMS, source);
  const lines = readFileSync(path, 'utf8').split('\n');
  const index = lines.findIndex((line) => line.endsWith(`// ${comment}`) || line.endsWith(`# ${comment}`));
  expect(index).toBeGreaterThanOrEqual(0);
  return `${path}:${index + 1}`;
}

export class Session {
  readonly folder = mkdtempSync(join(scratch, 's-'));
  private readonly temporary = join(this.folder, 'tmp');
  readonly env: NodeJS.ProcessEnv;

  constructor(env: NodeJS.ProcessEnv = {}) {
    mkdirSync(this.temporary);
    this.env = { PATH: process.env.PATH, TMPDIR: this.temporary, ...env };
  }

  run(command: string, args: string[], input = '') {
    const result = spawnSync(command, args, {
      cwd: this.folder,
      env: this.env,
      input,
      encoding: 'utf8',
      timeout: 100_000,
    });
    if (result.error) throw result.error;
    return result;
  }

  /** `options` are split at spaces. */
  exec(options: string, ...command: string[]) {
    return this.run(process.execPath, [CLI, 'exec', ...options.split(' ').filter(Boolean), '--', ...command]);
  }

  /** In a shell that has run `glassbox env`. */
  underEnv(options: string, ...command: string[]) {
    const script = `eval "$("$0" "$1" env ${options})" && shift && exec "$@"`;
    return this.run('sh', ['-c', script, process.execPath, CLI, ...command]);
  }

  /** Settles when the program has printed something. `ended` settles when nothing holds its output open. */
  async start(options: string, ...command: string[]) {
    const args = [CLI, 'exec', ...options.split(' ').filter(Boolean), '--', ...command];
    const child = spawn(process.execPath, args, { cwd: this.folder, env: this.env });
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    const ended = new Promise<{ status: number | null; signal: string | null; stderr: string }>((settle) =>
      child.on('close', (status, signal) => settle({ status, signal, stderr })),
    );
    const first = await new Promise<string>((settle) => child.stdout.once('data', (text) => settle(String(text))));
    return { child, first, ended };
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  json(name: string) {
    return JSON.parse(readFileSync(this.path(name), 'utf8'));
  }

  picture(name: string) {
    const { width, height, data } = PNG.sync.read(readFileSync(this.path(name)));
    return { width, height, at: (x: number, y: number) => [...data.subarray((y * width + x) * 4).subarray(0, 4)] };
  }

  /** The processes that inherited this run's TMPDIR. */
  processes(): { pid: number; command: string }[] {
    return readdirSync('/proc').flatMap((pid) => {
      try {
        const read = (name: string) => readFileSync(`/proc/${pid}/${name}`, 'utf8');
        const command = read('cmdline').replaceAll('\0', ' ');
        const isOurs = read('environ').includes(`TMPDIR=${this.temporary}\0`) || command.includes(this.temporary);
        return isOurs ? [{ pid: Number(pid), command }] : [];
      } catch {
        return [];
      }
    });
  }

  async expectNothingLeft(): Promise<void> {
    await vi.waitFor(() => expect([this.processes(), readdirSync(this.temporary)]).toEqual([[], []]), 10_000);
  }
}
