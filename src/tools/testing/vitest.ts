// Which of Vitest's tests is calling.
import { findVitestExpect, type Expect, type MatcherState } from './runner.js';
import { among, OUTSIDE, plain, type RunningTest, type Test } from './test-list.js';

const CONCURRENT =
  "Vitest's global expect does not know which concurrent test is calling. Use the test's own, as in " +
  "test.concurrent('name', ({ expect }) => …)";

interface VitestTask {
  id: string;
  name: string;
  fullTestName?: string;
  mode: string;
  concurrent?: boolean;
  file: VitestTask;
  filepath?: string;
  suite?: VitestTask;
  tasks?: VitestTask[];
  result?: { state: string; retryCount?: number; repeatCount?: number };
  /** `_local` is set once the test has taken its own `expect`. */
  context?: { _local?: boolean; expect: Expect };
}

interface Assertion {
  /** They last for all of a poll. */
  __flags: { [OWNER]?: VitestTask };
}

const IS_VITEST = Symbol.for('glassbox-gl.vitest');
const OWNER = 'glassbox-gl.owner';
let calling: Assertion | undefined;

function intercept(prototype: object, name: string, apply: ProxyHandler<CallableFunction>['apply']): void {
  const original = Reflect.get(prototype, name);
  if (original) Reflect.set(prototype, name, new Proxy(original, { apply }));
}

/**
 * Every `expect` ties its assertion to a test, but the global one only guesses which, and a matcher is not told which
 * kind it was. A test's own `expect` shows itself by counting the call. Call this once the matchers are registered.
 */
export function watchVitestAssertions(): void {
  const expect = findVitestExpect();
  if (!expect) return;
  const { assertionCalls } = expect.getState();
  const prototype: object = Object.getPrototypeOf(expect(null));
  expect.setState({ assertionCalls, [IS_VITEST]: true });
  const counts = new WeakMap<VitestTask, number>();
  intercept(prototype, 'withTest', (original, assertion: Assertion, given) => {
    const task: VitestTask = given[0];
    const count = task.context?._local ? task.context.expect.getState().assertionCalls : 0;
    if (count > (counts.get(task) ?? 0)) assertion.__flags[OWNER] = task;
    counts.set(task, count);
    return Reflect.apply(original, assertion, given);
  });
  intercept(prototype, 'toMatchImage', (original, assertion: Assertion, given) => {
    calling = assertion;
    try {
      return Reflect.apply(original, assertion, given);
    } finally {
      calling = undefined;
    }
  });
}

/** What stays the same from one try of an `expect.poll` to the next. */
export function flagsOf(state: MatcherState): Assertion['__flags'] | undefined {
  return (calling ?? (state.assertion as Assertion | undefined))?.__flags;
}

function describeVitest(task: VitestTask): Test {
  const names = [task.name];
  for (let { suite } = task; suite && suite !== task.file; { suite } = suite) if (suite.name) names.unshift(suite.name);
  const { state, retryCount = 0, repeatCount = 0 } = task.result ?? {};
  const name = plain(task.fullTestName ?? names.join(' > '));
  return { key: task, id: task.id, name, attempt: `${retryCount} ${repeatCount}`, hasPassed: state === 'pass' };
}

const leavesOf = (task: VitestTask): VitestTask[] => task.tasks?.flatMap(leavesOf) ?? [task];
const fileTokens = new Map<string, object>();

/** The running tests or else the running suite, each with the suites around it. `null` under another runner. */
export function runningInVitest(): object[][] | null {
  const worker: { current?: VitestTask; filepath?: string } | undefined = Reflect.get(globalThis, '__vitest_worker__');
  if (!worker) return null;
  const { current, filepath = '' } = worker;
  // A file has no task of its own while its top level runs.
  if (!fileTokens.has(filepath)) fileTokens.set(filepath, {});
  const chainOf = (task?: VitestTask): object[] =>
    task && task !== task.file ? [task, ...chainOf(task.suite)] : [fileTokens.get(filepath)!];
  const file = current?.file ?? current;
  if (!file || file.filepath !== filepath) return [chainOf()];
  const running = leavesOf(file).filter((task) => !task.tasks && task.result?.state === 'run');
  return (running.length > 0 ? running : [current]).map(chainOf);
}

/** `null` under another runner. */
export function findInVitest(state: MatcherState): RunningTest | string | null {
  if (!(IS_VITEST in state)) return null;
  const current: VitestTask | undefined = Reflect.get(globalThis, '__vitest_worker__')?.current;
  if (!current) return OUTSIDE;
  const tasks = leavesOf(current.file ?? current);
  const owner = flagsOf(state)?.[OWNER];
  if (owner) return among(tasks.map(describeVitest), owner);
  const running = tasks.filter((task) => task === current || task.result?.state === 'run');
  // Whether concurrent tests happen to overlap must not decide the outcome.
  const mayOverlap = tasks.filter(({ concurrent, mode }) => concurrent && mode === 'run').length > 1;
  if (running.length > 1 || (mayOverlap && running[0]?.concurrent)) return CONCURRENT;
  return among(tasks.map(describeVitest), running[0]);
}
