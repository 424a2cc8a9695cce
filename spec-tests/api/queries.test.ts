import { describe, expect, it } from 'vitest';
import type { GLContext } from '../../src/doors/desktop/index.js';
import { bindNewBuffer, COVER, GREEN, itBreaks, openGl, pixelAt, readBuffer, useNewProgram } from '../support/gl.js';

function begun(gl: GLContext, target = gl.SAMPLES_PASSED): number {
  const [query] = gl.genQueries(1);
  gl.beginQuery(target, query);
  return query;
}

function measured(gl: GLContext, target: number, vertices = 3): number {
  const query = begun(gl, target);
  gl.drawArrays(gl.TRIANGLES, 0, vertices);
  gl.endQuery(target);
  return query;
}

function drawing(): GLContext {
  const gl = openGl();
  useNewProgram(gl, { vertex: COVER, fragment: GREEN });
  return gl;
}

const made = (gl: GLContext, target = gl.SAMPLES_PASSED): number => gl.createQueries(target, 1)[0];
const fence = (gl: GLContext): any => gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);

describe('errors', () => {
  itBreaks({
    'query/target-busy: two occlusion queries at once': [
      'INVALID_OPERATION',
      (gl) => [begun(gl), begun(gl, gl.ANY_SAMPLES_PASSED)],
    ],
    'query/active: the result of an active query': [
      'INVALID_OPERATION',
      (gl) => gl.getQueryObjectiv(begun(gl), gl.QUERY_RESULT),
    ],
    'query/is-condition: beginning the query that rendering depends on': [
      'INVALID_OPERATION',
      (gl) => [gl.beginConditionalRender(made(gl), gl.QUERY_WAIT), gl.beginQuery(gl.SAMPLES_PASSED, 1)],
    ],
    'query/wrong-target: a timestamp in an occlusion query': [
      'INVALID_OPERATION',
      (gl) => gl.queryCounter(made(gl), gl.TIMESTAMP),
    ],
    'query/none-active: an end with no beginning': ['INVALID_OPERATION', (gl) => gl.endQuery(gl.TIME_ELAPSED)],
    'query/result-outside: a result past its buffer': [
      'INVALID_OPERATION',
      (gl) => gl.getQueryBufferObjecti64v(made(gl), bindNewBuffer(gl, gl.ARRAY_BUFFER, 4), gl.QUERY_RESULT, 0),
    ],
    'query/not-a-condition: rendering that depends on a timer': [
      'INVALID_OPERATION',
      (gl) => gl.beginConditionalRender(made(gl, gl.TIME_ELAPSED), gl.QUERY_WAIT),
    ],
    'query/no-condition: ending conditional rendering that never began': [
      'INVALID_OPERATION',
      (gl) => gl.endConditionalRender(),
    ],
    'sync/not-a-sync: a sync of an unrelated context': [
      'INVALID_VALUE',
      (gl) => expect(gl.clientWaitSync(fence(openGl()), 0, 0)).toBe(gl.WAIT_FAILED),
    ],
    'sync/bad-timeout: a timeout for waitSync': ['INVALID_VALUE', (gl) => gl.waitSync(fence(gl), 0, 1000)],
  });
});

describe('queries', () => {
  it.each([
    ['SAMPLES_PASSED', 16],
    ['ANY_SAMPLES_PASSED', 1],
    ['PRIMITIVES_GENERATED', 1],
    ['TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN', 0],
    ['VERTICES_SUBMITTED', 3],
    ['PRIMITIVES_SUBMITTED', 1],
    ['VERTEX_SHADER_INVOCATIONS', 3],
    ['CLIPPING_INPUT_PRIMITIVES', 1],
    ['FRAGMENT_SHADER_INVOCATIONS', 16],
    ['GEOMETRY_SHADER_INVOCATIONS', 0],
  ] as const)('%s counts only what lies between its ends', (target, expected) => {
    const gl = drawing();
    measured(gl, gl[target]);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    const query = measured(gl, gl[target]);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    expect(gl.getQueryObjectuiv(query, gl.QUERY_RESULT)).toEqual([expected]);
  });

  it('keeps a deleted query active until it ends', () => {
    const gl = openGl();
    const query = begun(gl);
    gl.deleteQueries(1, [query]);
    expect([gl.isQuery(query), ...gl.getQueryiv(gl.SAMPLES_PASSED, gl.CURRENT_QUERY)]).toEqual([false, query]);
    gl.endQuery(gl.SAMPLES_PASSED);
    expect(gl.getQueryiv(gl.SAMPLES_PASSED, gl.CURRENT_QUERY)).toEqual([0]);
  });

  it('runs one for each vertex stream', () => {
    const gl = openGl();
    useNewProgram(gl, {
      vertex: COVER,
      geometry:
        'layout(points) in; layout(points, max_vertices = 3) out; void main() { EmitStreamVertex(0); EmitStreamVertex(2); EmitStreamVertex(2); }',
    });
    const queries = gl.genQueries(3);
    queries.forEach((query, stream) => gl.beginQueryIndexed(gl.PRIMITIVES_GENERATED, stream, query));
    expect(gl.getQueryIndexediv(gl.PRIMITIVES_GENERATED, 2, gl.CURRENT_QUERY)).toEqual([queries[2]]);
    gl.drawArrays(gl.POINTS, 0, 1);
    queries.forEach((_, stream) => gl.endQueryIndexed(gl.PRIMITIVES_GENERATED, stream));
    expect(queries.flatMap((query) => gl.getQueryObjecti64v(query, gl.QUERY_RESULT))).toEqual([1, 0, 2]);
  });

  it('times work between two timestamps', () => {
    const gl = drawing();
    const [before, after] = gl.genQueries(2);
    gl.queryCounter(before, gl.TIMESTAMP);
    const timer = measured(gl, gl.TIME_ELAPSED);
    gl.queryCounter(after, gl.TIMESTAMP);
    const [start, elapsed, end] = [before, timer, after].flatMap((query) =>
      gl.getQueryObjectui64v(query, gl.QUERY_RESULT),
    );
    expect([elapsed > 0, start + elapsed <= end, end <= gl.getInteger64v(gl.TIMESTAMP)[0]]).toEqual([true, true, true]);
  });

  it('writes results into buffers', () => {
    const gl = drawing();
    const query = measured(gl, gl.SAMPLES_PASSED);
    const buffer = bindNewBuffer(gl, gl.QUERY_BUFFER, new Int32Array(7).fill(-1));
    gl.getQueryObjectiv(query, gl.QUERY_RESULT_AVAILABLE, 0);
    gl.getQueryBufferObjectiv(query, buffer, gl.QUERY_TARGET, 4);
    gl.getQueryBufferObjecti64v(query, buffer, gl.QUERY_RESULT, 8);
    gl.getQueryBufferObjectui64v(query, buffer, gl.QUERY_RESULT_NO_WAIT, 16);
    gl.getQueryBufferObjectuiv(query, buffer, gl.QUERY_RESULT, 24);
    expect(readBuffer(gl, buffer, Int32Array)).toEqual([1, gl.SAMPLES_PASSED, 16, 0, 16, 0, 16]);
  });
});

it.each([
  [3, 'QUERY_WAIT', 255],
  [0, 'QUERY_BY_REGION_NO_WAIT', 0],
  [3, 'QUERY_WAIT_INVERTED', 0],
  [0, 'QUERY_NO_WAIT_INVERTED', 255],
] as const)('after %i vertices, conditional rendering by %s leaves green at %i', (vertices, mode, green) => {
  const gl = drawing();
  const query = measured(gl, gl.ANY_SAMPLES_PASSED, vertices);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.beginConditionalRender(query, gl[mode]);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  gl.endConditionalRender();
  expect(pixelAt(gl)[1]).toBe(green);
});

it('shares a fence, which is signaled until it is deleted', () => {
  const gl = openGl();
  const other = openGl({ share: gl });
  const sync = fence(gl);
  other.waitSync(sync, 0, gl.TIMEOUT_IGNORED);
  expect([
    other.clientWaitSync(sync, gl.SYNC_FLUSH_COMMANDS_BIT, 10n),
    ...other.getSynciv(sync, gl.SYNC_STATUS),
  ]).toEqual([gl.ALREADY_SIGNALED, gl.SIGNALED]);
  other.deleteSync(sync);
  expect([gl.isSync(fence(gl)), gl.isSync(sync)]).toEqual([true, false]);
});
