// Backs the canvas and image elements of jsdom and happy-dom, which draw and load nothing by themselves.
import { bitmapReaders, IS_BLANK } from '../webgl/images/bitmap.js';
import type { WebGLOptions } from '../webgl/options.js';
import { realmOf, type Scope } from '../webgl/realm.js';
import { ImageRequest } from './image.js';
import { Surface, webglVersionOf } from './surface.js';

export interface Page {
  window: Scope;
  options: WebGLOptions;
}

type AnyFunction<Self> = (this: Self, ...given: unknown[]) => unknown;

/** By the prototype that was patched. happy-dom's windows share theirs, and then the latest call decides. */
const pages = new WeakMap<object, Page>();

function wrapMethod<Self extends object>(
  prototype: Self,
  name: string,
  replacement: (self: Self, given: unknown[], original: () => unknown) => unknown,
): void {
  const original = Reflect.get(prototype, name) as AnyFunction<Self> | undefined;
  const value: AnyFunction<Self> = function (...given) {
    return replacement(this, given, () => original?.apply(this, given));
  };
  Object.defineProperty(prototype, name, { value, configurable: true, writable: true, enumerable: true });
}

interface Accessors<Self> {
  /** `undefined` leaves the answer to the element. */
  get?(self: Self): unknown;
  afterSet?(self: Self, value: unknown): void;
}

function wrapProperty<Self extends object>(prototype: Self, name: string, { get, afterSet }: Accessors<Self>): void {
  const original = Object.getOwnPropertyDescriptor(prototype, name);
  Object.defineProperty(prototype, name, {
    configurable: true,
    enumerable: true,
    get(this: Self) {
      return get?.(this) ?? original?.get?.call(this);
    },
    set(this: Self, value: unknown) {
      original?.set?.call(this, value);
      afterSet?.(this, value);
    },
  });
}

function backCanvases(prototype: HTMLCanvasElement, page: Page): void {
  const surfaces = new WeakMap<object, Surface>();
  const withOtherContexts = new WeakSet<object>();

  function open(element: HTMLCanvasElement): Surface {
    const { window, options } = page;
    const announce = (type: string, statusMessage: string): boolean =>
      element.dispatchEvent(new window.WebGLContextEvent(type, { statusMessage, cancelable: true }));
    const surface = new Surface({ element, announce }, realmOf(window), () => options);
    surfaces.set(element, surface);
    bitmapReaders.set(element, () => surface.read());
    return surface;
  }

  Object.defineProperty(prototype, IS_BLANK, {
    configurable: true,
    get(this: object) {
      return !withOtherContexts.has(this);
    },
  });
  wrapMethod(prototype, 'getContext', (element, [kind, attributes], original) => {
    if (withOtherContexts.has(element)) return webglVersionOf(kind) ? null : original();
    if (surfaces.has(element) || webglVersionOf(kind))
      return (surfaces.get(element) ?? open(element)).getContext(kind, attributes);
    const other = original() ?? null;
    if (other) withOtherContexts.add(element);
    return other;
  });
  wrapMethod(
    prototype,
    'toDataURL',
    (element, given, original) => surfaces.get(element)?.toDataURL(...given) ?? original(),
  );
  wrapMethod(
    prototype,
    'toBuffer',
    (element, given, original) => surfaces.get(element)?.toBuffer(...given) ?? original(),
  );
  wrapMethod(prototype, 'toBlob', (element, [callback, ...rest], original) =>
    surfaces.has(element)
      ? surfaces.get(element)!.toBlob(page.window.Blob, callback as BlobCallback, ...rest)
      : original(),
  );
  for (const side of ['width', 'height'])
    wrapProperty(prototype, side, { afterSet: (element) => surfaces.get(element)?.resized() });
  for (const method of ['setAttribute', 'removeAttribute']) {
    wrapMethod(prototype, method, (element, [name], original) => {
      original();
      if (/^(width|height)$/i.test(String(name))) surfaces.get(element)?.resized();
    });
  }
}

function backImages(prototype: HTMLImageElement, page: Page): void {
  const requests = new WeakMap<object, ImageRequest>();

  function load(element: HTMLImageElement, source: unknown): void {
    const { Event, document } = page.window;
    const announce = (type: string, error?: Error): unknown =>
      element.dispatchEvent(Object.assign(new Event(type), error && { error, message: error.message }));
    if (!requests.has(element)) requests.set(element, new ImageRequest(element, announce));
    // A test runner's page has a made-up address, so there a relative source is a path.
    requests.get(element)!.start(document.baseURI.startsWith('file:') ? element.src : String(source));
  }

  wrapProperty(prototype, 'src', { afterSet: load });
  wrapProperty(prototype, 'complete', { get: (element) => requests.get(element)?.complete });
  wrapMethod(prototype, 'decode', (element) => requests.get(element)?.done ?? Promise.resolve());
  for (const [side, natural] of [
    ['width', 'naturalWidth'],
    ['height', 'naturalHeight'],
  ] as const) {
    const size = (element: HTMLImageElement): number | undefined => requests.get(element)?.bitmap?.[side];
    wrapProperty(prototype, natural, { get: size });
    wrapProperty(prototype, side, { get: (element) => (element.hasAttribute(side) ? undefined : size(element)) });
  }
}

export function backElements(window: Scope, options: WebGLOptions): void {
  const { prototype } = window.HTMLCanvasElement;
  const known = pages.get(prototype);
  if (known) return void Object.assign(known, { window, options });
  const page = { window, options };
  pages.set(prototype, page);
  backCanvases(prototype, page);
  backImages(window.HTMLImageElement.prototype, page);
}
