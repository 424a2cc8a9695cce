/**
 * Builds the Rust core with wasm-pack into the committed binary.
 *
 * `--check` first fails if the committed files were made from other sources. `--lint` runs rustfmt and clippy instead.
 */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ABI_SOURCE, abiInRust, BINARY, CRATE, DIGEST_SECTION, sourceDigest } from './core-files.js';

const LINKER_ARGUMENTS = [
  '--shared-memory',
  '--import-memory',
  '--max-memory=4294967296',
  // wasm-bindgen drops an exported table.
  '--import-table',
  '-zstack-size=262144',
  '--export=__stack_pointer',
  // wasm-bindgen looks for these in any module with shared memory.
  ...['__wasm_init_tls', '__tls_size', '__tls_align', '__tls_base', '__heap_base'].map((name) => `--export=${name}`),
];
/** Threads need the standard library rebuilt with atomics. */
const BUILD_STD = '-Zbuild-std=core,alloc';

/** Debian's `rustc-web` with `rust-web-src` if it is there, and otherwise rustup's toolchain with `rust-src`. */
function environment(): NodeJS.ProcessEnv {
  const isDebian = existsSync('/usr/lib/rustlib/src/rust/library') && existsSync('/usr/bin/wasm-ld-22');
  const flags = [
    '-Ctarget-feature=+simd128,+atomics,+bulk-memory',
    ...(isDebian ? ['-Clinker=wasm-ld-22'] : []),
    ...LINKER_ARGUMENTS.map((argument) => `-Clink-arg=${argument}`),
  ];
  return {
    ...process.env,
    ...(isDebian && { PATH: `/usr/bin${delimiter}${process.env.PATH}`, RUSTC: '/usr/bin/rustc' }),
    RUSTC_BOOTSTRAP: '1',
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: flags.join(' '),
  };
}

function run(command: string, ...args: string[]): void {
  execFileSync(command, args, { cwd: CRATE, stdio: 'inherit', env: environment() });
}

function checkCommitted(): void {
  const [section] = WebAssembly.Module.customSections(new WebAssembly.Module(readFileSync(BINARY)), DIGEST_SECTION);
  if (readFileSync(ABI_SOURCE, 'utf8') === abiInRust() && Buffer.from(section).toString() === sourceDigest()) return;
  console.error('rasterizer-wasm/core.wasm was made from other sources. Run `npm run build:core` and commit it.');
  process.exit(1);
}

async function build(): Promise<void> {
  writeFileSync(ABI_SOURCE, abiInRust());
  const options = ['--release', '--target', 'web', '--mode', 'force', '--no-pack', '--no-typescript'];
  run('wasm-pack', 'build', '.', ...options, '--', BUILD_STD);
  const built = readFileSync(join(CRATE, 'pkg', 'rasterizer_wasm_bg.wasm'));
  const section = Buffer.from(`${String.fromCharCode(DIGEST_SECTION.length)}${DIGEST_SECTION}${sourceDigest()}`);
  writeFileSync(BINARY, Buffer.concat([built, Buffer.from([0, section.length]), section]));
  await import('./embed-core.js');
}

if (process.argv.includes('--lint')) {
  run('cargo', 'fmt', '--check');
  run('cargo', 'clippy', '--release', '--target', 'wasm32-unknown-unknown', BUILD_STD, '--', '-Dwarnings');
} else {
  if (process.argv.includes('--check')) checkCommitted();
  await build();
}
