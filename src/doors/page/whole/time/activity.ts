// Notices the timers and the compiling of WebAssembly that stand between a library and its picture.
import type { Scope } from '../../../webgl/realm.js';
import { define } from '../../define.js';
import { track, work } from '../../work.js';

/** A timer that is set from a timer this many times over is taken for an endless poll. */
const LONGEST_CHAIN = 4;

/** Short timers, and workers that have some. Waits give these only so long, as they may never end. */
export const awaitedTimers = new Set<unknown>();
/** Every timer and interval that is set. */
export const allTimers = new Set<unknown>();

const watchers = new WeakSet<object>();

function intercept(owner: object, name: string, apply: (call: CallableFunction, given: unknown[]) => unknown): void {
  const original = Reflect.get(owner, name);
  if (typeof original !== 'function' || watchers.has(original)) return;
  // Fake timers and `util.promisify` know a function by its properties, which a proxy keeps.
  const watcher = new Proxy(original, { apply: (_, __, given) => apply(original, given) });
  watchers.add(watcher);
  define(owner, name, watcher);
}

function forget(timer: unknown): void {
  awaitedTimers.delete(timer);
  if (allTimers.delete(timer)) work.onChange();
}

export function watchActivity(scope: Scope, longestDelay: number): void {
  let depth = 0;
  intercept(scope, 'setTimeout', (call, [callback, delay, ...rest]) => {
    if (typeof callback !== 'function' || Object.hasOwn(call, 'clock')) return call(callback, delay, ...rest);
    const ownDepth = depth + 1;
    const timer = call(function (this: unknown) {
      forget(timer);
      depth = ownDepth;
      try {
        callback.apply(this, rest);
      } finally {
        depth = 0;
      }
    }, delay);
    allTimers.add(timer);
    if (!(Number(delay) > longestDelay) && ownDepth <= LONGEST_CHAIN) awaitedTimers.add(timer);
    work.onChange();
    return timer;
  });
  intercept(scope, 'setInterval', (call, given) => {
    const timer = call(...given);
    allTimers.add(timer);
    return timer;
  });
  for (const name of ['clearTimeout', 'clearInterval'])
    intercept(scope, name, (call, [timer]) => (forget(timer), call(timer)));
  for (const name of ['compile', 'instantiate'] as const) {
    intercept(scope.WebAssembly, name, (call, given) => track(`WebAssembly.${name}`, call(...given)));
    // Node's own takes only Node's `Response`.
    define(scope.WebAssembly, `${name}Streaming`, async (source: Promise<Response>, ...rest: unknown[]) => {
      const response = await source;
      if (!response.ok) throw new TypeError(`WebAssembly: ${response.url} answered ${response.status}.`);
      return Reflect.apply(scope.WebAssembly[name], scope.WebAssembly, [await response.arrayBuffer(), ...rest]);
    });
  }
}
