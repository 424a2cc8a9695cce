/**
 * Builds native/prebuilt with zig's C compiler, which can link against an old glibc for either processor.
 *
 * `--check` first fails if the committed binaries were made from other sources.
 */
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  ALIASES,
  COMPANIONS,
  LANGUAGE_FLAGS,
  LIBRARY,
  NATIVE,
  sourceDigest,
  sourcesOf,
  staleBinaries,
  TARGETS,
} from './sources.js';

const OUTPUT_FLAGS = ['-O2', '-fPIC', '-fvisibility=hidden', '-s'];

function zigCc(target: string, output: string, parameters: string[]): void {
  const flags = [
    '-target',
    target,
    ...LANGUAGE_FLAGS,
    ...OUTPUT_FLAGS,
    ...(output.endsWith('/guard') ? [] : ['-shared']),
  ];
  execFileSync('python3', ['-m', 'ziglang', 'cc', ...flags, '-o', output, ...parameters], {
    cwd: NATIVE,
    stdio: 'inherit',
  });
}

function build(folder: string, target: string): void {
  mkdirSync(join(NATIVE, folder), { recursive: true });
  const library = `${folder}/${LIBRARY}`;
  // An object of its own, so that the others stay in zig's cache.
  const digest = `../out/digest-${target}.o`;
  mkdirSync(join(NATIVE, '../out'), { recursive: true });
  zigCc(target, digest, ['-c', `-DSOURCE_DIGEST="${sourceDigest()}"`, 'packaging/digest.c']);
  zigCc(target, library, [
    ...sourcesOf(LIBRARY),
    digest,
    `-Wl,-soname,${LIBRARY}`,
    '-Wl,-z,nodelete',
    '-Wl,-z,defs',
    '-Wl,--hash-style=gnu',
    '-Wl,-Bsymbolic',
  ]);
  for (const name of Object.keys(COMPANIONS)) zigCc(target, `${folder}/${name}`, [...sourcesOf(name), digest]);
  for (const [name, soname] of Object.entries(ALIASES)) {
    zigCc(target, `${folder}/${name}`, ['packaging/alias.c', library, `-Wl,-soname,${soname}`, '-Wl,-rpath,$ORIGIN']);
  }
}

if (process.argv.includes('--check') && staleBinaries().length > 0) {
  console.error('native/prebuilt was made from other sources. Run `npm run build:native` and commit it.');
  process.exit(1);
}
for (const [architecture, target] of Object.entries(TARGETS)) build(`prebuilt/linux-${architecture}`, target);
