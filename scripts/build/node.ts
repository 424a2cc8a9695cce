import { chmodSync } from 'node:fs';
import { basename, join } from 'node:path';
import { transform } from 'esbuild';
import { bundle, COMPACT, readEntries, write } from './bundle.js';

/** A user's bundler may put these files into an ES module, which has no `__filename` and cannot `require` Node's own. */
const IS_COMMON_JS = "typeof __filename === 'string'";
const MODULE_URL = `const importMetaUrl = require("node:url").pathToFileURL(${IS_COMMON_JS} ? __filename : process.argv[1] ?? 'main').href;`;

function withPortableBuiltins(code: string): string {
  return code.replace(
    /\brequire\(("node:[\w/]+")\)/g,
    `(${IS_COMMON_JS} ? require($1) : process.getBuiltinModule($1))`,
  );
}

/** esbuild splits only ES modules, so the chunks are converted one by one. */
async function toCommonJs(source: string): Promise<string> {
  const define = { 'import.meta.url': 'importMetaUrl' };
  const { code } = await transform(source, { ...COMPACT, format: 'cjs', define });
  const url = source.includes('import.meta.url') ? MODULE_URL : '';
  // Plain properties in place of getters make calls between chunks cheap. A default export is the module itself.
  const exports = 'module.exports = Object.assign(module.exports.default ?? {}, module.exports);';
  const lazyChunks = code.replace(/import\(("\.\/[\w-]+\.js")\)/g, 'Promise.resolve(require($1))');
  return withPortableBuiltins(`'use strict';${url}\n${lazyChunks}${exports}\n`);
}

export async function buildForNode(dist: string): Promise<void> {
  const entries = readEntries();
  const { outputFiles, metafile } = await bundle(
    { ...entries, cli: 'src/cli/main.ts' },
    { outdir: 'dist/cjs', platform: 'node' },
  );
  for (const { path, text } of outputFiles) {
    const shebang = basename(path) === 'cli.js' ? '#!/usr/bin/env node\n' : '';
    write(dist, `cjs/${basename(path)}`, shebang + (await toCommonJs(text)));
  }
  chmodSync(join(dist, 'cjs/cli.js'), 0o755);
  write(dist, 'cjs/package.json', '{ "type": "commonjs" }\n');
  for (const [name, source] of Object.entries(entries)) {
    const exported = metafile.outputs[`dist/cjs/${name}.js`].exports;
    const named = exported.filter((entry) => entry !== 'default');
    const hasDefault = named.length < exported.length;
    const declarations = `../cjs/${source.slice('src/'.length).replaceAll('\\', '/').replace(/\.ts$/, '.js')}`;
    write(
      dist,
      `node/${name}.js`,
      `import engine from '../cjs/${name}.js';\nexport const { ${named.join(', ')} } = engine;\n${hasDefault ? 'export default engine;\n' : ''}`,
    );
    write(
      dist,
      `node/${name}.d.ts`,
      `export * from '${declarations}';\n${hasDefault ? `import engine from '${declarations}';\nexport default engine.default;\n` : ''}`,
    );
  }
}
