// Lets loaders that call `fetch` read files, as they would read a page's assets. Node's own refuses paths and `file:`.
import { absoluteUrl, readLocalUrl } from './images/platform.node.js';
import type { Scope } from '../webgl/realm.js';

const MEDIA_TYPES: Record<string, string> = {
  png: 'image/png',
  jpg: 'image/jpeg',
  jpeg: 'image/jpeg',
  json: 'application/json',
  wasm: 'application/wasm',
};

const patched = new WeakSet<object>();

async function fetchFile(url: string): Promise<Response> {
  try {
    const bytes = (await readLocalUrl(url))!;
    const type =
      MEDIA_TYPES[
        url
          .replace(/[?#].*/, '')
          .split('.')
          .pop()!
          .toLowerCase()
      ] ?? 'application/octet-stream';
    const response = new Response(bytes as BodyInit, {
      headers: { 'Content-Type': type, 'Content-Length': String(bytes.length) },
    });
    return Object.defineProperty(response, 'url', { value: url });
  } catch (cause) {
    throw new TypeError(`Cannot fetch ${url}: ${(cause as Error).message}`, { cause });
  }
}

/** Replaces a global when it is first read, since reading `Request` makes Node load its whole HTTP client. */
function wrapLazily<Value>(window: Scope, name: string, wrap: (original: Value) => Value): void {
  const original = Object.getOwnPropertyDescriptor(window, name);
  if (!original?.configurable) return;
  const set = (value: Value): void =>
    void Object.defineProperty(window, name, { value, configurable: true, writable: true });
  const get = (): Value => {
    const value = wrap(original.get ? original.get.call(window) : original.value);
    set(value);
    return value;
  };
  Object.defineProperty(window, name, { configurable: true, get, set });
}

export function allowFileFetches(window: Scope): void {
  if (patched.has(window)) return;
  patched.add(window);
  // In a page, a relative URL that names no file may be meant for a mocked server.
  const resolve = (location: string): string => absoluteUrl(location, window.location !== undefined);
  wrapLazily<typeof Request>(
    window,
    'Request',
    (Original) =>
      new Proxy(Original, {
        construct: (_, [input, ...rest], target) =>
          Reflect.construct(Original, [typeof input === 'string' ? resolve(input) : input, ...rest], target),
      }),
  );
  wrapLazily<typeof fetch>(window, 'fetch', (original) => async (input, options) => {
    const url = resolve((input as Request).url ?? String(input));
    return url.startsWith('file:') ? fetchFile(url) : original(input, options);
  });
}
