// What Vitest and Jest tell a matcher, and their differences.
import { createRequire } from 'node:module';

export interface MatcherResult {
  pass: boolean;
  message(): string;
}

/** A mismatch is not counted: it may yet be retried, and Jest would exit with 1 all the same. */
type Outcome = 'added' | 'updated' | 'matched';
type Tally = number | { increment(testId: string): void };

export interface MatcherState {
  isNot?: boolean;
  testPath?: string;
  currentTestName?: string;
  snapshotState?: { _updateSnapshot?: 'all' | 'new' | 'none' } & Partial<Record<Outcome, Tally>>;
  /** Vitest: `expect.soft`, `expect.poll`, and in later versions the assertion. */
  soft?: boolean;
  poll?: boolean;
  assertion?: object;
  /** Jest: these follow a concurrent test through its promises. */
  currentConcurrentTestName?(): string | undefined;
  currentTestIdentity?(): object | undefined;
}

export interface Expect {
  (value: unknown): object;
  extend(matchers: object): void;
  getState(): { assertionCalls: number };
  setState(state: object): void;
}

/** `all` under `-u`, `none` in CI, and otherwise `new`. */
export function updateMode({ snapshotState }: MatcherState): 'all' | 'new' | 'none' {
  return snapshotState?._updateSnapshot ?? (process.env.CI ? 'none' : 'new');
}

/** Adds to the runner's summary of snapshots. Vitest counts by test, and forgets the attempts that it retries. */
export function tally({ snapshotState }: MatcherState, outcome: Outcome, testId = ''): void {
  const count = snapshotState?.[outcome];
  if (typeof count === 'number') snapshotState![outcome] = count + 1;
  else count?.increment(testId);
}

/** Vitest has it under a symbol even when its globals are off. */
export function findVitestExpect(): Expect | undefined {
  return Reflect.get(globalThis, Symbol.for('expect-global'));
}

/** With `injectGlobals: false`, only Jest's own `require` has it. */
function findJestExpect(): Expect | undefined {
  if (!(Symbol.for('$$jest-matchers-object') in globalThis)) return undefined;
  try {
    return createRequire(import.meta.url)('@jest/globals').expect;
  } catch {
    // The `expect` package is in use without Jest.
    return undefined;
  }
}

export function findExpect(): Expect | undefined {
  return findVitestExpect() ?? Reflect.get(globalThis, 'expect') ?? findJestExpect();
}
