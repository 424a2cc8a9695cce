// The parts of `glassbox exec` that need only Node. spec-tests/native runs it on real programs.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { inC } from '../../src/tools/exec/engine/c-names.js';
import { locate } from '../../src/tools/exec/engine/symbols.js';
import { env } from '../../src/tools/exec/env.js';
import { BINARIES, variablesFor } from '../../src/tools/exec/environment.js';
import { Hub } from '../../src/tools/exec/hub.js';
import { sendNews } from '../../src/tools/exec/news.js';
import { readCommandLine } from '../../src/tools/exec/options.js';
import { whyUnsupported } from '../../src/tools/exec/system.js';
import { Tally } from '../../src/tools/exec/tally.js';

const folder = mkdtempSync(join(tmpdir(), 'glassbox-exec-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, content: string): string {
  writeFileSync(join(folder, name), content, 'latin1');
  return join(folder, name);
}

describe('the command line', () => {
  test.each([
    ['--frames 3 -- ./a --frames 4', ['./a', '--frames', '4']],
    ['--frames 3 ./a -- b', ['./a', '--', 'b']],
    ['--frames=3 --leaks ./a', ['./a']],
  ])('%s leaves the program its own words', (line, command) => {
    expect(readCommandLine(line.split(' '))).toMatchObject({ settings: { frames: 3 }, command });
  });

  test.each([
    ['--frames 0', 'from 1 up'],
    ['--frames 1.5', 'whole number'],
    ['--fps fast', "not 'fast'"],
    ['--error-exitcode 256', 'from 0 to 255'],
    ['--tolerance 3', 'need --expect'],
    ['--expect absent.png', '--png makes a picture'],
    ['--expect package.json', 'is not one'],
    ['--png=', 'needs the name of a file'],
    ['--png a --json a', 'the file of --png'],
    ['--suppress data-race', 'needs --sanitize'],
    ['--frame 3', "Unknown option '--frame'"],
  ])('%s is refused', (line, reason) => {
    expect(() => readCommandLine([...line.split(' '), '--', './a'])).toThrow(reason);
  });

  test('no output overwrites a program, its script or the expected picture, by any name', () => {
    const [program, script, picture] = [file('a', '\x7fELF'), file('a.py', 'pass'), file('a.png', '\x89PNG')];
    linkSync(picture, join(folder, 'link.png'));
    expect(() => readCommandLine(['--png', program, '--', 'other'])).toThrow('which is a program');
    expect(() => readCommandLine(['--json', script, '--', 'python3', script])).toThrow('command line');
    expect(() => readCommandLine(['--png', join(folder, 'link.png'), '--expect', picture, 'a'])).toThrow('of --expect');
    expect(readCommandLine(['--png', picture, 'a'])?.settings.png).toBe(picture);
  });
});

test.each([
  ['darwin', 'arm64', false, /macOS.*container/],
  ['win32', 'x64', false, /Windows.*WSL 2/],
  ['linux', 'x64', true, /musl.*container/],
  ['linux', 'riscv64', false, /riscv64.*x64 or arm64/],
])('%s on %s (musl: %s) is told what is supported', (platform, arch, hasMusl, advice) => {
  expect(whyUnsupported({ platform, arch, hasMusl })).toMatch(advice);
  expect(whyUnsupported({ platform: 'linux', arch: 'arm64', hasMusl: false })).toBeNull();
});

test.each([
  ['INVALID_VALUE in clear: clear the COLOR_BUFFER_BIT.', 'INVALID_VALUE in glClear: clear the GL_COLOR_BUFFER_BIT.'],
  ['Call viewport(0, 0), or disable BLEND.', 'Call glViewport(0, 0), or disable GL_BLEND.'],
  ['Use programUniform* or texParameter.', 'Use glProgramUniform* or glTexParameter.'],
  ['COLOR_ATTACHMENT3 is 2D in GLSL and OpenGL', 'GL_COLOR_ATTACHMENT3 is 2D in GLSL and OpenGL'],
  ['buffer 1 "a \\" BLEND" is RED', 'buffer 1 "a \\" BLEND" is GL_RED'],
  ['uniform float lineWidth needs uniform1f', 'uniform float lineWidth needs glUniform1f'],
  ['The sampler DEPTH reads black', 'The sampler DEPTH reads black'],
  [
    'was deleted by deleteBuffers at RED/pointSize.c:1, so the name',
    'was deleted by glDeleteBuffers at RED/pointSize.c:1, so the name',
  ],
  ['shader 1 did not compile:\nLINEAR bindBuffer', 'shader 1 did not compile:\nLINEAR bindBuffer'],
])("C's names: %s", (given, expected) => expect(inC(given)).toBe(expected));

test('a file that is missing, or is not a program, gives an offset as its place', () => {
  expect(locate(join(folder, 'absent'), 0x12)).toEqual(['absent+0x12']);
  expect(locate(file('cut', '\x7fELF\x02\x01\x01'), 0x12)).toEqual(['cut+0x12']);
});

test('the stored sample of --json is of version 1', () => {
  const sample = JSON.parse(readFileSync('fixtures/exec-v1.json', 'utf8'));
  const described = readFileSync('docs/exec.md', 'utf8');
  expect(sample).toMatchObject({ format: 'glassbox-gl/exec', version: 1 });
  expect(Object.keys(sample).filter((field) => !described.includes(`\`${field}\``))).toEqual([]);
});

describe.runIf(whyUnsupported({ platform: process.platform, arch: process.arch, hasMusl: false }) === null)(
  'on Linux',
  () => {
    test("the user's own variables are kept, and ours are not piled up", () => {
      const own = { LD_LIBRARY_PATH: '/own', LD_PRELOAD: '/own/a.so', SDL_VIDEODRIVER: 'x11', ASAN_OPTIONS: 'a=1' };
      const once = { ...own, ...variablesFor({}, own) };
      expect(once).toMatchObject({ LD_LIBRARY_PATH: `${BINARIES}:/own`, SDL_VIDEODRIVER: 'x11' });
      expect([once.LD_PRELOAD, once.ASAN_OPTIONS]).toEqual([
        expect.stringMatching(/^\/own\/a.so:/),
        expect.stringMatching(/:a=1$/),
      ]);
      expect({ ...once, ...variablesFor({}, once) }).toEqual(once);
    });

    test("env's output stays text in a shell", async () => {
      const name = join(folder, 'it\'s $HOME `id` "a"\n\\.png');
      const log = vi.spyOn(console, 'log').mockImplementation(() => {});
      await env(['--png', name]);
      const [[commands]] = log.mock.calls;
      log.mockRestore();
      const printed = execFileSync('sh', ['-c', 'eval "$0"; printf %s "$GLASSBOX_OPTIONS"', commands]);
      expect(JSON.parse(String(printed))).toEqual({ png: name });
    });

    test('exec hears only a peer that has its token, and leaves no folder', async () => {
      const tally = new Tally({ quiet: true });
      const hub = new Hub(tally);
      const greet = (token: string, name: string) => {
        const socket = connect(hub.address.path).on('error', () => {});
        socket.write(token);
        sendNews(socket, { kind: 'hello', program: { name, pid: 0 }, pidSpace: 'elsewhere' });
        return socket.resume();
      };
      await once(greet('x'.repeat(hub.address.token.length), 'stranger'), 'close');
      const result = {
        ending: { how: 'exited' as const },
        swaps: 0,
        activeAt: 0,
        repeats: [],
        leaks: [],
        blank: [],
        report: null,
      };
      const engine = greet(hub.address.token, 'ours');
      sendNews(engine, { kind: 'result', result });
      await once(engine.end(), 'close');
      const { folder: made } = hub;
      hub.close();
      expect(tally.processes).toMatchObject([{ name: 'ours', result }]);
      expect(existsSync(made!)).toBe(false);
    });
  },
);

test('the frame that counts is the last swapped, whichever engine ends last', () => {
  const tally = new Tally({});
  for (const [name, activeAt] of [
    ['later', 2],
    ['earlier', 1],
  ] as const) {
    const { listener } = tally.follow({ name, pid: activeAt });
    listener({ kind: 'frame', width: 1, height: 1 }, new Uint8Array(4));
    const ending = { how: 'exited' as const };
    listener({
      kind: 'result',
      result: { ending, swaps: 1, activeAt, repeats: [], leaks: [], blank: [], report: null },
    });
  }
  expect(tally.shown?.name).toBe('later');
});
