import type { Context } from '../model/context.js';

/**
 * A bind-to-edit command and its DSA twin differ only in how their first argument finds the object. `forms(resolve)`
 * gives the function that turns their shared body into one of the two.
 */
export function forms<Target>(resolve: (context: Context, first: number) => Target) {
  return <Rest extends unknown[], Result>(body: (target: Target, ...rest: Rest) => Result) =>
    (context: Context, first: number, ...rest: Rest): Result =>
      body(resolve(context, first), ...rest);
}
