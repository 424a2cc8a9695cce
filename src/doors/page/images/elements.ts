// Makes the image elements of jsdom and happy-dom load.
import type { Scope } from '../../webgl/realm.js';
import { ImageRequest } from '../image.js';
import { pageImages } from './load.js';
import { wrapMethod, wrapProperty } from '../wrap.js';

interface Loading {
  readonly request: ImageRequest;
  source: string | null;
  isQuiet: boolean;
}

/**
 * Under `glassbox-gl/setup`, most images in markup belong to tests that have nothing to do with GL, and expect what
 * their DOM does: no request and no `error` event. Only a new `src` property or `decode()` shows that one is wanted.
 */
export const markupImages = { areQuiet: false };

const refuseRequest = (): Promise<never> =>
  Promise.reject(new Error('an image in markup sends no request. Call its decode(), or use installPage'));

/** By the prototype that was patched. happy-dom's windows share theirs, and then the latest one counts. */
const windows = new WeakMap<object, Scope>();
const loadings = new WeakMap<object, Loading>();
const watchedDocuments = new WeakSet<object>();

function load(element: HTMLImageElement, window: Scope, isWanted = false): void {
  const announce = (type: string, error?: Error): unknown =>
    element.dispatchEvent(Object.assign(new window.Event(type), error && { error, message: error.message }));
  const loading = loadings.get(element) ?? {
    request: new ImageRequest(element, announce),
    source: null,
    isQuiet: true,
  };
  const source = element.getAttribute('src');
  const isQuiet = markupImages.areQuiet && !isWanted && !pageImages.read;
  const isUnderWay = source === loading.source && !loading.request.complete && (isQuiet || !loading.isQuiet);
  if (source === null || isUnderWay) return;
  loadings.set(element, Object.assign(loading, { source, isQuiet }));
  const { read } = pageImages;
  if (read) return loading.request.start(source, false, () => read(source));
  // A test runner's page has a made-up address, so there a relative source is a path.
  const location = element.ownerDocument.baseURI.startsWith('file:') ? element.src : source;
  loading.request.start(location, isQuiet, isQuiet && /^\s*https?:/i.test(location) ? refuseRequest : undefined);
}

/** Parsers and `cloneNode` set attributes unseen, so an element is brought up to date whenever it is used. */
function catchUp(element: HTMLImageElement, window: Scope): ImageRequest | undefined {
  if (element.getAttribute('src') !== (loadings.get(element)?.source ?? null)) load(element, window);
  return loadings.get(element)?.request;
}

function patch(prototype: HTMLImageElement): void {
  const window = (): Scope => windows.get(prototype)!;
  const requestOf = (element: HTMLImageElement): ImageRequest | undefined => catchUp(element, window());
  // happy-dom announces a result while the attribute is being set, when there are no pixels yet.
  let muted: HTMLImageElement | null = null;

  wrapMethod(prototype, 'dispatchEvent', (element, [event], original) =>
    element === muted && /^(load|error)$/.test((event as Event).type) ? true : original(),
  );
  wrapMethod(prototype, 'setAttribute', (element, [name], original) => {
    muted = element;
    try {
      original();
    } finally {
      muted = null;
    }
    if (/^src$/i.test(String(name))) load(element, window());
  });
  wrapMethod(prototype, 'addEventListener', (element, _, original) => void (original(), requestOf(element)));
  wrapMethod(prototype, 'decode', (element) => {
    if (!requestOf(element)?.bitmap && loadings.get(element)?.isQuiet) load(element, window(), true);
    return requestOf(element)?.done ?? Promise.resolve();
  });
  // React assigns an image the source that it already has from its attribute.
  let isRepeat = false;
  wrapProperty(prototype, 'src', {
    beforeSet: (element, source) =>
      (isRepeat = element.getAttribute('src') === String(source) && loadings.get(element)?.isQuiet !== false),
    afterSet: (element) => load(element, window(), !isRepeat),
  });
  wrapProperty(prototype, 'complete', { get: (element) => requestOf(element)?.complete });
  for (const handler of ['onload', 'onerror']) wrapProperty(prototype, handler, { afterSet: requestOf });
  for (const [side, natural] of [
    ['width', 'naturalWidth'],
    ['height', 'naturalHeight'],
  ] as const) {
    const size = (element: HTMLImageElement): number | undefined => requestOf(element)?.bitmap?.[side];
    wrapProperty(prototype, natural, { get: size });
    wrapProperty(prototype, side, { get: (element) => (element.hasAttribute(side) ? undefined : size(element)) });
  }
}

function watchDocument(window: Scope): void {
  const { document, MutationObserver } = window;
  if (!document || !MutationObserver || watchedDocuments.has(document)) return;
  watchedDocuments.add(document);
  const visit = (node: Node): void => {
    if (node.nodeName === 'IMG') catchUp(node as HTMLImageElement, window);
    for (const image of (node as Element).querySelectorAll?.('img') ?? []) catchUp(image, window);
  };
  const observer = new MutationObserver((records) =>
    records.flatMap(({ addedNodes }) => [...addedNodes]).forEach(visit),
  );
  observer.observe(document, { childList: true, subtree: true });
  visit(document);
}

export function backImages(window: Scope): void {
  const { prototype } = window.HTMLImageElement;
  if (!windows.has(prototype)) patch(prototype);
  windows.set(prototype, window);
  watchDocument(window);
}
