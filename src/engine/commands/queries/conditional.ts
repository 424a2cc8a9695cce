// §10.9: conditional rendering.
import type { Context } from '../../model/context.js';
import { OCCLUSION_TARGETS } from '../../model/query.js';
import { fail } from '../../model/rule.js';
import { requireEnum } from '../../model/rules/common.js';
import { queryRules as rules } from '../../model/rules/queries.js';
import * as GL from '../../../generated/constants.js';

const MODES = [GL.QUERY_WAIT, GL.QUERY_NO_WAIT, GL.QUERY_BY_REGION_WAIT, GL.QUERY_BY_REGION_NO_WAIT];
const INVERTED_MODES = [
  GL.QUERY_WAIT_INVERTED,
  GL.QUERY_NO_WAIT_INVERTED,
  GL.QUERY_BY_REGION_WAIT_INVERTED,
  GL.QUERY_BY_REGION_NO_WAIT_INVERTED,
];
const CONDITIONS = [...OCCLUSION_TARGETS, GL.TRANSFORM_FEEDBACK_OVERFLOW, GL.TRANSFORM_FEEDBACK_STREAM_OVERFLOW];

export function isRenderingSuppressed(context: Context): boolean {
  return context.queries.suppressed;
}

export function beginConditionalRender({ queries }: Context, id: number, mode: number): void {
  if (queries.condition.target) fail(rules.isCondition, { query: queries.condition.target });
  const query = queries.names.requireValue(id);
  requireEnum('mode', mode, [...MODES, ...INVERTED_MODES]);
  if (!CONDITIONS.includes(query.target)) fail(rules.notACondition, { query });
  if (query.active) fail(rules.active, { query });
  queries.condition.set(query);
  queries.suppressed = (query.result === 0) !== INVERTED_MODES.includes(mode);
}

export function endConditionalRender({ queries }: Context): void {
  if (!queries.condition.target) fail(rules.noCondition);
  queries.condition.set(null);
  queries.suppressed = false;
}
