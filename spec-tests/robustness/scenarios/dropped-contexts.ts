// Contexts of 1920×1080 that are drawn to once and never destroyed. These need no flag of Node's.
import assert from 'node:assert/strict';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { createContext } from '../../../src/doors/desktop/index.js';
import { createCanvas } from '../../../src/doors/page/index.js';
import { drawNumber } from './drawing.js';

function drawOnCanvas(): void {
  const gl = createCanvas(1920, 1080).getContext('webgl2')!;
  assert.deepEqual([gl.drawingBufferWidth, gl.drawingBufferHeight, gl.getParameter(gl.SAMPLES)], [1920, 1080, 4]);
  gl.clearColor(0, 1, 0, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  const pixel = new Uint8Array(4);
  gl.readPixels(1919, 1079, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  assert.deepEqual([...pixel], [0, 255, 0, 255]);
}

const drawOnDesktop = (): void => drawNumber(createContext({ width: 1920, height: 1080, samples: 4 }), 1);
const PAUSES = { setImmediate, setTimeout, 'a bare await': () => null };

async function dropMany(count: number, draw: () => void, pause: keyof typeof PAUSES): Promise<void> {
  for (let index = 0; index < count; index++) {
    draw();
    await PAUSES[pause]();
  }
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  const kind = draw === drawOnCanvas ? 'canvases' : 'desktop contexts';
  console.log(`${count} dropped ${kind} with ${pause} between them: at most ${peak} MB resident`);
  assert(peak < 700);
}

export async function fewDropped(): Promise<void> {
  await dropMany(14, drawOnCanvas, 'a bare await');
  await dropMany(14, drawOnDesktop, 'setImmediate');
  assert.equal(runInNewContext('typeof gc'), typeof gc);
}

export async function manyDropped(): Promise<void> {
  await dropMany(1000, drawOnCanvas, 'setImmediate');
  await dropMany(1000, drawOnCanvas, 'a bare await');
  await dropMany(1000, drawOnDesktop, 'setTimeout');
}

/** Nothing is drawn, so the 4 GiB cost no resident memory. */
export async function neverYielding(): Promise<void> {
  const open = (): unknown => createContext({ width: 4096, height: 4096, samples: 4 });
  assert.throws(() => {
    // Each takes 576 MB, so the eighth does not fit.
    for (let count = 0; count < 8; count++) open();
  }, /OUT_OF_MEMORY.*returns to the event loop.*setImmediate.*destroy/);
  await setImmediate();
  open();
}
