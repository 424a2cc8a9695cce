import { expect, test } from 'vitest';
import { CONTEXT } from '../../src/engine/commands/contexts/open-context.js';
import { createContext } from '../../src/doors/desktop/index.js';
import { cover, useCover } from './drawing.js';
import { populate, randomCall } from './random-calls.js';
import { forAll, randomFrom, seeds } from './support.js';

const EXTREMES = [2 ** 31 - 1, -(2 ** 31), 16384, 2048, 14, 33];

const SHADER = `layout(binding = 0) uniform sampler2D flatMap; layout(binding = 1) uniform samplerCube cubeMap;
  layout(rgba8) uniform image2D image; out vec4 color;
  void main() { color = texture(flatMap, gl_FragCoord.xy) + texture(cubeMap, gl_FragCoord.xyz) + imageLoad(image, ivec2(1)); }`;

test('random calls end in GL errors or argument errors, and leak nothing', ({ task }) => {
  Object.assign(task.meta, { incidental: true });
  forAll(40, seeds, (seed) => {
    const random = randomFrom(seed);
    const gl: any = createContext({ width: 4, height: 4, debug: true, memoryLimit: 1 << 22 });
    const { group } = gl[CONTEXT];
    populate(gl, random);
    useCover(gl, SHADER);
    for (let count = 0; count < 150; count++) {
      const [command, ...values] = randomCall(random, EXTREMES);
      try {
        gl[command](...values);
      } catch (error: any) {
        if (!error.message.startsWith(`${command}: `)) throw error;
      }
      if (count % 50 === 49) cover(gl);
    }
    expect([...group.objects].reduce((sum, object) => sum + object.bytes, 0)).toBe(group.memory.used);
    gl.destroy();
    expect([group.objects.size, group.memory.used]).toEqual([0, 0]);
  });
});
