import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/core-files.js';
import { CLI, Session } from './exec-support.js';
import { compile, PROGRAMS, useXvfb } from './support.js';

const user = compile('user.c');
const [ORANGE, NAVY] = [
  [255, 102, 0, 255],
  [0, 0, 128, 255],
];

test.each([
  ['draws', 64, 48],
  ['draws_to_framebuffer', 20, 10],
])('a program that %s and never swaps has a frame, opaque and upright', (name, width, height) => {
  const session = new Session();
  expect(session.exec('--png new/out.png', user, name)).toMatchObject({ status: 0, stderr: '' });
  const picture = session.picture('new/out.png');
  expect([picture.width, picture.height]).toEqual([width, height]);
  expect([picture.at(0, height - 1), picture.at(width - 1, 0)]).toEqual([ORANGE, NAVY]);
});

test('--frames saves that very swap, and does not judge the leaks of a program that it has to stop', () => {
  const session = new Session();
  const { status, stderr } = session.exec('--frames 7 --png out.png --leaks --error-exitcode 9', user, 'swaps_forever');
  expect(session.picture('out.png').at(0, 0)).toEqual([7, 0, 0, 255]);
  expect(stderr).toMatch(/still alive: buffer 1[^]*could not be judged fairly/);
  expect(status).toBe(0);
});

test('a frame that is missing or cannot be written fails the command', () => {
  expect(new Session().exec('--png out.png', 'true')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no GL context'),
  });
  expect(new Session().exec('--png tmp', user, 'draws')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('it is a folder'),
  });
});

test('--expect fails with evidence, unless the difference is allowed', () => {
  const session = new Session();
  session.exec('--png good.png', user, 'draws');
  expect(session.exec('--expect good.png', user, 'draws')).toMatchObject({ status: 0, stderr: '' });
  const changed = PNG.sync.read(readFileSync(session.path('good.png')));
  changed.data[63 * 4 + 2] += 5;
  writeFileSync(session.path('good.png'), PNG.sync.write(changed));
  const { status, stderr } = session.exec('--expect good.png --json out.json', user, 'draws');
  expect(stderr).toContain('1 of 3072 pixels differ');
  expect(status).toBe(1);
  expect(session.json('out.json')).toMatchObject({ passed: false, expect: { matches: false, diff: 'good.diff.png' } });
  expect(session.picture('good.diff.png').at(63, 0)).toEqual([255, 0, 0, 255]);
  expect(session.picture('good.actual.png').at(63, 0)).toEqual(NAVY);
  const statusWith = (options: string) => session.exec(`--expect good.png ${options}`, user, 'draws').status;
  const options = ['--tolerance 4', '--tolerance 5', '--max-different 1', '--max-different 0.1%', '--error-exitcode 9'];
  expect(options.map(statusWith)).toEqual([1, 0, 0, 0, 9]);
  expect(session.exec('--expect good.png', user, 'draws_to_framebuffer').stderr).toContain('20×10, but 64×48');
  expect(session.exec('--expect good.png', 'true').status).toBe(1);
});

test('--json still has all that its stored sample has', () => {
  const session = new Session();
  const sample = JSON.parse(readFileSync(join(ROOT, 'fixtures/exec-v1.json'), 'utf8'));
  const script = '"$0" errs; "$0" leaks; "$0" relies_on_mesa; "$0" culls';
  session.exec('--png frame.png', user, 'draws');
  session.exec('--leaks --expect frame.png --json out.json', 'sh', '-c', script, user);
  // Wording and lines are free to change.
  const outline = (data: unknown) =>
    JSON.parse(JSON.stringify(data, (key, value) => (key === 'message' || key === 'place' ? typeof value : value)));
  expect(outline(session.json('out.json'))).toMatchObject(outline(sample));
});

test('under --fps every way of waiting ends, and takes the time that it asked for', () => {
  const session = new Session();
  execFileSync('c++', ['-pthread', '-o', session.path('clock'), join(PROGRAMS, 'user-clock.cpp')]);
  const waits = ['usleep', 'sleep_until', 'poll', 'wait_until', 'calendar', 'spin'].map((name) => `${name} 30`);
  const lines = ['1577836800 1577836800', 'nothing 0', ...waits, 'another thread 0', ''];
  expect(session.exec('--fps 60', './clock').stdout.split('\n')).toEqual(lines);
});

describe('SDL', () => {
  const display = useXvfb();
  const sdl = compile('user-sdl.c', ['-lSDL2', '-lGLEW', '-lGL']);

  test.each(['offscreen', 'x11'])('on %s gets a fixed clock, and cleans up after --frames', (driver) => {
    const session = new Session(driver === 'x11' ? display : {});
    const { status, stdout } = session.exec('--frames 6 --fps 50 --leaks --error-exitcode 9 --png out.png', sdl);
    expect([status, stdout]).toEqual([0, `${driver} cleaned up\n`]);
    // Five frames of 20 ms, and the delay of 5 ms with which the sixth starts.
    expect(session.picture('out.png').at(0, 0)).toEqual([105, 0, 0, 255]);
  });
});

describe('the Earth', () => {
  const FOLDER = join(ROOT, 'examples/earth');
  const LIBRARIES = ['-lglfw', '-lGL', '-lpng'];
  const earth = compile(join(FOLDER, 'earth.c'), LIBRARIES);

  // GLASSBOX_NEW_GLFW is a folder with GLFW 3.4 or later, which needs no X server and so nothing on the PATH.
  const { GLASSBOX_NEW_GLFW } = process.env;
  const ways = [{}, ...(GLASSBOX_NEW_GLFW ? [{ LD_LIBRARY_PATH: GLASSBOX_NEW_GLFW, PATH: '/' }] : [])];
  test.each(ways)('starts as the very picture of the JavaScript one, with no display: %o', async (env) => {
    const session = new Session(env);
    session.run(process.execPath, [CLI, 'run', join(FOLDER, 'index.js'), '--png', 'script.png']);
    const options = '--frames 1 --fps 60 --leaks --error-exitcode 9 --expect script.png';
    expect(session.exec(options, earth, FOLDER)).toMatchObject({ status: 0, stderr: '' });
    await session.expectNothingLeft();
  });

  test('turns, and gives the same frame twice', () => {
    const session = new Session();
    session.exec('--frames 3 --fps 1 --png third.png', earth, FOLDER);
    expect(session.exec('--frames 3 --fps 1 --expect third.png', earth, FOLDER).status).toBe(0);
    expect(session.exec('--frames 2 --fps 1 --expect third.png', earth, FOLDER).status).toBe(1);
  });

  test('has a planted mistake and a planted leak reported at their lines', () => {
    const session = new Session();
    const planted = readFileSync(join(FOLDER, 'earth.c'), 'utf8')
      .replace('glEnable(GL_BLEND)', 'glEnable(GL_TEXTURE_WRAP_S)')
      .replace('glDeleteTextures(MAP_COUNT,', 'glDeleteTextures(MAP_COUNT - 1,');
    writeFileSync(session.path('earth.c'), planted);
    const placeOf = (text: string) => `earth.c:${planted.slice(0, planted.indexOf(text)).split('\n').length}`;
    const program = compile(session.path('earth.c'), LIBRARIES);
    const { status, stderr } = session.exec('--frames 2 --leaks --error-exitcode 9', program, FOLDER);
    expect(stderr).toContain(`${placeOf('glEnable(GL_TEXTURE_WRAP_S)')}: INVALID_ENUM in glEnable: GL_TEXTURE_WRAP_S`);
    expect(stderr).toContain(`${placeOf('glGenTextures')}: leak: texture 3`);
    expect(stderr).toContain('glassbox: 2 GL errors, 1 leak');
    expect(status).toBe(9);
  });

  test('is told what to install when there is neither a display nor Xvfb', async () => {
    const session = new Session({ PATH: '/' });
    expect(session.exec('', earth, FOLDER)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('apt install xvfb'),
    });
    await session.expectNothingLeft();
  });

  test('has an Xvfb that needs its cookie, and that goes when exec is killed', async () => {
    const session = new Session();
    const { child, ended } = await session.start('', 'sh', '-c', 'echo; exec "$@"', 'sh', earth, FOLDER);
    const find = (name: string) => session.processes().find(({ command }) => command.includes(name));
    await expect.poll(() => find('native-engine'), { timeout: 30_000 }).toBeDefined();
    expect(find('Xvfb')!.command).toMatch(/-nolisten tcp .*-auth /);
    child.kill('SIGKILL');
    await ended;
    await session.expectNothingLeft();
  });
});
