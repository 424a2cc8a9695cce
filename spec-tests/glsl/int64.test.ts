import { describe, expect, it } from 'vitest';
import { bindNewBuffer, capturePoints, COVER, expectRule, openGl, pixelAt, useNewProgram } from '../support/gl.js';
import { compile } from './building.js';
import { CASES, compute, INT64, mistakes, operands, storing } from './int64-cases.js';
import { shadeWords } from './rendering.js';

describe.each(['int64_t', 'uint64_t'])('%s', (type) => {
  it('computes what bigints do', () => {
    expect(mistakes(openGl(), type, operands(Number(process.env.GLASSBOX_SAMPLES ?? 400))).slice(0, 5)).toEqual([]);
  });

  it('folds constants to what running gives', () => {
    const [gl, count] = [openGl(), Object.keys(CASES[type]).length];
    const pairs = operands(72).filter((_, index) => index === 16 || index > 68);
    const folded = pairs.map(([x, y]) => {
      const constants = storing(type).replace(
        /results\[at\+\+\] = (.*);/g,
        '{ const uint64_t c = $1; results[at++] = c; }',
      );
      return `{ const T x = T(${x}ul), y = T(0x${y.toString(16)}UL); ${constants} }`;
    });
    expect(compute(gl, type, [pairs[0]], folded.join('\n'), count * pairs.length).flat()).toEqual(
      compute(gl, type, pairs, `T x = pair.x, y = pair.y; ${storing(type)}`, count).flat(),
    );
  });

  it('is loaded and read back by its own commands', () => {
    const [gl, suffix] = [openGl(), type === 'int64_t' ? 'i64' : 'ui64'];
    const first = type === 'int64_t' ? -(2n ** 62n) - 9n : 2n ** 64n - 99n;
    for (const rows of [1, 2, 3, 4]) {
      const name = rows === 1 ? type : `${type[0]}64vec${rows}`;
      const vertex = `${INT64} uniform ${name} u[2]; void main() { gl_Position = vec4(u[0] == u[1]); }`;
      const program = useNewProgram(gl, { vertex });
      const values = (start) => Array.from({ length: rows }, (_, index) => first + BigInt(start + index));
      const expectStored = (start) => {
        const into = new (type === 'int64_t' ? BigInt64Array : BigUint64Array)(rows);
        gl[`getnUniform${suffix}vARB`](program, 1, into.byteLength, into);
        expect([gl[`getUniform${suffix}vARB`](program, 1), [...into]]).toEqual([values(start), values(start)]);
      };
      gl[`uniform${rows}${suffix}ARB`](1, ...values(1));
      expectStored(1);
      gl[`programUniform${rows}${suffix}ARB`](program, 1, ...values(2));
      expectStored(2);
      gl[`uniform${rows}${suffix}vARB`](0, 2, [...values(0), ...values(3)]);
      expectStored(3);
      gl[`programUniform${rows}${suffix}vARB`](program, 1, 1, BigInt64Array.from(values(4)));
      expectStored(4);
      const constant = `${type === 'int64_t' ? '' : 'UNSIGNED_'}INT64${rows > 1 ? `_VEC${rows}` : ''}_ARB`;
      expect(gl.getActiveUniform(program, 0)).toEqual({ name: 'u[0]', size: 2, type: gl[constant] });
    }
  });
});

it('converts uniforms for queries, and refuses the commands of other types', () => {
  const gl = openGl();
  const program = useNewProgram(gl, {
    vertex: `${INT64} layout(location = 0) uniform int64_t big = -5000000000l; layout(location = 1) uniform bool flag = true;
      void main() { gl_Position = vec4(big, flag, 0, 1); }`,
  });
  expect(gl.getUniformdv(program, 0)).toEqual([-5e9]);
  expect(gl.getUniformiv(program, 0)).toEqual([-(2 ** 31)]);
  expect([0, 1].map((location) => gl.getUniformui64vARB(program, location))).toEqual([[0n], [1n]]);
  const refused = (calls) => expectRule(gl, 'uniform/wrong-type', gl.INVALID_OPERATION, calls);
  expect(refused(() => gl.uniform1i(0, 1))).toContain('uniform1i64ARB');
  refused(() => gl.uniform1ui64ARB(0, 1));
  refused(() => gl.uniform1i64ARB(1, 1));
  expect(() => gl.uniform1i64ARB(0, 2n ** 64n)).toThrow('not a 64-bit integer');
});

it('passes through an attribute, a uniform block, a varying and transform feedback', () => {
  const gl = openGl();
  const vertex = `${INT64} layout(location = 0) in i64vec3 given; layout(std140, binding = 0) uniform B { int pad; i64vec3 step; };
    flat out i64vec3 sum; void main() { sum = given + step; gl_Position = vec4(-0.75, -0.75, 0, 1); }`;
  const fragment = `${INT64} flat in i64vec3 sum; out vec4 color; void main() { color = vec4(sum.z == (1l << 40) + 3); }`;
  useNewProgram(gl, { vertex, fragment }, (program) =>
    gl.transformFeedbackVaryings(program, 1, ['sum'], gl.INTERLEAVED_ATTRIBS),
  );
  const block = BigInt64Array.of(9n, 9n, 9n, 9n, 1n, 2n, 3n, 9n);
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, bindNewBuffer(gl, gl.UNIFORM_BUFFER, block));
  bindNewBuffer(gl, gl.ARRAY_BUFFER, BigInt64Array.of(-7n, 2n ** 32n - 1n, 2n ** 40n));
  gl.vertexAttribLPointer(0, 3, gl.DOUBLE, 0, 0);
  gl.enableVertexAttribArray(0);
  const captured = capturePoints(gl, () => gl.drawArrays(gl.POINTS, 0, 1), BigInt64Array as never, 3);
  expect(captured).toEqual([-6n, 2n ** 32n + 1n, 2n ** 40n + 3n]);
  expect(pixelAt(gl)).toEqual([255, 255, 255, 255]);
});

it.each([
  ['int64_t x = 1u;', 'cannot use uint'],
  ['float x = 1l;', 'cannot use int64_t'],
  ['uint x = 1ul;', 'cannot use uint64_t'],
  ['uint64_t x = 18446744073709551616ul;', 'does not fit in 64 bits'],
  ['uint64_t x = 1uL;', 'not a valid number'],
  ['in int64_t x;', "must be 'flat'"],
  ['out int64_t x;', 'output cannot be int64_t'],
  ['float a[2]; float x = a[0x100000000l];', 'is outside float[2]'],
  ['{{ switch (1l) { default: break; } }}', 'needs an int or uint'],
  ['float a[2l]; uint64_t x = 1, y = 1u, z = 1l; double d = z, e = a[x];', ''],
  ['bool f(int64_t x) { return true; } void f(float x) {} {{ bool b = f(1); }}', ''],
])('judges %s', (text, cause) => {
  const { ok, log } = compile(`frag 450 +gpu_shader_int64: ${text}`);
  expect([ok, log]).toEqual([cause === '', expect.stringContaining(cause)]);
});

it('leaves its words free without the extension', () => {
  expect(compile('vert 450: struct int64_t { int i64vec2; };').ok).toBe(true);
  expect(compile('vert 450: int x = int(1l);').log).toContain('GL_ARB_gpu_shader_int64');
});

it('takes ballots among the four pixels of a quad', () => {
  const fragment = `${INT64}#extension GL_ARB_shader_ballot : require
    out uvec4 color;
    void main() {
      uint own = gl_SubGroupInvocationARB;
      color = uvec4(gl_SubGroupSizeARB, gl_SubGroupGtMaskARB, readInvocationARB(own * 5, 2), 0);
      if (own > 0) color.w = uint(ballotARB(own != 2)) + 100 * readFirstInvocationARB(own);
    }`;
  expect([...shadeWords(openGl(), 2, { vertex: COVER, fragment })]).toEqual(
    [14, 12, 8, 0].flatMap((above, own) => [4, above, 10, own > 0 ? 110 : 0]),
  );
});
