import { describe, expect, it } from 'vitest';
import type { GLContext } from '../../src/doors/desktop/index.js';
import {
  bindNewBuffer,
  capturePoints,
  COVER,
  expectRule,
  GREEN,
  itBreaks,
  openGl,
  pixelAt,
  readBuffer,
  reportsOf,
  useNewProgram,
} from '../support/gl.js';

const ATTRIBUTE = 'layout(location = 0) in vec4 p; void main() { gl_Position = p; }';
const TESSELLATION = 'layout(isolines) in; void main() { gl_Position = vec4(gl_TessCoord, 1); }';
const GEOMETRY = 'layout(lines) in; layout(points, max_vertices = 1) out; void main() { EmitVertex(); }';

function using(gl: GLContext, sources: Parameters<typeof useNewProgram>[1] = {}): GLContext {
  useNewProgram(gl, { vertex: ATTRIBUTE, fragment: GREEN, ...sources });
  return gl;
}

/** Three vec4 vertices, and the indices 0, 1 and 3. */
function withVertices(gl: GLContext, sources = {}): GLContext {
  bindNewBuffer(using(gl, sources), gl.ARRAY_BUFFER, 48);
  bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Uint8Array.of(0, 1, 3));
  gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  return gl;
}

describe('errors', () => {
  itBreaks({
    'draw/bad-mode: QUADS': ['INVALID_ENUM', (gl) => using(gl).drawArrays(gl.QUADS, 0, 4)],
    'draw/needs-patches: triangles for a tessellation shader': [
      'INVALID_OPERATION',
      (gl) => using(gl, { tessEvaluation: TESSELLATION }).drawArrays(gl.TRIANGLES, 0, 3),
    ],
    'draw/needs-tessellation: patches without tessellation': [
      'INVALID_OPERATION',
      (gl) => using(gl).drawArrays(gl.PATCHES, 0, 3),
    ],
    'draw/wrong-geometry-input: triangles for a geometry shader of lines': [
      'INVALID_OPERATION',
      (gl) => using(gl, { geometry: GEOMETRY }).drawArrays(gl.TRIANGLES, 0, 3),
    ],
    'draw/no-element-buffer: indices with no element buffer': [
      'INVALID_OPERATION',
      (gl) => using(gl).drawElements(gl.POINTS, 1, gl.UNSIGNED_BYTE, 0),
    ],
    'draw/reversed-range: a range that ends before it starts': [
      'INVALID_VALUE',
      (gl) => gl.drawRangeElements(gl.POINTS, 2, 1, 1, gl.UNSIGNED_BYTE, 0),
    ],
    'draw/misaligned-command: an indirect command at offset 2': [
      'INVALID_VALUE',
      (gl) => using(gl).drawArraysIndirect(gl.POINTS, 2),
    ],
    'draw/command-outside: an indirect command past its buffer': [
      'INVALID_OPERATION',
      (gl) => {
        bindNewBuffer(using(gl), gl.DRAW_INDIRECT_BUFFER, 16);
        gl.drawArraysIndirect(gl.POINTS, 4);
      },
    ],
    'draw/no-compute-shader: a dispatch with no compute shader': [
      'INVALID_OPERATION',
      (gl) => using(gl).dispatchCompute(1, 1, 1),
    ],
    'buffer/mapped: a draw from a buffer that was mapped since the last one': [
      'INVALID_OPERATION',
      (gl) => {
        withVertices(gl).drawArrays(gl.POINTS, 0, 1);
        gl.mapBuffer(gl.ARRAY_BUFFER, gl.READ_ONLY);
        gl.drawArrays(gl.POINTS, 0, 1);
      },
    ],
  });
});

describe('warnings', () => {
  itBreaks({
    'draw/no-program: a draw with no program': [
      'NO_ERROR',
      (gl) => {
        using(gl).useProgram(0);
        gl.drawArrays(gl.POINTS, 0, 1);
      },
    ],
    'draw/attribute-without-buffer: an enabled attribute with no buffer': [
      'NO_ERROR',
      (gl) => {
        using(gl).enableVertexAttribArray(0);
        gl.drawArrays(gl.POINTS, 0, 1);
      },
    ],
    'draw/attribute-type-mismatch: floats for an integer input': [
      'NO_ERROR',
      (gl) =>
        withVertices(gl, {
          vertex: 'layout(location = 0) in ivec4 p; void main() { gl_Position = vec4(p); }',
        }).drawArrays(gl.POINTS, 0, 1),
    ],
    'draw/attribute-past-buffer: an index past the vertices': [
      'NO_ERROR',
      (gl) => withVertices(gl).drawElements(gl.POINTS, 3, gl.UNSIGNED_BYTE, 0),
    ],
    'draw/indices-past-buffer: indices past their buffer': [
      'NO_ERROR',
      (gl) => withVertices(gl).drawElements(gl.POINTS, 1, gl.UNSIGNED_BYTE, 3),
    ],
    'draw/block-not-backed: a uniform block with no buffer': [
      'NO_ERROR',
      (gl) =>
        using(gl, { vertex: 'uniform B { vec4 p; }; void main() { gl_Position = p; }' }).drawArrays(gl.POINTS, 0, 1),
    ],
  });

  it('says nothing of a draw that just fits', () => {
    const gl = withVertices(openGl());
    expect(
      reportsOf(gl, () => [gl.drawArrays(gl.TRIANGLES, 0, 3), gl.drawElements(gl.LINES, 2, gl.UNSIGNED_BYTE, 0)]),
    ).toEqual([]);
  });

  it('stops a loop that never ends, and points at it', () => {
    const fragment =
      'uniform float step; out vec4 color; void main() {\n color = vec4(0);\n while (color.x < 1.0) color += step; }';
    const gl = using(openGl({ loopBudget: 1000 }), { vertex: COVER, fragment });
    expect(
      expectRule(gl, 'shader/runaway', gl.NO_ERROR, () => [gl.drawArrays(gl.TRIANGLES, 0, 3), gl.finish()]),
    ).toContain('line 4');
  });
});

describe('each command draws its vertices', () => {
  // Each vertex records 1000 × draw + 100 × base instance + 10 × instance + vertex.
  const IDS = `#version 460
    layout(xfb_offset = 0) out int id; void main() { id = 1000 * gl_DrawID + 100 * gl_BaseInstance + 10 * gl_InstanceID + gl_VertexID; }`;
  const [POINTS, SHORT] = [0, 0x1403];

  it.each<[string, unknown[], number[]]>([
    ['drawArrays', [2, 2], [2, 3]],
    ['drawArraysInstanced', [2, 1, 2], [2, 12]],
    ['drawArraysInstancedBaseInstance', [2, 1, 2, 3], [302, 312]],
    ['multiDrawArrays', [[1, 0, 5], [1, 0, 2], 3], [1, 2005, 2006]],
    ['drawElements', [2, SHORT, 2], [4, 1]],
    ['drawRangeElements', [1, 4, 2, SHORT, 2], [4, 1]],
    ['drawElementsBaseVertex', [2, SHORT, 2, -1], [3, 0]],
    ['drawRangeElementsBaseVertex', [1, 4, 2, SHORT, 2, 2], [6, 3]],
    ['drawElementsInstanced', [1, SHORT, null, 2], [3, 13]],
    ['drawElementsInstancedBaseVertex', [1, SHORT, 0, 2, 1], [4, 14]],
    ['drawElementsInstancedBaseInstance', [1, SHORT, 0, 2, 1], [103, 113]],
    ['drawElementsInstancedBaseVertexBaseInstance', [1, SHORT, 0, 2, 1, 2], [204, 214]],
    ['multiDrawElements', [[1, 1], SHORT, [4, 0], 2], [1, 1003]],
    ['multiDrawElementsBaseVertex', [[1, 1], SHORT, [4, 0], 2, [1, 2]], [2, 1005]],
    ['drawArraysIndirect', [20], [202]],
    ['multiDrawArraysIndirect', [0, 2, 20], [301, 311, 1202]],
    ['multiDrawArraysIndirectCount', [0, 4, 2, 20], [301, 311]],
    ['drawElementsIndirect', [SHORT, 20], [503]],
    ['multiDrawElementsIndirect', [SHORT, 0, 2, 0], [407, 417, 1503]],
    ['multiDrawElementsIndirectCountARB', [SHORT, 0, 0, 2, 0], [407, 417, 1503]],
    ['multiDrawElementsIndirectCount', [SHORT, 0, 4, 2, 0], [407, 417]],
  ])('%s', (name, parameters, expected) => {
    const gl: any = openGl();
    useNewProgram(gl, { vertex: IDS });
    bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Uint16Array.of(3, 4, 1));
    bindNewBuffer(gl, gl.DRAW_INDIRECT_BUFFER, Uint32Array.of(1, 2, 1, 3, 4, 1, 1, 2, 2, 5));
    bindNewBuffer(gl, gl.PARAMETER_BUFFER, Uint32Array.of(9, 1));
    expect(capturePoints(gl, () => gl[name](POINTS, ...parameters), Int32Array, expected.length + 1)).toEqual([
      ...expected,
      0,
    ]);
  });

  it('skips the restart index, the fixed one first', () => {
    const gl = openGl();
    const drawn = (): number[] =>
      capturePoints(gl, () => gl.drawElements(gl.POINTS, 3, gl.UNSIGNED_BYTE, 0), Int32Array, 2);
    useNewProgram(gl, { vertex: IDS });
    bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Uint8Array.of(7, 255, 1));
    gl.primitiveRestartIndex(7);
    gl.enable(gl.PRIMITIVE_RESTART);
    expect(drawn()).toEqual([255, 1]);
    gl.enable(gl.PRIMITIVE_RESTART_FIXED_INDEX);
    expect(drawn()).toEqual([7, 1]);
  });
});

it('reads vertices and indices from one buffer, as it was at each draw', () => {
  const gl = using(openGl());
  const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, Int8Array.of(-1, -1, 3, -1, -1, 3, 2, 0, 1));
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffer);
  gl.vertexAttribPointer(0, 2, gl.BYTE, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_BYTE, 6);
  gl.bufferSubData(gl.ARRAY_BUFFER, 0, 9, new Uint8Array(9));
  gl.deleteBuffers(1, [buffer]);
  gl.flush();
  expect(pixelAt(gl)).toEqual([0, 255, 0, 255]);
});

it('tessellates by the default levels', () => {
  const gl = using(openGl(), { tessEvaluation: TESSELLATION });
  const [query] = gl.genQueries(1);
  gl.patchParameteri(gl.PATCH_VERTICES, 2);
  gl.patchParameterfv(gl.PATCH_DEFAULT_OUTER_LEVEL, [2, 3, 1, 1]);
  gl.beginQuery(gl.PRIMITIVES_GENERATED, query);
  gl.drawArrays(gl.PATCHES, 0, 4);
  gl.endQuery(gl.PRIMITIVES_GENERATED);
  expect(gl.getQueryObjectiv(query, gl.QUERY_RESULT)).toEqual([12]);
});

it('dispatches work groups directly and from a buffer', () => {
  const gl = openGl();
  useNewProgram(gl, {
    compute: 'layout(local_size_x = 3) in; buffer B { uint total; }; void main() { atomicAdd(total, 1u); }',
  });
  const buffer = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 16);
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, buffer);
  bindNewBuffer(gl, gl.DISPATCH_INDIRECT_BUFFER, Uint32Array.of(0, 5, 1, 2));
  gl.dispatchCompute(2, 2, 1);
  gl.memoryBarrierByRegion(gl.ALL_BARRIER_BITS);
  gl.textureBarrier();
  gl.dispatchComputeIndirect(4);
  expect(readBuffer(gl, buffer, Uint32Array)[0]).toBe(42);
});
