// What holds for a whole process. Each scenario makes its own assertions, and fails by its exit code. Those that take
// long, such as waiting for a terminated worker, are in `npm run test:soak`.
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { CONTEXT } from '../../src/engine/commands/contexts/open-context.js';
import { bindNewBuffer, COVER, expectRule, GREEN, openGl, pixelAt, readBuffer, useNewProgram } from '../support/gl.js';
import { Launcher } from './scenarios/launch.js';

let launcher: Launcher;
beforeAll(() => void (launcher = new Launcher()));
afterAll(() => launcher.close());

describe.concurrent('in a process of its own', () => {
  it.each([
    ['a worker that traps gives an error', 'trappingWorker'],
    ['a worker that is terminated while idle is not missed', 'idleWorkerTerminated'],
    ['workers do not keep the process alive', 'exitWithWorkers'],
    ['drawing works above 2 GiB, and a full address space harms nothing', 'addressSpace'],
    ['garbage-collected contexts give their memory back', 'garbageCollection'],
    ['200 contexts work at once', 'manyContexts'],
    ['cycles of create, compile, draw and destroy keep nothing', 'fewCycles'],
  ])('%s', (_, scenario) => expect(launcher.run(scenario)).resolves.toBeTypeOf('string'));

  it.each([
    ['dropped contexts do not pile up', 'fewDropped'],
    ['a loop that never yields is told what to do, and that works', 'neverYielding'],
  ])('%s', (_, scenario) => expect(launcher.run(scenario, [])).resolves.toBeTypeOf('string'));

  const FLAG = '--disable-wasm-trap-handler';
  it.runIf(process.platform === 'linux' && process.allowedNodeEnvironmentFlags.has(FLAG))(
    'ulimit -v gets advice, and the advice works',
    async () => {
      const limited = (kilobytes) => ['sh', '-c', `ulimit -v ${kilobytes} && exec "$@"`, 'sh'];
      const outcome = await launcher.run('smallProgram', [], limited(8_000_000)).catch(({ stderr }) => stderr);
      // A newer Node may fit in the limit by itself.
      expect(outcome).toMatch(/^$|RangeError: .*ulimit -v.*--disable-wasm-trap-handler/);
      await launcher.run('smallProgram', [FLAG], limited(8_000_000));
      await launcher.run('smallProgram', [FLAG], limited(4_000_000));
    },
  );
});

it('makes and destroys a sharing context without going through what the group holds', () => {
  const first = openGl();
  const { objects, contexts, mailboxes } = first[CONTEXT].group;
  const walks = [objects, contexts, mailboxes].flatMap((set) =>
    ([Symbol.iterator, 'forEach', 'values'] as const).map((method) => vi.spyOn(set, method as 'values')),
  );
  const others = Array.from({ length: 20 }, () => openGl({ share: first }));
  for (const gl of others) gl.destroy();
  expect(walks.flatMap(({ mock }) => mock.calls)).toEqual([]);
  expect([contexts.size, mailboxes.size]).toEqual([1, 1]);
});

it('gives OUT_OF_MEMORY past memoryLimit, and leaves the old storage as it was', () => {
  const gl = openGl({ memoryLimit: 100_000 });
  useNewProgram(gl, { vertex: COVER, fragment: GREEN });
  const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, Uint8Array.of(1, 2, 3));
  gl.bindTexture(gl.TEXTURE_2D, gl.genTextures(1)[0]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, [4, 5, 6, 7]);
  gl.bindRenderbuffer(gl.RENDERBUFFER, gl.genRenderbuffers(1)[0]);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 2, 2);
  for (const allocate of [
    () => gl.bufferData(gl.ARRAY_BUFFER, 100_000, null, gl.STATIC_DRAW),
    () => gl.bufferStorage(gl.ARRAY_BUFFER, 2 ** 40, null, 0),
    () => gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 256, 256, 0, gl.RGBA, gl.UNSIGNED_BYTE, null),
    () => gl.texStorage2D(gl.TEXTURE_2D, 8, gl.RGBA8, 150, 150),
    () => gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, 16384, 16384),
  ]) {
    expectRule(gl, 'common/out-of-memory', gl.OUT_OF_MEMORY, allocate);
  }
  expect(readBuffer(gl, buffer)).toEqual([1, 2, 3]);
  expect([...gl.getTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.UNSIGNED_BYTE)]).toEqual([4, 5, 6, 7]);
  expect(gl.getRenderbufferParameteriv(gl.RENDERBUFFER, gl.RENDERBUFFER_WIDTH)).toEqual([2]);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect(pixelAt(gl)).toEqual([0, 255, 0, 255]);
});
