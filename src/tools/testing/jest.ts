// Which of Jest's tests is calling, by the state of jest-circus.
import type { MatcherState } from './runner.js';
import { among, plain, type RunningTest, type Test } from './test-list.js';

interface JestEntry {
  name: string;
  parent?: JestEntry;
  children?: JestEntry[];
  hooks?: { type: string }[];
  concurrent?: boolean;
  invocations: number;
  status?: string;
  errors: unknown[];
}

interface Circus {
  rootDescribeBlock: JestEntry;
  currentlyRunningTest: JestEntry | null;
  hasStarted?: boolean;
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

function findCircus(): Circus | undefined {
  const symbol = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  );
  return symbol && Reflect.get(globalThis, symbol);
}

const leavesOf = (entry: JestEntry): JestEntry[] => entry.children?.flatMap(leavesOf) ?? [entry];
const chainOf = (entry?: JestEntry): JestEntry[] => (entry ? [entry, ...chainOf(entry.parent)] : []);

/** The running tests or else the running suite, each with the suites around it. `null` under another runner. */
export function runningInJest(): object[][] | null {
  const circus = findCircus();
  if (!circus) return null;
  const { currentlyRunningTest: current, rootDescribeBlock: root } = circus;
  const unfinished = leavesOf(root).filter(({ status }) => !status);
  if (current && !current.concurrent) return [chainOf(current)];
  const concurrent = unfinished.filter((test) => test.concurrent);
  if (current || unfinished[0]?.concurrent) return concurrent.map(chainOf);
  // Jest does not say whose beforeAll is running. It is that of a block which the next test is the first to enter.
  const isEntering = (block: JestEntry): boolean => leavesOf(block).every(({ status }) => status !== 'done');
  const blocks = circus.hasStarted ? chainOf(unfinished[0]?.parent) : [];
  const hasHook = ({ hooks }: JestEntry): boolean => Boolean(hooks?.some(({ type }) => type === 'beforeAll'));
  return [chainOf(blocks.findLast((block) => isEntering(block) && hasHook(block)) ?? blocks[0] ?? root)];
}

/** `null` under another runner. */
export function findInJest(state: MatcherState): RunningTest | string | null {
  const circus = findCircus();
  if (!circus) return null;
  const tests = leavesOf(circus.rootDescribeBlock).map(describeJest);
  const identity = state.currentTestIdentity?.();
  const name = state.currentConcurrentTestName?.();
  if (identity || name === undefined) return among(tests, identity ?? circus.currentlyRunningTest!, !circus.randomize);
  const named = tests.filter((test) => test.name === plain(name));
  const running = named.find(({ key }) => key === circus.currentlyRunningTest && !Reflect.get(key, 'concurrent'));
  return among(tests, (running ?? named[0])?.key, running !== undefined && !circus.randomize);
}
