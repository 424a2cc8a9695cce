import { contextInterface } from '../webgl/context.js';
import type { WebGLOptions } from '../webgl/options.js';
import { realmOf, VALUE_INTERFACES, type Scope } from '../webgl/realm.js';
import { animationFrames, watchAnimationFrames } from './animation-frames.js';
import { globalOptions, PlainCanvas } from './canvas.js';
import { define, defineLazily, defineMissing } from './define.js';
import { plainDocument } from './document.js';
import { backElements } from './dom.js';
import { nameClass, PlainElement, PlainEvent } from './element.js';
import { allowFileFetches } from './fetch.js';
import { createImageBitmap, PlainImage, PlainImageBitmap, PlainImageData } from './image.js';
import { completeLoaderGlobals } from './loader-globals.js';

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

/** Node's global object takes no listeners, and PixiJS adds some to it. */
function windowEvents(): Record<string, unknown> {
  const target = new PlainElement('#window');
  const names = ['addEventListener', 'removeEventListener', 'dispatchEvent'] as const;
  return Object.fromEntries(names.map((name) => [name, target[name].bind(target)]));
}

/** The part that a worker has too. */
export function installCanvasGlobals(window: Scope, options: WebGLOptions): void {
  const realm = realmOf(window);
  for (const name of VALUE_INTERFACES) define(window, name, realm.interface(name));
  // The context interfaces have some 800 members, so each is built only if a program asks for it.
  defineLazily(window, 'WebGLRenderingContext', () => contextInterface(realm, 1));
  defineLazily(window, 'WebGL2RenderingContext', () => contextInterface(realm, 2));
  define(window, 'WebGLContextEvent', contextEventFor(window.Event ?? PlainEvent));
  defineMissing(window, {
    ImageData: PlainImageData,
    ImageBitmap: PlainImageBitmap,
    createImageBitmap,
    ProgressEvent: PlainEvent,
  });
  if (window === globalThis) globalOptions.current = options;
}

/**
 * Defines the WebGL classes, and those of the globals that graphics libraries need which `window` lacks. On a jsdom or
 * happy-dom window it also makes canvas elements give WebGL and image elements load. `options` apply to every context.
 */
export function installGlobals(target: object = globalThis, options: WebGLOptions = {}): void {
  const window = target as Scope;
  const hasDom =
    typeof window.HTMLCanvasElement === 'function' &&
    typeof window.HTMLImageElement === 'function' &&
    (window.HTMLCanvasElement as unknown) !== PlainCanvas;
  installCanvasGlobals(window, options);
  defineMissing(window, {
    self: window,
    navigator: { userAgent: 'glassbox-gl', platform: '' },
    ...animationFrames(window),
    ...windowEvents(),
  });
  if ('happyDOM' in window) {
    // Its own hold no pixels.
    define(window, 'ImageBitmap', PlainImageBitmap);
    define(window, 'createImageBitmap', createImageBitmap);
  }
  if (window === globalThis) {
    completeLoaderGlobals(window, hasDom);
    allowFileFetches(window);
  }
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
