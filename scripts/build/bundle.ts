import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type BuildOptions, type BuildResult } from 'esbuild';
import { inlineConstants } from './inline-constants.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Compact code parses faster. Methods keep their names for stack traces, and lines are short for the excerpt that Node prints. */
const COMPACT = { target: 'es2022', minify: true, lineLimit: 160 } as const;

export function write(dist: string, path: string, text: string): void {
  mkdirSync(dirname(join(dist, path)), { recursive: true });
  writeFileSync(join(dist, path), text);
}

/** Source files by output name. */
export function readEntries(): Record<string, string> {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const subpaths = Object.keys(exports).filter((subpath) => subpath !== './package.json');
  return Object.fromEntries(subpaths.map((subpath) => [subpath.slice(2) || 'index', join('src', subpath, 'index.ts')]));
}

export function bundle(
  entryPoints: Record<string, string>,
  options: BuildOptions,
): Promise<BuildResult<{ write: false; metafile: true }>> {
  return build({
    ...COMPACT,
    ...options,
    absWorkingDir: ROOT,
    entryPoints,
    plugins: [inlineConstants, ...(options.plugins ?? [])],
    bundle: true,
    splitting: true,
    format: 'esm',
    packages: 'external',
    external: ['node:*'],
    write: false,
    metafile: true,
  });
}
