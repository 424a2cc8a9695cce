// Every test here must fail when the pictures have changed, and write no new snapshot.
import { createRequire } from 'node:module';
import { isJest, latePainter, paint, RUN, sleep } from './support.js';

const mocks = globalThis.vi ?? import.meta.jest;

describe('retried', () => {
  if (isJest) mocks.retryTimes(2);
  const second = latePainter(2);
  const run = () => {
    expect(paint(1)).toMatchImage();
    expect(second()).toMatchImage();
  };
  if (isJest) test('twice', run);
  else test('twice', { retry: 2 }, run);
});

test('polled', async () => {
  const next = latePainter(3);
  if (isJest) expect(paint(3)).toMatchImage();
  else await expect.poll(next, { timeout: 300 }).toMatchImage();
  expect(paint(4)).toMatchImage();
});

test('waited for', async () => {
  const second = latePainter(6);
  for (let tries = 1; ; tries++) {
    try {
      expect(paint(5)).toMatchImage();
      expect(second()).toMatchImage();
      break;
    } catch (error) {
      if (tries === 3) throw error;
    }
  }
  expect(paint(7)).toMatchImage();
});

test('in a loop', () => {
  for (const red of [8, 9]) expect(paint(red)).toMatchImage();
});

test('after a reset', () => {
  mocks.resetModules();
  const require = createRequire(import.meta.url);
  const canvas = paint(10, require('glassbox-gl/webgl').createCanvas());
  expect(canvas).toMatchImage();
  expect(canvas.getContext('webgl')).toHaveNoGLErrors();
});

describe('Concurrent', () => {
  for (const [name, red, delays] of [
    ['one', 11, [10, 80]],
    ['two', 12, [80, 10]],
  ]) {
    const run = async (check) => {
      await sleep(delays[RUN === 'write' ? 0 : 1]);
      check(paint(red)).toMatchImage();
    };
    test.concurrent(name, isJest ? () => run(expect) : ({ expect }) => run(expect));
  }
});

test('twin', () => expect(paint(13)).toMatchImage());
test('twin', () => expect(paint(14)).toMatchImage());
