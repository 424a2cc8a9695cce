// §4.2 and §4.3: query objects. A result is available as soon as its query ends.
import * as GL from '../../../generated/constants.js';
import type { BufferObject } from '../../model/buffer.js';
import type { Context } from '../../model/context.js';
import { QueryObject } from '../../model/query.js';
import type { Reference } from '../../model/reference.js';
import { fail, rejectType } from '../../model/rule.js';
import { failEnum, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { queryRules as rules } from '../../model/rules/queries.js';
import { requireUnmapped } from '../buffers/targets.js';
import { readCounter, requireQueryTarget } from './counters.js';

const INTERCHANGEABLE = [GL.ANY_SAMPLES_PASSED, GL.ANY_SAMPLES_PASSED_CONSERVATIVE];

export function genQueries(context: Context, n: number): number[] {
  return context.queries.names.generate(n);
}

export function createQueries(context: Context, target: number, n: number): number[] {
  requireQueryTarget(context, target);
  return context.queries.names.create(context, n, (_, name) => new QueryObject(context, name, target));
}

export function deleteQueries(context: Context, n: number, ids: ArrayLike<number>): void {
  context.queries.names.delete(context, n, ids);
}

export function isQuery(context: Context, id: number): boolean {
  return context.queries.names.find(id) !== null;
}

/** The object that is to receive a new result, made now if this is the first use of its name. */
function claim(context: Context, id: number, target: number): QueryObject {
  const query = context.queries.names.obtain(context, id, (_, name) => new QueryObject(context, name, target));
  const interchangeable = INTERCHANGEABLE.includes(target) && INTERCHANGEABLE.includes(query.target);
  if (query.target !== target && !interchangeable) fail(rules.wrongTarget, { query, target });
  if (query.active) fail(rules.active, { query });
  if (context.queries.condition.target === query) fail(rules.isCondition, { query });
  query.target = target;
  return query;
}

function activeSlot(context: Context, target: number, index: number): Reference<QueryObject> {
  if (target === GL.TIMESTAMP) failEnum('target to begin or end (use queryCounter)', target);
  requireQueryTarget(context, target, index);
  return context.queries.slot(target, index);
}

export function beginQueryIndexed(context: Context, target: number, index: number, id: number): void {
  const slot = activeSlot(context, target, index);
  if (slot.target) fail(rules.targetBusy, { query: slot.target });
  if (context.behaviors.beginsUnusedNames) context.queries.names.claim(id);
  const query = claim(context, id, target);
  const counter = requireQueryTarget(context, target);
  query.start = readCounter(context, counter, index);
  query.active = true;
  if (counter.count) context.queries.countingUsers++;
  slot.set(query);
}

export function endQueryIndexed(context: Context, target: number, index: number): void {
  const slot = activeSlot(context, target, index);
  const query = slot.target;
  if (query?.target !== target) fail(rules.noneActive, { target });
  const counter = requireQueryTarget(context, target);
  const counted = readCounter(context, counter, index) - query.start;
  query.result = counter.isBoolean ? Number(counted > 0) : counted;
  query.active = false;
  if (counter.count) context.queries.countingUsers--;
  slot.set(null);
}

export function beginQuery(context: Context, target: number, id: number): void {
  beginQueryIndexed(context, target, 0, id);
}

export function endQuery(context: Context, target: number): void {
  endQueryIndexed(context, target, 0);
}

export function queryCounter(context: Context, id: number, target: number): void {
  requireEnum('target', target, [GL.TIMESTAMP]);
  claim(context, id, target).result = readCounter(context, requireQueryTarget(context, target), 0);
}

export function getQueryIndexediv(context: Context, target: number, index: number, pname: number): number[] {
  const { isBoolean } = requireQueryTarget(context, target, index);
  requireEnum('pname', pname, [GL.CURRENT_QUERY, GL.QUERY_COUNTER_BITS]);
  if (pname === GL.QUERY_COUNTER_BITS) return [isBoolean ? 1 : 64];
  const query = context.queries.slot(target, index).target;
  return [query?.target === target ? query.name : 0];
}

export function getQueryiv(context: Context, target: number, pname: number): number[] {
  return getQueryIndexediv(context, target, 0, pname);
}

/** The size of the C type that a result is returned as, and the largest value that it holds. */
interface ResultType {
  readonly bytes: 4 | 8;
  readonly largest: number;
}

const INT: ResultType = { bytes: 4, largest: 0x7fffffff };
const UINT: ResultType = { bytes: 4, largest: 0xffffffff };
const INT64: ResultType = { bytes: 8, largest: Number.MAX_SAFE_INTEGER };

function queryValue(context: Context, id: number, pname: number, type: ResultType): number {
  const query = context.queries.names.require(id);
  if (query.active) fail(rules.active, { query });
  requireEnum('pname', pname, [GL.QUERY_RESULT, GL.QUERY_RESULT_AVAILABLE, GL.QUERY_RESULT_NO_WAIT, GL.QUERY_TARGET]);
  if (pname === GL.QUERY_TARGET) return query.target;
  return pname === GL.QUERY_RESULT_AVAILABLE ? GL.TRUE : Math.min(query.result, type.largest);
}

function storeValue(buffer: BufferObject, offset: number, value: number, { bytes }: ResultType): void {
  requireNonNegative('offset', offset);
  if (offset + bytes > buffer.size) fail(rules.resultOutside, { buffer, offset, bytes });
  requireUnmapped(buffer);
  buffer.store!.write().set(new Uint8Array(BigUint64Array.of(BigInt(value)).buffer, 0, bytes), offset);
}

type ToClient = (context: Context, id: number, pname: number, offset: number | null) => number[] | undefined;
type ToBuffer = (context: Context, id: number, buffer: number, pname: number, offset: number) => void;

function resultQueries(type: ResultType): [ToClient, ToBuffer] {
  const toClient: ToClient = (context, id, pname, offset) => {
    const value = queryValue(context, id, pname, type);
    const buffer = context.buffers.query.target;
    if (buffer === null && offset === null) return [value];
    if (buffer === null) rejectType('params', 'is an offset, but no buffer is bound to QUERY_BUFFER');
    if (offset === null) rejectType('params', `must be an offset while ${buffer} is bound to QUERY_BUFFER`);
    storeValue(buffer, offset, value, type);
  };
  const toBuffer: ToBuffer = (context, id, name, pname, offset) => {
    const buffer = context.group.buffers.require(name);
    storeValue(buffer, offset, queryValue(context, id, pname, type), type);
  };
  return [toClient, toBuffer];
}

export const [getQueryObjectiv, getQueryBufferObjectiv] = resultQueries(INT);
export const [getQueryObjectuiv, getQueryBufferObjectuiv] = resultQueries(UINT);
export const [getQueryObjecti64v, getQueryBufferObjecti64v] = resultQueries(INT64);
export const [getQueryObjectui64v, getQueryBufferObjectui64v] = resultQueries(INT64);
