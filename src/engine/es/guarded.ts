import type { Context } from '../model/context.js';

/** A desktop command, with what OpenGL ES checks before it. */
export function guarded<Rest extends unknown[], Result>(
  body: (context: Context, ...rest: Rest) => Result,
  check: NoInfer<(context: Context, ...rest: Rest) => unknown>,
): (context: Context, ...rest: Rest) => Result {
  return (context, ...rest) => {
    check(context, ...rest);
    return body(context, ...rest);
  };
}
