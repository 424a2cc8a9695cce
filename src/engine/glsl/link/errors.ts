import { Rejection } from '../diagnostics.js';
import type { Origin } from './linkable.js';

/** A link error that can point at a place in one of the shaders. */
export class LinkRejection extends Rejection {
  constructor(
    readonly unit: Origin,
    at: number,
    message: string,
  ) {
    super(at, message);
  }
}

export function failAt({ unit, at }: { unit: Origin; at: number }, message: string): never {
  throw new LinkRejection(unit, at, message);
}

export function failLink(message: string): never {
  throw new Rejection(-1, message);
}

export function requireAtMost(what: string, count: number, limit: number): void {
  if (count > limit) failLink(`${what} is ${count}, but can be at most ${limit}`);
}
