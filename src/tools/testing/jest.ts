// Which of Jest's tests is calling, by the state of jest-circus.
import type { MatcherState } from './runner.js';
import { among, plain, type RunningTest, type Test } from './test-list.js';

interface JestEntry {
  name: string;
  parent?: JestEntry;
  children?: JestEntry[];
  invocations: number;
  status?: string;
  errors: unknown[];
}

interface Circus {
  rootDescribeBlock: JestEntry;
  currentlyRunningTest: JestEntry | null;
  randomize?: boolean;
}

function describeJest(entry: JestEntry): Test {
  const names: string[] = [];
  for (let block = entry; block.parent; block = block.parent) names.unshift(block.name);
  return {
    key: entry,
    name: plain(names.join(' ')),
    // Jest 29 starts a concurrent test before it counts the invocation.
    attempt: String(entry.invocations || 1),
    hasPassed: entry.status === 'done' && entry.errors.length === 0,
  };
}

/** `null` under another runner. */
export function findInJest(state: MatcherState): RunningTest | string | null {
  const symbol = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  );
  if (!symbol) return null;
  const circus: Circus = Reflect.get(globalThis, symbol);
  const leavesOf = (entry: JestEntry): JestEntry[] => entry.children?.flatMap(leavesOf) ?? [entry];
  const tests = leavesOf(circus.rootDescribeBlock).map(describeJest);
  const identity = state.currentTestIdentity?.();
  const name = state.currentConcurrentTestName?.();
  if (identity || name === undefined) return among(tests, identity ?? circus.currentlyRunningTest!, !circus.randomize);
  const named = tests.filter((test) => test.name === plain(name));
  const running = named.find(({ key }) => key === circus.currentlyRunningTest && !Reflect.get(key, 'concurrent'));
  return among(tests, (running ?? named[0])?.key, running !== undefined && !circus.randomize);
}
