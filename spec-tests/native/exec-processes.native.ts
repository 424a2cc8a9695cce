import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/core-files.js';
import { CLI, lineOf, Session } from './exec-support.js';
import { compile, PROGRAMS } from './support.js';

const GL = ['-lEGL', '-lOpenGL'];
const user = compile('user.c');

test('input, output, arguments and the exit code pass through', async () => {
  const session = new Session();
  const args = [CLI, 'exec', 'sh', '-c', 'cat; echo "$0" >&2; exit 42', '--png $x'];
  expect(session.run(process.execPath, args, 'in')).toMatchObject({ status: 42, stdout: 'in', stderr: '--png $x\n' });
  await session.expectNothingLeft();
});

test('a check that saw no context says so', () => {
  expect(new Session().exec('--error-exitcode 9', 'true')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('nothing was checked'),
  });
});

test('a program that is missing or cannot run is named', async () => {
  const session = new Session();
  writeFileSync(session.path('text'), '');
  const outcome = (name: string) => (({ status, stderr }) => `${status} ${stderr}`)(session.exec('', name));
  expect(['./absent', 'absent', 'text', './text'].map(outcome)).toEqual([
    '127 glassbox: cannot run ./absent: there is no such file\n',
    '127 glassbox: cannot run absent: there is no such program on the PATH\n',
    '127 glassbox: cannot run text: it is not on the PATH. Write ./text\n',
    '126 glassbox: cannot run ./text: it is not an executable file\n',
  ]);
  await session.expectNothingLeft();
});

test('exec itself loads nothing of the engine, and a sound program nothing of the explainers', () => {
  const session = new Session();
  const list = "process.on('exit', () => console.error(Object.keys(require.cache).join(' ')))";
  writeFileSync(session.path('list.cjs'), list);
  writeFileSync(session.path('node'), `#!/bin/sh\nexec '${process.execPath}' -r ./list.cjs "$@"`, { mode: 0o755 });
  const { stderr } = session.run('./node', [CLI, 'exec', 'env', 'GLASSBOX_NODE=./node', user, 'draws']);
  const [engine, exec] = stderr.split('\n');
  expect([engine, exec]).toEqual([expect.stringContaining('chunk-engine'), expect.stringContaining('chunk-exec')]);
  expect(engine).not.toMatch(/on-demand|pngjs|report|signatures/);
  expect(exec).not.toMatch(/chunk-engine|pngjs/);
});

describe('our libraries win over', () => {
  const expectOurs = (...command: string[]) =>
    expect(new Session().exec('--error-exitcode 9', ...command, 'errs').status).toBe(9);

  test('an RPATH', () => {
    const system = `/usr/lib/${process.arch === 'x64' ? 'x86_64' : 'aarch64'}-linux-gnu`;
    expectOurs(compile('user.c', [`-Wl,--disable-new-dtags,-rpath,${system}`, ...GL]));
  });
  test("a script's LD_LIBRARY_PATH", () => expectOurs('env', 'LD_LIBRARY_PATH=/usr/lib', user));
  test("AddressSanitizer's wish to come first", () => expectOurs(compile('user.c', ['-fsanitize=address', ...GL])));
});

describe('one verdict covers', () => {
  test('a child that closed all that it inherited', () => {
    const session = new Session();
    const { status, stderr } = session.exec('--error-exitcode 9 --png out.png', user, 'has_a_bad_child');
    expect([status, stderr.split(':', 2).join(':')]).toEqual([9, lineOf('user.c', 'errs')]);
    expect(session.picture('out.png').at(0, 47)).toEqual([255, 102, 0, 255]);
  });

  test('the same mistake in several processes, of which one crashes', () => {
    const { status, stderr } = new Session().exec(
      '--error-exitcode 9',
      'sh',
      '-c',
      '"$0" errs; "$0" crashes; true',
      user,
    );
    expect(stderr.match(/immutable storage/g)).toHaveLength(1);
    expect([status, stderr]).toEqual([9, expect.stringContaining('10 times in all')]);
  });

  test('a child that outlives the program', async () => {
    const session = new Session();
    const { child, ended } = await session.start('--json out.json', 'sh', '-c', '{ "$0" idles & } | head -1', user);
    expect(String(await once(child.stderr, 'data'))).toContain('Waiting for user');
    child.kill('SIGTERM');
    await ended;
    expect(session.json('out.json').processes).toMatchObject([{ name: 'user', ending: 'stopped' }]);
    await session.expectNothingLeft();
  });
});

describe('failure is clean when', () => {
  test('the program crashes', async () => {
    const session = new Session();
    const { status, stderr } = session.exec('--png out.png --json out.json', user, 'crashes');
    expect([status, stderr]).toEqual([139, expect.stringMatching(/5 GL errors/)]);
    expect(session.json('out.json')).toMatchObject({ passed: false, exit: { signal: 'SIGSEGV' } });
    expect(session.picture('out.png').at(0, 0)).toEqual([255, 0, 0, 255]);
    await session.expectNothingLeft();
  });

  test.each(['SIGINT', 'SIGHUP', 'SIGUSR2'] as const)('exec gets %s, which the program dies of', async (signal) => {
    const session = new Session();
    const { child, ended } = await session.start('--png out.png', user, 'idles');
    child.kill(signal);
    expect(await ended).toMatchObject({ signal, stderr: expect.stringContaining(`was ended by ${signal}`) });
    expect(session.picture('out.png').width).toBe(64);
    await session.expectNothingLeft();
  });

  test('the program handles a signal itself', async () => {
    const script = 'trap "exit 5" USR1; echo; while :; do sleep 0.05; done';
    const { child, ended } = await new Session().start('', 'sh', '-c', script);
    child.kill('SIGUSR1');
    expect(await ended).toEqual({ status: 5, signal: null, stderr: '' });
  });

  test('the engine is killed while the program is idle', async () => {
    const session = new Session();
    const { ended } = await session.start('', user, 'idles');
    process.kill(session.processes().find(({ command }) => command.includes('native-engine'))!.pid, 'SIGKILL');
    expect(await ended).toMatchObject({ status: 70, stderr: expect.stringContaining('the engine of user has died') });
    await session.expectNothingLeft();
  });

  test.each([
    ['a program that draws', [user, 'idles']],
    ['a grandchild that draws', ['sh', '-c', '"$0" idles; true', user]],
    ['a program that does not', ['sh', '-c', 'sleep 0.2; echo; exec sleep 1000']],
  ])('exec is killed, with %s', async (_name, command) => {
    const session = new Session();
    const { child, ended } = await session.start('', ...command);
    const [folder] = readdirSync(session.path('tmp'));
    expect(statSync(session.path(`tmp/${folder}`)).mode & 0o777).toBe(0o700);
    child.kill('SIGKILL');
    expect((await ended).stderr).toContain('is ended too');
    await session.expectNothingLeft();
  });
});

describe('under env', () => {
  test('each process is judged alone, and can have files of its own', () => {
    const session = new Session();
    const { status, stderr, pid } = session.underEnv('--error-exitcode 9 --json "it\'s %p.json"', user, 'errs');
    expect([status, stderr]).toEqual([9, expect.stringContaining(lineOf('user.c', 'errs'))]);
    expect(session.json(`it's ${pid}.json`).errors[0].count).toBe(5);
    expect(session.underEnv('--error-exitcode 9 --leaks', user, 'draws')).toMatchObject({ status: 0, stderr: '' });
  });

  test('exec still reaches its own verdict', () => {
    const nested = [process.execPath, CLI, 'exec', '--error-exitcode', '7', user, 'errs'];
    expect(new Session().underEnv('--error-exitcode 9 --fps 5', ...nested).status).toBe(7);
  });
});

describe("the manual's recipe for", () => {
  const manual = readFileSync(join(ROOT, 'docs/exec.md'), 'utf8');
  const block = (name: string) => new RegExp(`\`\`\`\\w+\\n(# ${name}\\n[^]*?)\`\`\``).exec(manual)![1];

  function project(): Session {
    const session = new Session({ HOME: process.env.HOME });
    mkdirSync(session.path('node_modules/.bin'), { recursive: true });
    const command = `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"`;
    writeFileSync(session.path('node_modules/.bin/glassbox'), command, { mode: 0o755 });
    return session;
  }

  test('ctest passes a sound program and fails a changed one', () => {
    const session = project();
    const source = (name: string) =>
      readFileSync(join(PROGRAMS, 'user.c'), 'utf8').replace(/RUN_NAMED[^;]*;/, `${name}();`);
    const start = `cmake_minimum_required(VERSION 3.16)\nproject(scene C)\ninclude_directories("${PROGRAMS}")
      add_executable(scene main.c)\ntarget_link_libraries(scene EGL OpenGL)\n`;
    writeFileSync(session.path('CMakeLists.txt'), start + block('CMakeLists.txt'));
    session.exec('--png tests/scene.png', user, 'draws');
    const outcomes = ['draws', 'culls'].map((name) => {
      writeFileSync(session.path('main.c'), source(name));
      return session.run('sh', [
        '-c',
        'cmake -B build && cmake --build build --clean-first && cd build && ctest --output-on-failure',
      ]);
    });
    expect(outcomes).toMatchObject([
      { status: 0 },
      { stdout: expect.stringMatching(/does not match[^]*1 tests failed/) },
    ]);
  });

  test('pytest passes a sound program and fails a mistaken one', () => {
    const session = project();
    writeFileSync(session.path('test_scene.py'), block('test_scene.py'));
    mkdirSync(session.path('build'));
    const outcomes = ['draws', 'errs'].map((name) => {
      copyFileSync(user, session.path('build/user'));
      writeFileSync(session.path('build/scene'), `#!/bin/sh\nexec build/user ${name}`, { mode: 0o755 });
      return session.run('pytest', ['-q', '-p', 'no:cacheprovider']);
    });
    expect(outcomes).toMatchObject([
      { status: 0 },
      { status: 1, stdout: expect.stringContaining('glNamedBufferSubData') },
    ]);
  });
});
