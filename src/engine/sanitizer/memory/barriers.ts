/** §7.13.2: which writes by shaders each kind of read may rely on. */
import * as GL from '../../../generated/constants.js';
import type { ShareGroup } from '../../model/share-group.js';
import { STAMPS_PER_INVOCATION } from '../shader/races.js';

export type BarrierBit = Extract<keyof typeof GL, `${string}_BARRIER_BIT`>;

/** A command with more invocations than this has one stamp for all, and its races go unseen. */
export const MOST_STAMPED_INVOCATIONS = 2 ** 24;

/** The stamps of one share group: each command's writes have later ones than those of the command before. */
export class Barriers {
  /** Goes up when the stamps start again, which makes those in every plane meaningless. */
  era = 0;
  /** Some shader has written a buffer or an image. Until then no read needs a barrier. */
  hasWrites = false;
  private next = STAMPS_PER_INVOCATION;
  /** By bit number: the first stamp that no such barrier has covered. */
  private readonly covered = new Array<number>(32).fill(this.next);

  /** The first stamp of a new command. */
  take(invocations: number): number {
    const count = invocations * STAMPS_PER_INVOCATION;
    if (this.next + count >= 2 ** 32) {
      this.era++;
      this.covered.fill((this.next = STAMPS_PER_INVOCATION));
    }
    return (this.next += count) - count;
  }

  pass(bits: number): void {
    this.covered.forEach((_, bit) => (bits >>> bit) & 1 && (this.covered[bit] = this.next));
  }

  firstUncovered(bit: BarrierBit): number {
    return this.covered[31 - Math.clz32(BITS[bit]!)];
  }
}

const BITS: Partial<Record<BarrierBit, number>> = {
  VERTEX_ATTRIB_ARRAY_BARRIER_BIT: GL.VERTEX_ATTRIB_ARRAY_BARRIER_BIT,
  ELEMENT_ARRAY_BARRIER_BIT: GL.ELEMENT_ARRAY_BARRIER_BIT,
  UNIFORM_BARRIER_BIT: GL.UNIFORM_BARRIER_BIT,
  TEXTURE_FETCH_BARRIER_BIT: GL.TEXTURE_FETCH_BARRIER_BIT,
  SHADER_IMAGE_ACCESS_BARRIER_BIT: GL.SHADER_IMAGE_ACCESS_BARRIER_BIT,
  COMMAND_BARRIER_BIT: GL.COMMAND_BARRIER_BIT,
  PIXEL_BUFFER_BARRIER_BIT: GL.PIXEL_BUFFER_BARRIER_BIT,
  TEXTURE_UPDATE_BARRIER_BIT: GL.TEXTURE_UPDATE_BARRIER_BIT,
  BUFFER_UPDATE_BARRIER_BIT: GL.BUFFER_UPDATE_BARRIER_BIT,
  FRAMEBUFFER_BARRIER_BIT: GL.FRAMEBUFFER_BARRIER_BIT,
  ATOMIC_COUNTER_BARRIER_BIT: GL.ATOMIC_COUNTER_BARRIER_BIT,
  SHADER_STORAGE_BARRIER_BIT: GL.SHADER_STORAGE_BARRIER_BIT,
};

const ofGroups = new WeakMap<ShareGroup, Barriers>();

export function barriersOf(group: ShareGroup): Barriers {
  if (!ofGroups.has(group)) ofGroups.set(group, new Barriers());
  return ofGroups.get(group)!;
}
