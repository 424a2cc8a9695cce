// Backs the canvas and image elements of jsdom and happy-dom, which draw and load nothing by themselves.
import { bitmapReaders, IS_BLANK } from '../webgl/images/bitmap.js';
import type { WebGLOptions } from '../webgl/options.js';
import { realmOf, type Scope } from '../webgl/realm.js';
import { backImages } from './images/elements.js';
import { pageDrawings, refusedContexts, Surface, webglVersionOf } from './surface.js';
import { wrapMethod, wrapProperty } from './wrap.js';

export interface Page {
  window: Scope;
  options: WebGLOptions;
}

/** By the prototype that was patched. happy-dom's windows share theirs, and then the latest call decides. */
const pages = new WeakMap<object, Page>();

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

  /** On a whole page, nothing is left to the DOM library. */
  const backing = (element: HTMLCanvasElement): Surface | undefined =>
    surfaces.get(element) ?? (pageDrawings.open && !withOtherContexts.has(element) ? open(element) : undefined);

  Object.defineProperty(prototype, IS_BLANK, {
    configurable: true,
    get(this: object) {
      return !withOtherContexts.has(this);
    },
  });
  wrapMethod(prototype, 'getContext', (element, [kind, attributes], original) => {
    if (withOtherContexts.has(element)) return webglVersionOf(kind) ? null : original();
    if (backing(element) || webglVersionOf(kind))
      return (surfaces.get(element) ?? open(element)).getContext(kind, attributes);
    const other = original() ?? null;
    if (other) withOtherContexts.add(element);
    if (other) refusedContexts.delete(element);
    else refusedContexts.set(element, String(kind));
    return other;
  });
  wrapMethod(prototype, 'toDataURL', (element, given, original) => backing(element)?.toDataURL(...given) ?? original());
  wrapMethod(
    prototype,
    'toBuffer',
    (element, given, original) => surfaces.get(element)?.toBuffer(...given) ?? original(),
  );
  wrapMethod(prototype, 'toBlob', (element, [callback, ...rest], original) =>
    backing(element) ? surfaces.get(element)!.toBlob(page.window.Blob, callback as BlobCallback, ...rest) : original(),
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

export function backElements(window: Scope, options: WebGLOptions): void {
  backImages(window);
  const { prototype } = window.HTMLCanvasElement;
  const known = pages.get(prototype);
  if (known) return void Object.assign(known, { window, options });
  const page = { window, options };
  pages.set(prototype, page);
  backCanvases(prototype, page);
}
