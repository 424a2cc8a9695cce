/**
 * Frees the memory of share groups that were dropped without being destroyed. The garbage collector sees a few kilobytes
 * where a canvas holds 75 MB, so left to itself it runs far too seldom.
 */
import { getCollector } from './collector.js';

export interface Holdings {
  freeAll(): void;
}

const ADDRESS_SPACE = 2 ** 32;
/** A collection is due when memory has grown by half since the last, and by this much at least. */
const LEAST_GROWTH = 192 << 20;

const watched = new Map<Holdings, WeakRef<object>>();
const finalizer = new FinalizationRegistry<Holdings>(release);
let heldBytes = 0;
/** The fewest bytes held since the last collection. */
let lowWater = 0;
let isScheduled = false;

/** Calls `holdings.freeAll` once `token` is garbage. It is kept until the task ends, so it should be small. */
export function watch(token: object, holdings: Holdings): void {
  watched.set(holdings, new WeakRef(token));
  finalizer.register(token, holdings, holdings);
}

export function unwatch(holdings: Holdings): void {
  watched.delete(holdings);
  finalizer.unregister(holdings);
}

export function watchedCount(): number {
  return watched.size;
}

function release(holdings: Holdings): void {
  unwatch(holdings);
  holdings.freeAll();
}

/** Frees what was dropped before the current task. Returns whether that was anything. */
export function reclaim(): boolean {
  const before = heldBytes;
  // With one group, it is the one that is allocating.
  if (watched.size > 1) getCollector()?.collect();
  for (const [holdings, token] of watched) if (token.deref() === undefined) release(holdings);
  lowWater = heldBytes;
  return heldBytes < before;
}

function isDue(): boolean {
  const growth = Math.max(LEAST_GROWTH, Math.min(lowWater, ADDRESS_SPACE - lowWater) / 2);
  return heldBytes > lowWater + growth && watched.size > 1;
}

function reclaimBetweenJobs(): void {
  isScheduled = false;
  if (!isDue()) return;
  getCollector()?.releaseWeakTargets();
  reclaim();
}

/** Takes note of an allocation or, with a negative count, of a release. */
export function countBytes(bytes: number): void {
  heldBytes += bytes;
  lowWater = Math.min(lowWater, heldBytes);
  if (isScheduled || !isDue()) return;
  isScheduled = true;
  // Fake timers can replace `queueMicrotask`, but not this.
  void Promise.resolve().then(reclaimBetweenJobs);
}
