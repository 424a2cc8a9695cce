// Runs with `injectGlobals: false`, fake timers for all tests, and jest-fetch-mock set up before glassbox-gl.
import { expect, jest, test } from '@jest/globals';

test("the fetch mock keeps its methods, and answers even for a file's name", async () => {
  for (const path of ['/api/users', 'package.json']) {
    fetch.mockResponseOnce('mocked');
    expect(await (await fetch(path)).text()).toBe('mocked');
    expect(fetch).toHaveBeenLastCalledWith(path);
  }
});

test('the matchers are registered', () => {
  expect(document.createElement('canvas').getContext('webgl')).toHaveNoGLErrors();
});

test('context events do not wait for the fake clock', async () => {
  const canvas = document.createElement('canvas');
  canvas.getContext('webgl').getExtension('WEBGL_lose_context').loseContext();
  const event = await new Promise((resolve) => canvas.addEventListener('webglcontextlost', resolve));
  expect(event.type).toBe('webglcontextlost');
});

test('frames follow the fake clock, and then the real one', async () => {
  const callback = jest.fn();
  requestAnimationFrame(callback);
  jest.advanceTimersByTime(16);
  expect(callback).toHaveBeenCalledTimes(1);
  jest.useRealTimers();
  await new Promise((resolve) => requestAnimationFrame(resolve));
});
