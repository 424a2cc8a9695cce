import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { bytecodeName, wrap } from './preload.js';

/** It runs in a process of its own, whose flags are the default ones by the time that it saves. */
const COMPILE_EVERY_FUNCTION = `
  const source = fs.readFileSync(0, 'utf8');
  v8.setFlagsFromString('--no-lazy');
  const script = new vm.Script(source, { filename: process.argv[1] });
  v8.setFlagsFromString('--lazy');
  process.stdout.write(script.createCachedData());`;

/** Saves what `preload` reads. Parsing and compiling are otherwise a third of the time to a first triangle. */
export function saveBytecode(path: string): void {
  const input = wrap(readFileSync(path, 'utf8'));
  const options = { input, env: { ...process.env, NODE_OPTIONS: '' }, maxBuffer: Infinity };
  // On Node 20, stack traces show the name that bytecode was saved under, wherever it is installed.
  const command = ['-e', COMPILE_EVERY_FUNCTION, `glassbox-gl/dist/cjs/${basename(path)}`];
  writeFileSync(bytecodeName(path), execFileSync(process.execPath, command, options));
}
