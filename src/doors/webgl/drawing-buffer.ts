import { throwingAs } from '../../engine/commands/contexts/open-context.js';
import { settle } from '../../engine/commands/contexts/settle.js';
import { surfaceOf } from '../../engine/commands/device-surface.js';
import { readSurface } from '../../engine/commands/transfer/read-surface.js';
import { getDevice } from '../../engine/device/index.js';
import { isEmpty } from '../../engine/formats/pixel-box.js';
import { encodeDepthStencil } from '../../engine/formats/texel.js';
import type { Context } from '../../engine/model/context.js';
import { OUR_LIMITS } from '../../engine/model/limits.js';
import type { Image } from '../../engine/model/pixels/image.js';
import type { Surface } from '../../engine/model/pixels/surface.js';
import { Failure } from '../../engine/model/rule.js';
import * as GL from '../../generated/constants.js';
import type { Bitmap } from './images/bitmap.js';
import type { Attributes } from './options.js';
import { rules } from './rules.js';
import type { CanvasHost } from './state.js';

/** A canvas larger than this gets a smaller drawing buffer, as in browsers. */
const LARGEST_AREA = 1 << 25;

const RESIZE = 'a resize of the canvas';

let frame = 0;

/** A page's canvases count as shown, and so may be cleared, when its next animation frame starts. */
export function startAnimationFrame(): void {
  frame++;
}

/** Gives an image WebGL's initial contents: zero, except that depths are 1. */
function initializeImage(context: Context, image: Image): void {
  if (isEmpty(image)) return;
  const { layout } = image.format;
  const texel = layout.depth ? encodeDepthStencil(layout, 1, 0) : new Uint8Array(layout.bytes);
  const area = { x: 0, y: 0, width: image.width, height: image.height };
  getDevice().clear(context.deviceSettings, surfaceOf(image), area, texel, new Uint8Array(layout.bytes).fill(255));
}

/** New memory is zero, which is right for everything but depth. */
export function initializeDepth(context: Context, image: Image | undefined): void {
  if (image?.format.layout.depth) initializeImage(context, image);
}

/** The default framebuffer as WebGL has it: sized by the canvas, and cleared after it is shown. */
export class DrawingBuffer {
  format: number;
  private usedInFrame = frame;
  private canvasSize = '';
  private surface: Surface | undefined;
  /** Why the buffer is smaller than the canvas, until that has been reported. */
  private shortfall: string | null = null;

  constructor(
    private readonly context: Context,
    private readonly attributes: Attributes,
    private readonly canvas: CanvasHost['element'],
  ) {
    this.format = attributes.alpha ? GL.RGBA8 : GL.RGB8;
    this.fitCanvas();
  }

  get width(): number {
    return this.surface!.config.width;
  }

  get height(): number {
    return this.surface!.config.height;
  }

  /** If the canvas has a new size, clears the buffer and gives it that. Throws if the process has no room for it. */
  followCanvas(): void {
    throwingAs(RESIZE, () => this.fitCanvas());
    this.reportShortfall(RESIZE);
  }

  /** As in browsers, a canvas that is past a limit gets the largest halving that is not. */
  private fitCanvas(): void {
    const { group } = this.context;
    // With `limits: 'minimum'` a canvas still has the size that it was given.
    const limits = OUR_LIMITS;
    const fit = (size: number): number => Math.min(Math.max(1, size), limits.MAX_RENDERBUFFER_SIZE);
    const { width, height } = this.canvas;
    if (this.canvasSize === `${width}×${height}`) return;
    const isTooLong = Math.max(width, height) > limits.MAX_RENDERBUFFER_SIZE;
    let reason = isTooLong ? `a side can be at most MAX_RENDERBUFFER_SIZE, ${limits.MAX_RENDERBUFFER_SIZE}` : null;
    for (let divisor = 1; ; divisor *= 2) {
      const size = [fit(Math.floor(fit(width) / divisor)), fit(Math.floor(fit(height) / divisor))] as const;
      if (size[0] * size[1] > LARGEST_AREA) {
        reason = `a drawing buffer can have at most ${LARGEST_AREA} pixels`;
        continue;
      }
      try {
        this.allocate(this.format, ...size);
        break;
      } catch (thrown) {
        if (!(thrown instanceof Failure) || group.memory.limit === Infinity || size[0] * size[1] === 1) throw thrown;
        reason = thrown.text.replace(/\.$/, '');
      }
    }
    this.canvasSize = `${width}×${height}`;
    this.shortfall = reason;
  }

  reportShortfall(caller: string): void {
    const { shortfall: reason, canvasSize: asked, context } = this;
    if (reason === null) return;
    this.shortfall = null;
    context.report(rules.smallerDrawingBuffer, { asked, given: `${this.width}×${this.height}`, reason });
    settle(context, caller);
  }

  allocate(color: number, width: number, height: number): void {
    const { antialias, depth, stencil } = this.attributes;
    const withStencil = depth ? GL.DEPTH24_STENCIL8 : GL.STENCIL_INDEX8;
    const depthStencil = stencil ? withStencil : depth ? GL.DEPTH_COMPONENT24 : GL.NONE;
    const config = { width, height, samples: antialias ? 4 : 0, color, depthStencil, buffering: 'merged' } as const;
    if (this.surface) this.surface.configure(config);
    else this.surface = this.context.framebuffers.showOwnSurface(config);
    initializeDepth(this.context, this.surface.depthStencil);
    this.format = color;
  }

  /** Call before a command reads or writes a framebuffer. The clear after showing waits until then. */
  touch(): void {
    if (this.usedInFrame === frame) return;
    const { default: framebuffer, draw, read } = this.context.framebuffers;
    if (draw.target !== framebuffer && read.target !== framebuffer) return;
    this.usedInFrame = frame;
    if (this.attributes.preserveDrawingBuffer || !this.canvas.isConnected) return;
    this.clear();
  }

  clear(): void {
    for (const image of [this.surface!.back, this.surface!.depthStencil]) {
      if (image) initializeImage(this.context, image);
    }
  }

  /** What the canvas shows. */
  snapshot(): Bitmap {
    const { context, attributes } = this;
    settle(context, 'a read of the canvas');
    const picture = readSurface(context.deviceSettings, this.surface!);
    return { ...picture, premultiplied: attributes.alpha && attributes.premultipliedAlpha };
  }
}
