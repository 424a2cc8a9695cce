// Timers that no fake clock holds back.
import { setImmediate, setTimeout, clearTimeout } from 'node:timers';

export const real = { setImmediate, setTimeout, clearTimeout };

export const realNow = (): number => process.uptime() * 1000;

export const nextTurn = (): Promise<void> => new Promise((resolve) => real.setImmediate(resolve));

export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => real.setTimeout(resolve, milliseconds));

/** A runner keeps its process alive for as long as a test runs, so nothing of the page needs to. */
export const isUnderTestRunner = (): boolean =>
  '__vitest_worker__' in globalThis || Symbol.for('$$jest-matchers-object') in globalThis;
