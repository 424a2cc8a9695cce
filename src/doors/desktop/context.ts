import { CONTEXT } from '../../engine/commands/contexts/open-context.js';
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
