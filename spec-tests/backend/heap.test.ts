import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Heap } from '../../src/engine/device/heap.js';
import { getDevice } from '../../src/engine/device/index.js';
import { Memory } from '../../src/engine/model/memory.js';
import { forAll } from '../pixels/support.js';

test('blocks are zeroed, aligned and apart, and freeing them all leaves no holes', () => {
  const heap = new Heap();
  const start = heap.allocate(0);
  const steps = fc.array(fc.tuple(fc.boolean(), fc.oneof(fc.nat(300), fc.nat(40_000))), {
    minLength: 20,
    maxLength: 80,
  });
  forAll(60, steps, (actions) => {
    const live = [];
    const release = (index) => {
      const [{ address, size, fill }] = live.splice(index, 1);
      expect(heap.bytes.subarray(address, address + size).every((byte) => byte === fill)).toBe(true);
      heap.free(address, size);
    };
    actions.forEach(([frees, size], step) => {
      if (frees && live.length > 0) return release(size % live.length);
      const address = heap.allocate(size);
      expect(address % 64).toBe(0);
      expect(heap.bytes.subarray(address, address + size).every((byte) => byte === 0)).toBe(true);
      heap.bytes.fill(step + 1, address, address + size);
      live.push({ address, size, fill: step + 1 });
    });
    while (live.length > 0) release(0);
    expect(heap.allocate(4 << 20)).toBe(start + 64);
    heap.free(start + 64, 4 << 20);
  });
});

test('a request that cannot be met gives 0 and changes nothing', () => {
  const heap = new Heap();
  const first = heap.allocate(64);
  for (const size of [2 ** 32, 2 ** 32 - 1024, 2 ** 53, Infinity, NaN]) expect(heap.allocate(size)).toBe(0);
  expect(heap.allocate(64)).toBe(first + 64);
});

test('a store of whole pages shares none of them, and gives them all back', () => {
  const PAGE = 65536;
  const memory = new Memory(getDevice(), Infinity);
  const sizes = [1, PAGE - 1, PAGE, PAGE + 1, 5 * PAGE, 0];
  // Other files share the device, so addresses vary, and their queued work holds memory that has been freed.
  getDevice().flush();
  const [allocate, free] = [vi.spyOn(Heap.prototype, 'allocate'), vi.spyOn(Heap.prototype, 'free')];
  onTestFinished(() => [allocate, free].forEach((spy) => spy.mockRestore()));

  const paged = sizes.map((size) => memory.allocate(size, 0, { wholePages: true }).write());
  for (let count = 0; count < 3000; count++) memory.allocate(64).write().fill(255);
  expect(paged.map(({ length }) => length)).toEqual(sizes);
  for (const { buffer, byteOffset, length } of paged) {
    expect(byteOffset % PAGE).toBe(0);
    const pages = new Uint8Array(buffer, byteOffset, Math.ceil(length / PAGE || 1) * PAGE);
    expect(pages.some((byte) => byte !== 0)).toBe(false);
    pages.fill(1);
  }
  memory.freeAll();

  const total = (spy) => spy.mock.calls.reduce((sum, call) => sum + call.at(-1), 0);
  expect(total(allocate)).toBeGreaterThan(11 * PAGE);
  expect(total(free)).toBe(total(allocate));
});
