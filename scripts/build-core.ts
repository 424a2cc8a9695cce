/** Builds the Rust core into the committed binary. With `--check`, first fails if that was made from other sources. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ABI_SOURCE, abiInRust, BINARY, CRATE, DIGEST_SECTION, sourceDigest } from './core-files.js';

const LINKER_ARGUMENTS = [
  '--shared-memory',
  '--import-memory',
  '--max-memory=4294967296',
  '--export-table',
  '--growable-table',
  '--export=__stack_pointer',
  '-zstack-size=262144',
  '--strip-debug',
];
const flags = [
  '-Ctarget-feature=+simd128,+atomics,+bulk-memory',
  '-Clinker=wasm-ld-22',
  ...LINKER_ARGUMENTS.map((argument) => `-Clink-arg=${argument}`),
];
writeFileSync(ABI_SOURCE, abiInRust());
execFileSync('/usr/bin/cargo', ['build', '--release', '--target', 'wasm32-unknown-unknown', '-Zbuild-std=core'], {
  cwd: CRATE,
  stdio: 'inherit',
  env: { ...process.env, RUSTC: '/usr/bin/rustc', RUSTC_BOOTSTRAP: '1', RUSTFLAGS: flags.join(' ') },
});
const built = readFileSync(join(CRATE, 'target/wasm32-unknown-unknown/release/rasterizer_wasm.wasm'));
const section = Buffer.from(`${String.fromCharCode(DIGEST_SECTION.length)}${DIGEST_SECTION}${sourceDigest()}`);
writeFileSync(BINARY, Buffer.concat([built, Buffer.from([0, section.length]), section]));
await import('./embed-core.js');
