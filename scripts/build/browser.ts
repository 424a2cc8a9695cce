import { bundle, ENTRIES, write } from './bundle.js';
import { actAsHeadless, namedExports } from './headless-root.js';

const NODE_ONLY = ['testing', 'setup', 'page', 'setup-page'];

const writeJson = (dist: string, path: string, value: object): void =>
  write(dist, path, `${JSON.stringify(value, null, 2)}\n`);

/**
 * With jsdom or happy-dom, Jest asks for the same conditions as some bundlers, yet must get the Node build. Only they
 * read the `browser` field, so each file of dist/either leads to the Node build by a step which that field replaces.
 */
function writeForks(dist: string, entries: { name: string; hasDefault: boolean }[]): void {
  const browser: Record<string, string> = {};
  for (const { name, hasDefault } of entries) {
    const forward = (file: string, toModule: string, toCommonJs: string): void => {
      const main = hasDefault ? `export { default } from '${toModule}';\n` : '';
      write(dist, `either/${file}.js`, `export * from '${toModule}';\n${main}`);
      write(dist, `either/${file}.cjs`, `module.exports = require('${toCommonJs}');\n`);
    };
    forward(name, `./${name}.node.js`, `./${name}.node.cjs`);
    forward(`${name}.node`, `../node/${name}.js`, `../cjs/${name}.js`);
    forward(`${name}.browser`, `../browser/${name === 'index' ? 'root' : name}.js`, `../browser/${name}.cjs`);
    for (const ending of ['js', 'cjs']) browser[`./${name}.node.${ending}`] = `./${name}.browser.${ending}`;
  }
  writeJson(dist, 'either/package.json', { type: 'module', browser });
}

export async function buildForBrowsers(dist: string): Promise<void> {
  const portable = Object.entries(ENTRIES).filter(([name]) => !NODE_ONLY.includes(name));
  const chunks = await bundle(Object.fromEntries(portable), 'browser', { format: 'es' });
  for (const { fileName, code } of chunks) write(dist, `browser/${fileName}`, code);
  // The root as an alias of `gl`. A bundler leaves WebGL out unless the default is used.
  write(dist, 'browser/root.js', "export * from './index.js';\nexport { default } from './headless.js';\n");
  writeJson(dist, 'browser/package.json', { type: 'module', sideEffects: ['./chunk-*.js'] });

  const entries = chunks.filter(({ isEntry }) => isEntry);
  const classes = namedExports(entries.find(({ name }) => name === 'headless')!);
  for (const { name, exports } of entries) {
    // A bundler's `require` takes an ES module, but gives its namespace.
    const value = exports.includes('default') ? 'Object.assign(all.default, all)' : '{ ...all }';
    const ending = name === 'index' ? actAsHeadless("require('./headless.cjs')", classes) : '';
    write(dist, `browser/${name}.cjs`, `const all = require('./${name}.js');\nmodule.exports = ${value};${ending}\n`);
  }
  writeForks(
    dist,
    entries.map(({ name, exports }) => ({ name, hasDefault: name === 'index' || exports.includes('default') })),
  );
}
