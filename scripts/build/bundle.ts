// Rollup links the sources and splits them into chunks. esbuild strips their types, and compacts the result.
import { transform } from 'esbuild';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rollup, type OutputChunk, type OutputOptions, type Plugin } from 'rollup';
import { TABLE_NAME, TABLE_SOURCE, withConstantsInlined } from './inline-constants.js';
import { sharedReportAssets } from './report-assets.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TARGET = 'es2022';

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
  page: 'src/doors/page/whole/index.ts',
  'setup-page': 'src/tools/setup/page.ts',
};

type Platform = 'node' | 'browser';

function typeScript(platform: Platform): Plugin {
  const tsconfigRaw = readFileSync(join(ROOT, 'tsconfig.json'), 'utf8');
  return {
    name: 'typescript',
    resolveId(name, importer) {
      if (!importer || name === TABLE_NAME) return name;
      if (!name.startsWith('.')) return false;
      // A module named `*.node.ts` has a twin for browsers.
      const path = join(dirname(importer), name.replace(/\.node\.js$/, `.${platform}.js`));
      // And any module may have a `*.lazy.ts` twin for Node, which loads the rest of its code on first use.
      const lazy = path.replace(/\.js$/, '.lazy.ts');
      if (platform === 'node' && existsSync(lazy)) return lazy;
      return existsSync(path) ? path : path.replace(/\.js$/, '.ts');
    },
    async load(path) {
      if (path === TABLE_NAME) return TABLE_SOURCE;
      const source = withConstantsInlined(readFileSync(path, 'utf8'));
      return (await transform(source, { loader: 'ts', target: TARGET, sourcefile: path, tsconfigRaw })).code;
    },
  };
}

/** Compact code parses faster. Methods keep their names for stack traces, and lines are short for the excerpt that Node prints. */
const compact: Plugin = {
  name: 'compact',
  async renderChunk(code, _chunk, { format }) {
    const options = { target: TARGET, minify: true, treeShaking: true, lineLimit: 600 };
    return (await transform(code, { ...options, format: format === 'es' ? 'esm' : undefined })).code;
  },
};

export async function bundle(
  entries: Record<string, string>,
  platform: Platform,
  output: OutputOptions,
  plugins: Plugin[] = [],
): Promise<OutputChunk[]> {
  const build = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, join(ROOT, source)])),
    plugins: [sharedReportAssets(platform), typeScript(platform), ...plugins, compact],
    makeAbsoluteExternalsRelative: false,
    // Nearly all of the code is reached, so the analysis would only make the build several times slower.
    treeshake: false,
    onwarn(warning) {
      if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
    },
  });
  const { output: files } = await build.generate({
    chunkFileNames: 'chunk-[name].js',
    generatedCode: { preset: 'es2015', symbols: false },
    hoistTransitiveImports: false,
    minifyInternalExports: true,
    freeze: false,
    ...output,
  });
  await build.close();
  return files.filter((file) => file.type === 'chunk');
}
