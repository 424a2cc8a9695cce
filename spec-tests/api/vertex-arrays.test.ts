import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { GLContext } from '../../src/doors/desktop/index.js';
import { SIGNATURES } from '../../src/generated/signatures.js';
import { bindNewBuffer, capturePoints, itBreaks, openGl, useNewProgram } from '../support/gl.js';
import { createMesaContext, hasMesa } from '../support/mesa.js';

const echo = (type: string): string =>
  `layout(location = 1) in ${type} a; layout(xfb_offset = 0) out ${type} b; void main() { b = a; }`;

function withArray(gl: GLContext): GLContext {
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  return gl;
}

describe('errors', () => {
  itBreaks({
    'vertex-array/bad-size: five components': [
      'INVALID_VALUE',
      (gl) => withArray(gl).vertexAttribFormat(0, 5, gl.FLOAT, false, 0),
    ],
    'vertex-array/bad-combination: BGRA floats': [
      'INVALID_OPERATION',
      (gl) => withArray(gl).vertexAttribFormat(0, gl.BGRA, gl.FLOAT, true, 0),
    ],
    'vertex-array/no-array-buffer: an offset with no buffer': [
      'INVALID_OPERATION',
      (gl) => withArray(gl).vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 8),
    ],
    'common/client-array: vertices in client memory': [
      'INVALID_OPERATION',
      (gl) => withArray(gl).vertexAttribPointer(0, 2, gl.FLOAT, false, 0, new Float32Array(2) as never),
    ],
    'vertex-array/patch-size: a patch of no vertices': [
      'INVALID_VALUE',
      (gl) => gl.patchParameteri(gl.PATCH_VERTICES, 0),
    ],
    'vertex-array/stray-element-buffer: an element buffer with no vertex array': [
      'NO_ERROR',
      (gl) => bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, 4),
    ],
  });
});

describe('current values', () => {
  const NAME = /^vertexAttrib([IL]?)([1-4])(N?)(u?[bsifd])(v?)$/;
  const BITS: Record<string, number> = { b: 8, s: 16, i: 32 };

  it.each(Object.keys(SIGNATURES).filter((name) => NAME.test(name)))('%s', (name) => {
    const gl: any = openGl();
    const [, family, size, normalized, type, vector] = NAME.exec(name)!;
    const isUnsigned = type.startsWith('u');
    const given = [100, isUnsigned ? 2 : -2, 3, 4].slice(0, Number(size));
    gl[name](1, ...(vector ? [given] : given));
    const scale = normalized ? 2 ** (BITS[type.at(-1)!] - Number(!isUnsigned)) - 1 : 1;
    const expected = [0, 0, 0, 1].map((fallback, index) =>
      index < given.length ? Math.fround(given[index] / scale) : fallback,
    );
    const query = { '': 'fv', L: 'Ldv', I: isUnsigned ? 'Iuiv' : 'Iiv' }[family];
    expect(gl[`getVertexAttrib${query}`](1, gl.CURRENT_VERTEX_ATTRIB)).toEqual(expected);
  });

  it.each([1, 2, 3, 4])('unpacks %i packed components', (size) => {
    const gl: any = openGl();
    const padded = (values: number[]): number[] => [...values.slice(0, size), ...[0, 0, 0, 1].slice(size)];
    const word = (0x1ff | (0x200 << 10) | (3 << 20) | (2 << 30)) >>> 0;
    gl[`vertexAttribP${size}ui`](1, gl.INT_2_10_10_10_REV, true, word);
    expect(gl.getVertexAttribdv(1, gl.CURRENT_VERTEX_ATTRIB)).toEqual(padded([1, -1, Math.fround(3 / 511), -1]));
    gl[`vertexAttribP${size}uiv`](1, gl.UNSIGNED_INT_2_10_10_10_REV, false, [word]);
    expect(gl.getVertexAttribiv(1, gl.CURRENT_VERTEX_ATTRIB)).toEqual(padded([511, 512, 3, 2]));
  });

  it('reach each draw as they were when it was made', () => {
    const gl = openGl();
    useNewProgram(gl, { vertex: echo('vec2') });
    const draw = (): void => {
      for (const value of [1, 2]) {
        gl.vertexAttribP2ui(1, gl.UNSIGNED_INT_10F_11F_11F_REV, false, (14 + value) << 6);
        gl.drawArrays(gl.POINTS, 0, 1);
      }
    };
    expect(capturePoints(gl, draw, Float32Array, 4)).toEqual([1, 0, 2, 0]);
  });
});

describe('arrays', () => {
  it('feeds integers and doubles unconverted', () => {
    const gl = openGl();
    const draw = (): void => gl.drawArrays(gl.POINTS, 0, 2);
    useNewProgram(gl, { vertex: echo('ivec2') });
    bindNewBuffer(gl, gl.ARRAY_BUFFER, Int16Array.of(0, -5, 7));
    gl.vertexAttribIPointer(1, 1, gl.SHORT, 0, 2);
    gl.enableVertexAttribArray(1);
    expect(capturePoints(gl, draw, Int32Array, 4)).toEqual([-5, 0, 7, 0]);
    expect(gl.getVertexAttribPointerv(1, gl.VERTEX_ATTRIB_ARRAY_POINTER)).toEqual([2]);
    useNewProgram(gl, { vertex: echo('double') });
    bindNewBuffer(gl, gl.ARRAY_BUFFER, Float64Array.of(0.1, 1e300));
    gl.vertexAttribLPointer(1, 1, gl.DOUBLE, 0, 0);
    gl.enableVertexAttribArray(1);
    expect(capturePoints(gl, draw, Float64Array, 2)).toEqual([0.1, 1e300]);
  });

  it('follows bindings, relative offsets and divisors set by DSA', () => {
    const gl = openGl();
    useNewProgram(gl, { vertex: echo('float') });
    const [array] = gl.getIntegerv(gl.VERTEX_ARRAY_BINDING);
    const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, Uint8Array.of(0, 1, 2, 3, 4, 5, 6, 7));
    const draw = (): void => gl.drawArraysInstancedBaseInstance(gl.POINTS, 0, 1, 4, 1);
    gl.vertexArrayVertexBuffers(array, 4, 2, [0, buffer], [0, 1], [0, 2]);
    gl.vertexArrayAttribFormat(array, 1, 1, gl.UNSIGNED_BYTE, false, 1);
    gl.vertexArrayAttribBinding(array, 1, 5);
    gl.vertexArrayBindingDivisor(array, 5, 2);
    gl.enableVertexArrayAttrib(array, 1);
    gl.vertexArrayElementBuffer(array, buffer);
    expect(capturePoints(gl, draw, Float32Array, 4)).toEqual([4, 4, 6, 6]);
    expect([
      ...gl.getVertexArrayIndexed64iv(array, 5, gl.VERTEX_BINDING_OFFSET),
      ...gl.getVertexArrayiv(array, gl.ELEMENT_ARRAY_BUFFER_BINDING),
    ]).toEqual([1, buffer]);
    gl.bindVertexBuffers(1, 1, [buffer], [0], [1]);
    gl.vertexAttribDivisor(1, 1);
    expect(capturePoints(gl, draw, Float32Array, 4)).toEqual([2, 3, 4, 5]);
    gl.disableVertexAttribArray(1);
    expect(capturePoints(gl, draw, Float32Array, 1)).toEqual([0]);
    gl.deleteVertexArrays(1, [array]);
    expect([gl.isVertexArray(array), ...gl.getIntegerv(gl.VERTEX_ARRAY_BINDING)]).toEqual([false, 0]);
  });

  it.skipIf(!hasMesa())('converts every format as Mesa does', () => {
    const contexts = [openGl(), createMesaContext({ width: 4, height: 4 })];
    const types = [
      'BYTE',
      'UNSIGNED_BYTE',
      'SHORT',
      'UNSIGNED_SHORT',
      'INT',
      'UNSIGNED_INT',
      'FIXED',
      'HALF_FLOAT',
      'FLOAT',
      'INT_2_10_10_10_REV',
      'UNSIGNED_INT_2_10_10_10_REV',
      'UNSIGNED_INT_10F_11F_11F_REV',
    ] as const;
    for (const gl of contexts) useNewProgram(gl, { vertex: echo('vec4') });
    const bytes = fc.noBias(fc.uint8Array({ minLength: 32, maxLength: 32 }));
    const property = fc.property(
      fc.constantFrom(...types),
      fc.constantFrom(1, 2, 3, 4, 0x80e1),
      fc.boolean(),
      bytes,
      (type, size, normalized, data) => {
        const [ours, theirs] = contexts.map((gl) => {
          bindNewBuffer(gl, gl.ARRAY_BUFFER, data);
          gl.vertexAttribPointer(1, size, gl[type], normalized, 0, 0);
          gl.enableVertexAttribArray(1);
          const error = gl.getError();
          return error ? [error] : capturePoints(gl, () => gl.drawArrays(gl.POINTS, 0, 2), Float32Array, 8);
        });
        // Mesa divides FIXED by 65535, lets the lowest normalized value fall below -1, and keeps only 24 bits of the rest.
        const isClose = (value: number, other: number): boolean =>
          Object.is(value, other) ||
          Math.abs(value - other) <=
            (type === 'FIXED' ? 2e-5 : 1e-6) * Math.abs(other) + (normalized ? 2 ** -22 : 1e-37) ||
          (value === -1 && other < -1 && normalized);
        expect(
          ours.every((value, index) => isClose(value, theirs[index])),
          `${ours} against ${theirs}`,
        ).toBe(true);
      },
    );
    fc.assert(property, { seed: 10, numRuns: 150 });
    contexts[1].destroy();
  });
});
