// Loads the scripts and style sheets that a library adds to the document, as some do for their decoders.
import { runInThisContext } from 'node:vm';
import type { Scope } from '../../../webgl/realm.js';
import { hostScope } from '../../host.node.js';
import { throwLater } from '../events.js';
import { bytesOrThrow, type Server } from './server.js';

const LINKED = 'script[src]:not([type=module]), link[rel=stylesheet][href]';

function apply(window: Scope, element: Element, text: string, filename: string): void {
  if (element.localName === 'link')
    return element.after(Object.assign(window.document.createElement('style'), { textContent: text }));
  Object.defineProperty(window.document, 'currentScript', { value: element, configurable: true });
  // A script that finds Node, as those of Emscripten try to, goes on to call `require`.
  const code = /process\??\.versions/.test(text) ? `with ({ process: undefined }) {${text}\n}` : text;
  try {
    if (hostScope() === window) runInThisContext(code, { filename });
    // Nothing else runs a script in the global scope of a test runner's sandbox.
    else window.eval(`${code}\n//# sourceURL=${filename}`);
  } catch (error) {
    throwLater(error);
  } finally {
    Reflect.deleteProperty(window.document, 'currentScript');
  }
}

/** happy-dom loads them itself, and only needs the files. */
function serveHappyDom(window: Scope, server: Server): void {
  const { fetch } = Reflect.get(window, 'happyDOM').settings;
  if (!fetch || fetch.interceptor) return;
  fetch.interceptor = {
    async beforeAsyncRequest({ request: { url, method } }: { request: Request }) {
      if (!server.isLocal(url)) return undefined;
      const { bytes, status, headers } = await server.answer(url, { method }, false);
      return new window.Response(bytes as BodyInit, { status, headers });
    },
  };
}

export function loadLinkedFiles(window: Scope, server: Server): void {
  if ('happyDOM' in window) return serveHappyDom(window, server);
  const started = new WeakSet<Element>();
  let earlier: Promise<unknown> = Promise.resolve();
  function load(element: Element): void {
    const url = server.resolve(element.getAttribute('src') ?? element.getAttribute('href'));
    if (started.has(element) || !server.isLocal(url)) return;
    started.add(element);
    const loading = server.answer(url).then(bytesOrThrow);
    earlier = Promise.allSettled([loading, earlier]).then(([result]) => {
      if (result.status === 'fulfilled') apply(window, element, new TextDecoder().decode(result.value), url);
      element.dispatchEvent(new window.Event(result.status === 'fulfilled' ? 'load' : 'error'));
    });
  }
  new window.MutationObserver((records) => {
    for (const node of records.flatMap(({ addedNodes }) => [...addedNodes] as Element[]))
      if (/^(SCRIPT|LINK)$/.test(node.nodeName) && node.matches(LINKED)) load(node);
  }).observe(window.document, { childList: true, subtree: true });
}
