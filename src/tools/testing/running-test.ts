// Which test a matcher was called from. Neither runner tells it reliably, so their lists of tests are read.
import { findInJest } from './jest.js';
import type { MatcherState } from './runner.js';
import { OUTSIDE, plain, type RunningTest } from './test-list.js';
import { findInVitest } from './vitest.js';

/** The tests of any other runner, by its state for the file and by name. */
const otherTests = new WeakMap<object, Map<string, RunningTest>>();

function findByName({ snapshotState, currentTestName }: MatcherState): RunningTest | string {
  if (!snapshotState || !currentTestName) return OUTSIDE;
  const name = plain(currentTestName);
  const tests = otherTests.get(snapshotState) ?? new Map<string, RunningTest>();
  if (!tests.has(name)) tests.set(name, { key: {}, name, attempt: '', hasPassed: false, namesakes: [] });
  otherTests.set(snapshotState, tests);
  return tests.get(name)!;
}

/** The test, or why it cannot be known. */
export function findRunningTest(state: MatcherState): RunningTest | string {
  return findInVitest(state) ?? findInJest(state) ?? findByName(state);
}
