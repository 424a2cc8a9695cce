/**
 * The engine puts all of one set's arithmetic before the next set's, too far apart for the processor to overlap them.
 * Holding a value in its place every so often, along each chain of results, makes the sets take turns.
 */
import type { Value } from '../../ir/ir.js';

/** In cycles, roughly. */
const LATENCIES: Record<string, number | undefined> = { fmul: 3, imul: 4, floor: 4, fdiv: 10, sqrt: 14 };
const LEAST_LATENCY = 2;
const LONGEST_CHAIN = 24;

export class Chains {
  /** The cycles of arithmetic behind each value since one was held. */
  private readonly lengths: Uint8Array;

  constructor(valueCount: number) {
    this.lengths = new Uint8Array(valueCount);
  }

  /** Call it for arithmetic in program order. It tells whether to hold the value. */
  endsAt({ args, operation, note }: Value): boolean {
    const before = args.reduce((most, arg) => (arg.body === null ? most : Math.max(most, this.lengths[arg.note])), 0);
    const length = before + (LATENCIES[operation.name] ?? LEAST_LATENCY);
    this.lengths[note] = length < LONGEST_CHAIN ? length : 0;
    return length >= LONGEST_CHAIN;
  }
}
