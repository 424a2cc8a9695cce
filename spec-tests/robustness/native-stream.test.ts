// The native door, fed by a stand-in for the library that needs no compiler. spec-tests/native has the real one.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { serve, type Ending } from '../../src/doors/native/index.js';
import { Control, Counter, Layout, PROTOCOL_VERSION } from '../../src/doors/native/protocol.js';
import type { Context } from '../../src/engine/model/context.js';
import * as GL from '../../src/generated/constants.js';
import { SIGNATURES } from '../../src/generated/signatures.js';

const COMMANDS = Object.keys(SIGNATURES);
const shared = new ArrayBuffer(Layout.mappingsStart);

function call(name: string | number, slots: (number | bigint)[], { waits = false, count = slots.length } = {}) {
  const number = typeof name === 'string' ? COMMANDS.indexOf(name) : name;
  const header = BigInt(number | (count << 16) | (Number(waits) << 24)) | (BigInt(16 + 8 * slots.length) << 32n);
  return [header, 0n, ...slots.map(BigInt)];
}

const OPENING = [...call(Control.createContext, [0, 4, 5, 0], { waits: true }), ...call(Control.select, [1])];

/** Runs a program that writes `slots` and then dies. */
async function run(slots: bigint[], version = PROTOCOL_VERSION) {
  const words = new Uint32Array(shared).fill(0, 0, 1024);
  new BigUint64Array(shared, Layout.ringStart).set(slots);
  words[Counter.version] = version;
  words[Counter.written] = slots.length * 8;
  const said: string[] = [];
  const contexts: Context[] = [];
  let ending!: Ending;
  await serve(
    {
      lenient: true,
      locate: () => [],
      contextOpened: (context) => {
        contexts.push(context);
        context.observers.add(({ message }) => said.push(message));
        Object.assign(context.group.memory, { limit: 1 << 24 });
      },
      swapped: () => 'proceed',
      surfaceEnding: () => {},
      say: (_, text) => said.push(text),
      finish: (given) => ((ending = given), null),
    },
    {
      openChannel: () => shared,
      awaitProgram: () => false,
      wakeProgram: () => {},
      isProgramGone: () => true,
      sharePages: () => false,
      unsharePages: () => {},
      copyRows(to, toStart, toStride, from, fromStart, fromStride, rowBytes, rows) {
        for (let row = 0, at = fromStart; row < rows; row++, at += fromStride)
          to.set(from.subarray(at, at + rowBytes), toStart + row * toStride);
      },
    },
  );
  for (const context of contexts) context.destroy();
  return { said, ending };
}

test('the calls that a program made before it died are still run', async () => {
  const { said, ending } = await run([...call('flush', []), ...OPENING, ...call('enable', [5])]);
  expect(ending).toEqual({ how: 'died' });
  expect(said).toEqual([
    'flush did nothing: no context is current in this thread.',
    expect.stringContaining('INVALID_ENUM in enable'),
  ]);
});

test('a null pointer where C would crash is reported, and the program goes on', async () => {
  const { said, ending } = await run([
    ...OPENING,
    ...call('getIntegerv', [GL.VIEWPORT, 0], { waits: true }),
    ...call(Control.goodbye, [], { waits: true }),
  ]);
  expect(said).toEqual([expect.stringMatching(/getIntegerv: data .*null.*\[common\/bad-pointer\]/)]);
  expect(ending).toEqual({ how: 'exited' });
});

test.each([
  ['an unknown command', call(0x7000, []), 'no such command'],
  ['a length of nothing', [0n, 0n], 'impossible length'],
  ['a length past the end', call('flush', [0, 0]).slice(0, 3), 'impossible length'],
  ['arguments past its end', call('flush', [], { count: 9 }), 'shorter than its arguments'],
  ['an array past its end', call('uniform4fv', [0, 1, 4096, 16], { count: 3 }), 'shorter than its arrays'],
  ['a result that nobody waits for', call('getIntegerv', [GL.VIEWPORT, 4096]), 'did not wait'],
  ['a surface of no format', call(Control.createSurface, [1, 1, 0, 1, 0, 0]), 'no such kind of surface'],
])('%s ends the connection with a reason', async (_, slots, reason) => {
  expect((await run([...OPENING, ...slots])).ending).toEqual({
    how: 'failed',
    reason: expect.stringContaining(reason),
  });
});

test('a library of another release is refused', async () => {
  expect((await run([], 0)).ending).toEqual({ how: 'failed', reason: expect.stringContaining('different releases') });
});

test('no stream of calls makes the engine itself fail', async ({ task }) => {
  Object.assign(task.meta, { incidental: true });
  const slot = fc.oneof(
    { weight: 6, arbitrary: fc.nat(4) },
    { weight: 3, arbitrary: fc.constantFrom(...Object.values(GL).filter((value) => value < 2 ** 32)) },
    { weight: 1, arbitrary: fc.constantFrom(-1n, 2n ** 31n, 2n ** 52n, 2n ** 63n) },
  );
  const anyCall = fc
    .tuple(
      fc.constantFrom(...COMMANDS, ...Object.values(Control)),
      fc.array(slot, { minLength: 16, maxLength: 16 }),
      fc.boolean(),
    )
    .map(([name, slots, waits]) => {
      const count = typeof name === 'string' ? SIGNATURES[name].length - 2 : 6;
      // Empty spans follow, or nearly every stream would end at its first array.
      return call(name, [...slots.slice(0, count), 0, 0, 0], { waits, count });
    });
  await fc.assert(
    fc.asyncProperty(fc.array(anyCall, { minLength: 20, maxLength: 40 }), async (calls) => {
      const { ending } = await run([...OPENING, ...calls.flat()]);
      expect(ending.how === 'failed' ? ending.reason : '').not.toContain('the engine failed');
    }),
    { seed: 14, numRuns: 300 },
  );
});
