/**
 * Builds the reader of debug information into the committed binary.
 *
 * `--check` first fails if that was made from other sources. `--lint` runs rustfmt and clippy instead.
 */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { DIGEST_SECTION, ROOT } from './core-files.js';

const CRATE = join(ROOT, 'symbols-wasm');
const BINARY = join(CRATE, 'symbols.wasm');
const TARGET = 'wasm32-unknown-unknown';
/** As for the core, a toolchain needs only the standard library's source. */
const BUILD = ['--release', '--locked', '--target', TARGET, '-Zbuild-std=std,panic_abort'];

function sourceDigest(): string {
  const sources = readdirSync(join(CRATE, 'src')).map((name) => `src/${name}`);
  const hash = createHash('sha256');
  for (const name of ['Cargo.toml', 'Cargo.lock', '../scripts/build-symbols.ts', ...sources.sort()]) {
    hash.update(`${name}\0${readFileSync(join(CRATE, name), 'utf8').replaceAll('\r\n', '\n')}\0`);
  }
  return hash.digest('hex');
}

function cargo(...parameters: string[]): void {
  const isDebian = existsSync('/usr/lib/rustlib/src/rust/library') && existsSync('/usr/bin/wasm-ld-22');
  const flags = [
    // A panic is only a trap, which leaves out its text and the paths of the machine that built it.
    '-Zunstable-options',
    '-Cpanic=immediate-abort',
    ...(isDebian ? ['-Clinker=wasm-ld-22'] : []),
  ];
  const env = {
    ...process.env,
    ...(isDebian && { PATH: `/usr/bin${delimiter}${process.env.PATH}`, RUSTC: '/usr/bin/rustc' }),
    RUSTC_BOOTSTRAP: '1',
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: flags.join(' '),
  };
  execFileSync('cargo', parameters, { cwd: CRATE, stdio: 'inherit', env });
}

function checkCommitted(): void {
  const [section] = WebAssembly.Module.customSections(new WebAssembly.Module(readFileSync(BINARY)), DIGEST_SECTION);
  if (Buffer.from(section).toString() === sourceDigest()) return;
  console.error('symbols-wasm/symbols.wasm was made from other sources. Run `npm run build:symbols` and commit it.');
  process.exit(1);
}

function build(): void {
  cargo('build', ...BUILD);
  const built = readFileSync(join(CRATE, 'target', TARGET, 'release', 'symbols_wasm.wasm'));
  const section = Buffer.from(`${String.fromCharCode(DIGEST_SECTION.length)}${DIGEST_SECTION}${sourceDigest()}`);
  writeFileSync(BINARY, Buffer.concat([built, Buffer.from([0, section.length]), section]));
}

if (process.argv.includes('--lint')) {
  cargo('fmt', '--check');
  cargo('clippy', ...BUILD, '--', '-Dwarnings');
} else {
  if (process.argv.includes('--check')) checkCommitted();
  build();
}
