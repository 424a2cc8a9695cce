import { startAnimationFrame } from '../webgl/drawing-buffer.js';
import type { Scope } from '../webgl/realm.js';

const FRAME_MILLISECONDS = 16;

/** Each request has a timer of its own: one that a test's fake clock never fires must not hold back the others. */
export function animationFrames(window: Scope): Pick<Scope, 'requestAnimationFrame' | 'cancelAnimationFrame'> {
  const cancellers = new Map<number, () => void>();
  let nextFrame: { time?: number } = {};
  let lastId = 0;
  return {
    requestAnimationFrame(callback) {
      const timers = typeof window.setTimeout === 'function' ? window : globalThis;
      if (nextFrame.time !== undefined) nextFrame = {};
      const [id, frame, { clearTimeout }] = [++lastId, nextFrame, timers];
      const timer = timers.setTimeout(() => {
        if (cancellers.delete(id)) callback((frame.time ??= performance.now()));
      }, FRAME_MILLISECONDS);
      cancellers.set(id, () => clearTimeout.call(timers, timer));
      return id;
    },
    cancelAnimationFrame(id) {
      cancellers.get(id)?.();
      cancellers.delete(id);
    },
  };
}

const watched = new WeakSet<object>();

/** For a `requestAnimationFrame` that starts each frame itself. */
export const keepFromWatching = (request: object): void => void watched.add(request);

/** Nothing here composites, so the start of an animation frame stands for the canvases having been shown. */
export function watchAnimationFrames(window: Scope): void {
  if (watched.has(window.requestAnimationFrame)) return;
  let lastTime = -1;
  // Fake timers know their own function by its properties, which a proxy keeps.
  window.requestAnimationFrame = new Proxy(window.requestAnimationFrame, {
    apply: (request, _, [callback]) =>
      request.call(window, (time) => {
        if (time !== lastTime) startAnimationFrame();
        lastTime = time;
        callback(time);
      }),
  });
  watched.add(window.requestAnimationFrame);
}
