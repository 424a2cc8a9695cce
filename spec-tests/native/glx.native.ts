import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/core-files.js';
import { compile, expectToPass, useXvfb } from './support.js';

const program = compile('glx.c', ['-lGL', '-lX11']);
const CASES = [
  'choosing',
  'visuals',
  'swapping',
  'front_buffer',
  'off_screen',
  'robustness',
  'errors',
  'destroyed_window',
  'threads',
  'font',
  'accumulation',
];

describe.each([
  ['with GLX', []],
  ['without GLX', ['-extension', 'GLX']],
])('GLX on a server %s', (_, parameters) => {
  const env = useXvfb(...parameters);

  test.each(CASES)('%s', (name) => {
    expectToPass(program, { args: [name], env, memcheck: true });
  });

  test('asks the top-level window to close after the last frame', () => {
    const args = [join(ROOT, 'dist/cjs/cli.js'), 'exec', '--frames', '3', '--', program, 'until_closed'];
    expect(expectToPass(process.execPath, { args, env }).stdout).toBe('closed after 3 frames\n');
  });
});

describe('GLX on a screen of 16 bits', () => {
  const env = useXvfb('-screen', '0', '640x480x16');

  test('swapping', () => {
    expectToPass(program, { args: ['swapping'], env, memcheck: true });
  });
});
