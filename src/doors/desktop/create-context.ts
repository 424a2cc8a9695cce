import { EntryPoints } from '../../generated/entry-points.js';
import {
  CONTEXT,
  contextListeners,
  frontDoorListeners,
  openContext,
} from '../../engine/commands/contexts/open-context.js';
import { readOptions, type Options } from '../../engine/commands/contexts/options.js';

/** An OpenGL core profile context. It is always current for its own calls. */
export class GLContext extends EntryPoints {
  static {
    // The build shortens identifiers, and consoles print this name.
    Object.defineProperty(this, 'name', { value: 'GLContext' });
  }

  /** Frees everything that no other context shares. Later commands do nothing but raise `CONTEXT_LOST`. */
  destroy(): void {
    this[CONTEXT].destroy();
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
  const context = openContext(settings, share && share[CONTEXT]);
  const gl = new GLContext(context);
  for (const listener of contextListeners) listener(context);
  for (const listener of frontDoorListeners) listener(gl);
  return gl;
}
