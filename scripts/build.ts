// Builds dist/ from the `exports` of package.json: scripts/build/bundle.ts names the source of each.
//
//   dist/cjs      the engine for Node, with the declarations
//   dist/node     ES modules that re-export dist/cjs, so that `import` and `require` share one engine
//   dist/browser  the same code as ES modules, for browsers and their bundlers
//   dist/either   for a tool that does not ask for Node: it leads a bundler to dist/browser, and Jest to the Node build
//   dist/playground  the playground's static page
import { rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { buildForBrowsers } from './build/browser.js';
import { ENTRIES, ROOT, write } from './build/bundle.js';
import { buildForNode } from './build/node.js';
import { buildPlayground } from './build/playground.js';
import { pruneDeclarations } from './build/prune-declarations.js';

const DIST = join(ROOT, 'dist');

function buildDeclarations(entries: Record<string, string>): void {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, stripInternal: true };
  const folders = { rootDir: join(ROOT, 'src'), outDir: join(DIST, 'cjs') };
  const sources = Object.values(entries).map((source) => join(ROOT, source));
  const texts = new Map<string, string>();
  const program = ts.createProgram(sources, { ...options, ...emitting, ...folders });
  const { diagnostics } = program.emit(undefined, (path, text) => texts.set(resolve(path), text));
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  const roots = sources.map((source) => source.replace(folders.rootDir, folders.outDir).replace(/\.ts$/, '.d.ts'));
  for (const [path, text] of pruneDeclarations(texts, roots)) write(dirname(path), basename(path), text);
}

rmSync(DIST, { recursive: true, force: true });
await Promise.all([buildForNode(DIST), buildForBrowsers(DIST), buildPlayground(DIST)]);
if (!process.argv.includes('--no-types')) buildDeclarations(ENTRIES);
