// Ties assets that failed to load to the tests whose pictures they may have spoiled.
import { failedAssets } from '../../doors/page/failed-assets.js';
import { printable } from '../printable.js';
import { runningInJest } from './jest.js';
import { runningInVitest } from './vitest.js';

/** Parts of names, or `true` for any. */
export type AssetPatterns = boolean | readonly (string | RegExp)[];

const SHOWN = 10;

/** Each running test, or else the running suite, followed by the suites around it. */
const runningChains = (): object[][] => runningInVitest() ?? runningInJest() ?? [];

export const currentOwners = (): object[] => runningChains().map(([innermost]) => innermost);

export function checkPatterns(patterns: unknown): void {
  const isPattern = (each: unknown): boolean =>
    typeof each === 'string' || Object.prototype.toString.call(each) === '[object RegExp]';
  if (typeof patterns !== 'boolean' && !(Array.isArray(patterns) && patterns.every(isPattern)))
    throw new TypeError(
      'toMatchImage: allowFailedAssets must be true, or an array of strings and regular expressions.',
    );
}

export function requireAssets(allowed: AssetPatterns): void {
  if (allowed === true) return;
  const isAllowed = (name: string): boolean =>
    (allowed || []).some((each) => (typeof each === 'string' ? name.includes(each) : name.search(each) >= 0));
  const messages = failedAssets(runningChains().flat())
    .filter(({ name }) => !isAllowed(name))
    .map(({ message }) => message);
  if (messages.length === 0) return;
  const lines = [
    'toMatchImage: the picture may lack an asset that failed to load.',
    ...messages.slice(0, SHOWN).map((message) => `  ${message}`),
    ...(messages.length > SHOWN ? [`  and ${messages.length - SHOWN} more`] : []),
    "If that is intended, pass { allowFailedAssets: ['part of its name'] }.",
  ];
  throw new Error(printable(lines.join('\n')));
}
