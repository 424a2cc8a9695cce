import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import type { OutputChunk, Plugin } from 'rollup';
import { bundle, ENTRIES, ROOT, write } from './bundle.js';
import { actAsHeadless, namedExports } from './headless-root.js';
import { REPORT_ASSETS_FILE, reportAssets } from './report-assets.js';

/** Every door needs these and all that they import, and one file loads faster than many. */
const ENGINE = ['src/engine/commands/index.ts', 'src/engine/commands/contexts/open-context.ts'];

/** Files that `glassbox exec` and its library find by name. */
const NATIVE_ENTRIES = {
  'native-engine': 'src/tools/exec/engine-main.ts',
  'page-worker': 'src/doors/page/whole/workers/main.ts',
  'native-on-demand': 'src/tools/exec/engine/on-demand.ts',
  'native-display': 'src/tools/exec/display-main.ts',
};

/** A user's bundler may put our CommonJS into an ES module, which has no `__filename` and cannot `require` Node's own. */
const IS_COMMON_JS = "typeof __filename === 'string'";
/** Before Node 20.16 only an `import` can reach them there, so our ES modules leave a loader for the rest. */
const BUILT_IN_LOADER = "globalThis[Symbol.for('glassbox-gl.require')]";
const BUILT_INS = `import { createRequire } from 'node:module';
if (!process.getBuiltinModule) ${BUILT_IN_LOADER} = createRequire(process.execPath);
`;

const survivesBundling: Plugin = {
  name: 'survives-bundling',
  resolveImportMeta: (property) =>
    property === 'url'
      ? `require('node:url').pathToFileURL(${IS_COMMON_JS} ? __filename : process.argv[1] ?? 'main').href`
      : null,
  // Only our own chunks are CommonJS. A package or a user's script may be an ES module.
  renderDynamicImport: ({ targetChunk, moduleId }) => {
    if (moduleId.endsWith('.lazy.ts')) return { left: 'require(', right: ')' };
    return targetChunk ? null : { left: 'import(', right: ')' };
  },
  renderChunk: (code) =>
    code.replace(
      /\brequire\(('node:[\w/]+')\)/g,
      `(${IS_COMMON_JS} ? require($1) : (process.getBuiltinModule ?? ${BUILT_IN_LOADER})($1))`,
    ),
};

/** A default export is the module itself. Tools that only read the text need to see `default` assigned as well. */
const DEFAULT_AS_MODULE = `
  module.exports = Object.assign(exports.default, exports);
  module.exports.default = exports.default;`;

const callableEntries: Plugin = {
  name: 'callable-entries',
  renderChunk(code, { name, isEntry, exports }, _options, { chunks }) {
    if (!isEntry) return null;
    if (name === 'index') return code + actAsHeadless("require('./headless.js')", namedExports(chunks['headless.js']));
    return exports.includes('default') ? code + DEFAULT_AS_MODULE : null;
  },
};

/**
 * After `jest.resetModules()` a file is run again. A second engine would have its own memory and threads, and the
 * matchers and globals that the first had installed would not know its contexts. A bundle's modules have no `filename`.
 */
const oncePerRealm: Plugin = {
  name: 'once-per-realm',
  renderChunk: (code) => `'use strict';
    {
      const loaded = module.filename ? (globalThis[Symbol.for('glassbox-gl.modules')] ??= {}) : {};
      if (!loaded[module.filename]) (function () { ${code}\n })();
      module.exports = loaded[module.filename] ??= module.exports;
    }`,
};

/** An ES module that re-exports the CommonJS entry, so that `import` and `require` share one engine. */
function writeModule(dist: string, entry: OutputChunk): void {
  const { name } = entry;
  const hasDefault = entry.exports.includes('default');
  const declarations = `../cjs/${ENTRIES[name].slice('src/'.length).replace(/\.ts$/, '.js')}`;
  const code = [
    "import './built-ins.js';",
    `import engine from '../cjs/${name}.js';`,
    `export const { ${namedExports(entry).join(', ')} } = engine;`,
    ...(hasDefault || name === 'index' ? ['export default engine;'] : []),
  ];
  const types = [
    `export * from '${declarations}';`,
    ...(hasDefault ? [`import engine from '${declarations}';`, 'export default engine.default;'] : []),
  ];
  write(dist, `node/${name}.js`, `${code.join('\n')}\n`);
  write(dist, `node/${name}.d.ts`, `${types.join('\n')}\n`);
}

export async function buildForNode(dist: string): Promise<void> {
  const chunks = await bundle(
    { ...ENTRIES, cli: 'src/tools/cli/main.ts', ...NATIVE_ENTRIES },
    'node',
    {
      format: 'cjs',
      exports: 'named',
      esModule: false,
      dynamicImportInCjs: false,
      externalLiveBindings: false,
      manualChunks: { engine: ENGINE.map((source) => join(ROOT, source)) },
    },
    [survivesBundling, callableEntries, oncePerRealm],
  );
  for (const chunk of chunks) {
    const shebang = chunk.fileName === 'cli.js' ? '#!/usr/bin/env node\n' : '';
    write(dist, `cjs/${chunk.fileName}`, shebang + chunk.code);
    if (chunk.isEntry && chunk.name in ENTRIES) writeModule(dist, chunk);
  }
  chmodSync(join(dist, 'cjs/cli.js'), 0o755);
  write(dist, REPORT_ASSETS_FILE, (await reportAssets()).script);
  write(dist, 'cjs/package.json', '{ "type": "commonjs" }\n');
  write(dist, 'node/built-ins.js', BUILT_INS);
}
