/** Which C sources make each prebuilt binary, and how they are compiled. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../core-files.js';

export const NATIVE = join(ROOT, 'native');
export const TARGETS = { x64: 'x86_64-linux-gnu.2.28', arm64: 'aarch64-linux-gnu.2.28' };

/** The headers of EGL, GLX, OSMesa and Xlib are the same for every processor, so the system's serve for both. */
export const LANGUAGE_FLAGS = [
  '-std=c11',
  '-D_GNU_SOURCE',
  '-Wall',
  '-Wextra',
  '-Werror',
  '-idirafter/usr/include',
  '-isystem../node_modules/node-api-headers/include',
];

export const LIBRARY = 'libglassbox.so';

/** The other binaries, each made from one folder. All else but `packaging` is the library's. */
export const COMPANIONS: Record<string, string> = {
  'engine.node': 'addon/',
  'libglassbox-clock.so': 'program/clock/',
  'libglassbox-headless.so': 'program/headless/',
  guard: 'program/guard/',
};
const FOLDERS_OUTSIDE_LIBRARY = [...Object.values(COMPANIONS), 'packaging/'];

/** The names that programs link or open, with their sonames. Each file is empty but for its need of the library. */
export const ALIASES = {
  'libGL.so.1': 'libGL.so.1',
  'libGL.so': 'libGL.so.1',
  'libEGL.so.1': 'libEGL.so.1',
  'libEGL.so': 'libEGL.so.1',
  'libGLESv2.so.2': 'libGLESv2.so.2',
  'libGLESv2.so': 'libGLESv2.so.2',
  'libGLX.so.0': 'libGLX.so.0',
  'libGLX.so': 'libGLX.so.0',
  'libOpenGL.so.0': 'libOpenGL.so.0',
  'libOpenGL.so': 'libOpenGL.so.0',
  'libOSMesa.so.8': 'libOSMesa.so.8',
  'libOSMesa.so.6': 'libOSMesa.so.6',
  'libOSMesa.so': 'libOSMesa.so.8',
};

/** Every C source and header, from the native folder. */
export function nativeFiles(): string[] {
  return readdirSync(NATIVE, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.[ch]$/.test(name))
    .map((name) => name.replaceAll('\\', '/'))
    .sort();
}

export function sourcesOf(binary: string): string[] {
  const belongs = (name: string): boolean =>
    binary === LIBRARY
      ? !FOLDERS_OUTSIDE_LIBRARY.some((folder) => name.startsWith(folder))
      : name.startsWith(COMPANIONS[binary]);
  return nativeFiles().filter((name) => name.endsWith('.c') && belongs(name));
}

export function sourceDigest(): string {
  const hash = createHash('sha256');
  for (const name of ['../scripts/native/build.ts', '../scripts/native/sources.ts', ...nativeFiles()]) {
    hash.update(`${name}\0${readFileSync(join(NATIVE, name), 'utf8').replaceAll('\r\n', '\n')}\0`);
  }
  return hash.digest('hex');
}

/** The committed binaries that do not carry the digest of today's sources. */
export function staleBinaries(): string[] {
  const digest = sourceDigest();
  return Object.keys(TARGETS)
    .flatMap((architecture) =>
      [LIBRARY, ...Object.keys(COMPANIONS)].map((name) => `prebuilt/linux-${architecture}/${name}`),
    )
    .filter((name) => !readFileSync(join(NATIVE, name)).includes(digest));
}
