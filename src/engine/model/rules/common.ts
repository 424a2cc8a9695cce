import * as GL from '../../../generated/constants.js';
import { NO_VERSION } from '../../registry/desktop-profiles.js';
import { enumName, hexadecimal, isRemovedEnum, primitiveName, versionName } from '../../registry/enum-names.js';
import type { Context } from '../context.js';
import type { Profile } from '../profile.js';
import { defineRules, fail, narrowed, rule, warning } from '../rule.js';

interface Versions {
  needed: number;
  profile: Profile;
}

function needsVersion({ needed, profile }: Versions): string {
  if (needed === NO_VERSION) return `is not part of ${profile.api}, nor of an extension that this context has.`;
  return `needs ${profile.api} ${versionName(needed)}, but this context is ${versionName(profile.version)}. Pass version: '${versionName(needed)}' or later to createContext.`;
}

const SMALL_NAMES = [
  ['NONE', 'TRUE'],
  ['ZERO', 'ONE'],
  ['FALSE', 'TRUE'],
];

/** 0 and 1 have many names, so their company tells which are meant. */
function namesOf(values: number[]): string[] {
  const isAmong = (...others: number[]): boolean => others.some((other) => values.includes(other));
  const small =
    SMALL_NAMES[isAmong(GL.SRC_COLOR, GL.KEEP, GL.RED) && isAmong(GL.ONE, GL.KEEP) ? 1 : isAmong(GL.TRUE) ? 2 : 0];
  const name = isAmong(GL.TRIANGLES) ? primitiveName : (value: number): string => small[value] ?? enumName(value);
  return values.map(name);
}

/** The appendices start with the version that followed 4.1. */
function whereAdded({ needed }: Versions): string | undefined {
  if (needed === NO_VERSION) return undefined;
  return needed >= 42 ? `${'FGHIJ'[needed - 42]}.1` : `OpenGL ${versionName(needed)}, its appendix of new features`;
}

interface Bound {
  parameter: string;
  value: number;
  limit: number;
  /** What sets the limit, such as `MAX_VIEWPORTS`. */
  source?: string;
  isAllowed?: boolean;
}

function describeBound({ parameter, value, limit, source, isAllowed }: Bound): string {
  if (limit === 1 && !source) return `${parameter} is ${value}; here it must be 0.`;
  const bound = source ? `${source}, which is ${limit}` : limit;
  return `${parameter} is ${value}; it must be ${isAllowed ? 'at most' : 'less than'} ${bound}.`;
}

/** The rules that §2.3.1 states for all commands. Most commands state them again. */
export const commonRules = defineRules('common', {
  badEnum: narrowed(
    rule(
      GL.INVALID_ENUM,
      '2.3.1',
      ({ parameter, value, expected }: { parameter: string; value: number; expected?: Iterable<number> }) =>
        `${enumName(value)} is not a valid ${parameter}${isRemovedEnum(value) ? ': it was removed from the core profile' : ''}.` +
        (expected ? ` Use one of ${namesOf([...expected]).join(', ')}.` : ''),
    ),
    // No command that transfers pixels lists an error for these.
    ({ parameter }) => (/^pixel (format|type)$/.test(parameter) ? '2.3.1' : undefined),
  ),
  negative: rule(
    GL.INVALID_VALUE,
    '2.3.1',
    ({ parameter, value }: { parameter: string; value: number }) => `${parameter} is ${value}; it cannot be negative.`,
  ),
  indexPastLimit: rule(GL.INVALID_VALUE, '2.3.1', describeBound),
  unknownBits: rule(
    GL.INVALID_VALUE,
    '2.3.1',
    ({ parameter, bits }: { parameter: string; bits: number }) =>
      `${parameter} has bits that mean nothing here: ${hexadecimal(bits)}.`,
  ),
  outOfMemory: rule(
    GL.OUT_OF_MEMORY,
    '2.3.1',
    ({ bytes, reason }: { bytes: number; reason: string }) => `cannot allocate ${bytes} bytes: ${reason}.`,
  ),
  commandTooNew: narrowed(
    rule(GL.INVALID_OPERATION, '2.1', (versions: Versions) => `this command ${needsVersion(versions)}`),
    whereAdded,
  ),
  enumTooNew: narrowed(
    rule(
      GL.INVALID_ENUM,
      '2.3.1',
      (values: Versions & { parameter: string; name: string }) =>
        `${values.name} as ${values.parameter} ${needsVersion(values)}`,
    ),
    whereAdded,
  ),
  removedCommand: rule(
    GL.INVALID_OPERATION,
    'E.2.2',
    ({ advice }: { advice: string }) => `this command was removed from the core profile. ${advice}`,
  ),
  clientArray: rule(
    GL.INVALID_OPERATION,
    'E.2.2',
    ({ parameter }: { parameter: string }) =>
      `${parameter} is an array, but the core profile reads this data only from buffers. Upload it with bufferData, bind the buffer, and pass a byte offset.`,
  ),
  badPointer: warning(
    '2.3.1',
    ({ parameter, problem }: { parameter: string; problem: string }) =>
      `${parameter} ${problem}, so the call did nothing. A driver may crash here.`,
    GL.DEBUG_TYPE_UNDEFINED_BEHAVIOR,
    GL.DEBUG_SEVERITY_HIGH,
  ),
  contextLost: rule(GL.CONTEXT_LOST, '2.3.2', ({ reason }: { reason: string }) => `${reason}. Create a new context.`),
});

export function failEnum(parameter: string, value: number, expected?: Iterable<number>): never {
  fail(commonRules.badEnum, { parameter, value, expected });
}

export function requireEnum(parameter: string, value: number, expected: readonly number[]): void {
  if (!expected.includes(value)) failEnum(parameter, value, expected);
}

export function requireNonNegative(parameter: string, value: number): void {
  if (value < 0) fail(commonRules.negative, { parameter, value });
}

/** `source` names what sets the limit. */
export function requireBelow(parameter: string, value: number, limit: number, source?: string): void {
  if (value >= limit) fail(commonRules.indexPastLimit, { parameter, value, limit, source });
}

export function requireAtMost(parameter: string, value: number, limit: number, source: string): void {
  if (value > limit) fail(commonRules.indexPastLimit, { parameter, value, limit, source, isAllowed: true });
}

export function requireKnownBits(parameter: string, value: number, known: number): void {
  if (value & ~known) fail(commonRules.unknownBits, { parameter, bits: value & ~known });
}

/** Entry points check `GLenum` parameters. A body calls this for an enum that arrives as an integer or in an array. */
export function requireEnumVersion(context: Context, value: number, parameter: string): void {
  const needed = context.profile.laterEnums?.get(value);
  if (needed !== undefined) {
    fail(commonRules.enumTooNew, { parameter, name: enumName(value), needed, profile: context.profile });
  }
}
