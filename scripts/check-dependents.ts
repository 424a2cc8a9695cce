// Other people's packages beside the tarball: one that depends on `gl`, and one that is wary of a partial `document`.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

type Run = (cwd: string, command: string, ...parameters: string[]) => string;

/** What the `node` package would fetch by an install script. */
const OLD_NODE = `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-darwin' : process.platform}-${process.arch}`;

/** Given a context, gpu.js picks its back end by the renderer string. */
const GPU_JS = `
  const { GPU } = require('gpu.js');
  for (const settings of [{ mode: 'gpu' }, { context: require('gl')(1, 1) }]) {
    const gpu = new GPU(settings);
    const square = gpu.createKernel('function (values) { return values[this.thread.x] * values[this.thread.x]; }');
    console.log(gpu.Kernel.name, square.setOutput([3])([1.5, 2, 3]).join());
    gpu.destroy();
  }`;

const CESIUM = `
  require('glassbox-gl/webgl').installGlobals();
  import('@cesium/engine').then(({ Cartesian3 }) => console.log(Cartesian3.fromDegrees(0, 0).x));`;

const BUNDLED = `
  import { createCanvas } from 'glassbox-gl/webgl';
  const canvas = createCanvas(1, 1);
  canvas.getContext('webgl');
  console.log(process.version.slice(0, 6), canvas.toBuffer().toString('latin1', 1, 4));`;

export function checkDependents(project: string, tarball: string, run: Run): void {
  const dependencies = {
    'gpu.js': '2',
    '@cesium/engine': '24',
    [OLD_NODE]: '20.12.2',
    'glassbox-gl': `file:${tarball}`,
  };
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ dependencies, overrides: { gl: `file:${tarball}` } }));
  run(project, 'npm', 'install', '--no-audit', '--no-fund');
  assert.deepEqual(run(project, 'node', '-e', GPU_JS).split('\n'), Array(2).fill('HeadlessGLKernel 2.25,4,9'));
  console.log("With one override, gpu.js's require('gl') gives this package");

  assert.equal(run(project, 'node', '-e', CESIUM), '6378137');
  console.log('CesiumJS loads after installGlobals');

  const stdin = { contents: BUNDLED, resolveDir: project };
  buildSync({ stdin, bundle: true, platform: 'node', format: 'esm', outfile: join(project, 'bundle.mjs') });
  assert.equal(run(project, join(project, `node_modules/${OLD_NODE}/bin/node`), 'bundle.mjs'), 'v20.12 PNG');
  console.log('An ES module bundle runs on Node 20.12');
}
