import type { Context } from '../model/context.js';

/** As in commands/index.ts, a body takes the context and then the checked arguments. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the generated entry points are what check the arguments.
export type Body = (context: Context, ...given: any[]) => any;
export type Bodies = Readonly<Record<string, Body>>;

/** One body for each of the suffixes, which are separated by spaces. */
export function family(stem: string, suffixes: string, make: (suffix: string) => Body): Bodies {
  return Object.fromEntries(suffixes.split(' ').map((suffix) => [stem + suffix, make(suffix)]));
}
