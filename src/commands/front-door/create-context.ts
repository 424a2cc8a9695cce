import { getDevice } from '../../device/index.js';
import { Context } from '../../model/context.js';
import { GLError, makeReport } from '../../model/errors.js';
import { Failure } from '../../model/rule.js';
import { ShareGroup } from '../../model/share-group.js';
import { CONTEXT } from './base.js';
import { EntryPoints } from './entry-points.js';
import { readOptions, type Options, type Settings } from './options.js';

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

/** Told of each new context, so that a tool can watch a program that makes its own. */
export const contextListeners = new Set<(context: Context) => void>();

/** The model's side of a new context, for either front door. */
export function openContext(settings: Settings, share: Context | null): Context {
  const group = share?.group ?? new ShareGroup(getDevice(), settings.memoryLimit, settings.nameReuse);
  const before = new Set(share ? group.objects : []);
  try {
    return new Context(group, settings);
  } catch (thrown) {
    for (const object of group.objects) if (!before.has(object)) object.free();
    throw thrown instanceof Failure ? new GLError(makeReport(thrown.rule, 'createContext', thrown.text)) : thrown;
  }
}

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
  return gl;
}
