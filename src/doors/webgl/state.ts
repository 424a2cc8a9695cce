import { contextListeners, finishOpening, openContext } from '../../engine/commands/contexts/open-context.js';
import { isRenderable } from '../../engine/commands/embedded/formats.js';
import type { Context } from '../../engine/model/context.js';
import type { Report } from '../../engine/model/errors.js';
import type { Profile } from '../../engine/model/profile.js';
import { ArgumentFault, Failure } from '../../engine/model/rule.js';
import { withLimits } from '../../engine/sanitizer/limits.js';
import { loadSanitizer } from '../../engine/sanitizer/load.js';
import * as GL from '../../generated/constants.js';
import { WEB } from './constants.js';
import { DrawingBuffer } from './drawing-buffer.js';
import { settingsFor, type Attributes, type WebGLOptions } from './options.js';
import type { Realm } from './realm.js';
import { rules } from './rules.js';
import { schedule } from './timers.node.js';

/** The key under which a context or an extension object keeps its `WebGLState`. */
export const STATE: unique symbol = Symbol('state');

const LOGGED_MESSAGES = 32;

/** What a context needs of its canvas. */
export interface CanvasHost {
  readonly element: { width: number; height: number; readonly isConnected?: boolean };
  /** Dispatches a cancelable `WebGLContextEvent`, and tells whether it went uncanceled. */
  announce(type: string, statusMessage: string): boolean;
}

/** A test's fake timers do not hold back queries and context events. */
export function inLaterTask(work: () => void): void {
  schedule(work, 0);
}

/** One WebGL context: the model's context, which restoring replaces, and the state that only WebGL has. */
export class WebGLState {
  context!: Context;
  drawingBuffer!: DrawingBuffer;
  /** The names of the extensions that `getExtension` gives. */
  readonly offered: string[];
  readonly extensions = new Map<string, object>();
  lost = false;
  /** The page has canceled the event of the last loss, which is how it asks for a restore. */
  restorable = false;
  /** Errors that `getError` has yet to report while the context is lost. */
  readonly lostErrors: number[] = [];
  colorspaceConversion = 0;
  /** As the program gave them. The model clamps its own to the viewport bounds. */
  viewportX = 0;
  viewportY = 0;
  private logged = 0;

  constructor(
    readonly version: 1 | 2,
    private readonly profile: Profile,
    readonly host: CanvasHost,
    readonly realm: Realm,
    readonly attributes: Attributes,
    private readonly options: WebGLOptions,
    /** The functions that programs call, by name. */
    readonly entryPoints: object,
  ) {
    this.offered = [...profile.extensions];
    this.open();
  }

  /** Starts afresh, as creating and restoring a context do. */
  open(): void {
    const settings = settingsFor(this.options);
    const context = openContext(withLimits(this.profile, settings.limits), settings, null);
    context.entryPoints = this.entryPoints;
    context.observers.add((report) => this.log(report));
    for (const observer of [...(this.context?.observers ?? [])].slice(1)) context.observers.add(observer);
    context.capture = this.context?.capture ?? null;
    this.context = context;
    const isPremultiplied = this.attributes.alpha && this.attributes.premultipliedAlpha;
    if (settings.sanitize) loadSanitizer().startSanitizer(context, { isPremultiplied });
    this.refreshFormats();
    this.colorspaceConversion = WEB.BROWSER_DEFAULT_WEBGL;
    this.drawingBuffer = finishOpening(
      context,
      'getContext',
      () => new DrawingBuffer(context, this.attributes, this.host.element),
    );
    this.viewportX = this.viewportY = 0;
    this.lost = false;
    this.lostErrors.length = 0;
    for (const listener of contextListeners) listener(context);
    this.drawingBuffer.reportShortfall('getContext');
  }

  /** Tells the model which formats the enabled extensions can draw into and filter. */
  refreshFormats(): void {
    const { context } = this;
    const { features } = context;
    const filtersHalves = this.version === 2 || features.has('OES_texture_half_float_linear');
    context.framebuffers.isRenderable = (format) => isRenderable(context, format);
    context.textures.filterableFloatBits = features.has('OES_texture_float_linear') ? 32 : filtersHalves ? 16 : 0;
  }

  /** Frees everything. Only `WEBGL_lose_context` stays enabled. */
  lose(): void {
    this.lost = true;
    this.restorable = false;
    this.lostErrors.push(WEB.CONTEXT_LOST_WEBGL);
    this.context.error = GL.NO_ERROR;
    this.context.destroy();
    for (const name of this.extensions.keys()) if (name !== 'WEBGL_lose_context') this.extensions.delete(name);
  }

  /** Turns what a method threw into a recorded GL error, or an exception in the program's realm. */
  recover(thrown: unknown): void {
    const { context } = this;
    if (!(thrown instanceof ArgumentFault)) return context.recover(thrown);
    const problem = `${thrown.parameter} ${thrown.problem}`;
    // What overruns an array in C is a GL error here.
    if (thrown.kind === 'range')
      return context.recover(new Failure(rules.arrayTooShort, rules.arrayTooShort.describe({ problem })));
    const error = new this.realm.scope.TypeError(`${context.command}: ${problem}.`);
    Error.captureStackTrace?.(error, Reflect.get(this.entryPoints, context.command));
    throw error;
  }

  private log({ rule, message }: Report): void {
    const { log, throwOnError } = this.options;
    if (typeof log === 'function') return log(message);
    if (log !== false && rule.dropsWork) return throwOnError ? undefined : console.warn(`WebGL: ${message}`);
    if (log === false || (throwOnError && rule.error !== GL.NO_ERROR) || this.logged >= LOGGED_MESSAGES) return;
    console.warn(`WebGL: ${message}`);
    if (++this.logged === LOGGED_MESSAGES) console.warn('WebGL: no more messages will be printed for this context.');
  }
}
