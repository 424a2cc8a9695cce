import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lineOf, Session } from './exec-support.js';
import { compile, PROGRAMS } from './support.js';

const GL = ['-lEGL', '-lOpenGL'];
const user = compile('user.c');
const MISTAKE = 'INVALID_OPERATION in glNamedBufferSubData';
const firstLine = (program: string) => new Session().exec('', program, 'errs').stderr.split('\n')[0];

test("an error has its line and C's names, leaves the label alone, and is told once with a count", () => {
  const place = lineOf('user.c', 'errs');
  const { status, stderr } = new Session().exec('', user, 'errs');
  expect(stderr.split('\n')).toEqual([
    `${place}: ${MISTAKE}: buffer 1 "BLEND bindBuffer \\u001b[2J" has immutable storage created without GL_DYNAMIC_STORAGE_BIT. Pass that flag to glNamedBufferStorage, or copy from a staging buffer. (OpenGL 4.6 §6.2) [buffer/immutable-store]`,
    `${place}: 5 times in all: ${MISTAKE} [buffer/immutable-store]`,
    'glassbox: 5 GL errors',
    '',
  ]);
  expect(status).toBe(0);
});

describe('places', () => {
  test.each(['-gdwarf-4', '-gdwarf-5', '-O2', '-gz=zlib', '-Wl,--compress-debug-sections=zstd', '-no-pie'])(
    'have the line with %s',
    (flag) => expect(firstLine(compile('user.c', [flag, ...GL]))).toContain(`${lineOf('user.c', 'errs')}: ${MISTAKE}`),
  );

  test('come from a separate file of debug information', () => {
    const program = compile('user.c');
    execFileSync('objcopy', ['--only-keep-debug', program, `${program}.debug`]);
    execFileSync('objcopy', ['--strip-all', `--add-gnu-debuglink=${program}.debug`, program]);
    expect(firstLine(program)).toContain(lineOf('user.c', 'errs'));
  });

  test('are the demangled function without it, and the offset without symbols', () => {
    const program = compile('user.c', ['-g0', ...GL]);
    expect(firstLine(program)).toMatch(/^make_mistakes \(user\+0x[\da-f]+\): INVALID/);
    execFileSync('objcopy', ['--redefine-sym', 'make_mistakes=_ZN4Mesh6uploadEi', program]);
    expect(firstLine(program)).toMatch(/^Mesh::upload\(int\) \(user\+0x/);
    execFileSync('strip', [program]);
    expect(firstLine(program)).toMatch(/^user\+0x[\da-f]+: INVALID/);
  });

  test('fall back to the function when the debug information is damaged', () => {
    const program = compile('user.c');
    writeFileSync(`${program}.junk`, Buffer.alloc(4096, 0xa5));
    execFileSync('objcopy', ['--update-section', `.debug_info=${program}.junk`, program]);
    expect(firstLine(program)).toMatch(/^make_mistakes /);
  });

  test('are relative inside the working folder', () => {
    const session = new Session();
    copyFileSync(join(PROGRAMS, 'user.c'), session.path('main.c'));
    const program = compile(session.path('main.c'), [`-I${PROGRAMS}`, ...GL]);
    expect(session.exec('', program, 'errs').stderr).toMatch(/^main\.c:\d+: INVALID/);
  });

  // GLASSBOX_PYTHONS names more interpreters, with colons between them.
  const pythons = ['python3', ...(process.env.GLASSBOX_PYTHONS?.split(':') ?? [])];
  test.each(pythons.flatMap((python) => ['held', 'released'].map((lock) => [python, lock])))(
    "are the script's lines under %s with the GIL %s",
    (python, lock) => {
      const session = new Session({ HOME: process.env.HOME });
      expect(session.exec('--json out.json', python, join(PROGRAMS, 'user.py'), lock).status).toBe(0);
      expect(session.json('out.json').errors.map(({ place, count }: any) => [place, count])).toEqual(
        ['through a library', 'directly', 'in a thread'].map((comment) => [lineOf('user.py', comment), 2]),
      );
    },
  );
});

test('each failed compile and link is an error, with its log untouched', () => {
  const { status, stderr } = new Session().exec('--error-exitcode 9', user, 'miscompiles');
  expect(stderr).toContain(`${lineOf('scene.h', 'compiles')}: Error in glCompileShader: shader 2 did not compile:\n`);
  expect(stderr).toMatch(/'lineWidth' is not declared[^]*'NEAREST' is not declared/);
  expect(stderr).toContain(`${lineOf('user.c', 'links')}: Error in glLinkProgram`);
  expect(status).toBe(9);
});

test('leaks have the line that made them, and what another context deleted is none', () => {
  const { status, stderr } = new Session().exec('--leaks --error-exitcode 9', user, 'leaks');
  expect(stderr.split('\n')).toEqual([
    `${lineOf('user.c', 'leaks textures')}: leak: texture 1 was never deleted, and 2 more from this place`,
    `${lineOf('user.c', 'leaks an array')}: leak: vertex array 1 was never deleted`,
    'glassbox: 4 leaks',
    '',
  ]);
  expect(status).toBe(9);
  expect(new Session().exec('--error-exitcode 9', user, 'leaks')).toMatchObject({ status: 0, stderr: '' });
});

test('a program that is deleted while in use is no leak', () => {
  expect(new Session().exec('--leaks --error-exitcode 9', user, 'draws')).toMatchObject({ status: 0, stderr: '' });
});

test('a blank last frame is explained, though the program has since deleted everything', () => {
  const { stderr } = new Session().exec('', user, 'culls');
  expect(stderr).toMatch(/^glassbox: the last frame is blank\. Face culling .* glFrontFace .* GL_CULL_FACE\. /);
  expect(stderr).toMatch(/glFrontFace at \S+:50 and glEnable at \S+:49\. The draw is glDrawArrays at \S+:53\.\n$/);
});

test('what Mesa forgives is a warning, and under --strict an error', () => {
  const lenient = new Session().exec('--error-exitcode 9', user, 'relies_on_mesa');
  expect(lenient).toMatchObject({ status: 0, stderr: expect.stringContaining('Warning in glDrawElements') });
  const strict = new Session().exec('--strict --error-exitcode 9', user, 'relies_on_mesa');
  expect(strict).toMatchObject({ status: 9, stderr: expect.stringContaining('INVALID_OPERATION in glDrawElements') });
});

test('--quiet prints nothing, and still judges', () => {
  expect(new Session().exec('--quiet --error-exitcode 9', user, 'errs')).toMatchObject({ status: 9, stderr: '' });
});

test("the report has the program's source, and its calls as C", () => {
  const session = new Session();
  session.exec('--report out.html', user, 'errs');
  const { script, steps } = JSON.parse(
    /id="recording">(.*)<\/script>/.exec(readFileSync(session.path('out.html'), 'utf8'))![1],
  );
  expect(script.text).toBe(readFileSync(join(PROGRAMS, 'user.c'), 'utf8'));
  expect(steps.find(({ messages }: any) => messages.length > 0)).toMatchObject({
    call: expect.stringMatching(/^glNamedBufferSubData\(1, 0, 4, /),
    place: lineOf('user.c', 'errs'),
  });
});

test("--porting gives each removed feature's first line, count and replacement in C's names, also as data", () => {
  const session = new Session();
  const { stderr } = session.exec('--porting --json out.json', compile('old.c'));
  expect(stderr).toContain(`${lineOf('old.c', 'matrices')}: matrix stacks, in 3 calls: glRotatef\n`);
  expect(stderr).toContain(
    `${lineOf('old.c', 'clamp')}: the wrap mode CLAMP, in 1 call: glTexParameteriv\n  Use GL_CLAMP_TO_EDGE`,
  );
  const { porting } = JSON.parse(readFileSync(join(session.folder, 'out.json'), 'utf8'));
  expect(porting.coreVersion).toBe('3.2');
  expect(porting.removed.map(({ feature }) => feature)).toEqual([
    'matrices',
    'immediate-mode',
    'no-vertex-shader',
    'no-fragment-shader',
    'clamp-wrap',
  ]);
});
