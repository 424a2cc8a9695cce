import { settleWithoutThrowing } from '../../engine/commands/contexts/settle.js';
import { contextOf } from '../inspect/context-of.js';
import { describeLeak, listLeaks, type LeakOptions } from '../inspect/objects.js';
import { printable } from '../printable.js';
import type { MatcherResult } from './runner.js';

const LEAKS_SHOWN = 30;

function listing(heading: string, lines: string[], total: number): string {
  const rest = total > lines.length ? [`and ${total - lines.length} more`] : [];
  return printable([heading, ...lines, ...rest].join('\n  '));
}

export function toHaveNoLeaks(received: unknown, options?: LeakOptions): MatcherResult {
  const context = contextOf(received, 'toHaveNoLeaks');
  const leaks = listLeaks(context, options);
  if (leaks.length === 0) return { pass: true, message: () => 'Expected a leak, but no object is alive.' };
  const lines = leaks
    .slice(0, LEAKS_SHOWN)
    .map(
      ({ detail, ...leak }) =>
        describeLeak(leak) + (leak.createdAt ? `; made at ${leak.createdAt}` : '') + (detail ? `\n    ${detail}` : ''),
    );
  const advice = context.settings.debug ? '' : ' (a context with debug: true tells where each was made)';
  const heading = `${leaks.length} ${leaks.length === 1 ? 'object is' : 'objects are'} still alive${advice}:`;
  return { pass: false, message: () => listing(heading, lines, leaks.length) };
}

/** Counts every error since the context was made, even those that `getError` has reported, every abandoned command, and every finding. */
export function toHaveNoGLErrors(received: unknown): MatcherResult {
  const context = contextOf(received, 'toHaveNoGLErrors');
  settleWithoutThrowing(context, 'toHaveNoGLErrors');
  const { errors, errorCount, findings } = context.history;
  if (errorCount + findings.length === 0)
    return { pass: true, message: () => 'Expected a GL error, but there has been none.' };
  const lines = [...errors, ...findings].map(({ message }) => message);
  const counts = Object.entries({ 'GL error': errorCount, finding: findings.length })
    .filter(([, count]) => count > 0)
    .map(([what, count]) => `${count} ${what}${count === 1 ? '' : 's'}`);
  return { pass: false, message: () => listing(`${counts.join(' and ')}:`, lines, errorCount + findings.length) };
}
