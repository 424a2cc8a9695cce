// Finds the least work that brings some stores to a point of the recording. A frame that starts with a clear needs
// none of the frames before it.
import { accessesOf, type Access } from '../format/accesses.js';
import { indexOf } from '../format/contents.js';
import type { Work } from '../format/work.js';

const planeOf = ({ store, plane }: Access): number => indexOf(store) * 2 + (plane === 'stencil' ? 1 : 0);

/** The last entry of a rising list that is below `limit`. */
function lastBelow(rising: readonly number[], limit: number): number | undefined {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rising[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return rising[low - 1];
}

export class Planner {
  /** By the index of the work. */
  readonly accesses: readonly Access[][];
  /** By store: the last work that uses it. */
  readonly lastUses: number[] = [];
  /** By plane: the work that writes it. */
  private readonly writers = new Map<number, number[]>();
  /** By plane: the work whose result it holds now. */
  private readonly held = new Map<number, number>();

  constructor(work: readonly Work[]) {
    this.accesses = work.map(accessesOf);
    this.accesses.forEach((accesses, index) => {
      for (const access of accesses) {
        this.lastUses[indexOf(access.store)] = index;
        if (access.use === 'read') continue;
        const plane = planeOf(access);
        if (!this.writers.has(plane)) this.writers.set(plane, []);
        if (this.writers.get(plane)!.at(-1) !== index) this.writers.get(plane)!.push(index);
      }
    });
  }

  writersOf(store: number): readonly number[] {
    return this.writers.get(store * 2) ?? [];
  }

  /** The work to run, in order, for `wanted` to be as it was when so much work had been done. */
  plan(done: number, wanted: readonly Access[]): number[] {
    const distrusted = new Set<number>();
    for (;;) {
      const { included, kept } = this.gather(done, wanted, distrusted);
      // What a plane holds is of no use if the plan must first take it back to an earlier state.
      const spoiled = [...included].flatMap((index) =>
        this.accesses[index]
          .filter((access) => access.use !== 'read' && index <= (kept.get(planeOf(access)) ?? -1))
          .map(planeOf),
      );
      if (spoiled.length === 0) return [...included].sort((a, b) => a - b);
      for (const plane of spoiled) distrusted.add(plane);
    }
  }

  private gather(
    done: number,
    wanted: readonly Access[],
    distrusted: Set<number>,
  ): { included: Set<number>; kept: Map<number, number> } {
    const included = new Set<number>();
    const kept = new Map<number, number>();
    const need = (access: Access, before: number): void => {
      const plane = planeOf(access);
      const writer = lastBelow(this.writers.get(plane) ?? [], before);
      if (writer === undefined) return;
      if (this.held.get(plane) === writer && !distrusted.has(plane)) kept.set(plane, writer);
      else included.add(writer);
    };
    for (const access of wanted) need(access, done);
    for (const index of included) {
      for (const access of this.accesses[index]) if (access.use !== 'replace') need(access, index);
    }
    return { included, kept };
  }

  noteRun(index: number): void {
    for (const access of this.accesses[index]) if (access.use !== 'read') this.held.set(planeOf(access), index);
  }

  forget(store: number): void {
    this.held.delete(store * 2);
    this.held.delete(store * 2 + 1);
  }
}
