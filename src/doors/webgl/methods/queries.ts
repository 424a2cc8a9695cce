// Queries, syncs and transform feedback.
import { Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import * as commands from '../../../engine/commands/index.js';
import type { QueryObject } from '../../../engine/model/query.js';
import { fail } from '../../../engine/model/rule.js';
import { queryRules } from '../../../engine/model/rules/queries.js';
import { SyncObject } from '../../../engine/model/sync.js';
import type { GLsync } from '../../../engine/registry/types.js';
import * as GL from '../../../generated/constants.js';
import { handleOf, liveName, wrapperOf, type Handle } from '../handle.js';
import { int64, nullable, object, uint, uint64 } from '../idl.js';
import { command, direct, query } from '../method.js';
import { rules } from '../rules.js';
import { inLaterTask, type WebGLState } from '../state.js';
import { deleter, lifetime, recognizer, wrap } from './objects.js';

const TIMERS = 'EXT_disjoint_timer_query EXT_disjoint_timer_query_webgl2';
const targets = new Vocabulary('query target', () => ({
  es3: [GL.ANY_SAMPLES_PASSED, GL.ANY_SAMPLES_PASSED_CONSERVATIVE, GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN],
  [TIMERS]: [GL.TIME_ELAPSED, GL.TIMESTAMP],
}));
const targetParameters = new Vocabulary('query parameter', () => ({
  es2: [GL.CURRENT_QUERY],
  [TIMERS]: [GL.QUERY_COUNTER_BITS],
}));
const resultParameters = new Vocabulary('query parameter', () => ({
  es2: [GL.QUERY_RESULT, GL.QUERY_RESULT_AVAILABLE],
}));

const queryObject = object<QueryObject>('query');
const sync = object<SyncObject>('sync');

/** WebGL never shows a result in the task that asked for it, so that programs cannot come to depend on that. */
function releaseLater(handle: Handle): void {
  const result = { available: false };
  handle.result = result;
  inLaterTask(() => (result.available = true));
}

function adoptQuery({ context }: WebGLState, handle: Handle): void {
  if (!handle.used) handle.adopt(context.queries.names.find(handle.name)!);
  handle.used = true;
}

export const queryMethods = {
  ...lifetime('query'),
  beginQuery: command([uint, queryObject], (state, target, handle) => {
    liveName(state, handle);
    targets.require(state.context, target);
    if (handle.object && handle.object.target !== target && target !== GL.TIMESTAMP)
      fail(queryRules.wrongTarget, { query: handle.object, target });
    commands.beginQuery(state.context, target, handle.name);
    adoptQuery(state, handle);
  }),
  endQuery: command([uint], (state, target) => {
    const ended = state.context.queries.slot(targets.require(state.context, target), 0).target;
    commands.endQuery(state.context, target);
    releaseLater(handleOf(ended!)!);
  }),
  getQuery: query([uint, uint], (state, target, pname) => {
    const [value] = commands.getQueryiv(
      state.context,
      targets.require(state.context, target),
      targetParameters.require(state.context, pname),
    );
    return pname === GL.CURRENT_QUERY ? wrapperOf(state.context.queries.names.find(value)) : value;
  }),
  getQueryParameter: query([queryObject, uint], (state, handle, pname) => {
    liveName(state, handle);
    if (!handle.object) fail(rules.unusedQuery);
    if (handle.object.active) fail(queryRules.active, { query: handle.object });
    const { available } = handle.result!;
    if (resultParameters.require(state.context, pname) === GL.QUERY_RESULT_AVAILABLE) return available;
    return available ? handle.object.result : 0;
  }),
};

export const queryCounter = command([queryObject, uint], (state, handle, target) => {
  commands.queryCounter(state.context, liveName(state, handle), target);
  adoptQuery(state, handle);
  releaseLater(handle);
});

function fenceOf(state: WebGLState, handle: Handle<SyncObject>): GLsync {
  liveName(state, handle);
  return handle.object!.handle;
}

export const syncMethods = {
  fenceSync: query([uint, uint], (state, condition, flags) => {
    const fence = SyncObject.of(commands.fenceSync(state.context, condition, flags))!;
    const handle = wrap(state, 'sync', fence.name, fence);
    releaseLater(handle);
    return handle.wrapper;
  }),
  deleteSync: deleter({
    kind: 'sync',
    remove: (context, count, names) => context.group.syncs.delete(context, count, names),
  }),
  isSync: recognizer('sync'),
  clientWaitSync: query(
    [sync, uint, uint64],
    (state, handle, flags, timeout) => {
      commands.clientWaitSync(state.context, fenceOf(state, handle), flags, timeout);
      if (timeout > 0) fail(rules.syncTimeout, { timeout });
      return handle.result!.available ? GL.ALREADY_SIGNALED : GL.TIMEOUT_EXPIRED;
    },
    GL.WAIT_FAILED,
  ),
  waitSync: command([sync, uint, int64], (state, handle, flags, timeout) =>
    commands.waitSync(state.context, fenceOf(state, handle), flags, timeout),
  ),
  getSyncParameter: query([sync, uint], (state, handle, pname) => {
    const [value] = commands.getSynciv(state.context, fenceOf(state, handle), pname);
    return pname === GL.SYNC_STATUS && !handle.result!.available ? GL.UNSIGNALED : value;
  }),
};

export const feedbackMethods = {
  ...lifetime('transformFeedback'),
  bindTransformFeedback: command([uint, nullable(object('transformFeedback'))], (state, target, handle) => {
    commands.bindTransformFeedback(state.context, target, liveName(state, handle));
    if (handle) handle.used = true;
  }),
  beginTransformFeedback: command([uint], ({ context }, mode) => {
    const { buffers, active } = context.feedback.binding.object;
    const bound = active ? [] : buffers.filter(({ target }) => target !== null);
    const twice = bound.find((binding, index) => bound.findIndex(({ target }) => target === binding.target) < index);
    if (twice) fail(rules.capturedBuffer, { buffer: twice.target!, slot: twice.description });
    commands.beginTransformFeedback(context, mode);
  }),
  endTransformFeedback: direct([], commands.endTransformFeedback),
  pauseTransformFeedback: direct([], commands.pauseTransformFeedback),
  resumeTransformFeedback: direct([], commands.resumeTransformFeedback),
};
