import type { CallSite } from '../../engine/model/call-site.js';
import type { Context } from '../../engine/model/context.js';
import type { Surface } from '../../engine/model/pixels/surface.js';
import type { GLContext } from '../desktop/create-context.js';
import type { Verdict } from './protocol.js';

/** How a program's connection ended. `died` is a signal, `_exit` or `exec`; every call that it made has still been run. */
export type Ending = { readonly how: 'exited' | 'died' } | { readonly how: 'failed'; readonly reason: string };

/** The tool behind a native program's engine. The door runs the calls; this decides what anyone is told. */
export interface Watcher {
  readonly lenient: boolean;
  /**
   * The places, innermost first, of the call that returns to `address`, as the ELF file at `path` counts addresses.
   * It is asked only for calls that somebody is told about.
   */
  locate(path: string, address: number): string[];
  /** Before the context's first call. From then on `context.callSite()` is the program's call in progress. */
  contextOpened(context: Context, gl: GLContext): void;
  /** The front image is now the frame. `context` is the one that is current in the thread that swapped. */
  swapped(surface: Surface, context: Context | null): keyof typeof Verdict;
  /** The surface's images are about to be freed, as it is destroyed or resized. */
  surfaceEnding(surface: Surface): void;
  /** A warning that belongs to no context. */
  say(site: CallSite, text: string): void;
  /** Contexts and surfaces that the program did not destroy still work. Gives the code to exit with instead, if any. */
  finish(ending: Ending): number | null | Promise<number | null>;
}
