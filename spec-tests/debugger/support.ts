import { expect } from 'vitest';
import { inspect, openRecording } from '../../src/tools/inspect/index.js';

/** The default framebuffer as `picture()` has it. */
export function screenOf(gl: any, width: number, height: number): Uint8Array {
  const pixels = new Uint8Array(width * height * 4);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.canvas ? null : 0);
  for (let y = 0; y < height; y++)
    gl.readPixels(0, y, width, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixels.subarray((height - 1 - y) * width * 4));
  return pixels;
}

/** What `draw` does, saved and opened again. */
export function recorded(gl: any, draw: () => unknown, options?: object) {
  const recording = inspect(gl).record(options);
  try {
    draw();
  } finally {
    recording.stop();
  }
  return openRecording(recording.save());
}

export function expectSamePicture(gl: any, recording: ReturnType<typeof openRecording>): void {
  const { width, height, data } = recording.picture();
  expect(Buffer.compare(data, screenOf(gl, width, height)), 'the replay differs').toBe(0);
  expect(new Set(new Uint32Array(data.buffer)).size, 'colours in the picture').toBeGreaterThan(1);
}
