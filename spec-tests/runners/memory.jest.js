// Many copies of this run in one process. Each loads its own engine, and starts a worker.
import { appendFileSync } from 'node:fs';
import { createCanvas } from 'glassbox-gl/webgl';

test('draws', () => {
  const gl = createCanvas(1024, 1024, { threads: 2 }).getContext('webgl');
  const pixel = new Uint8Array(4);
  gl.clearColor(1, 0, 0, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  expect([...pixel]).toEqual([255, 0, 0, 255]);
  appendFileSync('megabytes.txt', `${Math.round(process.memoryUsage.rss() / 2 ** 20)}\n`);
});
