import { execFile, execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { buildForNode } from '../../scripts/build/node.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'glassbox run '));
/** Leaves the bottom row red and the rest blue, and the pixel-store state in a mess. */
const PAINT = `gl.clearColor(0, 0, 1, 1); gl.clear(gl.COLOR_BUFFER_BIT);
  gl.enable(gl.SCISSOR_TEST); gl.scissor(0, 0, 999, 1); gl.clearColor(1, 0, 0, 1); gl.clear(gl.COLOR_BUFFER_BIT);
  gl.pixelStorei(gl.PACK_ROW_LENGTH, 999); gl.bindFramebuffer(gl.FRAMEBUFFER, gl.genFramebuffers(1)[0]);`;
const OWN = `const gl = createContext({ width: 3, height: 2 }); ${PAINT}`;

beforeAll(async () => {
  const installed = join(scratch, 'elsewhere');
  await buildForNode(join(installed, 'dist'));
  writeFileSync(join(installed, 'package.json'), readFileSync(join(ROOT, 'package.json')));
  symlinkSync(join(ROOT, 'node_modules'), join(installed, 'node_modules'), 'junction');
}, 120_000);
afterAll(() => rmSync(scratch, { recursive: true }));

function glassbox(...parameters: string[]): Promise<{ code: unknown; errors: string }> {
  return new Promise((resolve) => {
    const command = [join(scratch, 'elsewhere/dist/cjs/cli.js'), ...parameters];
    execFile(process.execPath, command, { cwd: scratch }, (error, _, errors) =>
      resolve({ code: error?.code ?? 0, errors }),
    );
  });
}

function run(name: string, source: string | Buffer, ...flags: string[]): ReturnType<typeof glassbox> {
  writeFileSync(join(scratch, name), source);
  return glassbox('run', name, ...flags);
}

describe.concurrent('glassbox run', () => {
  it('fails on a finding with --sanitize, and says why a frame is blank', async () => {
    const source = `const { createContext } = require('glassbox-gl');
      const gl = createContext({ debug: true });
      const vertex = '#version 450\\nuniform mat4 model; void main() { gl_Position = model[gl_VertexID]; }';
      gl.useProgram(gl.createShaderProgramv(gl.VERTEX_SHADER, 1, [vertex]));
      gl.bindVertexArray(gl.createVertexArrays(1)[0]);
      gl.drawArrays(gl.TRIANGLES, 0, 6);
      if (Object.keys(require.cache).some((file) => file.includes('sanitizer'))) console.error('loaded');`;
    const [plain, checked] = [await run('blank.cjs', source), await glassbox('run', 'blank.cjs', '--sanitize')];
    expect(plain).toEqual({
      code: 0,
      errors: expect.stringMatching(/^blank.cjs:6:\d+: .*mat4 model is all zeros.*\n$/),
    });
    expect(checked).toEqual({
      code: 1,
      errors: expect.stringMatching(/^blank.cjs:6:.*subscript-out-of-range]\nloaded\n[^]*1 finding\n$/),
    });
  });

  it.each<[string, string | Buffer, string[]]>([
    ['plain script.js', PAINT, ['--width', '3', '--height=2']],
    ['utf-16.js', Buffer.from(`\ufeff// é\r${PAINT}`, 'utf16le'), ['--width=3', '--height=2']],
    [
      'default.js',
      `export const options = { width: 3, height: 2 }; export default async (gl) => { await 0; ${PAINT} };`,
      [],
    ],
    ['default.cjs', `module.exports = (gl) => { ${PAINT} }; module.exports.options = { width: 3, height: 2 };`, []],
    ['imports.mjs', `import { createContext } from 'glassbox-gl'; ${OWN} gl.destroy();`, []],
    ['requires.js', `const { createContext } = require('glassbox-gl'); setTimeout(() => { ${OWN} }, 5);`, []],
    ['exits.js', `const { createContext } = await import('glassbox-gl'); ${OWN} process.exit();`, []],
  ])('saves the frame of %s', async (name, source, flags) => {
    expect(await run(name, source, '--png', `out/${name}.png`, ...flags)).toEqual({ code: 0, errors: '' });
    const { width, height, data } = PNG.sync.read(readFileSync(join(scratch, `out/${name}.png`)));
    expect([width, height, ...data.subarray(0, 4), ...data.subarray(-4)]).toEqual([
      3, 2, 0, 0, 255, 255, 255, 0, 0, 255,
    ]);
  });

  it('prints each GL error once, with its line, and keeps labels as text', async () => {
    const source = `const [b] = gl.createBuffers(1); gl.objectLabel(gl.BUFFER, b, -1, '\\x9b2J');\nfor (let i = 0; i < 3; i++) gl.unmapNamedBuffer(b);`;
    const { code, errors } = await run('errors.js', source);
    expect(code).toBe(1);
    expect(errors).toMatch(
      /^errors\.js:2:\d+: INVALID_OPERATION in unmapNamedBuffer: buffer 1 "\\x9b2J" is not mapped.*\n3 GL errors\n$/,
    );
  });

  it.each([
    ['left queued', ''],
    ['queued in a context that is destroyed', 'gl.destroy();'],
    ['queued in a context that throws', 'createContext().clear(gl.COLOR_BUFFER_BIT);'],
  ])('fails on an endless draw that is %s', async (name, ending) => {
    const source = `const { createContext } = require('glassbox-gl');
      const gl = createContext({ loopBudget: 99, throwOnError: ${name.endsWith('throws')} });
      const text = '#version 450\\nvoid main() { for (;;) {} }';
      gl.useProgram(gl.createShaderProgramv(gl.VERTEX_SHADER, 1, [text]));
      gl.bindVertexArray(gl.genVertexArrays(1)[0]); gl.drawArrays(gl.POINTS, 0, 1); ${ending}`;
    const errors = expect.stringMatching(/^[^\n]*\[shader\/runaway\]\n1 GL error\n$/);
    expect(await run(`${name}.cjs`, source)).toEqual({ code: 1, errors });
  });

  it.each([
    ['throws.js', '\ngl.bindBuffer(gl.NOPE, 0);', /TypeError: bindBuffer: target.*\n.*throws\.js:2/],
    ['syntax.js', '\n\nlet = ) 1;', /syntax\.js:3[^]*SyntaxError/],
    ['stuck.mjs', 'await new Promise(() => {});', /awaits a promise/],
  ])('points at the fault in %s', async (name, source, message) => {
    expect(await run(name, source)).toEqual({ code: 1, errors: expect.stringMatching(message) });
  });

  it('runs C as Windows editors save it, and prints its errors, faults and leaks with their lines', async () => {
    const source = '// é\r\nGLuint b;\r\nglCreateBuffers(1, &b);\r\n';
    const outcomes = await Promise.all([
      run('clean.c', Buffer.from(`\ufeff${source}`, 'utf16le')),
      run('leak.txt', Buffer.from(source, 'latin1'), '--leaks'),
      run('error.cpp', `${source}glBindBuffer(GL_ARRAY_BUFFER, 9);`),
      run('loop.c', `${source}while (1) {}`),
    ]);
    expect(outcomes).toEqual([
      { code: 0, errors: '' },
      { code: 1, errors: 'leak.txt:3:1: leak: buffer 1 was never deleted\n1 leak\n' },
      { code: 1, errors: expect.stringMatching(/^error\.cpp:4:1: INVALID_OPERATION in bindBuffer.*\n1 GL error\n$/) },
      { code: 1, errors: expect.stringMatching(/^loop\.c:4:1: .*never to end\n {4}while \(1\) {}\n$/) },
    ]);
  });

  it.each([
    ['int main() { for (;;) { if (1) return 1; } }', 1],
    ['int main(void) { glFlush(); return -1; }', 255],
    ['int main() { return 256; }', 1],
    ['exit(3);', 3],
    ['int main() { return 0; }', 0],
    ['GLuint program = glCreateProgram(); return program;', 0],
  ])('gives the status of %s', async (source, code) => {
    const errors = code === 0 ? '' : expect.stringMatching(/\.c ended with status -?\d+\n$/);
    expect(await run(`status-${source.length}.c`, source)).toEqual({ code, errors });
  });

  it('reports the calls of a WebGL program up to its exception, and never over the script', async () => {
    const source = `const gl = require('glassbox-gl/webgl').createCanvas(2, 2).getContext('webgl2');\ngl.createBuffer();\nthrow 1;`;
    expect((await run('web.cjs', source, '--report', 'pages/web.html')).code).toBe(1);
    const page = readFileSync(join(scratch, 'pages/web.html'), 'utf8');
    expect(page).toContain('"call":"createBuffer() → buffer 1","place":"web.cjs:2:4"');
    expect((await glassbox('run', 'web.cjs', '--report', 'web.cjs')).code).toBe(2);
  });

  it('records a script, which replay draws again and refuses when it is damaged', async () => {
    expect(
      (await run('recorded.js', PAINT, '--width', '3', '--height', '2', '--png', 'drawn.png', '--record', 'a.glrec'))
        .code,
    ).toBe(0);
    expect((await glassbox('replay', 'a.glrec', '--png', 'replayed.png')).code).toBe(0);
    expect(readFileSync(join(scratch, 'replayed.png'))).toEqual(readFileSync(join(scratch, 'drawn.png')));
    writeFileSync(join(scratch, 'cut.glrec'), readFileSync(join(scratch, 'a.glrec')).subarray(0, 99));
    expect(await glassbox('replay', 'cut.glrec')).toEqual({
      code: 2,
      errors: expect.stringMatching(/^glassbox: cut.glrec: .*cut short.*\n$/),
    });
  });

  it('shows only the frames of the script, though our own path has a space', async () => {
    const { errors } = await run('frames.js', 'gl.flush();\ngl.bindBuffer();');
    expect(errors.match(/^ +at .*/gm)).toEqual([expect.stringContaining('frames.js:2')]);
  });

  it('points to --help after an unknown option', async () => {
    expect((await glassbox('run', 'a.c', '--leak')).errors).toMatch(/'--leak'\. glassbox run --help lists/);
  });

  it('answers a bad command line with its cause', async () => {
    const outcomes = await Promise.all([
      glassbox('run', 'absent.js'),
      glassbox('run', 'x.js', '--width=0'),
      glassbox('walk'),
      run('idle.js', '', '--png=x.png'),
    ]);
    const causes = [/absent\.js: no such file/, /width must be/, /no command 'walk'/, /never used a GL context/];
    expect(outcomes).toEqual(causes.map((cause) => ({ code: 2, errors: expect.stringMatching(cause) })));
  });
});

it('glassbox --version is that of the package', () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const command = [join(scratch, 'elsewhere/dist/cjs/cli.js'), '--version'];
  expect(execFileSync(process.execPath, command, { encoding: 'utf8' })).toBe(`${version}\n`);
});
