import {
  CONTEXT,
  contextListeners,
  finishOpening,
  frontDoorListeners,
  openContext,
} from '../../engine/commands/contexts/open-context.js';
import { readOptions, type Options } from '../../engine/commands/contexts/options.js';
import type { Context } from '../../engine/model/context.js';
import { coreProfile } from '../../engine/profiles/core.js';
import * as GL from '../../generated/constants.js';
import { EntryPoints } from '../../generated/entry-points.js';

/** An OpenGL core profile context. It is always current for its own calls. */
export class GLContext extends EntryPoints {
  static {
    // The build shortens identifiers, and consoles print this name.
    Object.defineProperty(this, 'name', { value: 'GLContext' });
  }

  /** Frees everything that no other context shares. Later commands do nothing but raise `CONTEXT_LOST`. */
  destroy(): void {
    const context = this[CONTEXT];
    context.capture?.begin('destroy', []);
    try {
      context.destroy();
    } finally {
      context.capture?.end(undefined);
    }
  }
}

export type ContextOptions = Options<GLContext>;

/** Creates a context whose default framebuffer is RGBA8 with 24-bit depth and 8-bit stencil. */
export function createContext(options: ContextOptions = {}): GLContext {
  const settings = readOptions(options);
  const share = options.share ?? null;
  if (share !== null && !(share instanceof GLContext)) {
    throw new TypeError('createContext: share must be a context from createContext.');
  }
  if (share?.[CONTEXT].destroyed) throw new TypeError('createContext: share is a context that has been destroyed.');
  const { version, width, height, samples } = settings;
  const context = openContext(coreProfile(version), settings, share && share[CONTEXT]);
  const formats = { color: GL.RGBA8, depthStencil: GL.DEPTH24_STENCIL8 };
  finishOpening(context, 'createContext', () =>
    context.framebuffers.showOwnSurface({ width, height, samples, ...formats, buffering: 'merged' }),
  );
  return openDoor(context);
}

/** Gives a context the object that programs call, and tells the tools that watch. */
export function openDoor(context: Context): GLContext {
  const gl = new GLContext(context);
  for (const listener of contextListeners) listener(context);
  for (const listener of frontDoorListeners) listener(gl);
  return gl;
}
