// What Vitest and Jest tell a matcher, and their differences.
import { createHash } from 'node:crypto';
import { basename, dirname, join } from 'node:path';

export interface MatcherResult {
  pass: boolean;
  message(): string;
}

type Outcome = 'added' | 'updated' | 'matched' | 'unmatched';
type Tally = number | { increment(testId: string): void };

export interface MatcherState {
  isNot?: boolean;
  testPath?: string;
  currentTestName?: string;
  /** Vitest only. It is right in concurrent tests too. */
  task?: { id: string; fullTestName?: string; result?: { retryCount?: number; repeatCount?: number } };
  snapshotState?: { _updateSnapshot?: 'all' | 'new' | 'none' } & Partial<Record<Outcome, Tally>>;
}

const LONGEST_NAME = 100;
const counters = new WeakMap<object, Map<string, number>>();

/** `all` under `-u`, `none` in CI, and otherwise `new`. */
export function updateMode({ snapshotState }: MatcherState): 'all' | 'new' | 'none' {
  return snapshotState?._updateSnapshot ?? (process.env.CI ? 'none' : 'new');
}

/** Adds to the runner's summary of snapshots. */
export function tally({ snapshotState, task }: MatcherState, outcome: Outcome): void {
  const count = snapshotState?.[outcome];
  if (typeof count === 'number') snapshotState![outcome] = count + 1;
  else if (task) count?.increment(task.id);
}

/** Where the next picture of the running test is kept. */
export function nextSnapshotPath(state: MatcherState): string {
  const { testPath, task, snapshotState } = state;
  const name = task?.fullTestName ?? state.currentTestName;
  if (!testPath || !name || !snapshotState)
    throw new Error('toMatchImage needs a path when it is used outside a test.');
  // Vitest joins the names of suites with " > " and Jest with " ". One file should serve both.
  const plain = name.replaceAll(' > ', ' ');
  const words = plain.toLowerCase().replace(/[^a-z0-9]+/g, '-');
  // Names that differ only in case or punctuation must not share a file.
  const isFaithful = /^[a-z0-9]+( [a-z0-9]+)*$/.test(plain) && words.length <= LONGEST_NAME;
  const stem = isFaithful
    ? words
    : `${words.slice(0, LONGEST_NAME)}-${createHash('sha1').update(plain).digest('hex').slice(0, 6)}`;
  const counts = counters.get(snapshotState) ?? new Map<string, number>();
  const key = `${stem} ${task?.result?.retryCount ?? jestAttempt()} ${task?.result?.repeatCount ?? 0}`;
  counters.set(snapshotState, counts.set(key, (counts.get(key) ?? 0) + 1));
  return join(dirname(testPath), '__image_snapshots__', basename(testPath), `${stem}-${counts.get(key)}.png`);
}

/** A retried test must compare with the same files again, rather than write new ones and pass. */
function jestAttempt(): number {
  const key = Object.getOwnPropertySymbols(globalThis).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  const circus = key && (Reflect.get(globalThis, key) as { currentlyRunningTest?: { invocations?: number } });
  return circus?.currentlyRunningTest?.invocations ?? 0;
}

/** The runner's `expect`. Vitest has it under a symbol even when its globals are off. */
export function findExpect(): { extend(matchers: object): void } | undefined {
  return Reflect.get(globalThis, Symbol.for('expect-global')) ?? Reflect.get(globalThis, 'expect');
}
