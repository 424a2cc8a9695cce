import { describe, expect, it } from 'vitest';
import type { GLContext } from '../../src/doors/desktop/index.js';
import {
  bindNewBuffer,
  buildProgram,
  capturePoints,
  COVER,
  itBreaks,
  openGl,
  readBuffer,
  useNewProgram,
} from '../support/gl.js';

const RECORDER = {
  vertex: 'layout(xfb_offset = 0) out int id; void main() { id = gl_VertexID + 10 * gl_InstanceID + 1; }',
};

/** Begins recording points into buffer 1, with program 1. */
function recording(gl: GLContext, bytes = 64): GLContext {
  useNewProgram(gl, RECORDER);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, bindNewBuffer(gl, gl.TRANSFORM_FEEDBACK_BUFFER, bytes));
  gl.beginTransformFeedback(gl.POINTS);
  return gl;
}

function paused(gl: GLContext): GLContext {
  recording(gl).pauseTransformFeedback();
  return gl;
}

describe('errors', () => {
  const varyings = (names: string[], mode: 'SEPARATE_ATTRIBS' | 'INTERLEAVED_ATTRIBS') => (gl: GLContext) =>
    gl.transformFeedbackVaryings(gl.createProgram(), names.length, names, gl[mode]);
  itBreaks({
    'transform-feedback/active: changing buffers while active': [
      'INVALID_OPERATION',
      (gl) => paused(gl).bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, 0),
    ],
    'transform-feedback/recording: changing programs while recording': [
      'INVALID_OPERATION',
      (gl) => recording(gl).useProgram(0),
    ],
    'transform-feedback/inactive: an end with no beginning': ['INVALID_OPERATION', (gl) => gl.endTransformFeedback()],
    'transform-feedback/already-paused: pausing twice': [
      'INVALID_OPERATION',
      (gl) => paused(gl).pauseTransformFeedback(),
    ],
    'transform-feedback/nothing-to-record: a program with no outputs to record': [
      'INVALID_OPERATION',
      (gl) => [useNewProgram(gl, { vertex: COVER }), gl.beginTransformFeedback(gl.POINTS)],
    ],
    'transform-feedback/missing-buffer: recording with no buffer': [
      'INVALID_OPERATION',
      (gl) => [useNewProgram(gl, RECORDER), gl.beginTransformFeedback(gl.POINTS)],
    ],
    'transform-feedback/other-program: resuming with another program': [
      'INVALID_OPERATION',
      (gl) => [paused(gl).useProgram(buildProgram(gl, RECORDER)), gl.resumeTransformFeedback()],
    ],
    'transform-feedback/program-in-use: linking while paused': ['INVALID_OPERATION', (gl) => paused(gl).linkProgram(1)],
    'transform-feedback/wrong-primitive: lines while recording points': [
      'INVALID_OPERATION',
      (gl) => recording(gl).drawArrays(gl.LINES, 0, 2),
    ],
    'transform-feedback/never-ended: replaying what was never recorded': [
      'INVALID_OPERATION',
      (gl) => gl.drawTransformFeedback(gl.POINTS, 0),
    ],
    'transform-feedback/marker-in-separate-mode: gl_NextBuffer in separate mode': [
      'INVALID_OPERATION',
      varyings(['gl_NextBuffer'], 'SEPARATE_ATTRIBS'),
    ],
    'transform-feedback/too-many-buffers: five buffers': [
      'INVALID_OPERATION',
      varyings(Array(4).fill('gl_NextBuffer'), 'INTERLEAVED_ATTRIBS'),
    ],
  });
});

it('carries on after a pause during which another object recorded', () => {
  const gl = recording(openGl());
  const draw = (first: number): void => gl.drawArrays(gl.POINTS, first, 1);
  const [other] = gl.genTransformFeedbacks(1);
  draw(0);
  gl.pauseTransformFeedback();
  draw(1);
  gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, other);
  expect(capturePoints(gl, () => draw(2), Int32Array, 2)).toEqual([3, 0]);
  gl.deleteTransformFeedbacks(1, [other]);
  expect([gl.isTransformFeedback(other), ...gl.getTransformFeedbackiv(0, gl.TRANSFORM_FEEDBACK_PAUSED)]).toEqual([
    false,
    1,
  ]);
  gl.resumeTransformFeedback();
  draw(3);
  gl.endTransformFeedback();
  expect(readBuffer(gl, 1, Int32Array).slice(0, 3)).toEqual([1, 4, 0]);
});

it('stays inside its range, and reports the overflow', () => {
  const gl = openGl();
  useNewProgram(gl, RECORDER);
  const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, 16);
  const targets = [gl.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, gl.TRANSFORM_FEEDBACK_OVERFLOW];
  const queries = gl.genQueries(2);
  gl.transformFeedbackBufferRange(0, 0, buffer, 4, 8);
  expect([
    ...gl.getTransformFeedbacki_v(0, gl.TRANSFORM_FEEDBACK_BUFFER_BINDING, 0),
    ...gl.getTransformFeedbacki64_v(0, gl.TRANSFORM_FEEDBACK_BUFFER_SIZE, 0),
  ]).toEqual([buffer, 8]);
  targets.forEach((target, index) => gl.beginQuery(target, queries[index]));
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.POINTS, 0, 3);
  targets.forEach((target) => gl.endQuery(target));
  expect([
    readBuffer(gl, buffer, Int32Array),
    queries.flatMap((query) => gl.getQueryObjectiv(query, gl.QUERY_RESULT)),
  ]).toEqual([
    [0, 1, 2, 0],
    [2, 1],
  ]);
});

it('records nothing once its buffer is deleted', () => {
  const gl = recording(openGl());
  gl.drawArrays(gl.POINTS, 0, 1);
  gl.deleteBuffers(1, [1]);
  const successor = bindNewBuffer(gl, gl.ARRAY_BUFFER, 64);
  gl.drawArrays(gl.POINTS, 0, 4);
  expect(new Set(readBuffer(gl, successor))).toEqual(new Set([0]));
});

it('replays as many vertices as it recorded', () => {
  const gl = openGl();
  const [feedback] = gl.createTransformFeedbacks(1);
  useNewProgram(gl, RECORDER);
  gl.transformFeedbackBufferBase(feedback, 0, bindNewBuffer(gl, gl.ARRAY_BUFFER, 64));
  gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, feedback);
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.POINTS, 5, 2);
  gl.endTransformFeedback();
  gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, 0);
  const replay = (): void => {
    gl.drawTransformFeedback(gl.POINTS, feedback);
    gl.drawTransformFeedbackInstanced(gl.POINTS, feedback, 2);
    gl.drawTransformFeedbackStream(gl.POINTS, feedback, 1);
    gl.drawTransformFeedbackStreamInstanced(gl.POINTS, feedback, 0, 1);
  };
  expect(capturePoints(gl, replay, Int32Array, 9)).toEqual([1, 2, 1, 2, 11, 12, 1, 2, 0]);
});
