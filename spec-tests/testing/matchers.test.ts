import { JSDOM } from 'jsdom';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import createGL from '../../src/doors/headless/index.js';
import { createCanvas } from '../../src/doors/page/index.js';
import { inspect, openRecording } from '../../src/tools/inspect/index.js';
import { toMatchImage } from '../../src/tools/testing/index.js';
import { openGl } from '../support/gl.js';

const picture = (red: number) => ({ width: 2, height: 1, data: [red, 0, 0, 255, 0, 0, 0, 255] });

/** Stands in for a runner: each call of `runIn` is a new run of one test. */
function project() {
  const folder = mkdtempSync(join(tmpdir(), 'glassbox matcher '));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const runIn = (mode: string, more = {}) => {
    const state = {
      testPath: join(folder, 'a.test.js'),
      currentTestName: 'a cube',
      snapshotState: { _updateSnapshot: mode },
      ...more,
    };
    return (...given: [unknown, unknown?, object?]) => toMatchImage.call(state, ...given);
  };
  return { folder, runIn, snapshots: join(folder, '__image_snapshots__/a.test.js') };
}

describe('toMatchImage', () => {
  it('writes a new snapshot, fails with a diff when it changes, and accepts the change under -u', () => {
    const { runIn, snapshots } = project();
    expect(runIn('new')(picture(100)).pass).toBe(true);
    const failure = runIn('new')(picture(110));
    expect([failure.pass, failure.message()]).toEqual([
      false,
      expect.stringMatching(/1 of 2 pixels[^]*a-cube-1.diff.png/),
    ]);
    expect([...PNG.sync.read(readFileSync(join(snapshots, 'a-cube-1.diff.png'))).data]).toEqual([
      255, 0, 0, 255, 191, 191, 191, 255,
    ]);
    expect(runIn('all')(picture(110)).pass).toBe(true);
    expect(runIn('none')(picture(110)).pass).toBe(true);
    expect(readdirSync(snapshots)).toEqual(['a-cube-1.png']);
  });

  it("saves a failed canvas's recording and its report, until the test passes", () => {
    const { runIn, snapshots } = project();
    const canvas = createCanvas(2, 1);
    const gl = canvas.getContext('webgl')!;
    runIn('new')(canvas);
    const recording = inspect(gl).record();
    gl.clearColor(1, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    expect(runIn('new')(canvas).message()).toMatch(/debugger: .*a-cube-1.actual.html/);
    recording.stop();
    const saved = openRecording(readFileSync(join(snapshots, 'a-cube-1.actual.glrec')));
    expect(saved.pixelHistory(0, 0)).toMatchObject([{ outcome: 'cleared', color: [1, 0, 0, 1] }]);
    runIn('all')(canvas);
    expect(readdirSync(snapshots)).toEqual(['a-cube-1.png']);
  });

  it('shows all failures on one page, with the command that accepts them, until they are settled', () => {
    const { folder, runIn } = project();
    const cwd = process.cwd();
    process.chdir(folder);
    onTestFinished(() => process.chdir(cwd));
    const tests = [{ currentTestName: '<b>one' }, { currentTestName: 'two', testPath: join(folder, "it's.test.js") }];
    for (const test of tests) runIn('new', test)(picture(1));
    const [, path] = /all failed pictures: (.*)/.exec(
      tests.map((test) => runIn('new', test)(picture(2)).message())[1],
    )!;
    const { document } = new JSDOM(readFileSync(path)).window;
    const textsOf = (selector) => [...document.querySelectorAll(selector)].map(({ textContent }) => textContent);
    expect([textsOf('h2'), textsOf('pre')]).toEqual([
      ['<b>one', 'two'],
      ["npx vitest run a.test.js 'it'\\''s.test.js' -u"],
    ]);
    const reds = [...document.images].map(({ src }) => PNG.sync.read(Buffer.from(src.split(',')[1], 'base64')).data[0]);
    expect(reds).toEqual([1, 2, 255, 1, 2, 255]);
    runIn('all', tests[0])(picture(2));
    expect(readFileSync(path, 'utf8')).toContain('1 failed picture<');
    runIn('new', tests[1])(picture(1));
    expect(existsSync(path)).toBe(false);
  });

  it('writes no snapshot in CI', () => {
    const { runIn, snapshots } = project();
    expect(runIn('none')(picture(1)).pass).toBe(false);
    expect(existsSync(join(snapshots, 'a-cube-1.png'))).toBe(false);
  });

  it('has a tolerance and an allowance, but none for size', () => {
    const match = project().runIn('new');
    const options = [
      {},
      { tolerance: 9 },
      { tolerance: 10 },
      { maxDifferentPixels: 1 },
      { maxDifferentRatio: 0.4 },
      { maxDifferentRatio: 0.5 },
    ];
    expect(options.map((each) => match(picture(110), picture(100), each).pass)).toEqual([
      false,
      false,
      true,
      true,
      false,
      true,
    ]);
    expect(match({ ...picture(0), width: 1, height: 2 }, picture(0), { maxDifferentRatio: 1 }).message()).toMatch(
      /1×2, but 2×1/,
    );
  });

  it('keeps snapshots apart, and inside their folder, whatever the tests are called', () => {
    const { runIn, snapshots } = project();
    for (const currentTestName of ['../../x', 'a > 1', 'a < 1', 'A 1', 'é'.repeat(300)])
      runIn('new', { currentTestName })(picture(1));
    const twice = runIn('new');
    for (const red of [1, 2]) twice(picture(red));
    expect(readdirSync(snapshots)).toHaveLength(7);
  });

  it('refuses bad input, and overwrites nothing', () => {
    const { runIn, folder } = project();
    writeFileSync(join(folder, 'broken.png'), 'text');
    expect(() => runIn('new')(picture(1), 'broken.png')).toThrow(/broken.png is not a PNG/);
    expect(() => runIn('all', { isNot: true })(picture(1), 'absent')).toThrow(/nothing to compare/);
    expect(() => runIn('new')(7)).toThrow(/needs a canvas/);
    expect(() => runIn('new')(picture(1), { threshold: 1 })).toThrow(/no option threshold/);
    expect(() => runIn('new')(picture(1), { tolerance: NaN })).toThrow(RangeError);
    expect(readdirSync(folder)).toEqual(['broken.png']);
  });

  it('refuses a canvas that it cannot read, and saves nothing', () => {
    const { runIn, folder } = project();
    const foreign = (context: unknown) => ({ width: 1, height: 1, getContext: () => context });
    const [lost, flat] = [createCanvas(1, 1), createCanvas(1, 1)];
    lost.getContext('webgl')!.getExtension('WEBGL_lose_context')!.loseContext();
    flat.getContext('2d');
    for (const [canvas, reason] of [
      [foreign(null), /neither a WebGL context/],
      [foreign({ getImageData: vi.fn() }), /is a mock/],
      [lost, /lost/],
      [flat, /asked for a '2d' context/],
      [createCanvas(0, 1), /0×1/],
    ] as const)
      expect(() => runIn('new')(canvas)).toThrow(reason);
    expect(readdirSync(folder)).toEqual([]);
  });

  it("reads a headless context's own canvas, not a stand-in", () => {
    const gl = Object.assign(createGL(2, 1), { canvas: { width: 9, height: 9, getContext: () => null } });
    gl.clearColor(0, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    expect(gl).toMatchImage(picture(0));
  });

  it('gives a failed comparison of two pictures no number', () => {
    const { runIn, snapshots } = project();
    const match = runIn('new');
    expect(match(picture(1), picture(2)).pass).toBe(false);
    match(picture(1));
    expect(readdirSync(snapshots)).toContain('a-cube-1.png');
  });

  it('writes no new snapshot from a line that may be repeating', () => {
    const { runIn, snapshots } = project();
    runIn('new')(picture(1));
    const match = runIn('new');
    expect([2, 1, 3].map((red) => match(picture(red)).pass)).toEqual([false, true, false]);
    expect(existsSync(join(snapshots, 'a-cube-2.png'))).toBe(false);
  });

  it('reads either kind of context, a canvas and a PNG, top row first', () => {
    const canvas = createCanvas(1, 2);
    const expected = { width: 1, height: 2, data: [0, 0, 0, 0, 255, 0, 0, 255] };
    for (const gl of [openGl({ width: 1, height: 2, samples: 4 }), canvas.getContext('webgl')!]) {
      gl.enable(gl.SCISSOR_TEST);
      gl.scissor(0, 0, 1, 1);
      gl.clearColor(1, 0, 0, 1);
      gl.clear(gl.COLOR_BUFFER_BIT);
      expect(gl).toMatchImage(expected);
    }
    expect(canvas).toMatchImage(canvas.toBuffer());
    expect(canvas).not.toMatchImage(createCanvas(1, 2));
  });
});

describe('the context matchers', () => {
  it('report an error even after getError has', () => {
    const gl = openGl({ debug: false });
    expect(gl).toHaveNoGLErrors();
    gl.bindBuffer(gl.ARRAY_BUFFER, 9);
    expect(() => expect(gl).toHaveNoGLErrors()).toThrow(/1 GL error:\n.*buffer 9 was never generated/);
    expect(gl.getError()).toBe(gl.INVALID_OPERATION);
    expect(gl).not.toHaveNoGLErrors();
  });

  it('report a leak until it is deleted', () => {
    const gl = openGl();
    const buffers = gl.createBuffers(1);
    expect(() => expect(gl).toHaveNoLeaks()).toThrow(/buffer 1 was never deleted; made at .*matchers.test.ts/);
    gl.deleteBuffers(1, buffers);
    expect(gl).toHaveNoLeaks();
  });
});
