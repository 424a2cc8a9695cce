// Node's own web classes, which a test runner's page hides or replaces. The browser build takes host.browser.ts.
import { createRequire } from 'node:module';
import type { Scope } from '../webgl/realm.js';

const load = (name: string): ReturnType<NodeJS.Require> => createRequire(import.meta.url)(name);

let host: Scope | undefined;

/** The global object of the process. Under Jest, `globalThis` is that of a sandbox. */
export function hostScope(): Scope {
  return (host ??= load('node:vm').runInThisContext('globalThis') as Scope);
}

export function hostBlob(bytes: Uint8Array, type: string): Blob {
  const { Blob } = load('node:buffer');
  return new Blob([bytes], { type });
}

export function hostUrlClass(): typeof URL {
  return load('node:url').URL;
}

/** Vitest gives the global name to the class of jsdom, and this is the only other way to that of Node. */
export function hostAbortController(): AbortController {
  return load('node:util').transferableAbortController();
}
