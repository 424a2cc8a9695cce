import { mkdirSync, writeFileSync } from 'node:fs';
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

/** The source of each of the `exports` of package.json, by output name. */
export const ENTRIES: Readonly<Record<string, string>> = {
  index: 'src/doors/desktop/index.ts',
  webgl: 'src/doors/page/index.ts',
  headless: 'src/doors/headless/index.ts',
  inspect: 'src/tools/inspect/index.ts',
  testing: 'src/tools/testing/index.ts',
  setup: 'src/tools/setup/index.ts',
};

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
