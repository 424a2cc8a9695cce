/** Vertex records: how a stage's outputs lie in memory for the stage or the rasterizer that comes next. */
import type { Value } from '../../ir/ir.js';
import { type Shader, Slot } from '../../ir/shader.js';
import { Vertex } from '../../abi/records.js';
import { LANES } from '../machine.js';
import { factsOf } from '../shader-facts.js';
import type { KernelBuilder } from './kernel.js';

/** For each word of a record, the output slot that fills it, or -1 for zero. Its length is a multiple of four. */
export type RecordPlan = readonly number[];

const HEAD_WORDS = Vertex.bytes / 4;
/** The second vector of the head belongs to the core. */
const WINDOW_VECTOR = 1;

function pad(plan: number[]): number[] {
  while (plan.length % 4 !== 0 || plan.length === 0) plan.push(-1);
  return plan;
}

/** A stage that feeds another shader keeps every output in the word of its own number. */
export function wholePlan(shader: Shader): RecordPlan {
  return pad(Array.from({ length: Math.max(shader.outputSlots, Slot.user) }, (_, slot) => slot));
}

/** The inputs that a fragment shader reads, in the order of the record: smooth, noperspective, flat. */
export interface Varyings {
  readonly slots: readonly number[];
  readonly smooth: number;
  /** Smooth and noperspective together. */
  readonly interpolated: number;
}

export function varyingsOf(fragment: Shader | undefined): Varyings {
  const inputs = fragment ? [...factsOf(fragment).inputs].sort((a, b) => a - b) : [];
  const [smooth, noperspective, flat] = ['smooth', 'noperspective', 'flat'].map((mode) =>
    inputs.filter((slot) => (fragment!.fragment!.interpolation[slot]?.mode ?? 'smooth') === mode),
  );
  const slots = [...smooth, ...noperspective, ...flat];
  return { slots, smooth: smooth.length, interpolated: smooth.length + noperspective.length };
}

/** Builds the plan of the last stage before the rasterizer. */
export class RasterPlan {
  private readonly words: number[] = [0, 1, 2, 3, -1, -1, -1, -1];

  constructor(varyings: Varyings, sources: ArrayLike<number>) {
    this.words.push(...varyings.slots.map((slot) => sources[slot] ?? -1));
  }

  /** Adds slots side by side, and returns the byte offset of the first. */
  append(...slots: number[]): number {
    return (this.words.push(...slots) - slots.length) * 4;
  }

  /** The byte offset of a slot, which is added if it is not there. */
  offsetOf(slot: number): number {
    const word = this.words.indexOf(slot);
    return word >= 0 ? word * 4 : this.append(slot);
  }

  finish(): RecordPlan {
    return pad(this.words);
  }
}

/** The byte offset at which the first `count` varyings end. */
export const varyingsEnd = (count: number): number => (HEAD_WORDS + count) * 4;

/** The shader's outputs as they stand: for each vector of the record, that vector of each lane; `null` if left out. */
export function recordVectors(kernel: KernelBuilder, plan: RecordPlan): (Value[] | null)[] {
  return Array.from({ length: plan.length / 4 }, (_, vector) => {
    const slots = plan.slice(vector * 4, vector * 4 + 4);
    if (vector === WINDOW_VECTOR && slots.every((slot) => slot < 0)) return null;
    return kernel.b.transpose(slots.map((slot) => kernel.output(slot)));
  });
}

/** Stores four records side by side, from number `first` on. */
export function storeRecords(kernel: KernelBuilder, plan: RecordPlan, output: Value, first: Value): void {
  const { b } = kernel;
  const stride = plan.length * 4;
  const address = b.iadd(output, b.imul(first, stride));
  recordVectors(kernel, plan).forEach((lanes, vector) => {
    if (lanes) for (const lane of LANES) b.store(address, lane * stride + vector * 16, lanes[lane]);
  });
}
