/**
 * Turns one of esbuild's ES module chunks into CommonJS. Its own conversion reaches every import through an object and
 * every export through two getters, which costs a sixth of the time to load the package. No chunk exports a variable
 * that changes, so plain copies do.
 */
import { type ExportNamedDeclaration, type Identifier, type ImportDeclaration, type Literal, parse } from 'acorn';

/** A user's bundler may put these files into an ES module, which has no `__filename` and cannot `require` Node's own. */
const IS_COMMON_JS = "typeof __filename === 'string'";
const MODULE_URL = `require("node:url").pathToFileURL(${IS_COMMON_JS} ? __filename : process.argv[1] ?? 'main').href`;

const nameOf = (node: Identifier | Literal): string => (node.type === 'Identifier' ? node.name : node.raw!);

/** Only Node's own modules are imported whole or by default, and for those the two are the same. */
function convertImport({ source, specifiers }: ImportDeclaration): string {
  const load = `require(${source.raw})`;
  const named = specifiers.filter((specifier) => specifier.type === 'ImportSpecifier');
  const whole = specifiers.filter((specifier) => specifier.type !== 'ImportSpecifier');
  const bindings = named.map(({ imported, local }) => `${nameOf(imported)}:${local.name}`);
  return `var{${bindings.join()}}=${load}${whole.map(({ local }) => `,${local.name}=${load}`).join('')};\n`;
}

function preloadFor({ source }: ImportDeclaration, precompiled: readonly string[]): string {
  const chunk = precompiled.find((name) => source.value === `./${name}`);
  return chunk ? `require("./preload.js").preload(module,"${chunk}");\n` : '';
}

/** A default export is the module itself. Tools that only read the text need to see `default` assigned as well. */
function convertExport({ specifiers }: ExportNamedDeclaration): string {
  const all = `{${specifiers.map(({ exported, local }) => `${nameOf(exported)}:${nameOf(local)}`).join()}}`;
  const main = specifiers.find(({ exported }) => nameOf(exported) === 'default');
  if (!main) return `module.exports=${all};\n`;
  return `module.exports=Object.assign(${nameOf(main.local)},${all});\nmodule.exports.default=${nameOf(main.local)};\n`;
}

/** `precompiled` names the chunks that have bytecode. */
export function toCommonJs(source: string, precompiled: readonly string[] = []): string {
  let imports = '';
  let body = '';
  let exports = '';
  let copied = 0;
  for (const node of parse(source, { ecmaVersion: 'latest', sourceType: 'module' }).body) {
    if (node.type === 'ImportDeclaration') imports += preloadFor(node, precompiled) + convertImport(node);
    else if (node.type === 'ExportNamedDeclaration') exports += convertExport(node);
    else continue;
    body += source.slice(copied, node.start);
    copied = node.end;
  }
  body = (body + source.slice(copied))
    .replace(/\bimport\(("\.\/[\w-]+\.js")\)/g, 'Promise.resolve(require($1))')
    .replace(/\bimport\.meta\.\s*url\b/g, `(${MODULE_URL})`);
  return `'use strict';\n${imports}${body}${exports}`.replace(
    /\brequire\(("node:[\w/]+")\)/g,
    `(${IS_COMMON_JS} ? require($1) : process.getBuiltinModule($1))`,
  );
}
