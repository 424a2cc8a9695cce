// Nobody knows that a frame is the last until the program cleans up, and by then it may be gone. So it is looked at just
// before anything is deleted or destroyed, if it is new. A swap itself costs nothing.
import { surfaceOf } from '../../../engine/commands/device-surface.js';
import type { DrawCache } from '../../../engine/commands/draw/validation.js';
import type { Surface as Pixels } from '../../../engine/device/types.js';
import type { Context } from '../../../engine/model/context.js';
import type { Aftermath } from '../../../engine/model/history.js';
import type { Image } from '../../../engine/model/pixels/image.js';
import type { Surface } from '../../../engine/model/pixels/surface.js';
import type { Picture, Result } from '../news.js';
import { onDemand } from './load.js';
import { firstPixel, isFlat, pictureOf } from './pictures.js';

/** After this many, a program that keeps showing blank frames and deleting things is examined ever more rarely. */
const EXPLANATIONS_AT_WILL = 8;

const pixelsOf = (image: Image | undefined): Pixels | null =>
  image && image.width * image.height > 0 ? surfaceOf(image) : null;

const isAlive = (pixels: Pixels | null | undefined): pixels is Pixels =>
  !!pixels && (pixels.store as { freed?: boolean }).freed !== true;

function isBackground(pixels: Pixels, { fragment }: Context): boolean {
  const color = [...firstPixel(pixels).subarray(0, 3)];
  const isNear = (value: number, index: number): boolean => Math.abs(value - 255 * fragment.clearColor[index]) <= 1;
  return color.every((value) => value === 0) || color.every(isNear);
}

export class LastFrame {
  picture: Picture | null = null;
  blank: Result['blank'] = [];
  /** The frame of `--frames` has been taken. */
  private isFinal = false;
  private hasSwapped = false;
  /** The latest swap, until it has been looked at. */
  private unseen: { surface: Surface; context: Context } | null = null;
  /** Each draw replaces a context's aftermath, which tells whether there has been one since. */
  private readonly seenAfter = new WeakMap<Context, Aftermath>();
  /** Of a program that never swaps: what the picture was taken from. */
  private source: { pixels: Pixels; context: Context; isDrawn: boolean } | null = null;
  private blankFrames = 0;

  constructor(
    private readonly wantsPicture: boolean,
    private readonly wantsCauses: boolean,
  ) {}

  swapped(surface: Surface, context: Context, isFinal: boolean): void {
    if (this.isFinal) return;
    this.hasSwapped = true;
    this.unseen = { surface, context };
    if (isFinal) this.lookAtSwap();
    this.isFinal = isFinal;
  }

  /** `mayLoseImage` if what is about to go may be what the context draws to. */
  look(context: Context, mayLoseImage: boolean): void {
    if (this.hasSwapped) this.lookAtSwap();
    else this.lookAtTarget(context, mayLoseImage);
  }

  /** `context` is one that draws to it. */
  surfaceEnding(surface: Surface, context: Context | null): void {
    if (this.unseen?.surface === surface) this.lookAtSwap();
    else if (context && !this.hasSwapped) this.lookAtTarget(context, true);
  }

  private lookAtSwap(): void {
    const { unseen } = this;
    this.unseen = null;
    const pixels = pixelsOf(unseen?.surface.front);
    if (!unseen || !pixels) return;
    if (this.wantsPicture) this.picture = pictureOf(pixels, unseen.context.deviceSettings);
    if (this.wantsCauses) this.explain(unseen.context, isFlat(pixels));
  }

  /** The surface, if it shows anything. Otherwise what was last drawn to, or failing that what is bound. */
  private findTarget({ framebuffers, drawCache }: Context): Pixels | null {
    const { surface } = framebuffers.default;
    const screen = [surface?.back, surface?.front].map(pixelsOf).filter(isAlive);
    const shown = screen.find((pixels) => !isFlat(pixels));
    if (shown) return shown;
    const drawn = (drawCache as DrawCache | null)?.state?.target.colors.find(Boolean);
    if (drawn) return isAlive(drawn) ? drawn : null;
    const bound = framebuffers.draw.target!;
    return pixelsOf(bound.colorImage(bound.drawBuffers[0] ?? 0)) ?? screen[0] ?? null;
  }

  private lookAtTarget(context: Context, mayLoseImage: boolean): void {
    const { history, drawCache } = context;
    const isDrawn = drawCache !== null || Boolean(history.aftermath?.failedDraw);
    const hasNewDraw = isDrawn && this.seenAfter.get(context) !== history.sinceDraw;
    if (hasNewDraw) this.seenAfter.set(context, history.sinceDraw);
    const { source } = this;
    const hasNewClaim =
      hasNewDraw || !source || (source.context === context ? isAlive(source.pixels) : !source.isDrawn);
    const takesPicture = this.wantsPicture && hasNewClaim && (hasNewDraw || mayLoseImage);
    const explains = this.wantsCauses && hasNewDraw;
    const pixels = takesPicture || explains ? this.findTarget(context) : null;
    if (!pixels) return;
    if (takesPicture) this.picture = pictureOf(pixels, context.deviceSettings);
    this.source = { pixels, context, isDrawn };
    // Off screen, one color all over is often the very result that a test wants.
    if (explains) this.explain(context, isFlat(pixels) && isBackground(pixels, context));
  }

  private explain(context: Context, isBlank: boolean): void {
    if (!isBlank || context.destroyed) {
      this.blank = [];
      return;
    }
    const count = ++this.blankFrames;
    if (count > EXPLANATIONS_AT_WILL && !Number.isInteger(Math.log2(count))) return;
    const { whyBlack, inC } = onDemand();
    try {
      // A C program cannot take the advice to ask sooner.
      this.blank = whyBlack(context).map(({ cause, message }) => ({
        cause,
        message: inC(message.replace(/ Call whyBlack .*/, '')),
      }));
    } catch {
      // There may be no memory to repeat the draw in, and the program must not suffer for that.
      this.blank = [];
    }
  }
}
