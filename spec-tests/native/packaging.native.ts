import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ALIASES, LIBRARY, TARGETS } from '../../scripts/native/sources.js';
import { compile, environment, expectToPass, librariesFor } from './support.js';

const NAMES = Object.keys(ALIASES);
const readElf = (...parameters: string[]) => execFileSync('readelf', ['-W', ...parameters], { encoding: 'utf8' });
const captures = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);

describe.each(Object.keys(TARGETS))('the %s binaries', (architecture) => {
  const folder = librariesFor(architecture);
  const all = readdirSync(folder).map((name) => join(folder, name));

  test('need nothing but glibc 2.28', () => {
    const needed = captures(readElf('-d', ...all), /Shared library: \[(.*)\]/g);
    expect(
      needed.filter((name) => !/^(libglassbox|libc|libdl|libpthread|librt|libm|ld-linux.*)\.so/.test(name)),
    ).toEqual([]);
    const minors = captures(readElf('-V', ...all), /GLIBC_2\.(\d+)/g).map(Number);
    expect(minors).not.toHaveLength(0);
    expect(Math.max(...minors)).toBeLessThanOrEqual(28);
  });

  test('export every function of EGL 1.5, GLX 1.4 and OSMesa, and nothing of their own', () => {
    const exported = captures(readElf('--dyn-syms', join(folder, LIBRARY)), /(?:GLOBAL|WEAK) +DEFAULT +\d+ (\w+)/g);
    const declared = (header: string, pattern: RegExp, ...flags: string[]) =>
      captures(execFileSync('cc', ['-E', ...flags, `/usr/include/${header}`], { encoding: 'utf8' }), pattern);
    const glx = declared('GL/glx.h', /\b(glX\w+) ?\(/g).filter((name) => !/(NV|MESA|EXT|ARB)$/.test(name));
    const wanted = [
      ...declared('EGL/egl.h', /\b(egl\w+) ?\(/g),
      ...glx,
      ...declared('GL/osmesa.h', /\b(OSMesa[A-Z]\w+)\(/g),
    ];
    expect(wanted.length).toBeGreaterThan(90);
    expect(wanted.filter((name) => !exported.includes(name))).toEqual([]);
    expect(exported.filter((name) => !/^(gl[A-Z]|egl[A-Z]|OSMesa|glassbox_)/.test(name))).toEqual([]);
  });
});

test('every name leads to the one library', () => {
  expect(expectToPass(compile('dlopen.c', ['-ldl']), { args: NAMES, memcheck: true }).stdout).toBe('ff0033ff\n');
});

test('a library that is opened by its path finds the rest', () => {
  const args = [join(librariesFor(process.arch), 'libOSMesa.so')];
  expect(expectToPass(compile('dlopen.c', ['-ldl']), { args, env: { LD_LIBRARY_PATH: '' } }).stdout).toBe('ff0033ff\n');
});

// The emulator's root holds a C library and nothing else, so this is also a system with no Mesa and no libX11.
test.runIf(process.arch === 'x64')('the arm64 library runs under emulation', () => {
  const emulate = (program: string, ...args: string[]) =>
    expectToPass('qemu-aarch64', {
      args: ['-L', '/usr/aarch64-linux-gnu', program, ...args],
      env: environment('arm64'),
    });
  const compiler = 'aarch64-linux-gnu-gcc';
  expect(emulate(compile('dlopen.c', ['-ldl'], compiler), ...NAMES).stdout).toBe('ff0033ff\n');
  const egl = compile('egl-offscreen.c', ['-idirafter/usr/include', join(librariesFor('arm64'), LIBRARY)], compiler);
  for (const name of ['platforms', 'every_config', 'threads', 'fences']) emulate(egl, name);
});
