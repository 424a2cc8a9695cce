// Installs the package outside the checkout, from `npm pack` and from a git URL (so from the last commit), with only
// Node, npm, git and the shell on the PATH. Each install must draw a triangle by `import`, `require` and `glassbox run`.
// It must run a C program too. The tarball must also work under two versions each of Vitest and Jest, and in place of `gl`.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { PNG } from 'pngjs';
import { checkDependents } from './check-dependents.js';
import { checkExec } from './check-exec.js';
import { checkWorkers, lintPackage } from './check-package.js';
import { checkRunners } from './check-runners.js';
import { checkMemory } from './check-snapshots.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const TOOLS = ['node', 'npm', 'git', 'sh', 'env', 'sed', 'basename', 'dirname', 'uname'];

const TRIANGLE = `
const gl = createContext({ width: 8, height: 8, throwOnError: true });
const program = gl.createProgram();
const sources = [
  [gl.VERTEX_SHADER, 'in vec2 p; out vec2 c; void main() { c = p * 0.5 + 0.5; gl_Position = vec4(p, 0, 1); }'],
  [gl.FRAGMENT_SHADER, 'in vec2 c; out vec4 color; void main() { color = vec4(c, 0, 1); }'],
];
for (const [type, source] of sources) {
  const shader = gl.createShader(type);
  gl.shaderSource(shader, 2, ['#version 330\\n', source], null);
  gl.compileShader(shader);
  gl.attachShader(program, shader);
}
gl.linkProgram(program);
gl.useProgram(program);
gl.bindVertexArray(gl.genVertexArrays(1)[0]);
gl.bindBuffer(gl.ARRAY_BUFFER, gl.genBuffers(1)[0]);
gl.bufferData(gl.ARRAY_BUFFER, 24, new Float32Array([-1, -1, 1, -1, -1, 1]), gl.STATIC_DRAW);
gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
gl.enableVertexAttribArray(0);
gl.drawArrays(gl.TRIANGLES, 0, 3);
console.log(gl.readPixels(1, 2, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE).join());
`;
/** The centre of pixel (1, 2) is at 1.5/8 and 2.5/8. */
const EXPECTED = '48,80,0,255';

const scratch = mkdtempSync(join(tmpdir(), 'glassbox install '));
const bin = join(scratch, 'bin');

function run(cwd: string, command: string, ...parameters: string[]): string {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), PATH: bin };
  return execFileSync(command, parameters, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] }).trim();
}

function check(name: string, source: string): void {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  writeFileSync(join(project, 'triangle.mjs'), `import { createContext } from 'glassbox-gl';${TRIANGLE}`);
  writeFileSync(join(project, 'triangle.cjs'), `const { createContext } = require('glassbox-gl');${TRIANGLE}`);
  run(project, 'npm', 'install', '--no-audit', '--no-fund', source);
  assert.equal(run(project, 'node', 'triangle.mjs'), EXPECTED);
  assert.equal(run(project, 'node', 'triangle.cjs'), EXPECTED);
  const sameEngine =
    "import('glassbox-gl').then((m) => console.log(m.createContext === require('glassbox-gl').createContext))";
  assert.equal(run(project, 'node', '-e', sameEngine), 'true');
  run(project, join(project, 'node_modules/.bin/glassbox'), 'run', 'triangle.mjs', '--png', 'frame.png');
  const { data } = PNG.sync.read(readFileSync(join(project, 'frame.png')));
  const offset = (5 * 8 + 1) * 4;
  assert.equal(data.subarray(offset, offset + 4).join(), EXPECTED);
  console.log(`${name}: import, require and glassbox run each drew the triangle`);
  checkExec(name, project);
}

try {
  mkdirSync(bin);
  for (const tool of TOOLS) {
    symlinkSync(execFileSync('sh', ['-c', `command -v ${tool}`], { encoding: 'utf8' }).trim(), join(bin, tool));
  }
  run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch);
  const tarball = join(
    scratch,
    readdirSync(scratch).find((file) => file.endsWith('.tgz'))!,
  );
  assert(statSync(tarball).size < 3_000_000, 'the packed package is under 3 MB');
  lintPackage(tarball, run);
  check('tarball', tarball);
  checkDependents(join(scratch, 'dependents'), tarball, run);
  checkRunners(join(scratch, 'older runners'), tarball, { vitest: 3, jest: 29 }, run);
  checkRunners(join(scratch, 'runners'), tarball, { vitest: 4, jest: 30 }, run);
  checkMemory(join(scratch, 'runners'), run);
  checkWorkers(join(scratch, 'runners'), run);
  check('git', `git+${pathToFileURL(ROOT).href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
