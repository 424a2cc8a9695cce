import { describe, expect, it } from 'vitest';
import type { GLContext } from '../../src/doors/desktop/index.js';
import { bindNewBuffer, COVER, itBreaks, openGl, pixelAt, readBuffer, useNewProgram } from '../support/gl.js';

function storage(gl: GLContext, flags: number): number {
  const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, 0);
  gl.bufferStorage(gl.ARRAY_BUFFER, 16, null, flags);
  return buffer;
}

describe('errors', () => {
  const withStore = (gl: GLContext): number => bindNewBuffer(gl, gl.ARRAY_BUFFER, 16);
  const mapped = (gl: GLContext, extra = 0): number => {
    const buffer = withStore(gl);
    gl.mapBufferRange(gl.ARRAY_BUFFER, 4, 4, gl.MAP_WRITE_BIT | extra);
    return buffer;
  };
  itBreaks({
    'buffer/none-bound: data for an empty target': [
      'INVALID_OPERATION',
      (gl) => gl.bufferData(gl.ARRAY_BUFFER, 4, null, gl.STATIC_DRAW),
    ],
    'buffer/none-bound-to-clear: clearing an empty target': [
      'INVALID_VALUE',
      (gl) => gl.clearBufferData(gl.ARRAY_BUFFER, gl.R8, gl.RED, gl.UNSIGNED_BYTE, null),
    ],
    'buffer/empty-range: a bound range of 0 bytes': [
      'INVALID_VALUE',
      (gl) => gl.bindBufferRange(gl.UNIFORM_BUFFER, 0, withStore(gl), 0, 0),
    ],
    'buffer/misaligned-range: a uniform range at offset 4': [
      'INVALID_VALUE',
      (gl) => gl.bindBufferRange(gl.UNIFORM_BUFFER, 0, withStore(gl), 4, 4),
    ],
    'buffer/bindings-past-limit: a multi-bind past the last index': [
      'INVALID_OPERATION',
      (gl) => gl.bindBuffersBase(gl.ATOMIC_COUNTER_BUFFER, 7, 2, null),
    ],
    'buffer/empty-storage: immutable storage of 0 bytes': [
      'INVALID_VALUE',
      (gl) => gl.namedBufferStorage(withStore(gl), 0, null, 0),
    ],
    'buffer/persistent-without-access: persistent storage with no map bit': [
      'INVALID_VALUE',
      (gl) => storage(gl, gl.MAP_PERSISTENT_BIT),
    ],
    'buffer/coherent-without-persistent: coherent storage that is not persistent': [
      'INVALID_VALUE',
      (gl) => storage(gl, gl.MAP_COHERENT_BIT),
    ],
    'common/unknown-bits: an unknown storage flag': ['INVALID_VALUE', (gl) => storage(gl, 0x8000)],
    'common/negative: a negative size': ['INVALID_VALUE', (gl) => bindNewBuffer(gl, gl.ARRAY_BUFFER, -1)],
    'buffer/redefined-storage: new data for immutable storage': [
      'INVALID_OPERATION',
      (gl) => gl.namedBufferData(storage(gl, 0), 4, null, gl.STATIC_DRAW),
    ],
    'buffer/immutable-store: a write without DYNAMIC_STORAGE_BIT': [
      'INVALID_OPERATION',
      (gl) => gl.namedBufferSubData(storage(gl, 0), 0, 1, [1]),
    ],
    'buffer/range-outside: a write past the end': [
      'INVALID_VALUE',
      (gl) => gl.namedBufferSubData(withStore(gl), 15, 2, [1, 2]),
    ],
    'buffer/mapped: invalidating a mapped range': [
      'INVALID_OPERATION',
      (gl) => gl.invalidateBufferSubData(mapped(gl), 7, 1),
    ],
    'buffer/clear-misaligned: clearing half an element': [
      'INVALID_VALUE',
      (gl) => gl.clearNamedBufferSubData(withStore(gl), gl.RGBA8, 2, 4, gl.RED, gl.FLOAT, null),
    ],
    'buffer/clear-source: clearing with a depth value': [
      'INVALID_VALUE',
      (gl) => gl.clearNamedBufferData(withStore(gl), gl.R32F, gl.DEPTH_COMPONENT, gl.FLOAT, null),
    ],
    'buffer/overlapping-copy: a copy onto itself': [
      'INVALID_VALUE',
      (gl) => gl.copyNamedBufferSubData(withStore(gl), 1, 0, 3, 4),
    ],
    'buffer/empty-mapping: mapping 0 bytes': [
      'INVALID_OPERATION',
      (gl) => gl.mapNamedBufferRange(withStore(gl), 0, 0, gl.MAP_READ_BIT),
    ],
    'buffer/already-mapped: mapping twice': ['INVALID_OPERATION', (gl) => gl.mapNamedBuffer(mapped(gl), gl.READ_ONLY)],
    'buffer/contradictory-access: reading what is invalidated': [
      'INVALID_OPERATION',
      (gl) => mapped(gl, gl.MAP_READ_BIT | gl.MAP_INVALIDATE_RANGE_BIT),
    ],
    'buffer/access-not-in-storage: a persistent map of mutable storage': [
      'INVALID_OPERATION',
      (gl) => mapped(gl, gl.MAP_PERSISTENT_BIT),
    ],
    'buffer/not-mapped: unmapping what is not mapped': [
      'INVALID_OPERATION',
      (gl) => gl.unmapNamedBuffer(withStore(gl)),
    ],
    'buffer/flush-not-explicit: flushing an ordinary mapping': [
      'INVALID_OPERATION',
      (gl) => gl.flushMappedNamedBufferRange(mapped(gl), 0, 1),
    ],
    'buffer/flush-outside: flushing past the mapping': [
      'INVALID_VALUE',
      (gl) => gl.flushMappedNamedBufferRange(mapped(gl, gl.MAP_FLUSH_EXPLICIT_BIT), 4, 1),
    ],
  });
});

describe('data', () => {
  it('is cleared with conversion, copied and invalidated', () => {
    const gl = openGl();
    const source = bindNewBuffer(gl, gl.COPY_READ_BUFFER, 6);
    const destination = bindNewBuffer(gl, gl.COPY_WRITE_BUFFER, 6);
    gl.clearBufferData(gl.COPY_READ_BUFFER, gl.RG8, gl.RG, gl.FLOAT, [0.2, 1]);
    gl.clearBufferSubData(gl.COPY_READ_BUFFER, gl.R8UI, 2, 1, gl.RED_INTEGER, gl.INT, Int32Array.of(7));
    gl.clearNamedBufferData(destination, gl.R8, gl.RED, gl.UNSIGNED_BYTE, [9]);
    gl.clearNamedBufferSubData(destination, gl.R8, 5, 1, gl.RED, gl.UNSIGNED_BYTE, null);
    gl.copyBufferSubData(gl.COPY_READ_BUFFER, gl.COPY_WRITE_BUFFER, 1, 0, 3);
    gl.copyNamedBufferSubData(source, destination, 4, 3, 1);
    expect([...gl.getBufferSubData(gl.COPY_WRITE_BUFFER, 0, 6)!]).toEqual([255, 7, 255, 51, 9, 0]);
    gl.invalidateBufferSubData(source, 0, 3);
    gl.invalidateBufferData(destination);
    expect([source, destination].map((buffer) => readBuffer(gl, buffer).join())).toEqual([
      '0,0,0,255,51,255',
      '0,0,0,0,0,0',
    ]);
  });

  it('never shows what another context left behind', () => {
    const first = openGl();
    bindNewBuffer(first, first.ARRAY_BUFFER, new Uint8Array(4096).fill(255));
    first.destroy();
    const gl = openGl();
    expect(new Set(readBuffer(gl, bindNewBuffer(gl, gl.ARRAY_BUFFER, 4096)))).toEqual(new Set([0]));
  });
});

describe('multi-bind', () => {
  it('binds the good entries, reports each bad one, and leaves the generic binding alone', () => {
    const gl = openGl();
    const [first, second] = gl.createBuffers(2);
    const bound = (): number[] => [0, 1, 2, 3].flatMap((index) => gl.getIntegeri_v(gl.UNIFORM_BUFFER_BINDING, index));
    gl.bindBuffersBase(gl.UNIFORM_BUFFER, 0, 4, [second, second, second, second]);
    gl.bindBuffersRange(
      gl.UNIFORM_BUFFER,
      0,
      4,
      [first, 99, first, first],
      BigInt64Array.of(0n, 0n, 1n, 16n),
      [4, 4, 4, 4],
    );
    expect([gl.getError(), gl.getDebugMessageLog(9).length, ...gl.getIntegerv(gl.UNIFORM_BUFFER_BINDING)]).toEqual([
      gl.INVALID_OPERATION,
      2,
      0,
    ]);
    expect(bound()).toEqual([first, second, second, first]);
    gl.bindBuffersRange(gl.UNIFORM_BUFFER, 1, 3, null, null, null);
    expect(bound()).toEqual([first, 0, 0, 0]);
  });
});

describe('an ordinary mapping', () => {
  it.each<[string, (gl: GLContext, buffer: number) => unknown]>([
    ['unmapBuffer', (gl) => gl.unmapBuffer(gl.ARRAY_BUFFER)],
    ['unmapNamedBuffer', (gl, buffer) => gl.unmapNamedBuffer(buffer)],
    ['bufferData', (gl) => gl.bufferData(gl.ARRAY_BUFFER, 4, null, gl.STATIC_DRAW)],
    ['deleteBuffers', (gl, buffer) => gl.deleteBuffers(1, [buffer])],
    ['destroy', (gl) => gl.destroy()],
  ])('is detached by %s', (_, end) => {
    const gl = openGl();
    const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, 4);
    const view = gl.mapBuffer(gl.ARRAY_BUFFER, gl.WRITE_ONLY)!;
    const floats = new Float32Array(view.buffer, view.byteOffset, 1);
    expect(
      [
        ...gl.getBufferPointerv(gl.ARRAY_BUFFER, gl.BUFFER_MAP_POINTER),
        ...gl.getNamedBufferPointerv(buffer, gl.BUFFER_MAP_POINTER),
      ].map((pointer) => pointer === view),
    ).toEqual([true, true]);
    end(gl, buffer);
    expect([view.length, floats.length]).toEqual([0, 0]);
  });

  it('writes only the flushed ranges when flushing is explicit', () => {
    const gl = openGl();
    const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, 6);
    gl.mapNamedBufferRange(buffer, 1, 4, gl.MAP_WRITE_BIT | gl.MAP_FLUSH_EXPLICIT_BIT)!.set([1, 2, 3, 4]);
    expect(gl.getBufferParameteriv(gl.ARRAY_BUFFER, gl.BUFFER_ACCESS)).toEqual([gl.WRITE_ONLY]);
    expect([
      ...gl.getBufferParameteri64v(gl.ARRAY_BUFFER, gl.BUFFER_MAP_OFFSET),
      ...gl.getNamedBufferParameteri64v(buffer, gl.BUFFER_MAP_LENGTH),
    ]).toEqual([1, 4]);
    gl.flushMappedBufferRange(gl.ARRAY_BUFFER, 0, 1);
    gl.flushMappedNamedBufferRange(buffer, 2, 2);
    gl.unmapNamedBuffer(buffer);
    expect([...gl.mapNamedBuffer(buffer, gl.READ_ONLY)!]).toEqual([0, 1, 0, 3, 4, 0]);
  });
});

describe('a persistent mapping', () => {
  it('stays live in both directions through draws and memory growth', () => {
    const gl = openGl();
    const flags = gl.MAP_READ_BIT | gl.MAP_WRITE_BIT | gl.MAP_PERSISTENT_BIT | gl.MAP_COHERENT_BIT;
    const buffer = storage(gl, flags);
    const view = gl.mapBufferRange(gl.ARRAY_BUFFER, 0, 16, flags)!;
    const words = new Uint32Array(view.buffer, view.byteOffset, 4);
    useNewProgram(gl, {
      vertex: COVER,
      fragment:
        'layout(std430) buffer B { uint red, hits; }; out vec4 color; void main() { atomicAdd(hits, 1u); color = vec4(red / 255.0, 0, 0, 1); }',
    });
    gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, buffer);
    for (const red of [10, 20]) {
      words[0] = red;
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      words[0] = 99;
      gl.memoryBarrier(gl.CLIENT_MAPPED_BUFFER_BARRIER_BIT);
      expect(pixelAt(gl)[0]).toBe(red);
      bindNewBuffer(gl, gl.COPY_READ_BUFFER, 64 << 20);
    }
    expect([words[1], view.byteOffset % 64]).toEqual([32, 0]);
  });
});
