// Builds native/prebuilt with zig's C compiler, which can link against an old glibc for either processor.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../core-files.js';

const NATIVE = join(ROOT, 'native');
const TARGETS = { x64: 'x86_64-linux-gnu.2.28', arm64: 'aarch64-linux-gnu.2.28' };
const FLAGS = [
  '-std=c11',
  '-D_GNU_SOURCE',
  '-O2',
  '-Wall',
  '-Wextra',
  '-Werror',
  '-fPIC',
  '-fvisibility=hidden',
  '-shared',
  '-s',
];

const sourcesIn = (folder: string): string[] =>
  readdirSync(join(NATIVE, folder)).flatMap((name) => (name.endsWith('.c') ? `${folder}/${name}` : []));

function compile(target: string, output: string, parameters: string[]): void {
  const command = ['-m', 'ziglang', 'cc', '-target', target, ...FLAGS, '-o', output, ...parameters];
  execFileSync('python3', command, { cwd: NATIVE, stdio: 'inherit' });
}

for (const [architecture, target] of Object.entries(TARGETS)) {
  const folder = join(NATIVE, 'prebuilt', `linux-${architecture}`);
  mkdirSync(folder, { recursive: true });
  const library = ['client', 'generated'].flatMap(sourcesIn);
  compile(target, join(folder, 'libglassbox.so'), [
    ...library,
    '-Wl,-soname,libglassbox.so',
    '-Wl,-z,nodelete',
    '-Wl,-Bsymbolic',
  ]);
  const headers = join(ROOT, 'node_modules/node-api-headers/include');
  compile(target, join(folder, 'engine.node'), [...sourcesIn('addon'), `-I${headers}`]);
}
