// Sends each way in which a page loads something to its server.
import type { Scope } from '../../../webgl/realm.js';
import { define } from '../../define.js';
import { keepFromFileFetches, withoutFileFetches } from '../../fetch.js';
import { isBlob, pageImages } from '../../images/load.js';
import { completeLoaderGlobals } from '../../loader-globals.js';
import { track } from '../../work.js';
import { isMock } from '../window.js';
import { fetchBy, locationOf, resolveRequests, tracked, type FetchArguments } from './fetch.js';
import { loadLinkedFiles } from './linked.js';
import { isBuiltInFetch, type Server } from './server.js';
import { requestClass } from './xhr.js';

/** A mock that passes a request on to Node's `fetch` has no answer of its own for it. */
function wasPassedOn(error: unknown): boolean {
  const { code = '' } = (error as { cause?: { code?: string } })?.cause ?? {};
  return ['ERR_INVALID_URL', 'ECONNREFUSED'].includes(code);
}

function pageFetch(window: Scope, server: Server): typeof fetch {
  const { outerFetch } = server;
  const isBuiltIn = isBuiltInFetch(window, outerFetch);
  async function respond(given: FetchArguments): Promise<Response> {
    const url = server.resolve(locationOf(given[0]));
    const fromFiles = (): Promise<Response> => fetchBy((_, asked) => server.answer(url, asked, false), url, given);
    if (isBuiltIn ? server.isLocal(url) : !url.startsWith('http')) return fromFiles();
    const report = server.reporter(url, { method: given[1]?.method ?? (given[0] as Request).method });
    try {
      const response = await track(url, Promise.resolve(Reflect.apply(outerFetch, window, given) as Promise<Response>));
      if (isBuiltIn && response.status >= 400) report(`the server answered ${response.status}`);
      return isBuiltIn ? tracked(response) : response;
    } catch (error) {
      if (server.isLocal(url) && wasPassedOn(error)) return fromFiles();
      if (isBuiltIn && (error as Error)?.name !== 'AbortError') report((error as Error).message);
      throw error;
    }
  }
  // A proxy keeps the methods of a mock.
  return new Proxy(outerFetch, { apply: (_, __, given: FetchArguments) => respond(given) });
}

function serveObjectUrls({ URL }: Scope, server: Server): void {
  if (isMock(URL.createObjectURL)) return;
  define(URL, 'createObjectURL', (blob: unknown) => {
    if (!isBlob(blob)) throw new TypeError('createObjectURL: argument 1 must be a Blob.');
    return server.addBlob(blob);
  });
  define(URL, 'revokeObjectURL', (url: string) => server.removeBlob(url));
}

/** Any other class is a mock. */
function isOfDomLibrary(Class: { name: string }): boolean {
  let Base = Class;
  while (Base?.name === 'XMLHttpRequest') Base = Object.getPrototypeOf(Base);
  return Base !== Class && Base?.name === 'XMLHttpRequestEventTarget';
}

/** Removing a mock that came before the page also removes the page's `fetch`. This puts it back. */
export function restoreFetch(window: Scope, server: Server): void {
  const present = withoutFileFetches(window.fetch);
  if (present === server.ownFetch || !isBuiltInFetch(window, present)) return;
  server.outerFetch = present;
  define(window, 'fetch', (server.ownFetch = pageFetch(window, server)));
}

export function serveAssets(window: Scope, server: Server): void {
  completeLoaderGlobals(window, false);
  keepFromFileFetches(window);
  server.ownFetch = pageFetch(window, server);
  define(window, 'fetch', server.ownFetch);
  const resolve = (location: unknown): string => server.resolve(location);
  resolveRequests(window, resolve);
  serveObjectUrls(window, server);
  if (!window.XMLHttpRequest || isOfDomLibrary(window.XMLHttpRequest)) {
    const transport = { resolve, ask: server.answer.bind(server), askNow: server.answerNow.bind(server) };
    define(window, 'XMLHttpRequest', requestClass(transport));
  }
  pageImages.read = async (source) => {
    if (source === '') return new Uint8Array();
    const { bytes, problem } = await server.answerQuietly(resolve(source));
    if (problem) throw new Error(problem);
    return bytes;
  };
  loadLinkedFiles(window, server);
}
