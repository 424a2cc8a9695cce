import { contextInterface } from '../webgl/context.js';
import { startAnimationFrame } from '../webgl/drawing-buffer.js';
import type { WebGLOptions } from '../webgl/options.js';
import { realmOf, VALUE_INTERFACES, type Scope } from '../webgl/realm.js';
import { globalOptions, PlainCanvas } from './canvas.js';
import { backElements } from './dom.js';
import { nameClass, PlainElement, PlainEvent } from './element.js';
import { allowFileFetches } from './fetch.js';
import { createImageBitmap, PlainImage, PlainImageBitmap, PlainImageData } from './image.js';

const FRAME_MILLISECONDS = 16;

const hooked = new WeakSet<object>();

function define(window: object, name: string, value: unknown): void {
  Object.defineProperty(window, name, { value, configurable: true, writable: true });
}

function defineMissing(window: object, values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) {
    if (Reflect.get(window, name) === undefined) define(window, name, value);
  }
}

/** The context interfaces have some 800 members, so each is built only if a program asks for it. */
function defineLazily(window: object, name: string, make: () => unknown): void {
  Object.defineProperty(window, name, { configurable: true, get: make, set: (value) => define(window, name, value) });
}

function contextEventFor(Base: typeof Event): unknown {
  class ContextEvent extends Base {
    readonly statusMessage: string;

    constructor(type: string, details: WebGLContextEventInit = {}) {
      super(type, details);
      this.statusMessage = String(details.statusMessage ?? '');
    }
  }
  nameClass(ContextEvent, 'WebGLContextEvent');
  return ContextEvent;
}

function animationFrames(window: Scope): Pick<Scope, 'requestAnimationFrame' | 'cancelAnimationFrame'> {
  const waiting = new Map<number, FrameRequestCallback>();
  const timers = typeof window.setTimeout === 'function' ? window : globalThis;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let lastId = 0;
  const run = (): void => {
    const now = performance.now();
    timer = undefined;
    for (const [id, callback] of [...waiting]) if (waiting.delete(id)) callback(now);
  };
  return {
    requestAnimationFrame(callback) {
      timer ??= timers.setTimeout(run, FRAME_MILLISECONDS);
      waiting.set(++lastId, callback);
      return lastId;
    },
    cancelAnimationFrame(id) {
      waiting.delete(id);
      if (waiting.size > 0) return;
      timers.clearTimeout(timer);
      timer = undefined;
    },
  };
}

/** Nothing here composites, so the start of an animation frame stands for the canvases having been shown. */
function watchAnimationFrames(window: Scope): void {
  const request = window.requestAnimationFrame;
  if (hooked.has(request)) return;
  let lastTime = -1;
  window.requestAnimationFrame = (callback) =>
    request.call(window, (time) => {
      if (time !== lastTime) startAnimationFrame();
      lastTime = time;
      callback(time);
    });
  hooked.add(window.requestAnimationFrame);
}

/** Node's global object takes no listeners, and PixiJS adds some to it. */
function windowEvents(): Record<string, unknown> {
  const target = new PlainElement('#window');
  const names = ['addEventListener', 'removeEventListener', 'dispatchEvent'] as const;
  return Object.fromEntries(names.map((name) => [name, target[name].bind(target)]));
}

function plainDocument(): object {
  const createElement = (name: string): PlainElement => {
    const tag = name.toUpperCase();
    return tag === 'CANVAS' ? new PlainCanvas() : tag === 'IMG' ? new PlainImage() : new PlainElement(tag);
  };
  const document = new PlainElement('#document');
  const documentElement = document.appendChild(createElement('html'));
  return Object.assign(document, {
    documentElement,
    head: documentElement.appendChild(createElement('head')),
    body: documentElement.appendChild(createElement('body')),
    createElement,
    createElementNS: (_namespace: string, name: string) => createElement(name),
  });
}

/**
 * Defines the WebGL classes, and those of the globals that graphics libraries need which `window` lacks. On a jsdom or
 * happy-dom window it also makes canvas elements give WebGL and image elements load. `options` apply to every context.
 */
export function installGlobals(target: object = globalThis, options: WebGLOptions = {}): void {
  const window = target as Scope;
  const realm = realmOf(window);
  const hasDom =
    typeof window.HTMLCanvasElement === 'function' &&
    typeof window.HTMLImageElement === 'function' &&
    (window.HTMLCanvasElement as unknown) !== PlainCanvas;
  for (const name of VALUE_INTERFACES) define(window, name, realm.interface(name));
  defineLazily(window, 'WebGLRenderingContext', () => contextInterface(realm, 1));
  defineLazily(window, 'WebGL2RenderingContext', () => contextInterface(realm, 2));
  define(window, 'WebGLContextEvent', contextEventFor(window.Event ?? PlainEvent));
  defineMissing(window, {
    self: window,
    navigator: { userAgent: 'glassbox-gl', platform: '' },
    ...animationFrames(window),
    ...windowEvents(),
    ImageData: PlainImageData,
    ImageBitmap: PlainImageBitmap,
    createImageBitmap,
    ProgressEvent: PlainEvent,
  });
  if (window === globalThis) globalOptions.current = options;
  if (window === globalThis) allowFileFetches(window);
  if (hasDom) {
    backElements(window, options);
    watchAnimationFrames(window);
  } else {
    defineMissing(window, {
      document: plainDocument(),
      HTMLCanvasElement: PlainCanvas,
      HTMLImageElement: PlainImage,
      Image: PlainImage,
    });
  }
}
