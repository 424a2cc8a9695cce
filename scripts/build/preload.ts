/**
 * Ships as `dist/cjs/preload.js`. It loads a chunk from the bytecode that the build saved beside it, and leaves it where
 * `require` will find it. Under another engine, a bundler or a test runner's own loader, it does nothing.
 */
const node = typeof process === 'object' && typeof process.getBuiltinModule === 'function' ? process : null;

/** Bytecode suits only the engine that made it. */
export const bytecodeName = (chunk: string): string => `${chunk}.${process.arch}-${process.versions.v8}.bytecode`;

export const wrap = (source: string): string => `(function(exports,require,module,__filename){${source}\n})`;

/** `importer` is the `module` that is about to require `chunk`, a file beside it. */
export function preload(importer: NodeJS.Module, chunk: string): void {
  if (!node) return;
  const { Module, createRequire } = node.getBuiltinModule('node:module');
  const { runInThisContext, Script } = node.getBuiltinModule('node:vm');
  if (!(importer instanceof Module) || runInThisContext('globalThis') !== globalThis) return;
  const { existsSync, readFileSync } = node.getBuiltinModule('node:fs');
  const filename = node.getBuiltinModule('node:path').join(importer.filename, '..', chunk);
  const load = createRequire(filename);
  if (filename in load.cache || !existsSync(bytecodeName(filename))) return;

  // With flags other than the build's, V8 refuses the bytecode and compiles the source.
  const cachedData = readFileSync(bytecodeName(filename));
  const run = new Script(wrap(readFileSync(filename, 'utf8')), { filename, cachedData }).runInThisContext();
  const loaded = Object.assign(new Module(filename, importer), { filename });
  run(loaded.exports, load, loaded, filename);
  loaded.loaded = true;
  load.cache[filename] = loaded;
}
