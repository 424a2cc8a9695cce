// Follows one draw down the pipeline, by repeating it in a laboratory, to where its color was lost.
import { surfaceOf } from '../../../engine/commands/device-surface.js';
import type { KeptDraw } from '../../../engine/commands/draw/kept-draws.js';
import type { FragmentState, Surface } from '../../../engine/device/types.js';
import { encodeColor } from '../../../engine/formats/texel.js';
import type { Context } from '../../../engine/model/context.js';
import { because, type Cause } from './cause.js';
import { FragmentInquiry } from './fragments.js';
import { whyNothingCovered } from './geometry.js';
import { bytesOfSurface } from './laboratory.js';
import { culprits, type Scene } from './suspects.js';
import { Texels } from './texels.js';

export const RASTERIZER_DISCARD = because(
  'rasterizer-discard',
  'RASTERIZER_DISCARD is enabled, so primitives are dropped before they become fragments.',
);

export function screenOf({ framebuffers }: Context): Surface | null {
  const { surface } = framebuffers.default;
  return surface && surfaceOf(surface.back);
}

export function isScreenBlank(context: Context, test: 'isFlat' | 'isBlack'): boolean {
  const screen = screenOf(context);
  return screen !== null && new Texels(screen)[test](bytesOfSurface(screen));
}

/** `scene.state` is unhindered, and `fragment` is what the draw really had. */
export function examine(scene: Scene, fragment: FragmentState, drawBuffer: number): Cause[] {
  const { context, state, laboratory } = scene;
  const { counts } = laboratory.run(state);
  if (laboratory.runaway)
    return [because('endless-loop', `The loop at ${laboratory.runaway} never ends, so the draw was abandoned.`)];
  if (counts.samplesRasterized === 0) return whyNothingCovered(scene);
  if (counts.samplesPassed === 0) {
    const found = culprits(scene, (changed) => String(laboratory.run(changed).counts.samplesPassed > 0));
    return [because('discarded', 'The fragment shader discards every fragment.'), ...found];
  }
  const surface = state.target.colors[drawBuffer];
  if (!surface)
    return [
      because(
        'no-color-buffer',
        'The draw had no color buffer: the draw buffer is NONE, or nothing is attached there. Bind the right framebuffer, and check drawBuffers.',
      ),
    ];
  const causes = new FragmentInquiry(scene, fragment, surface, drawBuffer).causes();
  const isUnseen = surface.store !== screenOf(context)?.store && !context.history.aftermath?.readOffscreen;
  if (causes.length > 0 || !isUnseen || !isScreenBlank(context, 'isFlat')) return causes;
  return [
    because(
      'offscreen',
      'The draw worked, but went to a framebuffer object, and nothing has reached the default framebuffer. Bind that before the last pass, or blit to it.',
    ),
  ];
}

/** Of the pixels, as much as this may be something else, such as an overlay. */
const OVERLAY_SHARE = 0.25;

/** Whether the window is worth asking about: all but a small part of it is black, or the clear color. */
export function looksBlank(context: Context): boolean {
  const screen = context.lostReason === null ? screenOf(context) : null;
  const isMeant = (draw: KeptDraw): boolean => draw.isToWindow && !draw.state.feedback;
  if (!screen || !(context.history.frame.draws as KeptDraw[]).some(isMeant)) return false;
  const [texels, bytes] = [new Texels(screen), bytesOfSurface(screen)];
  const background = encodeColor(screen.layout, context.fragment.clearColor);
  const { frame, failedDraws } = context.history;
  const mayHaveOverlay = frame.drawCount - frame.start + failedDraws.length > 1;
  let allowed = mayHaveOverlay ? screen.width * screen.height * screen.samples * OVERLAY_SHARE : 0;
  return !texels.some(
    (texel) => texels.isLit(bytes, texel) && !texels.same(bytes, texel, background, 0) && allowed-- <= 0,
  );
}
