import * as GL from '../../../generated/constants.js';
import { enumName } from '../../registry/enum-names.js';
import type { GLObject } from '../object.js';
import type { QueryObject } from '../query.js';
import { defineRules, rule } from '../rule.js';

type OfQuery = { query: QueryObject };

export const queryRules = defineRules('query', {
  targetBusy: rule(
    GL.INVALID_OPERATION,
    '4.2.2',
    ({ query }: OfQuery) => `${query} is still active for ${enumName(query.target)}. Call endQuery first.`,
  ),
  active: rule(GL.INVALID_OPERATION, '4.2.2', ({ query }: OfQuery) => `${query} is active. Call endQuery first.`),
  isCondition: rule(
    GL.INVALID_OPERATION,
    '10.9',
    ({ query }: OfQuery) => `${query} controls conditional rendering. Call endConditionalRender first.`,
  ),
  wrongTarget: rule(
    GL.INVALID_OPERATION,
    '4.2.2',
    ({ query, target }: OfQuery & { target: number }) =>
      `${query} is a ${enumName(query.target)} query for good, and cannot be used for ${enumName(target)}.`,
  ),
  noneActive: rule(
    GL.INVALID_OPERATION,
    '4.2.2',
    ({ target }: { target: number }) => `no ${enumName(target)} query is active.`,
  ),
  resultOutside: rule(
    GL.INVALID_OPERATION,
    '4.2.3',
    ({ buffer, offset, bytes }: { buffer: GLObject; offset: number; bytes: number }) =>
      `a result of ${bytes} bytes at offset ${offset} goes past the end of ${buffer}, which has ${buffer.bytes}.`,
  ),
  notACondition: rule(
    GL.INVALID_OPERATION,
    '10.9',
    ({ query }: OfQuery) =>
      `${query} is a ${enumName(query.target)} query; rendering can depend only on occlusion and overflow queries.`,
  ),
  noCondition: rule(GL.INVALID_OPERATION, '10.9', () => 'conditional rendering is not in progress.'),
});

export const syncRules = defineRules('sync', {
  notASync: rule(GL.INVALID_VALUE, '4.1', ({ problem }: { problem: string }) => problem),
  badTimeout: rule(
    GL.INVALID_VALUE,
    '4.1.1',
    ({ timeout }: { timeout: number }) => `timeout is ${timeout}, but it must be TIMEOUT_IGNORED.`,
  ),
});
