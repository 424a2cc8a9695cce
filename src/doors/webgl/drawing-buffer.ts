import { settle } from '../../engine/commands/contexts/settle.js';
import { readInto } from '../../engine/commands/framebuffers/read-source.js';
import { surfaceOf } from '../../engine/commands/pixels/surface.js';
import { getDevice } from '../../engine/device/index.js';
import { clientLayout } from '../../engine/formats/client.js';
import { flipRows, isEmpty, scratchBox } from '../../engine/formats/pixel-box.js';
import { encodeDepthStencil } from '../../engine/formats/texel.js';
import type { Context } from '../../engine/model/context.js';
import { limits } from '../../engine/model/limits.js';
import type { Image } from '../../engine/model/pixels/image.js';
import { Failure } from '../../engine/model/rule.js';
import * as GL from '../../generated/constants.js';
import type { Attributes } from './options.js';
import type { Bitmap } from './images/bitmap.js';
import type { CanvasHost } from './state.js';

/** A canvas larger than this gets a smaller drawing buffer, as in browsers. */
const LARGEST_AREA = 1 << 25;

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

  constructor(
    private readonly context: Context,
    private readonly attributes: Attributes,
    private readonly canvas: CanvasHost['element'],
  ) {
    this.format = attributes.alpha ? GL.RGBA8 : GL.RGB8;
    this.followCanvas();
  }

  get width(): number {
    return this.context.framebuffers.default.config.width;
  }

  get height(): number {
    return this.context.framebuffers.default.config.height;
  }

  /** If the canvas has a new size, clears the buffer and gives it that, or the largest halving that there is room for. */
  followCanvas(): void {
    const fit = (size: number): number => Math.min(Math.max(1, size), limits.MAX_RENDERBUFFER_SIZE);
    const { width, height } = this.canvas;
    if (this.canvasSize === `${width}×${height}`) return;
    this.canvasSize = `${width}×${height}`;
    for (let divisor = 1; ; divisor *= 2) {
      const size = [fit(Math.floor(fit(width) / divisor)), fit(Math.floor(fit(height) / divisor))] as const;
      try {
        if (size[0] * size[1] <= LARGEST_AREA) return this.allocate(this.format, ...size);
      } catch (thrown) {
        if (!(thrown instanceof Failure)) throw thrown;
        if (size[0] * size[1] === 1) return;
      }
    }
  }

  allocate(color: number, width: number, height: number): void {
    const { antialias, depth, stencil } = this.attributes;
    const withStencil = depth ? GL.DEPTH24_STENCIL8 : GL.STENCIL_INDEX8;
    const depthStencil = stencil ? withStencil : depth ? GL.DEPTH_COMPONENT24 : GL.NONE;
    const framebuffer = this.context.framebuffers.default;
    framebuffer.configure({ width, height, samples: antialias ? 4 : 0, color, depthStencil });
    initializeDepth(this.context, framebuffer.depthImage);
    this.format = color;
  }

  /** Call before a command reads or writes a framebuffer. The clear after showing waits until then. */
  touch(): void {
    if (this.usedInFrame === frame) return;
    const { default: framebuffer, draw, read } = this.context.framebuffers;
    if (draw.target !== framebuffer && read.target !== framebuffer) return;
    this.usedInFrame = frame;
    if (this.attributes.preserveDrawingBuffer || !this.canvas.isConnected) return;
    for (const image of [framebuffer.color, framebuffer.depthImage ?? framebuffer.stencilImage]) {
      if (image) initializeImage(this.context, image);
    }
  }

  /** What the canvas shows. */
  snapshot(): Bitmap {
    const { width, height, context, attributes } = this;
    settle(context, 'a read of the canvas');
    const box = scratchBox(clientLayout(GL.RGBA, GL.UNSIGNED_BYTE)!, { width, height, depth: 1 });
    readInto(context, [context.framebuffers.default.color], { x: 0, y: 0, width, height }, flipRows(box, height));
    return { width, height, data: box.bytes, premultiplied: attributes.alpha && attributes.premultipliedAlpha };
  }
}
