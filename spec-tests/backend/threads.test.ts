// Threads and the limits of a batch change how work is cut up, and must never change a pixel.
import { createHash } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { SCENES } from '../../bench/scenes/index.js';
import { bindNewBuffer, COVER, openGl, pixelAt, readBuffer, useNewProgram } from '../support/gl.js';

const digest = (bytes) => createHash('sha1').update(bytes).digest('hex');

async function onEachThreadCount(options, setup) {
  const digests = [];
  for (const threads of [1, 2, 4]) {
    const gl = openGl({ ...options, threads, debug: false });
    const draw = setup(gl);
    // Workers start during the first frame, and take part in the second.
    for (const pause of threads === 1 ? [0] : [50, 0]) {
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      draw();
      const pixels = gl.readPixels(0, 0, options.width, options.height, gl.RGBA, gl.UNSIGNED_BYTE);
      expect(new Set(new Uint32Array(pixels.buffer)).size).toBeGreaterThan(20);
      digests.push(digest(pixels));
      await setTimeout(pause);
    }
  }
  expect(new Set(digests).size).toBe(1);
}

// The others take seconds to set up. `npm run bench -- threads` compares them all.
const QUICK = ['mesh', 'march', 'draws', 'bloom', 'deferred', 'widgets', 'overdraw', 'lines', 'tessellation'];

test.each(SCENES.filter(({ name }) => QUICK.includes(name)))(
  'the $name scene is the same on 1, 2 and 4 threads',
  (scene) => onEachThreadCount({ width: 320, height: 180 }, (gl) => scene.setup(gl, 0.3)),
);

const SCATTER = `
out vec4 tint;
uniform float size;
float noise(int n) { return float((uint(n) * 2654435761u ^ uint(n * n) * 40503u) >> 8 & 65535u) / 32768.0 - 1.0; }
void main() {
  int n = gl_VertexID / 3 + gl_InstanceID * 7919;
  tint = vec4(noise(n * 5), noise(n * 5 + 1), noise(n * 5 + 2), 0.4) * 0.5 + 0.5;
  vec2 corner = vec2(noise(gl_VertexID * 2), noise(gl_VertexID * 2 + 1));
  gl_Position = vec4(vec2(noise(n * 5 + 3), noise(n * 5 + 4)) + size * corner, corner.x * 1.5, 1);
}`;
const TINT = 'in vec4 tint; out vec4 color; void main() { color = tint; }';

test.each([
  ['many rounds of clipped triangles', 0.02, 150_000, 1],
  ['more jobs than one batch holds', 0.05, 3, 1],
  ['instances', 0.03, 30, 4000],
])('blending keeps its order through %s', (_, size, vertices, instances) =>
  onEachThreadCount({ width: 300, height: 200 }, (gl) => {
    gl.uniform1f(gl.getUniformLocation(useNewProgram(gl, { vertex: SCATTER, fragment: TINT }), 'size'), size);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    return () => {
      for (let draw = 0; draw < (vertices === 3 ? 20_000 : 1); draw++) {
        gl.drawArraysInstanced(gl.TRIANGLES, draw * 3, vertices, instances);
      }
    };
  }),
);

test('a job whose output outgrows a thread’s memory is drawn whole, and once', async () => {
  const geometry = `
    layout(points, invocations = 4) in;
    layout(points, max_vertices = 250) out;
    void main() {
      for (int index = 0; index < 250; index++) {
        gl_Position = vec4((vec2(index, gl_PrimitiveIDIn % 200) + 0.5) / vec2(125, 100) - 1.0, 0, 1);
        EmitVertex();
      }
    }`;
  for (const threads of [1, 2, 2]) {
    const gl = openGl({ width: 250, height: 200, threads, debug: false });
    useNewProgram(gl, {
      vertex: COVER,
      geometry,
      fragment: 'out vec4 color; void main() { color = vec4(1.0 / 255.0); }',
    });
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
    // Points out of view make the batch worth sharing.
    gl.drawArrays(gl.POINTS, 0, 400);
    useNewProgram(gl, { vertex: 'void main() { gl_Position = vec4(9, 9, 9, 1); }' });
    gl.drawArrays(gl.POINTS, 0, 5000);
    expect(new Set(gl.readPixels(0, 0, 250, 200, gl.RGBA, gl.UNSIGNED_BYTE))).toEqual(new Set([8]));
  }
});

test('work groups are shared out, and each runs once', () => {
  const gl = openGl({ threads: 4 });
  const compute = `
    layout(local_size_x = 8, local_size_y = 3) in;
    layout(std430, binding = 0) buffer Totals { uint totals[]; };
    shared uint parts[24];
    void main() {
      uint group = gl_WorkGroupID.x + 100u * (gl_WorkGroupID.y + 5u * gl_WorkGroupID.z);
      parts[gl_LocalInvocationIndex] = group + gl_LocalInvocationIndex;
      barrier();
      if (gl_LocalInvocationIndex == 0u) for (int index = 0; index < 24; index++) totals[group] += parts[index];
    }`;
  useNewProgram(gl, { compute });
  const buffer = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 1500 * 4);
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, buffer);
  gl.dispatchCompute(100, 5, 3);
  expect(readBuffer(gl, buffer, Uint32Array)).toEqual(Array.from({ length: 1500 }, (_, group) => group * 24 + 276));
});

test('drawing goes on, on every thread, after the kernel table has been emptied', () => {
  const gl = openGl({ width: 130, height: 130, threads: 2, debug: false });
  for (let index = 0; index < 1100; index++) {
    const program = useNewProgram(gl, {
      vertex: COVER,
      fragment: `out vec4 color; void main() { color = vec4(${index % 256}, ${index >> 8}, 0, 255) / 255.0; }`,
    });
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.deleteProgram(program);
    if (index % 50 === 0) expect(pixelAt(gl, 129, 129)).toEqual([index % 256, index >> 8, 0, 255]);
  }
});
