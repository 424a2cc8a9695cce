// Builds dist/ from the `exports` of package.json: `./webgl` comes from src/webgl/index.ts.
//
//   dist/cjs      the engine for Node, with the declarations
//   dist/node     ES modules that re-export dist/cjs, so that `import` and `require` share one engine
//   dist/browser  the same code as ES modules, for browsers and their bundlers
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform, type BuildOptions, type BuildResult } from 'esbuild';
import ts from 'typescript';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const DIST = join(ROOT, 'dist');
/** Compact code parses faster. Names are kept for stack traces, and lines short for the excerpt that Node prints. */
const COMPACT = { target: 'es2022', minifySyntax: true, minifyWhitespace: true, lineLimit: 160 } as const;

function write(path: string, text: string): void {
  mkdirSync(dirname(join(DIST, path)), { recursive: true });
  writeFileSync(join(DIST, path), text);
}

/** Source files by output name. */
function readEntries(): Record<string, string> {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const subpaths = Object.keys(exports).filter((subpath) => subpath !== './package.json');
  return Object.fromEntries(subpaths.map((subpath) => [subpath.slice(2) || 'index', join('src', subpath, 'index.ts')]));
}

function bundle(
  entryPoints: Record<string, string>,
  options: BuildOptions,
): Promise<BuildResult<{ write: false; metafile: true }>> {
  return build({
    ...COMPACT,
    ...options,
    absWorkingDir: ROOT,
    entryPoints,
    bundle: true,
    splitting: true,
    format: 'esm',
    packages: 'external',
    external: ['node:*'],
    write: false,
    metafile: true,
  });
}

/** esbuild splits only ES modules, so the chunks are converted one by one. */
async function toCommonJs(source: string): Promise<string> {
  const define = { 'import.meta.url': 'importMetaUrl' };
  const { code } = await transform(source, { ...COMPACT, format: 'cjs', define });
  const url = source.includes('import.meta.url')
    ? "const importMetaUrl = require('node:url').pathToFileURL(__filename).href;"
    : '';
  // Plain properties in place of getters make calls between chunks cheap. A default export is the module itself.
  const exports = 'module.exports = Object.assign(module.exports.default ?? {}, module.exports);';
  const lazyChunks = code.replace(/import\(("\.\/[\w-]+\.js")\)/g, 'Promise.resolve(require($1))');
  return `'use strict';${url}\n${lazyChunks}${exports}\n`;
}

async function buildForNode(entries: Record<string, string>): Promise<void> {
  const { outputFiles, metafile } = await bundle(
    { ...entries, cli: 'src/cli/main.ts' },
    { outdir: 'dist/cjs', platform: 'node' },
  );
  for (const { path, text } of outputFiles) {
    const shebang = basename(path) === 'cli.js' ? '#!/usr/bin/env node\n' : '';
    write(`cjs/${basename(path)}`, shebang + (await toCommonJs(text)));
  }
  chmodSync(join(DIST, 'cjs/cli.js'), 0o755);
  write('cjs/package.json', '{ "type": "commonjs" }\n');
  for (const [name, source] of Object.entries(entries)) {
    const exported = metafile.outputs[`dist/cjs/${name}.js`].exports;
    const named = exported.filter((entry) => entry !== 'default');
    const hasDefault = named.length < exported.length;
    const declarations = `../cjs/${source.slice('src/'.length).replaceAll('\\', '/').replace(/\.ts$/, '.js')}`;
    write(
      `node/${name}.js`,
      `import engine from '../cjs/${name}.js';\nexport const { ${named.join(', ')} } = engine;\n${hasDefault ? 'export default engine;\n' : ''}`,
    );
    write(
      `node/${name}.d.ts`,
      `export * from '${declarations}';\n${hasDefault ? `import engine from '${declarations}';\nexport default engine.default;\n` : ''}`,
    );
  }
}

async function buildForBrowsers(entries: Record<string, string>): Promise<void> {
  const { outputFiles } = await bundle(entries, { outdir: 'dist/browser', platform: 'browser' });
  for (const { path, text } of outputFiles) write(`browser/${basename(path)}`, text);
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

const entries = readEntries();
rmSync(DIST, { recursive: true, force: true });
await Promise.all([buildForNode(entries), buildForBrowsers(entries)]);
if (!process.argv.includes('--no-types')) buildDeclarations(entries);
