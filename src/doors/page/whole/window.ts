// Makes Node's global object a jsdom window, and fills the small gaps of any DOM library.
import { setMaxListeners } from 'node:events';
import type { Scope } from '../../webgl/realm.js';
import { PlainCanvas } from '../canvas.js';
import { define, defineLazily, defineMissing } from '../define.js';
import { hostScope } from '../host.node.js';
import { wrapMethod } from '../wrap.js';
import { loadPeer } from './peers.js';

/** Node has these, or `installGlobals` has put stand-ins there, but the DOM takes only its own. */
const REPLACED = `document navigator Event EventTarget CustomEvent MessageEvent ProgressEvent HTMLCanvasElement
  HTMLImageElement Image addEventListener removeEventListener dispatchEvent localStorage sessionStorage`.split(/\s+/);
const SELVES = ['window', 'self', 'top', 'parent', 'frames'];
const BORROWED = `structuredClone MessageChannel MessagePort DecompressionStream CompressionStream TransformStream
  WritableStream TextDecoderStream`.split(/\s+/);

export const isMock = (value: unknown): boolean =>
  typeof value === 'function' && ('_isMockFunction' in value || Object.hasOwn(value, 'clock'));

export function hasDom({ HTMLCanvasElement }: Scope): boolean {
  return typeof HTMLCanvasElement === 'function' && (HTMLCanvasElement as unknown) !== PlainCanvas;
}

/** Node's `AbortSignal` and `Blob` stay, since its `fetch` needs them. jsdom must then take them too. */
function acceptHostValues(inner: Scope): void {
  wrapMethod(inner.EventTarget.prototype, 'addEventListener', (target, given, original) => {
    const { signal, ...options } = Object(given[2]) as AddEventListenerOptions;
    if (!signal) return original();
    if (signal.aborted) return;
    const [type, listener] = given as [string, EventListener];
    target.addEventListener(type, listener, options);
    // Node warns of a leak at the eleventh listener.
    if (signal instanceof AbortSignal) setMaxListeners(0, signal);
    signal.addEventListener('abort', () => target.removeEventListener(type, listener, options));
  });
  for (const name of ['readAsArrayBuffer', 'readAsBinaryString', 'readAsDataURL', 'readAsText']) {
    wrapMethod(inner.FileReader.prototype, name, (reader, [blob, ...rest], original) => {
      if (!(blob instanceof Blob)) return original();
      const read = (bytes: ArrayBuffer): void =>
        Reflect.get(reader, name).call(reader, new inner.Blob([new Uint8Array(bytes)], { type: blob.type }), ...rest);
      void blob.arrayBuffer().then(read);
    });
  }
}

/** jsdom takes only its own window as the `view` of an event. */
function takingGlobalView(Class: typeof UIEvent, view: Scope): typeof UIEvent {
  return new Proxy(Class, {
    construct: (_, [type, details], target) =>
      Reflect.construct(Class, [type, details?.view === globalThis ? { ...details, view } : details], target),
  });
}

export function openWindow(window: Scope): void {
  const { JSDOM } = loadPeer<typeof import('jsdom')>('jsdom');
  const dom = new JSDOM('<!doctype html>', { url: 'http://localhost/', pretendToBeVisual: true });
  const inner = dom.window as unknown as Scope;
  acceptHostValues(inner);
  for (const name of new Set([...Object.getOwnPropertyNames(inner), ...REPLACED])) {
    if (name.startsWith('_') || (name in window && !REPLACED.includes(name))) continue;
    if (name.startsWith('on')) {
      const set = (handler: unknown): boolean => Reflect.set(inner, name, handler);
      Object.defineProperty(window, name, { configurable: true, get: () => Reflect.get(inner, name), set });
    } else {
      defineLazily(window, name, () => {
        const value = Reflect.get(inner, name);
        if (value?.prototype instanceof inner.UIEvent) return takingGlobalView(value, inner);
        return typeof value === 'function' && /^[a-z]/.test(name) ? value.bind(inner) : value;
      });
    }
  }
  for (const name of SELVES) define(window, name, window);
  define(inner.document, 'defaultView', window);
}

export function completeWindow(window: Scope): void {
  const host = hostScope();
  for (const name of BORROWED) if (!(name in window)) defineLazily(window, name, () => Reflect.get(host, name));
  // Bundlers set this, and libraries that find a `process` without it take their paths for servers.
  defineMissing(process, { browser: true });
  const spareTime: IdleDeadline = { didTimeout: false, timeRemaining: () => 0.5 };
  defineMissing(window, {
    requestIdleCallback: (callback: IdleRequestCallback) => window.setTimeout(() => callback(spareTime), 1),
    cancelIdleCallback: (id: number) => window.clearTimeout(id),
    PointerEvent: window.MouseEvent,
  });
  // jsdom has these only to say that they are not implemented.
  for (const name of ['focus', 'blur', 'scroll', 'scrollTo', 'scrollBy'])
    if (!isMock(Reflect.get(window, name))) define(window, name, () => {});
  // happy-dom gives each window an empty subclass, and sanitizers look for members on the prototype itself.
  const inherited = Object.getPrototypeOf(window.Document.prototype);
  if (Object.hasOwn(inherited, 'body')) {
    const own = Object.getOwnPropertyDescriptors(window.Document.prototype);
    Object.defineProperties(window.Document.prototype, { ...Object.getOwnPropertyDescriptors(inherited), ...own });
  }
  const captured = new WeakMap<Element, number>();
  defineMissing(window.Element.prototype, {
    setPointerCapture(this: Element, id: number) {
      captured.set(this, id);
    },
    releasePointerCapture(this: Element) {
      captured.delete(this);
    },
    hasPointerCapture(this: Element, id: number) {
      return captured.get(this) === id;
    },
  });
  // Libraries size their pools of workers by this, which should not depend on the machine.
  define(window.navigator, 'hardwareConcurrency', 2);
  defineMissing(window.navigator, { maxTouchPoints: 0 });
  const timeline = ['mark', 'measure', 'clearMarks', 'clearMeasures', 'getEntriesByName', 'getEntriesByType'] as const;
  for (const name of timeline)
    defineMissing(window.performance, { [name]: host.performance[name].bind(host.performance) });
}
