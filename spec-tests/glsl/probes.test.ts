import { expect, it } from 'vitest';
import { CONTEXT } from '../../src/engine/commands/contexts/open-context.js';
import type { DrawCache } from '../../src/engine/commands/draw/validation.js';
import { getDevice } from '../../src/engine/device/index.js';
import { withProbedStage } from '../../src/engine/device/probed.js';
import { lowerWithProbes } from '../../src/engine/glsl/lower/stage.js';
import { COVER, openGl, useNewProgram } from '../support/gl.js';

it('reports the writes and calls that one fragment runs, in order', () => {
  const gl = openGl();
  const fragment = `out vec4 color;
    float halve(float x, out float rest) { rest = fract(x); return x / 2.0; }
    void main() {
      float x = gl_FragCoord.x;
      for (int i = 0; i < int(gl_FragCoord.y); i++) x = halve(x, color.y);
      if (x > 9.0) color.x = 1.0;
    }`;
  useNewProgram(gl, { vertex: COVER, fragment });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const { state, call } = gl[CONTEXT].drawCache as DrawCache;

  const events: string[] = [];
  const shader = lowerWithProbes(state!.executable.fragment!.shader, ({ b, memory }) => {
    const log = (event: string, value) => {
      const [x, y] = [0, 1].map((axis) => b.systemValue('fragCoord', axis));
      b.if(b.and(b.feq(x, 2.5), b.feq(y, 1.5)), () => {
        const at = b.atomic('add', memory(0), b.int(0), b.int(8));
        b.store(memory(0), b.iadd(at, 4), b.float(events.push(event) - 1));
        b.store(memory(0), b.iadd(at, 8), value);
      });
    };
    return {
      assigned: ({ line, name, type, values }) =>
        log(`${line} ${name}`, type.isInteger ? b.intToFloat(values[0]) : values[0]),
      entered: ({ name }, parameters) => log(`enter ${name}`, parameters[0]![0]),
      returned: ({ name }, result) => log(`leave ${name}`, result[0]),
    };
  })!;
  const store = getDevice().allocate(256)!;
  getDevice().draw(withProbedStage(state!, shader, [{ store, offset: 0, size: 256 }]), call);
  const { buffer } = store.read().slice();
  store.free();

  const [count, floats] = [new Int32Array(buffer)[0] / 8, new Float32Array(buffer, 4)];
  expect(Array.from({ length: count }, (_, at) => `${events[floats[2 * at]]}: ${floats[2 * at + 1]}`)).toEqual([
    '5 x: 2.5',
    '6 i: 0',
    'enter halve: 2.5',
    '3 rest: 0.5',
    'leave halve: 1.25',
    '6 color.y: 0.5',
    '6 x: 1.25',
    '6 i: 1',
  ]);
});
