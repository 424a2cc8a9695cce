import { boundBuffer } from '../../../engine/commands/buffers/targets.js';
import { Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import * as commands from '../../../engine/commands/index.js';
import type { BufferObject } from '../../../engine/model/buffer.js';
import type { Context } from '../../../engine/model/context.js';
import { fail } from '../../../engine/model/rule.js';
import { feedbackRules } from '../../../engine/model/rules/transform-feedback.js';
import { TransformFeedbackObject } from '../../../engine/model/transform-feedback.js';
import { bytesOf } from '../../../engine/model/values.js';
import * as GL from '../../../generated/constants.js';
import { handleOf, liveName, type Handle } from '../handle.js';
import { bytes, int64, nullable, object, optional, uint, uint64, view, viewedBytes } from '../idl.js';
import { command, overloads, query } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { lifetime } from './objects.js';

const targets = new Vocabulary('buffer target', () => ({
  es2: [GL.ARRAY_BUFFER, GL.ELEMENT_ARRAY_BUFFER],
  es3: [
    GL.COPY_READ_BUFFER,
    GL.COPY_WRITE_BUFFER,
    GL.PIXEL_PACK_BUFFER,
    GL.PIXEL_UNPACK_BUFFER,
    GL.TRANSFORM_FEEDBACK_BUFFER,
    GL.UNIFORM_BUFFER,
  ],
}));
const indexedTargets = new Vocabulary('indexed buffer target', () => ({
  es3: [GL.TRANSFORM_FEEDBACK_BUFFER, GL.UNIFORM_BUFFER],
}));
const usages = new Vocabulary('usage', () => ({
  es2: [GL.STATIC_DRAW, GL.DYNAMIC_DRAW, GL.STREAM_DRAW],
  es3: [GL.STATIC_READ, GL.DYNAMIC_READ, GL.STREAM_READ, GL.STATIC_COPY, GL.DYNAMIC_COPY, GL.STREAM_COPY],
}));
const parameters = new Vocabulary('buffer parameter', () => ({ es2: [GL.BUFFER_SIZE, GL.BUFFER_USAGE] }));

const optionalBuffer = nullable(object<BufferObject>('buffer'));

/** A buffer that the bound transform feedback object holds cannot be used while it is also bound anywhere else. */
export function requireSingleUse(context: Context, buffer: BufferObject): void {
  const feedback = context.feedback.binding.object;
  if (!feedback.buffers.some((binding) => binding.target === buffer)) return;
  const other = buffer
    .references()
    .find((reference) =>
      reference.holder === context
        ? reference !== context.buffers.transformFeedback
        : reference.holder === context.vertices.binding.target,
    );
  if (other) fail(rules.capturedBuffer, { buffer, slot: other.description });
}

function usableBuffer(state: WebGLState, target: number): BufferObject {
  const buffer = boundBuffer(state.context, targets.require(state.context, target));
  requireSingleUse(state.context, buffer);
  return buffer;
}

function bindableName(state: WebGLState, target: number, handle: Handle | null): number {
  const name = liveName(state, handle);
  if (!handle?.used || target === GL.COPY_READ_BUFFER || target === GL.COPY_WRITE_BUFFER) return name;
  const indices = handle.holdsIndices;
  return indices === (target === GL.ELEMENT_ARRAY_BUFFER)
    ? name
    : fail(rules.bufferKind, { buffer: handle.object!, indices });
}

function noteBinding(target: number, handle: Handle | null): void {
  if (handle === null || handle.used) return;
  handle.used = true;
  handle.holdsIndices = target === GL.ELEMENT_ARRAY_BUFFER;
}

function define(state: WebGLState, target: number, size: number, data: Uint8Array | null, usage: number): void {
  const feedback = usableBuffer(state, target)
    .references()
    .find(({ holder }) => holder instanceof TransformFeedbackObject && holder.active)?.holder;
  if (feedback) fail(feedbackRules.active, { feedback: feedback as TransformFeedbackObject });
  commands.bufferData(state.context, target, size, data, usages.require(state.context, usage));
}

function write(state: WebGLState, target: number, offset: number, data: Uint8Array): void {
  usableBuffer(state, target);
  commands.bufferSubData(state.context, target, offset, data.length, data);
}

const withSize = command([uint, int64, uint], (state, target, size, usage) => define(state, target, size, null, usage));
const withData = command([uint, nullable(bytes), uint], (state, target, data, usage) => {
  if (data === null) fail(rules.nullData, { parameter: 'data' });
  define(state, target, data.length, data, usage);
});
const withPart = command([uint, view, uint, uint64, optional(uint)], (state, target, source, usage, offset, length) => {
  const data = viewedBytes(source, offset, length);
  define(state, target, data.length, data, usage);
});
const writeAll = command([uint, int64, bytes], write);
const writePart = command([uint, int64, view, uint64, optional(uint)], (state, target, at, source, offset, length) =>
  write(state, target, at, viewedBytes(source, offset, length)),
);

const isData = (value: unknown): boolean => value === null || value === undefined || bytesOf(value) !== null;

export const bufferMethods = {
  ...lifetime('buffer'),
  bindBuffer: command([uint, optionalBuffer], (state, target, handle) => {
    targets.require(state.context, target);
    commands.bindBuffer(state.context, target, bindableName(state, target, handle));
    noteBinding(target, handle);
  }),
  bufferData: overloads(3, (given) => (isData(given[1]) ? withData : withSize)),
  bufferSubData: writeAll,
  getBufferParameter: query(
    [uint, uint],
    (state, target, pname) =>
      commands.getBufferParameteri64v(
        state.context,
        targets.require(state.context, target),
        parameters.require(state.context, pname),
      )[0],
  ),
};

export const bufferMethods2 = {
  bufferData: overloads(3, (given) => (given.length > 3 ? withPart : isData(given[1]) ? withData : withSize)),
  bufferSubData: overloads(3, (given) => (given.length > 3 ? writePart : writeAll)),
  bindBufferBase: command([uint, uint, optionalBuffer], (state, target, index, handle) => {
    commands.bindBufferBase(
      state.context,
      indexedTargets.require(state.context, target),
      index,
      bindableName(state, target, handle),
    );
    noteBinding(target, handle);
  }),
  bindBufferRange: command([uint, uint, optionalBuffer, int64, int64], (state, target, index, handle, offset, size) => {
    commands.bindBufferRange(
      state.context,
      indexedTargets.require(state.context, target),
      index,
      bindableName(state, target, handle),
      offset,
      size,
    );
    noteBinding(target, handle);
  }),
  copyBufferSubData: command([uint, uint, int64, int64, int64], (state, readTarget, writeTarget, from, to, size) => {
    const indices = handleOf(usableBuffer(state, readTarget))!.holdsIndices;
    const buffer = usableBuffer(state, writeTarget);
    if (handleOf(buffer)!.holdsIndices !== indices) fail(rules.bufferKind, { buffer, indices: !indices });
    commands.copyBufferSubData(state.context, readTarget, writeTarget, from, to, size);
  }),
  getBufferSubData: command(
    [uint, int64, view, optional(uint64), optional(uint)],
    (state, target, from, destination, offset, length) => {
      const feedback = state.context.feedback.binding.object;
      const buffer = usableBuffer(state, target);
      if (target === GL.TRANSFORM_FEEDBACK_BUFFER && feedback.active)
        fail(rules.capturedBuffer, { buffer, slot: `the active ${feedback}` });
      const data = viewedBytes(destination, offset, length);
      commands.getBufferSubData(state.context, target, from, data.length, data);
    },
  ),
};
