import { createWebGLContext } from '../webgl/context.js';
import { blankBitmap, withAlpha, type Bitmap } from '../webgl/images/bitmap.js';
import { encodeImage, toBase64 } from './images/platform.node.js';
import { mergeOptions, readAttributes, type WebGLOptions } from '../webgl/options.js';
import type { Realm } from '../webgl/realm.js';
import { inLaterTask, type CanvasHost, type WebGLState } from '../webgl/state.js';

const JPEG_QUALITY = 0.92;

export function webglVersionOf(kind: unknown): 1 | 2 | null {
  return kind === 'webgl2' ? 2 : kind === 'webgl' || kind === 'experimental-webgl' ? 1 : null;
}

const imageType = (type: unknown): 'image/png' | 'image/jpeg' =>
  String(type).toLowerCase() === 'image/jpeg' ? 'image/jpeg' : 'image/png';

const surfaces = new WeakMap<object, Surface>();

export const surfaceOf = (canvas: object): Surface | undefined => surfaces.get(canvas);

/** A context other than WebGL. */
export interface Drawing {
  readonly context: object;
  read(): Bitmap;
  /** Also clears it. */
  resized(): void;
}

/** `installPage` sets this, and so gives every canvas a 2D context. */
export const pageDrawings: {
  open?(kind: unknown, element: CanvasHost['element'], attributes: object): Drawing | null;
} = {};

/** The kind of context that a canvas was asked for and could not give. */
export const refusedContexts = new WeakMap<object, string>();

/** Why a canvas reads as blank, if that is not what the program would have drawn on it. */
export function whyBlank(canvas: object): string | null {
  const state = surfaces.get(canvas)?.state;
  if (state) return state.lost ? 'its context is destroyed or lost' : null;
  const kind = surfaces.get(canvas)?.hasContext ? undefined : refusedContexts.get(canvas);
  return kind === undefined ? null : `it was asked for a '${kind}' context, which this environment does not have`;
}

/** What a canvas does, whether it is one of ours or an element of jsdom or happy-dom. */
export class Surface {
  private opened: { gl: object; state: WebGLState } | null = null;
  private other: { kind: unknown; drawing: Drawing } | null = null;

  constructor(
    private readonly host: CanvasHost,
    private readonly realm: Realm,
    private readonly options: () => WebGLOptions,
  ) {
    surfaces.set(host.element, this);
  }

  get state(): WebGLState | undefined {
    return this.opened?.state;
  }

  get hasContext(): boolean {
    return this.opened !== null || this.other !== null;
  }

  show(kind: unknown, drawing: Drawing): object {
    this.other = { kind, drawing };
    return drawing.context;
  }

  getContext(kind: unknown, given: unknown): object | null {
    if (this.other) return this.other.kind === kind ? this.other.drawing.context : null;
    const version = webglVersionOf(kind);
    if (version === null) {
      const drawing = this.opened ? null : pageDrawings.open?.(kind, this.host.element, Object(given));
      if (drawing) return this.show(kind, drawing);
      refusedContexts.set(this.host.element, String(kind));
      return null;
    }
    if (this.opened) return this.opened.state.version === version ? this.opened.gl : null;
    const dictionary = typeof given === 'object' && given !== null ? given : {};
    const attributes = readAttributes(dictionary, this.realm.scope.TypeError);
    this.opened = createWebGLContext(
      version,
      this.host,
      this.realm,
      attributes,
      mergeOptions(dictionary, this.options()),
    );
    return this.opened.gl;
  }

  /** Call after the canvas's width or height was set. */
  resized(): void {
    this.other?.drawing.resized();
    if (this.opened?.state.lost === false) this.opened.state.drawingBuffer.followCanvas();
  }

  /** Empties the picture, and leaves the context's state. */
  clear(): void {
    if (this.opened?.state.lost === false) this.opened.state.drawingBuffer.clear();
    const context = this.other?.drawing.context as CanvasRenderingContext2D | undefined;
    const { width, height } = this.host.element;
    context?.putImageData?.(context.createImageData(width, height), 0, 0);
  }

  read(): Bitmap {
    const { width, height } = this.host.element;
    if (this.other && width * height > 0) return this.other.drawing.read();
    return this.opened?.state.lost === false && width * height > 0
      ? this.opened.state.drawingBuffer.snapshot()
      : blankBitmap(width, height);
  }

  /** JPEG has no alpha, so it shows the canvas over black. */
  toBuffer(type?: unknown, quality?: unknown): Uint8Array {
    const bitmap = withAlpha(this.read(), imageType(type) === 'image/jpeg');
    if (bitmap.data.length === 0)
      throw new RangeError(`A ${bitmap.width}×${bitmap.height} canvas has no pixels to encode.`);
    return encodeImage(
      bitmap,
      imageType(type),
      typeof quality === 'number' && quality >= 0 && quality <= 1 ? quality : JPEG_QUALITY,
    );
  }

  private get isEmpty(): boolean {
    return this.host.element.width * this.host.element.height === 0;
  }

  toDataURL(type?: unknown, quality?: unknown): string {
    return this.isEmpty ? 'data:,' : `data:${imageType(type)};base64,${toBase64(this.toBuffer(type, quality))}`;
  }

  toBlob(Wrapper: typeof Blob, callback: BlobCallback, type?: unknown, quality?: unknown): void {
    if (typeof callback !== 'function') throw new this.realm.scope.TypeError('toBlob: argument 1 must be a function.');
    const blob = this.isEmpty
      ? null
      : new Wrapper([new Uint8Array(this.toBuffer(type, quality))], { type: imageType(type) });
    inLaterTask(() => callback(blob));
  }
}
