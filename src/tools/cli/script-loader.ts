// Loads a user's script as CommonJS or as an ES module, whichever it is, and gives it this copy of the library.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import * as library from '../../doors/desktop/index.js';
import { readTextFile } from './text-file.js';
import { UsageError } from './usage-error.js';
import { PACKAGE_ROOT } from '../package-root.js';

const PACKAGE = 'glassbox-gl';
const LIBRARY = Symbol.for('glassbox-gl.library');
const COMMONJS_NAMES = ['exports', 'require', 'module', '__filename', '__dirname'];

/** Before Node 22.15 these run in its loader thread, so they are text. The library's other entry points resolve from the folder that holds this package. */
const HOOKS = `
  let data;
  export function initialize(given) { data = given; }
  export function resolve(specifier, context, next) {
    if (specifier === data.name) return { url: data.libraryUrl, shortCircuit: true };
    return next(specifier, specifier.startsWith(data.name + '/') ? { ...context, parentURL: data.packageUrl } : context);
  }
  export function load(url, context, next) {
    return url === data.scriptUrl ? { format: 'module', source: data.source, shortCircuit: true } : next(url, context);
  }`;

const packageUrl = new URL('package.json', PACKAGE_ROOT).href;

function dataUrl(source: string): string {
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

function redirectRequire(): void {
  const loader = Module as unknown as { _load(request: string, ...rest: unknown[]): unknown };
  const load = loader._load;
  const self = new Module(packageUrl);
  self.filename = createRequire(packageUrl).resolve('./package.json');
  loader._load = function (request, parent, ...rest) {
    if (request === PACKAGE) return library;
    return load.call(this, request, request.startsWith(`${PACKAGE}/`) ? self : parent, ...rest);
  };
}

async function redirectImport(scriptUrl: string, source: string): Promise<void> {
  Reflect.set(globalThis, LIBRARY, library);
  const libraryUrl = dataUrl(
    `export const { ${Object.keys(library)} } = globalThis[Symbol.for('${LIBRARY.description}')];`,
  );
  const data = { name: PACKAGE, libraryUrl, packageUrl, scriptUrl, source };
  const registerHooks = Reflect.get(Module, 'registerHooks') as ((hooks: object) => void) | undefined;
  if (registerHooks) {
    const { initialize, resolve, load } = await import(dataUrl(HOOKS));
    initialize(data);
    registerHooks({ resolve, load });
  } else if (Reflect.has(Module, 'register')) {
    Module.register(dataUrl(HOOKS), { data });
  } else {
    throw new UsageError(`running an ES module needs Node 20.6 or later, and this is ${process.versions.node}.`);
  }
}

/** An import that fails to parse does not say where, but Node's own syntax check does. */
function locateSyntaxError(error: SyntaxError, path: string, source: string): SyntaxError {
  const { stderr } = spawnSync(process.execPath, ['--input-type=module', '--check'], {
    input: source,
    encoding: 'utf8',
  });
  const place = /^\[stdin\](:\d+\n[^]*?\nSyntaxError.*)/m.exec(stderr ?? '');
  if (place) error.stack = path + place[1];
  return error;
}

function withoutTypes(path: string, source: string): string {
  const strip = Reflect.get(Module, 'stripTypeScriptTypes') as ((code: string) => string) | undefined;
  if (strip) return strip(source);
  throw new UsageError(`${path} is TypeScript, which needs Node 22.13 or later. Compile it to JavaScript first.`);
}

function compileAsCommonJs(path: string, source: string): ((...values: unknown[]) => void) | null {
  // Only a module can use `import()` without an experimental flag, so a script that does is run as one.
  if (path.endsWith('.mjs') || (/\bimport\s*\(/.test(source) && !/\b(require\s*\(|exports\b)/.test(source)))
    return null;
  try {
    return compileFunction(source.replace(/^#!/, '//'), COMMONJS_NAMES, { filename: path }) as () => void;
  } catch (error) {
    if (path.endsWith('.cjs')) throw error;
    return null;
  }
}

/** Runs the script's top level and gives what it exports. */
export async function loadScript(givenPath: string): Promise<{ default?: unknown; options?: unknown }> {
  const text = readTextFile(givenPath);
  const path = realpathSync(givenPath);
  const source = /\.[cm]?ts$/.test(path) ? withoutTypes(givenPath, text) : text;
  redirectRequire();
  const body = compileAsCommonJs(path, source);
  if (body) {
    const module = { exports: {} };
    body.call(
      module.exports,
      module.exports,
      Object.assign(createRequire(path), { main: module }),
      module,
      path,
      dirname(path),
    );
    const { exports } = module;
    return typeof exports === 'function'
      ? { default: exports, options: Reflect.get(exports, 'options') }
      : (exports ?? {});
  }
  const url = pathToFileURL(path).href;
  await redirectImport(url, source);
  try {
    return await import(url);
  } catch (error) {
    throw error instanceof SyntaxError ? locateSyntaxError(error, givenPath, source) : error;
  }
}
