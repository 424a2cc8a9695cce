// Which file a picture is compared with: the test's name, and the picture's number within the test.
import { createHash } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import type { MatcherState } from './runner.js';
import { findRunningTest } from './running-test.js';
import type { RunningTest } from './test-list.js';
import { flagsOf } from './vitest.js';

const LONGEST_NAME = 100;

export interface SnapshotFile {
  readonly path: string;
  readonly testId?: string;
  /** Why it must not be written if it is missing. */
  readonly doubt?: string;
  settle?(hasFailed: boolean): void;
}

/**
 * Numbers the pictures of one attempt at a test. A caller that comes back after a failure is polling, so it gets the
 * number that it had: a new one would have no file yet, and would pass by writing it.
 */
class Numbering {
  count = 0;
  readonly failedCallers = new Set<unknown>();
  private readonly latest = new Map<unknown, number>();
  private readonly failing = new Set<number>();

  constructor(readonly attempt: string) {}

  take(caller: unknown): number {
    const before = this.latest.get(caller) ?? Infinity;
    const number = before <= Math.max(...this.failing) ? before : ++this.count;
    this.latest.set(caller, number);
    return number;
  }

  settle(caller: unknown, number: number, hasFailed: boolean): void {
    if (!hasFailed) return void this.failing.delete(number);
    this.failing.add(number);
    this.failedCallers.add(caller);
  }
}

const numberings = new WeakMap<object, Numbering>();

function numberingOf({ key, attempt }: RunningTest): Numbering {
  if (numberings.get(key)?.attempt !== attempt) numberings.set(key, new Numbering(attempt));
  return numberings.get(key)!;
}

function stemOf(name: string): string {
  const words = name.toLowerCase().replace(/[^a-z0-9]+/g, '-');
  // Names that differ only in case or punctuation must not share a file.
  const isFaithful = /^[a-z0-9]+( [a-z0-9]+)*$/.test(name) && words.length <= LONGEST_NAME;
  return isFaithful
    ? words
    : `${words.slice(0, LONGEST_NAME)}-${createHash('sha1').update(name).digest('hex').slice(0, 6)}`;
}

function pathOf(testPath: string, { name }: RunningTest, ending: string): string {
  return join(dirname(testPath), '__image_snapshots__', basename(testPath), `${stemOf(name)}-${ending}.png`);
}

/** The line outside the runner from which `matcher` was called. */
function callerOf(matcher: CallableFunction): string | undefined {
  const trace: { stack?: string } = {};
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 20;
  Error.captureStackTrace(trace, matcher);
  Error.stackTraceLimit = stackTraceLimit;
  const lines = String(trace.stack).split('\n');
  const line = lines.find((each) => /:\d+:\d+\)?$/.test(each) && !/node_modules|\bnode:/.test(each));
  // The function's name depends on who called it.
  return line?.replace(/^\s*at (async )?(.*? \()?|\)$/g, '');
}

function refuse(reason: string): never {
  throw new Error(`toMatchImage cannot tell which snapshot is meant: ${reason}, or give it a path.`);
}

/** Tests of one name continue each other's numbers, which is safe only once the earlier ones have taken theirs. */
function numbersTakenBefore({ name, namesakes }: RunningTest): number {
  if (!namesakes?.every(({ hasPassed }) => hasPassed))
    refuse(`another test is also called "${name}", and has not passed before this one. Rename one of them`);
  return namesakes.reduce((sum, { key }) => sum + (numberings.get(key)?.count ?? 0), 0);
}

export function nextSnapshot(state: MatcherState, matcher: CallableFunction): SnapshotFile {
  const test = findRunningTest(state);
  if (typeof test === 'string') refuse(test);
  if (!state.testPath) refuse('the runner does not name the test file');
  const first = numbersTakenBefore(test);
  const numbering = numberingOf(test);
  const caller = state.poll ? (flagsOf(state) ?? 'poll') : callerOf(matcher);
  const number = numbering.take(caller);
  const mayBeRepeating = !state.poll && numbering.failedCallers.has(caller);
  return {
    path: pathOf(state.testPath, test, String(first + number)),
    testId: test.id,
    doubt: mayBeRepeating ? 'this line has already failed in this test, and may be repeating' : undefined,
    // A soft assertion goes on to the next picture after a failure.
    settle: (hasFailed) => numbering.settle(caller, number, hasFailed && !state.soft),
  };
}

/** A name for the evidence when two pictures differ. It takes no number from the snapshots. */
export function comparisonPath(state: MatcherState): string | null {
  const test = findRunningTest(state);
  if (typeof test === 'string' || !state.testPath) return null;
  return pathOf(state.testPath, test, `${numberingOf(test).count + 1}.compared`);
}
