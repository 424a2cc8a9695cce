import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileError, UsageError } from './usage-error.js';

/** The absolute paths of those `flags` that were given. None may name an input, or the file of another. */
export function outputPaths<Flag extends string>(
  values: { [Name in NoInfer<Flag>]?: string },
  flags: Flag[],
  inputs: string[],
  noun: string,
): { [Name in Flag]?: string } {
  const owners = new Map<string, Flag>();
  for (const flag of flags.filter((each) => values[each] !== undefined)) {
    const path = resolve(values[flag]!);
    if (inputs.some((input) => resolve(input) === path)) throw new UsageError(`--${flag} names the ${noun} itself`);
    if (owners.has(path)) throw new UsageError(`--${flag} and --${owners.get(path)} name the same file`);
    owners.set(path, flag);
  }
  return Object.fromEntries([...owners].map(([path, flag]) => [flag, path])) as { [Name in Flag]?: string };
}

export function writeOutput(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
