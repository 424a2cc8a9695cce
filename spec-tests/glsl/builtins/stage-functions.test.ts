// The built-in functions that work on memory or on neighbouring invocations.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bindNewBuffer, capturePoints, openGl, readBuffer, useNewProgram } from '../../support/gl.js';
import { shadeWords } from '../rendering.js';
import { runRows } from './words.js';

const randomRows = (count: number, width: number, seed: number): number[][] =>
  fc.sample(fc.array(fc.oneof(fc.noBias(fc.integer()), fc.nat(2)), { minLength: width, maxLength: width }), {
    seed,
    numRuns: count,
  });

/** What each atomic operation stores, given the old value and its one or two arguments. */
const ATOMICS: Record<string, (old: number, a: number, b: number) => number> = {
  Add: (old, a) => old + a,
  Min: (old, a) => Math.min(old, a),
  Max: (old, a) => Math.max(old, a),
  And: (old, a) => old & a,
  Or: (old, a) => old | a,
  Xor: (old, a) => old ^ a,
  Exchange: (_, a) => a,
  CompSwap: (old, a, b) => (old === a ? b : old),
};

function expectedAtomic(verb: string, kind: string, row: number[]): number[] {
  const [old, a, b] = row.map((word) => (kind === 'int' ? word : word >>> 0));
  const operations = { ...ATOMICS, Subtract: () => old - a, Increment: () => old + 1 } as typeof ATOMICS;
  return [old >>> 0, operations[verb](old, a, b) >>> 0];
}

const operandsOf = (verb: string, kind: string): string =>
  verb === 'CompSwap' ? `${kind}(IN(1u)), ${kind}(IN(2u))` : `${kind}(IN(1u))`;
const VERBS = Object.keys(ATOMICS);

describe('atomic functions return the old value and store the new', () => {
  const rows = randomRows(64, 3, 1);

  it.each(['int', 'uint'].flatMap((kind) => ['shared', 'buffer'].map((storage) => [kind, storage])))(
    'on %s in %s memory',
    (kind, storage) => {
      const gl = openGl();
      gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 2, bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 256));
      const cell = 'cells[gl_LocalInvocationIndex]';
      const body = VERBS.map(
        (verb, index) => `${cell} = ${kind}(IN(0u));
        OUT(${index * 2}u) = uint(atomic${verb}(${cell}, ${operandsOf(verb, kind)}));
        OUT(${index * 2 + 1}u) = uint(${cell});`,
      );
      const declaration =
        storage === 'shared'
          ? `shared ${kind} cells[64];`
          : `layout(std430, binding = 2) buffer Cells { ${kind} cells[]; };`;
      const results = runRows(gl, body.join('\n'), rows, VERBS.length * 2, declaration);
      expect(results).toEqual(rows.map((row) => VERBS.flatMap((verb) => expectedAtomic(verb, kind, row))));
    },
  );

  it('on floats that all invocations add to', () => {
    const gl = openGl();
    const buffer = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, Float32Array.of(0.5, 7, 0, 0, 0, 0, 0, 0));
    gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, buffer);
    const [texture] = gl.createTextures(gl.TEXTURE_2D, 1);
    gl.textureStorage2D(texture, 1, gl.R32F, 1, 1);
    gl.bindImageTexture(0, texture, 0, false, 0, gl.READ_WRITE, gl.R32F);
    useNewProgram(gl, {
      compute: `#extension GL_NV_shader_atomic_float : require
        layout(local_size_x = 6) in; layout(r32f) uniform image2D total;
        layout(std430, binding = 0) buffer Cells { float sum, swapped, seen[]; };
        void main() {
          seen[gl_LocalInvocationIndex] = atomicAdd(sum, 0.25);
          if (gl_LocalInvocationIndex == 5) imageAtomicAdd(total, ivec2(0), atomicExchange(swapped, -1.5));
          imageAtomicAdd(total, ivec2(0), 0.125);
        }`,
    });
    gl.dispatchCompute(1, 1, 1);
    gl.memoryBarrier(gl.ALL_BARRIER_BITS);
    const [sum, swapped, ...seen] = readBuffer(gl, buffer, Float32Array);
    expect([sum, swapped, seen.sort()]).toEqual([2, -1.5, [0.5, 0.75, 1, 1.25, 1.5, 1.75]]);
    expect([...gl.getTextureImage(texture, 0, gl.RED, gl.FLOAT)!]).toEqual([7.75]);
  });

  it.each(['', 'ARB'])('on counters, with the suffix "%s"', (suffix) => {
    const gl = openGl();
    gl.bindBufferBase(gl.ATOMIC_COUNTER_BUFFER, 0, bindNewBuffer(gl, gl.ATOMIC_COUNTER_BUFFER, 256));
    const verbs = [...VERBS, 'Subtract', 'Increment'];
    const cell = 'cells[gl_LocalInvocationIndex]';
    const call = (verb: string): string =>
      verb === 'Increment'
        ? `atomicCounterIncrement(${cell})`
        : `atomicCounter${verb}${suffix}(${cell}, ${operandsOf(verb, 'uint')})`;
    const body = verbs.map(
      (verb, index) => `${call('Exchange').replace('IN(1u)', 'IN(0u)')};
        OUT(${index * 2}u) = ${call(verb)};
        OUT(${index * 2 + 1}u) = atomicCounter(${cell});`,
    );
    const results = runRows(
      gl,
      `${body.join('\n')} OUT(20u) = atomicCounterDecrement(${cell});`,
      rows,
      21,
      'layout(binding = 0) uniform atomic_uint cells[64];',
    );
    expect(results).toEqual(
      rows.map((row) => [...verbs.flatMap((verb) => expectedAtomic(verb, 'uint', row)), row[0] >>> 0]),
    );
  });
});

describe('image functions', () => {
  /** The type's name, its target, the size that imageSize gives, and the number of coordinates. */
  const SHAPES: [string, string, number[], number][] = [
    ['1D', '1D', [8], 1],
    ['2D', '2D', [8, 4], 2],
    ['3D', '3D', [8, 4, 3], 3],
    ['2DRect', 'RECTANGLE', [8, 4], 2],
    ['Cube', 'CUBE_MAP', [8, 8], 3],
    ['Buffer', 'BUFFER', [8], 1],
    ['1DArray', '1D_ARRAY', [8, 4], 2],
    ['2DArray', '2D_ARRAY', [8, 4, 3], 3],
    ['CubeArray', 'CUBE_MAP_ARRAY', [8, 8, 2], 3],
    ['2DMS', '2D_MULTISAMPLE', [8, 4], 2],
    ['2DMSArray', '2D_MULTISAMPLE_ARRAY', [8, 4, 3], 3],
  ];
  const KINDS = [
    ['', 'float', 'R32F'],
    ['i', 'int', 'R32I'],
    ['u', 'uint', 'R32UI'],
  ];

  function bindImage(gl: any, target: string, format: number, [width, height, depth]: number[]): void {
    const [texture] = gl.createTextures(gl[`TEXTURE_${target}`], 1);
    const size = [width, height, target === 'CUBE_MAP_ARRAY' ? depth * 6 : depth].filter(Boolean);
    if (target === 'BUFFER') gl.textureBuffer(texture, format, bindNewBuffer(gl, gl.TEXTURE_BUFFER, width * 4));
    else if (target.includes('MULTI'))
      gl[`textureStorage${size.length}DMultisample`](texture, 4, format, ...size, true);
    else gl[`textureStorage${size.length}D`](texture, 1, format, ...size);
    // An integer texture that filters linearly is incomplete, as an image too.
    if (!/BUFFER|MULTI/.test(target))
      for (const filter of ['MIN', 'MAG']) gl.textureParameteri(texture, gl[`TEXTURE_${filter}_FILTER`], gl.NEAREST);
    gl.bindImageTexture(0, texture, 0, true, 0, gl.READ_WRITE, format);
  }

  it.each(SHAPES)('on every kind of image%s', (shape, target, size, axes) => {
    const gl = openGl();
    const multisample = shape.includes('MS');
    for (const [prefix, kind, format] of KINDS) {
      const rows = randomRows(8, 3, size.length).map((row) =>
        kind === 'float' ? row.map((word) => word & 0xffff) : row,
      );
      const verbs = kind === 'float' ? ['Exchange'] : VERBS;
      const at = (z: number): string =>
        `image, ivec3(gl_LocalInvocationIndex, 3 - ${z}, ${z}).${'xyz'.slice(0, axes)}${multisample ? `, ${z}` : ''}`;
      // Each operation starts from a store, with another store beside it that must not interfere.
      const body = verbs.map(
        (verb, index) => `imageStore(${at(2)}, ${prefix}vec4(7)); imageStore(${at(1)}, ${prefix}vec4(IN(0u)));
          ${axes > 1 ? `imageStore(${at(2)}, ${prefix}vec4(9));` : ''}
          OUT(${index * 2 + 4}u) = uint(imageAtomic${verb}(${at(1)}, ${operandsOf(verb, kind)}));
          OUT(${index * 2 + 5}u) = uint(imageLoad(${at(1)}).x);`,
      );
      const queries = size.map((_, axis) => `OUT(${axis}u) = imageSize(image).${'xyz'[axis]};`);
      bindImage(gl, target, (gl as any)[format], size);
      const declaration = `layout(${format.toLowerCase()}) coherent uniform ${prefix}image${shape} image;`;
      const source = [...queries, multisample ? 'OUT(3u) = imageSamples(image);' : '', ...body].join('\n');
      const queried = [...[...size, 0, 0].slice(0, 3), multisample ? 4 : 0];
      expect(runRows(gl, source, rows, verbs.length * 2 + 4, declaration), declaration).toEqual(
        rows.map((row) => [...queried, ...verbs.flatMap((verb) => expectedAtomic(verb, kind, row))]),
      );
    }
  });
});

describe('invocations that work together', () => {
  it('see each other’s writes after barriers', () => {
    const rows = randomRows(96, 1, 2);
    const body = `cells[gl_LocalInvocationIndex] = IN(0u);
      memoryBarrier(); memoryBarrierShared(); memoryBarrierBuffer(); memoryBarrierImage(); memoryBarrierAtomicCounter();
      groupMemoryBarrier(); barrier();
      OUT(0u) = cells[95u - gl_LocalInvocationIndex];`;
    expect(runRows(openGl(), body, rows, 1, 'shared uint cells[96];')).toEqual(
      rows.map(([word]) => [word >>> 0]).reverse(),
    );
  });

  it.each(['', 'ARB'])('vote consistently with their own value, with the suffix "%s"', (suffix) => {
    const rows = fc.sample(fc.tuple(fc.nat(1)), { seed: 3, numRuns: 128 });
    const votes = (value: string): string[] =>
      ['anyInvocation', 'allInvocations', 'allInvocationsEqual'].map((name) => `${name}${suffix}(${value})`);
    const body = ['IN(0u) == 1u', 'IN(0u) < 2u', 'IN(0u) > 2u']
      .flatMap(votes)
      .map((vote, index) => `OUT(${index}u) = uint(${vote});`);
    const results = runRows(openGl(), body.join('\n'), rows, 9);
    results.forEach(([any, all, equal, ...unanimous], row) => {
      expect(all <= rows[row][0] && rows[row][0] <= any).toBe(true);
      expect([equal, ...unanimous]).toEqual([Number(any === all), 1, 1, 1, 0, 0, 1]);
    });
    expect(results.some(([, , equal]) => equal === 0)).toBe(true);
  });

  it('emit vertices to their own stream', () => {
    const gl = openGl();
    useNewProgram(gl, {
      vertex: 'void main() {}',
      geometry: `layout(points) in; layout(points, max_vertices = 4) out;
        layout(stream = 0) out int first;
        layout(stream = 2, xfb_offset = 0) out int third;
        void main() {
          first = 1; EmitVertex(); EndPrimitive();
          third = 10 + gl_PrimitiveIDIn; EmitStreamVertex(2); EndStreamPrimitive(2);
          third = 20 + gl_PrimitiveIDIn; EmitStreamVertex(2);
        }`,
    });
    expect(capturePoints(gl, () => gl.drawArrays(gl.POINTS, 0, 2), Int32Array, 5)).toEqual([10, 20, 11, 21, 0]);
  });
});

describe.each(['float', 'vec2', 'vec3', 'vec4'])('fragment functions of %s', (type) => {
  const count = Number(type[3]) || 1;
  const slopes = fc.array(fc.integer({ min: -64, max: 64 }), { minLength: 8, maxLength: 8 });

  /** `value` is linear in the window's coordinates. Gives each component of `call` at each pixel. */
  function shade(gl: any, call: string, slope: number[]): Float32Array {
    const linear = (point: string): string =>
      `${type}(vec4(${slope.slice(0, 4)}) * ${point}.x + vec4(${slope.slice(4)}) * ${point}.y)`;
    const fragment = `in ${type} value; out uvec4 words; void main() { words.${'xyzw'.slice(0, count)} = floatBitsToUint(${call}); }`;
    const vertex = `out ${type} value; void main() {
      vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
      value = ${linear('(corner * 4.0)')};
      gl_Position = vec4(corner * 2.0 - 1.0, 0, 1);
    }`;
    return new Float32Array(shadeWords(gl, 4, { vertex, fragment }).buffer);
  }

  type Expectation = (dx: number, dy: number, x: number, y: number) => number;
  const CALLS: [string, Expectation][] = [
    ...['', 'Fine', 'Coarse'].flatMap((suffix): [string, Expectation][] => [
      [`dFdx${suffix}(value)`, (dx) => dx],
      [`dFdy${suffix}(value)`, (_, dy) => dy],
      [`fwidth${suffix}(value)`, (dx, dy) => Math.abs(dx) + Math.abs(dy)],
    ]),
    ['interpolateAtCentroid(value)', (dx, dy, x, y) => dx * x + dy * y],
    ['interpolateAtSample(value, 0)', (dx, dy, x, y) => dx * x + dy * y],
    ['interpolateAtOffset(value, vec2(0.25, -0.375))', (dx, dy, x, y) => dx * (x + 0.25) + dy * (y - 0.375)],
  ];

  it('are exact for a linear value', () => {
    const gl = openGl();
    fc.sample(slopes, { seed: count, numRuns: CALLS.length }).forEach((slope, index) => {
      const [call, expectation] = CALLS[index];
      const values = shade(gl, call, slope);
      for (let pixel = 0; pixel < 16; pixel++) {
        for (let component = 0; component < count; component++) {
          const expected = expectation(slope[component], slope[component + 4], (pixel % 4) + 0.5, (pixel >> 2) + 0.5);
          expect(values[pixel * 4 + component], call).toBeCloseTo(expected, 3);
        }
      }
    });
  });
});
