// §20.2 to §20.6 and §20.9: debug messages and groups.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { DIRTY_ALL } from '../../model/dirty.js';
import { fail, rejectRange } from '../../model/rule.js';
import { requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { debugRules as rules } from '../../model/rules/debug.js';
import type { Capability, StateVariable } from '../../model/state-table.js';
import { countedText, utf8Length } from '../../model/text.js';
import type { DebugCallback, DebugMessage } from '../../registry/types.js';

const PROGRAM_SOURCES = [GL.DEBUG_SOURCE_APPLICATION, GL.DEBUG_SOURCE_THIRD_PARTY];
const SOURCES = [
  ...PROGRAM_SOURCES,
  GL.DEBUG_SOURCE_API,
  GL.DEBUG_SOURCE_SHADER_COMPILER,
  GL.DEBUG_SOURCE_WINDOW_SYSTEM,
  GL.DEBUG_SOURCE_OTHER,
];
const TYPES = [
  GL.DEBUG_TYPE_ERROR,
  GL.DEBUG_TYPE_DEPRECATED_BEHAVIOR,
  GL.DEBUG_TYPE_UNDEFINED_BEHAVIOR,
  GL.DEBUG_TYPE_PORTABILITY,
  GL.DEBUG_TYPE_PERFORMANCE,
  GL.DEBUG_TYPE_MARKER,
  GL.DEBUG_TYPE_PUSH_GROUP,
  GL.DEBUG_TYPE_POP_GROUP,
  GL.DEBUG_TYPE_OTHER,
];
const SEVERITIES = [
  GL.DEBUG_SEVERITY_HIGH,
  GL.DEBUG_SEVERITY_MEDIUM,
  GL.DEBUG_SEVERITY_LOW,
  GL.DEBUG_SEVERITY_NOTIFICATION,
];

/** The text that a string and its length argument describe, which must be shorter than `limit`. */
export function limitedText(text: string, length: number, limit: number, parameter: string): string {
  const counted = countedText(text, length);
  const bytes = length < 0 ? utf8Length(counted) : length;
  if (bytes >= limit) fail(rules.textTooLong, { length: bytes, limit });
  // C can count the terminator too.
  if (length > utf8Length(text) + 1)
    rejectRange(parameter, `is too short: ${length} bytes needed, ${utf8Length(text)} given`);
  return counted;
}

export function debugMessageCallback({ debug }: Context, callback: DebugCallback | null, userParam: unknown): void {
  debug.callback = callback;
  debug.userParam = userParam ?? null;
}

export function debugMessageControl(
  { debug }: Context,
  source: number,
  type: number,
  severity: number,
  count: number,
  ids: ArrayLike<number>,
  enabled: boolean,
): void {
  requireNonNegative('count', count);
  requireEnum('source', source, [...SOURCES, GL.DONT_CARE]);
  requireEnum('type', type, [...TYPES, GL.DONT_CARE]);
  requireEnum('severity', severity, [...SEVERITIES, GL.DONT_CARE]);
  if (count === 0) return debug.control({ source, type, severity, id: null, enabled });
  if (source === GL.DONT_CARE || type === GL.DONT_CARE || severity !== GL.DONT_CARE) fail(rules.ambiguousIds);
  for (let index = 0; index < count; index++) debug.control({ source, type, severity, id: ids[index] >>> 0, enabled });
}

export function debugMessageInsert(
  { debug, limits }: Context,
  source: number,
  type: number,
  id: number,
  severity: number,
  length: number,
  text: string,
): void {
  if (!debug.enabled) return;
  requireEnum('source', source, PROGRAM_SOURCES);
  requireEnum('type', type, TYPES);
  requireEnum('severity', severity, SEVERITIES);
  debug.emit({
    source,
    type,
    id,
    severity,
    message: limitedText(text, length, limits.MAX_DEBUG_MESSAGE_LENGTH, 'buf'),
  });
}

export function pushDebugGroup(
  { debug, limits }: Context,
  source: number,
  id: number,
  length: number,
  text: string,
): void {
  const limit = limits.MAX_DEBUG_GROUP_STACK_DEPTH;
  requireEnum('source', source, PROGRAM_SOURCES);
  const message = limitedText(text, length, limits.MAX_DEBUG_MESSAGE_LENGTH, 'message');
  if (debug.groups.length >= limit) fail(rules.groupOverflow, { limit });
  debug.pushGroup({ source, type: GL.DEBUG_TYPE_PUSH_GROUP, id, severity: GL.DEBUG_SEVERITY_NOTIFICATION, message });
}

export function popDebugGroup({ debug }: Context): void {
  if (debug.groups.length === 1) fail(rules.groupUnderflow);
  debug.popGroup();
}

/** The oldest messages of the log, which stay in it until `consume` is called. */
export interface PendingMessages {
  readonly messages: readonly DebugMessage[];
  consume(count: number): void;
}

export function getDebugMessageLog({ debug }: Context, count: number): PendingMessages {
  return { messages: debug.log.slice(0, count), consume: (consumed) => debug.log.splice(0, consumed) };
}

export function getPointerv({ debug }: Context, pname: number): unknown[] {
  requireEnum('pname', pname, [GL.DEBUG_CALLBACK_FUNCTION, GL.DEBUG_CALLBACK_USER_PARAM]);
  return [pname === GL.DEBUG_CALLBACK_FUNCTION ? debug.callback : debug.userParam];
}

export function debugState(): Record<number, StateVariable> {
  return {
    [GL.DEBUG_LOGGED_MESSAGES]: { type: 'integer', get: ({ debug }) => debug.log.length },
    [GL.DEBUG_GROUP_STACK_DEPTH]: { type: 'integer', get: ({ debug }) => debug.groups.length },
    [GL.DEBUG_NEXT_LOGGED_MESSAGE_LENGTH]: {
      type: 'integer',
      get: ({ debug }) => (debug.log.length > 0 ? utf8Length(debug.log[0].message) + 1 : 0),
    },
  };
}

export function debugCapabilities(): Record<number, Capability> {
  return {
    [GL.DEBUG_OUTPUT]: {
      get: ({ debug }) => debug.enabled,
      set(context, enabled) {
        context.debug.enabled = enabled;
        // Warnings come from validation, so it must run again for them to be heard.
        context.changed(DIRTY_ALL);
      },
    },
    [GL.DEBUG_OUTPUT_SYNCHRONOUS]: {
      get: ({ debug }) => debug.synchronous,
      set: ({ debug }, enabled) => (debug.synchronous = enabled),
    },
  };
}
