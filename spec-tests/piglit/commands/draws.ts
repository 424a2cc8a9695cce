import type { Command, Session } from '../session.js';
import { enumValue, fail, reals } from '../support.js';

/** Subroutine choices are context state, which a test expects to last. */
function prepare(session: Session): void {
  session.requireProgram();
  for (const [stage, indices] of session.subroutineChoices)
    session.gl.uniformSubroutinesuiv(stage, indices.length, indices);
}

function corners([x, y, width, height]: number[]): Float32Array {
  return new Float32Array([x, y, x + width, y, x, y + height, x + width, y + height]);
}

function project(area: number[], projection: number[] | null): number[] {
  if (!projection) return area;
  return area.map((value, index) => {
    const [low, high] = projection.slice((index % 2) * 2);
    return index < 2 ? (2 * (value - low)) / (high - low) - 1 : (2 * value) / (high - low);
  });
}

/** Feeds piglit_vertex and piglit_texcoord, which are bound to locations 0 and 1. */
function drawRectangle(session: Session, instances: string | undefined, flags: string, numbers: string): void {
  const { gl, window } = session;
  const values = reals(numbers, flags.includes('tex') ? 8 : 4);
  const projection = session.hasVertexShader ? null : session.projection;
  const area = project(values.slice(0, 4), flags.includes('ortho') ? [0, window.width, 0, window.height] : projection);
  prepare(session);
  const [array] = gl.createVertexArrays(1);
  const buffers = gl.createBuffers(2);
  gl.bindVertexArray(array);
  (values.length > 4 ? [area, values.slice(4)] : [area]).forEach((rectangle, location) => {
    gl.bindBuffer(gl.ARRAY_BUFFER, buffers[location]);
    gl.bufferData(gl.ARRAY_BUFFER, 32, corners(rectangle), gl.STATIC_DRAW);
    gl.vertexAttribPointer(location, 2, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(location);
  });
  const [patchVertices] = gl.getIntegerv(gl.PATCH_VERTICES);
  gl.patchParameteri(gl.PATCH_VERTICES, 4);
  gl.drawArraysInstanced(flags.includes('patch') ? gl.PATCHES : gl.TRIANGLE_STRIP, 0, 4, Number(instances ?? 1));
  gl.patchParameteri(gl.PATCH_VERTICES, patchVertices);
  gl.bindVertexArray(session.vertexArray);
  gl.deleteVertexArrays(1, [array]);
  gl.deleteBuffers(2, buffers);
}

function drawArrays(
  session: Session,
  mode: string,
  first: string,
  count: string,
  instances = '1',
  baseInstance = '0',
): void {
  const { gl, vertexCount } = session;
  if (vertexCount !== null && Number(first) + Number(count) > vertexCount)
    fail(`[vertex data] has only ${vertexCount} rows`);
  prepare(session);
  gl.drawArraysInstancedBaseInstance(
    enumValue(gl, mode),
    Number(first),
    Number(count),
    Number(instances),
    Number(baseInstance),
  );
}

function drawElements(session: Session, mode: string, count: string, baseVertex: string): void {
  const { gl } = session;
  const indices = new Uint32Array(Number(count)).map((_, index) => index);
  prepare(session);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffers(1)[0]);
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices.byteLength, indices, gl.STATIC_DRAW);
  gl.drawElementsBaseVertex(enumValue(gl, mode), indices.length, gl.UNSIGNED_INT, 0, Number(baseVertex));
}

function drawWithFeedback(session: Session, mode: string, first: string, count: string): void {
  const { gl, queries } = session;
  const targets = [gl.PRIMITIVES_GENERATED, gl.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN];
  for (const target of targets) {
    queries.set(target, gl.genQueries(1)[0]);
    gl.beginQuery(target, queries.get(target)!);
  }
  gl.beginTransformFeedback(mode.includes('TRIANGLE') ? gl.TRIANGLES : mode.includes('LINE') ? gl.LINES : gl.POINTS);
  drawArrays(session, mode, first, count);
  gl.endTransformFeedback();
  for (const target of targets) gl.endQuery(target);
}

function verifyQuery({ gl, queries }: Session, target: string, expected: string): void {
  const query = queries.get(enumValue(gl, target)) ?? fail('no such query has run');
  const result = new Uint32Array(1);
  gl.getQueryObjectuiv(query, gl.QUERY_RESULT, result);
  if (result[0] !== Number(expected)) fail(`observed ${result[0]}`);
}

function dispatch(session: Session, x: string, y: string, z: string): void {
  const { gl } = session;
  prepare(session);
  gl.memoryBarrier(gl.ALL_BARRIER_BITS);
  gl.dispatchCompute(Number(x), Number(y), Number(z));
  gl.memoryBarrier(gl.ALL_BARRIER_BITS);
}

export const DRAW_COMMANDS: Command[] = [
  [
    /^draw rect((?: (?:ortho|patch|tex))*) (.+)$/,
    (session, flags, numbers) => drawRectangle(session, undefined, flags, numbers),
  ],
  [
    /^draw instanced rect((?: (?:ortho|patch))*) (\d+) (.+)$/,
    (session, flags, count, numbers) => drawRectangle(session, count, flags, numbers),
  ],
  [
    /^ortho(?: (.+))?$/,
    (session, numbers) =>
      (session.projection = numbers ? reals(numbers, 4) : [0, session.window.width, 0, session.window.height]),
  ],
  [/^draw arrays (GL_\w+) (\d+) (\d+)$/, drawArrays],
  [/^draw arrays instanced (?:base )?(GL_\w+) (\d+) (\d+) (\d+)(?: (\d+))?$/, drawArrays],
  [/^draw elements base vertex (GL_\w+) (\d+) (-?\d+)$/, drawElements],
  [/^xfb draw arrays (GL_\w+) (\d+) (\d+)$/, drawWithFeedback],
  [/^verify query_object (GL_\w+) (\d+)$/, verifyQuery],
  [/^compute (\d+) (\d+) (\d+)$/, dispatch],
];
