import { CONTEXT } from '../commands/front-door/base.js';
import type { Context } from '../model/context.js';

export function findContext(gl: unknown): Context | undefined {
  return (gl as { [CONTEXT]?: Context } | null | undefined)?.[CONTEXT];
}

/** Ask again for each use: restoring a WebGL context replaces the model's. */
export function contextOf(gl: unknown, caller: string): Context {
  const context = findContext(gl);
  if (context) return context;
  throw new TypeError(`${caller} needs a glassbox-gl context, from createContext() or a canvas's getContext().`);
}
