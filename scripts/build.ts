// Builds dist/ from the `exports` of package.json: scripts/build/bundle.ts names the source of each.
//
//   dist/cjs      the engine for Node, with the declarations
//   dist/node     ES modules that re-export dist/cjs, so that `import` and `require` share one engine
//   dist/browser  the same code as ES modules, for browsers and their bundlers
//   dist/playground  the playground's static page
import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Plugin } from 'esbuild';
import ts from 'typescript';
import { bundle, ENTRIES, ROOT, write } from './build/bundle.js';
import { buildForNode } from './build/node.js';
import { buildPlayground } from './build/playground.js';

const DIST = join(ROOT, 'dist');
const NODE_ONLY = ['testing', 'setup'];

/** A module named `*.node.ts` has a twin for browsers. */
const browserTwins: Plugin = {
  name: 'browser-twins',
  setup(build) {
    build.onResolve({ filter: /\.node\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace(/node\.js$/, 'browser.ts')),
    }));
  },
};

async function buildForBrowsers(entries: Record<string, string>): Promise<void> {
  const portable = Object.entries(entries).filter(([name]) => !NODE_ONLY.includes(name));
  const { outputFiles } = await bundle(Object.fromEntries(portable), {
    outdir: 'dist/browser',
    platform: 'browser',
    plugins: [browserTwins],
  });
  for (const { path, text } of outputFiles) write(DIST, `browser/${basename(path)}`, text);
}

function buildDeclarations(entries: Record<string, string>): void {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, stripInternal: true };
  const folders = { rootDir: join(ROOT, 'src'), outDir: join(DIST, 'cjs') };
  const sources = Object.values(entries).map((source) => join(ROOT, source));
  const { diagnostics } = ts.createProgram(sources, { ...options, ...emitting, ...folders }).emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

const entries = ENTRIES;
rmSync(DIST, { recursive: true, force: true });
await Promise.all([buildForNode(DIST), buildForBrowsers(entries), buildPlayground(DIST)]);
if (!process.argv.includes('--no-types')) buildDeclarations(entries);
