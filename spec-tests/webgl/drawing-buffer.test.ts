// A drawing buffer is never smaller than its canvas in silence.
import { expect, onTestFinished, test, vi } from 'vitest';
import { createCanvas, GLError } from '../../src/doors/page/index.js';

function spyOnWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return warn;
}

test('a canvas that fits says nothing, and one that is too long is reported when it is made or resized', () => {
  const warn = spyOnWarnings();
  const canvas = createCanvas(16384, 1);
  const gl = canvas.getContext('webgl');
  expect(warn).not.toHaveBeenCalled();
  canvas.width = 20000;
  createCanvas(2, 17000).getContext('webgl2');
  expect(gl.drawingBufferWidth).toBe(16384);
  expect(warn.mock.calls.flat()).toEqual([
    expect.stringContaining('the canvas is 20000×1, but its drawing buffer is only 16384×1: a side can be at most'),
    expect.stringContaining('the canvas is 2×17000'),
  ]);
  expect(gl.getError()).toBe(gl.NO_ERROR);
});

test('memoryLimit shrinks a canvas out loud, and throwOnError throws', () => {
  const log = vi.fn();
  const gl = createCanvas(512, 512, { memoryLimit: 1 << 22, log }).getContext('webgl');
  expect(gl.drawingBufferWidth).toBe(256);
  expect(log).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/only 256×256: .*memoryLimit/));
  expect(() => createCanvas(512, 512, { memoryLimit: 1 << 22, throwOnError: true }).getContext('webgl')).toThrow(
    GLError,
  );
  const canvas = createCanvas(1, 1, { throwOnError: true });
  canvas.getContext('webgl');
  expect(() => (canvas.height = 16385)).toThrow(expect.objectContaining({ rule: 'webgl/smaller-drawing-buffer' }));
});
