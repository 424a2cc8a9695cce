// Lets loaders that call `fetch` read files, as they would read a page's assets. Node's own refuses paths and `file:`.
import { absoluteUrl, readLocalUrl } from './images/platform.node.js';
import type { Scope } from '../webgl/realm.js';
import { wrapLazily } from './define.js';
import { failureReporter } from './failed-assets.js';
import { hostAbortController } from './host.node.js';

const MEDIA_TYPES: Record<string, string> = {
  png: 'image/png',
  jpg: 'image/jpeg',
  jpeg: 'image/jpeg',
  json: 'application/json',
  wasm: 'application/wasm',
};

function mediaTypeOf(url: string): string {
  const ending = /\.(\w+)$/.exec(url.replace(/[?#].*/, ''))?.[1].toLowerCase() ?? '';
  return Object.hasOwn(MEDIA_TYPES, ending) ? MEDIA_TYPES[ending] : 'application/octet-stream';
}

export function throwIfAborted(signal?: AbortSignal | null): void {
  if (signal?.aborted) throw signal.reason ?? new DOMException('This operation was aborted', 'AbortError');
}

async function fetchLocal(url: string, signal?: AbortSignal | null, report = failureReporter()): Promise<Response> {
  throwIfAborted(signal);
  let bytes: Uint8Array | null;
  try {
    bytes = await readLocalUrl(url);
    if (!bytes) throw new Error('it has been revoked');
  } catch (cause) {
    const message = `Cannot fetch ${url}: ${(cause as Error).message}`;
    // A path such as /api/users is no asset.
    if (/^blob:|\.\w+$/.test(url)) report(url, message);
    throw new TypeError(message, { cause });
  }
  throwIfAborted(signal);
  const headers = { 'Content-Type': mediaTypeOf(url), 'Content-Length': String(bytes.length) };
  return Object.defineProperty(new Response(bytes as BodyInit, { headers }), 'url', { value: url });
}

const isInvalidUrl = (error: unknown): boolean =>
  (error as { cause?: { code?: string } })?.cause?.code === 'ERR_INVALID_URL';

/** Whatever names no file goes to `original` as it was given. A proxy keeps the methods of a mock. */
function fetchingFiles(original: typeof fetch, window: Scope): typeof fetch {
  // A mock answers for paths too, even if there happens to be such a file.
  const isMock = '_isMockFunction' in original;
  return new Proxy(original, {
    apply(_, self, given: Parameters<typeof fetch>) {
      const request = given[0] as Partial<Request> | undefined;
      const { method = request?.method ?? 'GET', signal = request?.signal } = given[1] ?? {};
      const location = request?.url ?? String(request);
      const mayBePath = !isMock && method.toUpperCase() === 'GET';
      const url = mayBePath ? absoluteUrl(location, true) : location;
      // happy-dom makes object URLs, but cannot fetch them.
      if (url.startsWith('file:') || (url.startsWith('blob:') && 'happyDOM' in window)) return fetchLocal(url, signal);
      const answer = Reflect.apply(original, self, given);
      if (!mayBePath || typeof answer?.catch !== 'function') return answer;
      const report = failureReporter();
      // Node refuses a path for its form. Say that the file is missing.
      return answer.catch((error: unknown) =>
        isInvalidUrl(error) ? fetchLocal(absoluteUrl(location), signal, report) : Promise.reject(error),
      );
    },
  });
}

/** Node's `Request` refuses a signal of jsdom. */
export function withHostSignal(options?: RequestInit): RequestInit | undefined {
  const signal = options?.signal;
  if (typeof signal?.addEventListener !== 'function') return options;
  const controller = hostAbortController();
  if (signal.aborted) controller.abort(signal.reason);
  else signal.addEventListener('abort', () => controller.abort(signal.reason), { once: true });
  return { ...options, signal: controller.signal };
}

function requestingFiles(Original: typeof Request): typeof Request {
  return new Proxy(Original, {
    construct(_, [input, options], target) {
      const isPath = typeof input === 'string' && (options?.method ?? 'GET').toUpperCase() === 'GET';
      try {
        return Reflect.construct(Original, [isPath ? absoluteUrl(input, true) : input, options], target);
      } catch {
        // It may have refused the path to a missing file, or the signal. Any other fault comes up again.
        const location = typeof input === 'string' ? absoluteUrl(input) : input;
        return Reflect.construct(Original, [location, withHostSignal(options)], target);
      }
    },
  });
}

/** Each with what it wraps. */
const wrappers = new WeakMap<object, object>();
const wholePages = new WeakSet<object>();

export const withoutFileFetches = <Value extends object>(value: Value): Value =>
  (wrappers.get(value) ?? value) as Value;

/** A whole page reads only from its root. */
export const keepFromFileFetches = (window: Scope): void => void wholePages.add(window);

export function allowFileFetches(window: Scope): void {
  if (wholePages.has(window)) return;
  const wrapOnce = <Value extends object>(name: string, wrap: (original: Value, window: Scope) => Value): void =>
    wrapLazily<Value>(window, name, (original) => {
      if (typeof original !== 'function' || wrappers.has(original)) return original;
      const wrapper = wrap(original, window);
      wrappers.set(wrapper, original);
      return wrapper;
    });
  wrapOnce('Request', requestingFiles);
  wrapOnce('fetch', fetchingFiles);
}
