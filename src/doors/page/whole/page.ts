import { CallSite } from '../../../engine/model/call-site.js';
import type { Scope } from '../../webgl/realm.js';
import { globalOptions } from '../canvas.js';
import { failureListeners } from '../failed-assets.js';
import { installGlobals } from '../globals.js';
import { hostScope } from '../host.node.js';
import { restoreFetch, serveAssets } from './assets/index.js';
import { Server } from './assets/server.js';
import { installDrawing } from './drawing/index.js';
import { screenshot, type Screenshot } from './drawing/screenshot.js';
import { installLayout } from './layout/index.js';
import { defaultSettings, readOptions, type PageOptions, type Settings } from './options.js';
import { FONT_PACKAGES, requirePeers } from './peers.js';
import { watchActivity } from './time/activity.js';
import { Clock } from './time/clock.js';
import { idle, step, until, type WaitOptions } from './time/waiting.js';
import { applyViewport } from './viewport.js';
import { completeWindow, hasDom, openWindow } from './window.js';
import { installWorkers, terminateWorkers } from './workers/worker.js';

export interface Page {
  /** Waits until assets have loaded and workers have answered, and runs frames for as long as they lead to more. */
  idle(options?: WaitOptions): Promise<void>;
  /** Runs frames until a promise settles or a function returns something truthy, and gives that. */
  until<Result>(condition: PromiseLike<Result> | (() => Result), options?: WaitOptions): Promise<Awaited<Result>>;
  /** Runs animation frames on the fixed clock, each `milliseconds` after the last. Default: one frame of 1/60 s. */
  step(frames?: number, milliseconds?: number): Promise<void>;
  /** The canvases in an element, or in the viewport, laid over each other. Nothing else is painted. */
  screenshot(element?: Element): Screenshot;
  /** Ends the workers, drops pending frames and gives back the real clock. The globals stay. */
  close(): void;
}

interface Installed {
  readonly document: Document;
  readonly page: Page;
  configure(changes: Partial<Settings>): void;
}

/** Jest gives each file new globals in one process, and tells nobody when a file is done. */
const CLOSE_LAST_PAGE = Symbol.for('glassbox-gl.closePage');
/** React holds back what has suspended for 300 ms. */
const LONGEST_AWAITED_TIMER = 400;

let installed: Installed | undefined;

/** A browser's console tells of these too, and a plain script has no matcher to do so. */
const logFailure = (_name: string, message: string): void => console.warn(`glassbox-gl: ${message}`);

/** What a library makes during a wait, with none of the program on the stack, is put down to the line that waits. */
async function causedBy<Result>(method: unknown, wait: () => Promise<Result>): Promise<Result> {
  CallSite.cause = new CallSite(method).programFrame;
  try {
    return await wait();
  } finally {
    CallSite.cause = null;
  }
}

function install(window: Scope, settings: Settings): Installed {
  requirePeers([...(hasDom(window) ? [] : ['jsdom']), '@napi-rs/canvas', ...FONT_PACKAGES]);
  Reflect.get(hostScope(), CLOSE_LAST_PAGE)?.();
  if (!hasDom(window)) openWindow(window);
  const { document } = window;
  const server = new Server(window, settings);
  failureListeners.add(logFailure);
  installDrawing(window);
  serveAssets(window, server);
  installGlobals(window, settings.webgl);
  completeWindow(window);
  const checkObservers = installLayout(window);
  installWorkers(window, server, settings);
  watchActivity(window, LONGEST_AWAITED_TIMER);
  const clock = new Clock(window, checkObservers);
  const page: Page = {
    idle: (options) => causedBy(page.idle, () => idle(clock, options)),
    until: (condition, options) => causedBy(page.until, () => until(clock, condition, options)),
    step: (frames, milliseconds) => causedBy(page.step, () => step(clock, frames, milliseconds)),
    screenshot: (element) => screenshot(window, element),
    close() {
      terminateWorkers();
      clock.stop();
    },
  };
  Reflect.set(hostScope(), CLOSE_LAST_PAGE, page.close);
  applyViewport(window, settings);
  function configure(changes: Partial<Settings>): void {
    Object.assign(settings, changes);
    restoreFetch(window, server);
    if (changes.webgl) installGlobals(window, changes.webgl);
    if (changes.clock) clock.use(changes.clock);
    if (applyViewport(window, settings)) window.dispatchEvent(new window.Event('resize'));
    checkObservers();
  }
  return { document, page, configure };
}

/** Synchronous, since a set-up file of Jest cannot wait. */
export function setUpPage(options: PageOptions): Page {
  const changes = readOptions(options);
  if (!installed || installed.document !== globalThis.document)
    installed = install(globalThis, { ...defaultSettings(), webgl: globalOptions.current, ...changes });
  installed.configure(changes);
  return installed.page;
}
