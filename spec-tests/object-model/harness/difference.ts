import type { ContextModel, Space } from '../oracle/world.js';

export interface Call {
  context: ContextModel;
  command: string;
  parameters: any[];
  /** The names among the parameters. */
  names: [space: Space, name: number][];
}

export interface Difference {
  title: string;
  section: string;
  specification: string;
  mesa: string;
  commands: RegExp;
  applies(call: Call): unknown;
  /** Calls that show it, on a new context, and what they give by the specification. */
  show(gl: any, share: () => any): unknown;
  expected: unknown;
}

export const INVALID_VALUE = 0x501;
export const INVALID_OPERATION = 0x502;

export function isForeignFramebuffer(context: ContextModel, name: number): boolean {
  return context.world.everyContext.some((other) => other !== context && other.spaces.framebuffer.has(name));
}

export function errorOf(gl: any, calls: () => unknown): number {
  calls();
  return gl.getError();
}
