import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { getDevice } from '../../../src/engine/device/index.js';
import { createContext, type GLContext } from '../../../src/doors/desktop/index.js';
import { createCanvas } from '../../../src/doors/page/index.js';
import { drawNumber, expectNumber, useSources } from './drawing.js';

const MEGABYTE = 2 ** 20;

/** Untouched pages cost no resident memory, so this is cheap. Returns the buffer, or 0. */
function reserve(gl: GLContext, bytes: number): number {
  const [buffer] = gl.createBuffers(1);
  gl.namedBufferData(buffer, bytes, null, gl.STATIC_DRAW);
  const error = gl.getError();
  assert(error === gl.NO_ERROR || error === gl.OUT_OF_MEMORY);
  return error === gl.NO_ERROR ? buffer : 0;
}

/** Takes its vertices, indices, texels and colour from memory of its own, and writes a storage buffer. */
function drawFromEveryKindOfMemory(threads: number): void {
  const gl = createContext({ width: 200, height: 200, samples: 4, threads, throwOnError: true });
  const bind = (target: number, data: ArrayBufferView): void => {
    gl.bindBuffer(target, gl.genBuffers(1)[0]);
    gl.bufferData(target, data.byteLength, data, gl.STATIC_DRAW);
  };
  useSources(gl, {
    vertex: 'in vec4 place; void main() { gl_Position = place; }',
    fragment: `uniform sampler2D map; uniform Tint { vec4 tint; }; out vec4 color;
      void main() { float large[300]; large[int(tint.x)] = 1.0; color = texture(map, gl_FragCoord.xy / 9.0) * tint * large[1]; }`,
  });
  bind(gl.ARRAY_BUFFER, Float32Array.of(-1, -1, 3, -1, -1, 3));
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  bind(gl.ELEMENT_ARRAY_BUFFER, Uint8Array.of(0, 1, 2, 255, 0));
  gl.enable(gl.PRIMITIVE_RESTART_FIXED_INDEX);
  bind(gl.UNIFORM_BUFFER, Float32Array.of(1, 1, 1, 1));
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.getIntegerv(gl.UNIFORM_BUFFER_BINDING)[0]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 4, 4, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(64).fill(9));
  gl.generateMipmap(gl.TEXTURE_2D);
  gl.enable(gl.DEPTH_TEST);
  gl.clear(gl.DEPTH_BUFFER_BIT);
  gl.drawElements(gl.TRIANGLE_STRIP, 5, gl.UNSIGNED_BYTE, 0);
  expectNumber(gl, 0x09090909);
  useSources(gl, {
    compute: 'layout(local_size_x = 8) in; buffer Sum { uint sum; }; void main() { barrier(); atomicAdd(sum, 1u); }',
  });
  bind(gl.SHADER_STORAGE_BUFFER, new Uint32Array(4));
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, gl.getIntegerv(gl.SHADER_STORAGE_BUFFER_BINDING)[0]);
  gl.dispatchCompute(5, 1, 1);
  assert.equal(gl.getBufferSubData(gl.SHADER_STORAGE_BUFFER, 0, 1)![0], 40);
  gl.destroy();
}

export async function addressSpace(): Promise<void> {
  const gl = createContext({ width: 8, height: 8, threads: 1 });
  const large = [reserve(gl, 1536 * MEGABYTE), reserve(gl, 1536 * MEGABYTE)];
  gl.namedBufferSubData(large[1], 1536 * MEGABYTE - 1, 1, [77]);
  // From here on, every address has its top bit set.
  for (const threads of [1, 2, 2]) {
    drawFromEveryKindOfMemory(threads);
    await setTimeout(100);
  }
  drawNumber(gl, 5);
  assert.equal(reserve(gl, 1536 * MEGABYTE), 0);
  assert.equal(reserve(gl, 2 ** 40), 0);
  const filler = createContext({ width: 1, height: 1 });
  for (let bytes = 2 ** 30; bytes >= 64; bytes /= 2) while (reserve(filler, bytes) !== 0);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 64, 64, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
  assert.equal(gl.getError(), gl.OUT_OF_MEMORY);
  useSources(gl, {
    fragment: 'out vec4 color; void main() { float a[60000]; a[int(gl_FragCoord.x)] = 1.0; color = vec4(a[1]); }',
  });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  assert.equal(gl.getError(), gl.OUT_OF_MEMORY);
  assert.throws(() => createContext(), /OUT_OF_MEMORY/);
  assert.throws(() => createCanvas(64, 64).getContext('webgl2'), /OUT_OF_MEMORY/);
  expectNumber(gl, 5);
  assert.equal(gl.getNamedBufferSubData(large[1], 1536 * MEGABYTE - 1, 1)![0], 77);
  filler.destroy();
  drawFromEveryKindOfMemory(1);
}

export const smallProgram = (): void => drawFromEveryKindOfMemory(2);

export async function garbageCollection(): Promise<void> {
  const kept = createContext({ width: 1, height: 1 });
  drawNumber(kept, 1);
  const before = getDevice().allocatedBytes;
  (() => {
    for (let count = 0; count < 5; count++) {
      drawNumber(createContext({ debug: count % 2 === 0 }), count);
      createCanvas(300, 300).getContext('webgl2')!.clear(kept.COLOR_BUFFER_BIT);
    }
  })();
  assert(getDevice().allocatedBytes > before + MEGABYTE);
  for (let attempt = 0; attempt < 20 && getDevice().allocatedBytes > before; attempt++) {
    await setTimeout(10);
    gc!();
  }
  assert.equal(getDevice().allocatedBytes, before);
  expectNumber(kept, 1);
}

export function manyContexts(): void {
  const contexts = Array.from({ length: 200 }, () => createContext({ width: 256, height: 256 }));
  contexts.forEach(drawNumber);
  contexts.forEach(expectNumber);
  console.log(`200 contexts of 256×256 at once: ${Math.round(process.memoryUsage.rss() / MEGABYTE)} MB resident`);
}

let cyclesRun = 0;

function runCycles(count: number): void {
  for (const end = cyclesRun + count; cyclesRun < end; cyclesRun++) {
    const gl = createContext({ width: 130, height: 130 });
    drawNumber(gl, cyclesRun);
    expectNumber(gl, cyclesRun);
    gl.destroy();
  }
}

/** Resident memory takes thousands of cycles to settle, so this short form looks at what is reachable. */
export function fewCycles(): void {
  const [before, after] = [0, 1].map(() => {
    runCycles(150);
    gc!();
    return { heap: process.memoryUsage().heapUsed, device: getDevice().allocatedBytes };
  });
  assert.equal(after.device, before.device);
  assert(after.heap - before.heap < 3 * MEGABYTE, `the heap grew by ${after.heap - before.heap} bytes`);
}

/** Nothing yields to the event loop or forces a collection. The first four thousand cycles are warm-up. */
export function cycles(): void {
  const resident = Array.from({ length: 10 }, () => {
    runCycles(1000);
    return Math.round(process.memoryUsage.rss() / MEGABYTE);
  });
  console.log(`Resident MB after each 1,000 cycles: ${resident.join(' ')}`);
  // The collector makes it swing, so peaks are compared.
  assert(Math.max(...resident.slice(7)) < Math.max(...resident.slice(3, 7)) * 1.15, 'resident memory is flat');
}
