import { CONTEXT } from '../../engine/commands/contexts/open-context.js';
import type { Context } from '../../engine/model/context.js';
import type { ProgramImage } from '../../engine/model/program-image.js';
import { HANDLE, Handle } from '../../doors/webgl/handle.js';

/** What is behind a `WebGLTexture` or one of its kin. A uniform location is none of them. */
export function findHandle(value: object): Handle | undefined {
  const handle = (value as { [HANDLE]?: unknown })[HANDLE];
  return handle instanceof Handle ? handle : undefined;
}

/** The name of the uniform behind a `WebGLUniformLocation`. */
export function findUniformName(value: object): string | undefined {
  const location = (value as { [HANDLE]?: { image?: ProgramImage; index: number } })[HANDLE];
  return location?.image?.slots[location.index]?.uniform.name;
}

export function findContext(gl: unknown): Context | undefined {
  return (gl as { [CONTEXT]?: Context } | null | undefined)?.[CONTEXT];
}

/** Ask again for each use: restoring a WebGL context replaces the model's. */
export function contextOf(gl: unknown, caller: string): Context {
  const context = findContext(gl);
  if (context) return context;
  throw new TypeError(`${caller} needs a glassbox-gl context, from createContext() or a canvas's getContext().`);
}
