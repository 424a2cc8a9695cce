// Each rule of .dependency-cruiser.js is broken once, in a tree of empty files, to show that it can fail.
import { cruise } from 'dependency-cruiser';
import { appendFileSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import config from '../../.dependency-cruiser.js';

/** A file, what it imports, and the rule that this breaks. A folder stands for a new file in it. */
const CASES: [from: string, to: string, rule: string | null, form?: 'type'][] = [
  ['tools/a.ts', 'tools/b.ts', 'run-time-circle'],
  ['tools/b.ts', 'tools/a.ts', 'run-time-circle'],
  ['tools/c.ts', 'tools/d.ts', null],
  ['tools/d.ts', 'tools/c.ts', null, 'type'],
  ['tools', 'tools/absent.ts', 'unresolved'],
  ['tools', '../scripts', 'outside-src'],
  ['doors/page', 'tools', 'door-imports-tool'],
  ['engine/commands', 'doors/desktop', 'engine-imports-upward', 'type'],
  ['generated', 'engine/registry', 'data-imports-code'],
  ['generated/entry-points.ts', 'doors/desktop', null],
  ['generated/entry-points.ts', 'doors/webgl', 'entry-points-import-door'],
  ['doors/desktop', 'generated/entry-points.ts', null],
  ['doors/webgl', 'generated/entry-points.ts', 'entry-points-are-desktop'],
  ['engine/commands', 'generated/entry-points.ts', 'entry-points-are-desktop'],
  ['doors/desktop', 'generated/decoders.ts', 'decoders-are-native'],
  ['engine/device', 'node:fs', 'also-runs-in-browsers'],
  ['doors/native', 'node:fs', null],
  ['engine/compatibility', 'engine/profiles', 'engine-layer-compatibility'],
  ['engine/es', 'engine/profiles', 'engine-layer-es'],
  ['engine/citations', 'engine/profiles', 'engine-layer-citations'],
  ['engine/spirv', 'engine/profiles', 'engine-layer-spirv'],
  ['engine/sanitizer', 'engine/profiles', 'engine-layer-sanitizer'],
  ['engine/registry', 'engine/formats', 'engine-layer-registry'],
  ['engine/formats', 'engine/model', 'engine-layer-formats'],
  ['engine/memory', 'engine/device', 'engine-layer-memory'],
  ['engine/abi', 'engine/codegen', 'engine-layer-abi'],
  ['engine/ir', 'engine/glsl', 'engine-layer-ir'],
  ['engine/glsl', 'engine/codegen', 'engine-layer-glsl'],
  ['engine/codegen', 'engine/device', 'engine-layer-codegen'],
  ['engine/device', 'engine/model', 'engine-layer-device', 'type'],
  ['engine/model', 'engine/profiles', 'engine-layer-model'],
  ['engine/commands', 'engine/profiles', 'engine-layer-commands'],
  ['engine/profiles', 'engine/codegen', 'engine-layer-profiles'],
  ['engine/novel', 'engine/ir', 'engine-folder-not-in-table'],
  ['doors/desktop', 'doors/webgl', 'doors-layer-desktop'],
  ['doors/native', 'doors/desktop', null],
  ['doors/native', 'doors/page', 'doors-layer-native'],
  ['doors/webgl', 'doors/desktop', 'doors-layer-webgl'],
  ['doors/webgl', 'doors/page', 'doors-layer-webgl'],
  ['doors/page', 'doors/headless', 'doors-layer-page'],
  ['doors/headless', 'doors/desktop', 'doors-layer-headless'],
  ['doors/novel', 'engine/model', 'doors-folder-not-in-table'],
  ['engine/glsl/link', 'engine/glsl/tree.ts', 'linker-reads-syntax', 'type'],
  ['engine/glsl/preprocess', 'engine/glsl/parse', 'glsl-layer-preprocess'],
  ['engine/glsl/link', 'engine/glsl/lower', 'glsl-layer-link'],
  ['engine/glsl/builtins', 'engine/glsl/check', 'glsl-layer-builtins'],
  ['engine/glsl/lower', 'engine/glsl/check', 'glsl-layer-lower'],
  ['engine/glsl/check', 'engine/glsl/parse', 'glsl-layer-check'],
  ['engine/glsl/parse', 'engine/glsl/merge', 'glsl-layer-parse'],
  ['engine/glsl/merge', 'engine/glsl/parse', 'glsl-layer-merge'],
  ['engine/glsl/novel', 'engine/ir', 'glsl-folder-not-in-table'],
];

const fileOf = (place: string, name: string) => join('src', place.endsWith('.ts') ? place : `${place}/${name}.ts`);
let modules;

beforeAll(async () => {
  const baseDir = realpathSync(mkdtempSync(join(tmpdir(), 'glassbox-imports-')));
  const append = (file: string, text: string): void => {
    mkdirSync(dirname(join(baseDir, file)), { recursive: true });
    appendFileSync(join(baseDir, file), text);
  };
  CASES.forEach(([from, to, rule, form = ''], index) => {
    const [source, target] = [fileOf(from, `from${index}`), fileOf(to, `to${index}`)];
    const isNode = to.startsWith('node:');
    const specifier = isNode ? to : `./${relative(dirname(source), target).replaceAll('\\', '/').replace(/ts$/, 'js')}`;
    append(source, `import ${form} { Name${index} } from '${specifier}';\n`);
    if (!isNode && rule !== 'unresolved') append(target, '');
  });
  try {
    const { output } = await cruise(['src'], { ...config.options, baseDir, validate: true, ruleSet: config });
    modules = output.modules;
  } finally {
    rmSync(baseDir, { recursive: true });
  }
}, 60_000);

it.each(CASES.map(([from, to, rule], index) => [from, to, rule, index] as const))(
  '%s importing %s breaks %s',
  (from, _, rule, index) => {
    const { dependencies } = modules.find(({ source }) => join(source) === fileOf(from, `from${index}`));
    const position =
      dependencies.length > 1 ? dependencies.findIndex(({ module }) => module.includes(`to${index}.`)) : 0;
    expect(dependencies[position].rules?.map(({ name }) => name) ?? []).toEqual(rule ? [rule] : []);
  },
);

it('has a case for every rule', () => {
  expect(config.forbidden.map(({ name }) => name).filter((name) => !CASES.some(([, , rule]) => rule === name))).toEqual(
    [],
  );
});
