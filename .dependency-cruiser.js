// Which way imports run. `npm run lint` checks it, and docs/architecture.md says why.

/** Each folder of the engine, and the others that it may import. */
const ENGINE = {
  registry: [],
  formats: ['registry'],
  memory: [],
  abi: [],
  ir: [],
  glsl: ['ir'],
  spirv: ['glsl', 'ir'],
  codegen: ['abi', 'formats', 'ir'],
  device: ['abi', 'codegen', 'formats', 'ir', 'memory'],
  model: ['formats', 'glsl', 'ir', 'memory', 'registry'],
  citations: ['model', 'registry'],
  commands: ['abi', 'device', 'formats', 'glsl', 'ir', 'memory', 'model', 'registry', 'spirv'],
  compatibility: ['abi', 'commands', 'device', 'formats', 'glsl', 'ir', 'memory', 'model', 'registry'],
  es: ['citations', 'commands', 'device', 'formats', 'glsl', 'memory', 'model', 'registry'],
  sanitizer: ['codegen', 'commands', 'device', 'formats', 'glsl', 'ir', 'memory', 'model', 'registry'],
  profiles: ['citations', 'commands', 'compatibility', 'es', 'formats', 'glsl', 'model', 'registry'],
};

const DOORS = {
  desktop: [],
  native: ['desktop'],
  webgl: [],
  page: ['webgl'],
  headless: ['page', 'webgl'],
};

/** The linker reads interfaces only, so that a front end other than GLSL's can use it. */
const GLSL = {
  preprocess: [],
  link: [],
  builtins: [],
  lower: ['builtins', 'link'],
  check: ['builtins', 'link', 'lower', 'preprocess'],
  parse: ['check', 'preprocess'],
  merge: ['check', 'link', 'lower'],
};

/** Generated, but part of the desktop and native doors. The rest of that folder is data. */
const ENTRY_POINTS = '^src/generated/(compatibility/|es/)?entry-points';
const DECODERS = '^src/generated/decoders';

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const folders = (parent, names) => `^${parent}/(${names.join('|')})/`;

function layers(parent, table) {
  const inFolder = `^${parent}/[^/]+/`;
  const label = parent.split('/').at(-1);
  return [
    ...Object.entries(table).map(([name, below]) =>
      forbid(
        `${label}-layer-${name}`,
        { path: folders(parent, [name]) },
        { path: inFolder, pathNot: folders(parent, [name, ...below]) },
      ),
    ),
    forbid(`${label}-folder-not-in-table`, { path: inFolder, pathNot: folders(parent, Object.keys(table)) }, {}),
  ];
}

export default {
  forbidden: [
    forbid('run-time-circle', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    forbid('unresolved', { path: '^src/' }, { couldNotResolve: true, path: '^\\.' }),
    forbid('outside-src', { path: '^src/' }, { dependencyTypes: ['local'], path: '\\.[jt]s$', pathNot: '^(src/|\\.)' }),
    forbid('door-imports-tool', { path: ['^src/doors/', ENTRY_POINTS] }, { path: '^src/tools/' }),
    forbid('engine-imports-upward', { path: '^src/engine/' }, { path: '^src/(doors|tools)/' }),
    forbid(
      'data-imports-code',
      { path: '^src/generated/', pathNot: ENTRY_POINTS },
      { path: '^src/(doors|engine|tools)/', dependencyTypesNot: ['type-only'] },
    ),
    forbid('entry-points-are-desktop', { pathNot: ['^src/doors/desktop/', ENTRY_POINTS] }, { path: ENTRY_POINTS }),
    forbid('decoders-are-native', { pathNot: '^src/doors/native/' }, { path: DECODERS }),
    forbid('entry-points-import-door', { path: ENTRY_POINTS }, { path: '^src/doors/', pathNot: '^src/doors/desktop/' }),
    forbid(
      'also-runs-in-browsers',
      { path: '^src/(engine|generated|doors/desktop|doors/webgl)/', pathNot: '\\.node\\.ts$' },
      { dependencyTypes: ['core'] },
    ),
    forbid(
      'linker-reads-syntax',
      { path: '^src/engine/glsl/link/' },
      { path: '^src/engine/glsl/(tree|compile)\\.ts$' },
    ),
    ...layers('src/engine', ENGINE),
    ...layers('src/doors', DOORS),
    ...layers('src/engine/glsl', GLSL),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
