import { chmodSync } from 'node:fs';
import { basename, join } from 'node:path';
import { bundle, ENTRIES, write } from './bundle.js';
import { saveBytecode } from './bytecode.js';
import { toCommonJs } from './common-js.js';

/** The chunks that hold these files are the large ones that a program waits for before it draws. */
const PRECOMPILED = ['src/engine/device/queue.ts', 'src/generated/entry-points.ts', 'src/doors/webgl/context.ts'];

export async function buildForNode(dist: string): Promise<void> {
  const entries = ENTRIES;
  const { outputFiles, metafile } = await bundle(
    { ...entries, cli: 'src/tools/cli/main.ts' },
    { outdir: 'dist/cjs', platform: 'node', inject: ['scripts/build/engine.ts'] },
  );
  const precompiled = Object.entries(metafile.outputs)
    .filter(([, { inputs }]) => PRECOMPILED.some((file) => file in inputs))
    .map(([path]) => basename(path));
  for (const { path, text } of outputFiles) {
    const shebang = basename(path) === 'cli.js' ? '#!/usr/bin/env node\n' : '';
    write(dist, `cjs/${basename(path)}`, shebang + toCommonJs(text, precompiled));
  }
  const [preloader] = (await bundle({ preload: 'scripts/build/preload.ts' }, { outdir: 'dist/cjs' })).outputFiles;
  write(dist, 'cjs/preload.js', toCommonJs(preloader.text));
  for (const chunk of precompiled) saveBytecode(join(dist, 'cjs', chunk));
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
