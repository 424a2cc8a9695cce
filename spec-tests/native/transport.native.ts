// Everything that C can do to a GL library, and how each process meets the end of the other.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test, vi } from 'vitest';
import { compile, environment, expectToPass, run } from './support.js';

let program: string;
beforeAll(() => {
  program = compile('transport.c');
});

test.each(['page_ends', 'untouched_memory', 'long_stream', 'mappings', 'persistent_mappings', 'threads'])(
  '%s, under the memory checker',
  (scenario) => {
    expectToPass(program, { args: [scenario], memcheck: true });
  },
);

// Not under the memory checker, to which the window-system objects that a child inherits and drops are leaks.
test('a child process starts afresh, and leaves its parent alone', () => {
  expectToPass(program, { args: ['children'] });
});

test('uploads and reads of 256 MB', () => {
  expectToPass(program, { args: ['large_uploads'] });
});

test('the mistake before a crash is reported', () => {
  const { signal, stderr } = run(program, { args: ['crash'] });
  expect(signal).toBe('SIGKILL');
  expect(stderr).toContain('is not a valid capability');
});

/** The live processes whose environment has this mark. */
function processesWith(mark: string) {
  const environmentOf = (id: string) => {
    try {
      return readFileSync(`/proc/${id}/environ`, 'latin1');
    } catch {
      return '';
    }
  };
  return readdirSync('/proc')
    .filter((id) => /^\d+$/.test(id) && environmentOf(id).includes(mark))
    .map(Number);
}

test.each(['program', 'engine'])('when the %s is killed, the other ends', async (victim) => {
  const mark = `killed-${victim}-${process.pid}`;
  const child = spawn(program, ['draw_for_ever'], { env: { ...environment(), MARK: mark } });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await once(child.stdout, 'data');
  const [engine, ...others] = processesWith(mark).filter((id) => id !== child.pid);
  expect(others).toEqual([]);
  process.kill(victim === 'engine' ? engine : child.pid!, 'SIGKILL');
  const [status] = await once(child, 'close');
  if (victim === 'engine') expect([status, stderr]).toEqual([70, expect.stringContaining('the engine has stopped')]);
  await vi.waitFor(() => expect(processesWith(mark)).toEqual([]), 10_000);
});

test('the libraries say what they lack when nothing has set them up', () => {
  const { status, stderr } = run(program, { args: ['mappings'], env: { GLASSBOX_NODE: undefined } });
  expect([status, stderr]).toEqual([70, expect.stringContaining('glassbox exec')]);
});
