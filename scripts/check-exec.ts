// `glassbox exec` must work in a root file system that has only Node, the C library, an installed package and a program.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PNG } from 'pngjs';
import { ROOT } from './core-files.js';

/** glibc has kept these as stubs since 2.34, for binaries like ours that were linked against an older one. */
const C_LIBRARY_PARTS = ['libdl.so.2', 'libpthread.so.0'];
/** Debian's own Node keeps some of its JavaScript here. */
const NODE_DATA = '/usr/share/nodejs';
const MISTAKE = /user\.c:\d+: INVALID_OPERATION in glNamedBufferSubData/;

function copyNode(root: string): void {
  const libraries = execFileSync('ldd', [process.execPath], { encoding: 'utf8' }).match(/\/\S+/g)!;
  const beside = dirname(libraries.find((path) => path.endsWith('/libc.so.6'))!);
  for (const path of [...libraries, ...C_LIBRARY_PARTS.map((name) => join(beside, name))]) {
    assert.doesNotMatch(path, /lib(E?GL|OpenGL|OSMesa)/);
    cpSync(realpathSync(path), join(root, path));
  }
  cpSync(process.execPath, join(root, 'node'));
  if (libraries.some((path) => path.includes('libnode'))) cpSync(NODE_DATA, join(root, NODE_DATA), { recursive: true });
}

/** There is no /proc, /dev or /tmp either, and the package's path has a space. */
export function checkExec(name: string, project: string): void {
  if (process.platform !== 'linux' || process.getuid!() !== 0) {
    console.log(`${name}: glassbox exec was not checked, because chroot needs root on Linux`);
    return;
  }
  const root = join(project, 'root');
  mkdirSync(root);
  copyNode(root);
  cpSync(join(project, 'node_modules'), join(root, 'a project/node_modules'), { recursive: true });
  const source = join(ROOT, 'spec-tests/native/programs/user.c');
  execFileSync('cc', ['-g', '-o', join(root, 'user'), source, '-lEGL', '-lOpenGL']);
  const before = readdirSync(root);

  function exec(...parameters: string[]): { status: number | null; stderr: string } {
    const command = ['/node', '/a project/node_modules/glassbox-gl/dist/cjs/cli.js', 'exec', '--error-exitcode', '9'];
    const env = { PATH: `${process.env.PATH}:/usr/sbin` };
    return spawnSync('chroot', [root, ...command, ...parameters], { env, encoding: 'utf8' });
  }
  const sound = exec('--leaks', '--png', '/frame.png', '--', '/user', 'draws');
  assert.deepEqual([sound.status, sound.stderr], [0, '']);
  const { data, width, height } = PNG.sync.read(readFileSync(join(root, 'frame.png')));
  assert.equal(
    data
      .subarray((height - 1) * width * 4)
      .subarray(0, 4)
      .join(),
    '255,102,0,255',
  );
  const mistaken = exec('--', '/user', 'has_a_bad_child');
  assert.match(mistaken.stderr, MISTAKE);
  assert.equal(mistaken.status, 9);
  assert.deepEqual(readdirSync(root).sort(), [...before, 'frame.png'].sort());
  console.log(`${name}: glassbox exec drew, and found a mistake's line, in a root with no GL library`);
}
