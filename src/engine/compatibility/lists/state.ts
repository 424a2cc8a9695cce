import type { Context } from '../../model/context.js';
import type { ShareGroup } from '../../model/share-group.js';

/** One stored command. It takes the context because any in the share group may run it. */
export type Step = (context: Context) => void;

export interface OpenList {
  readonly name: number;
  readonly mode: number;
  readonly steps: Step[];
  stopObserving(): void;
}

export class ListState {
  base = 0;
  /** How many lists are running, one inside another. */
  depth = 0;
  /** How many times the program's call in progress has reached the limit of nesting. */
  refusals = 0;
  open: OpenList | null = null;
}

const LAST_NAME = 0xffffffff;
/** Each name costs memory, so a longer run counts as not available. */
const LONGEST_RUN = 1 << 20;
const EMPTY: readonly Step[] = [];

/** The lists of a share group. */
export class Lists {
  private readonly byName = new Map<number, readonly Step[]>();
  private highest = 0;

  find(name: number): readonly Step[] | undefined {
    return this.byName.get(name);
  }

  define(name: number, steps: readonly Step[]): void {
    this.byName.set(name, steps);
    this.highest = Math.max(this.highest, name);
  }

  /** The first of `count` new empty lists, or 0. */
  generate(count: number): number {
    if (count === 0 || count > LONGEST_RUN) return 0;
    let first = this.highest + count <= LAST_NAME ? this.highest + 1 : 1;
    for (let name = first; name < first + count; name++) if (this.byName.has(name)) first = name + 1;
    if (first + count - 1 > LAST_NAME) return 0;
    for (let name = first; name < first + count; name++) this.define(name, EMPTY);
    return first;
  }

  delete(first: number, count: number): void {
    if (count <= this.byName.size) for (let name = first; name < first + count; name++) this.byName.delete(name);
    else for (const name of this.byName.keys()) if (name >= first && name < first + count) this.byName.delete(name);
  }
}

const listsByGroup = new WeakMap<ShareGroup, Lists>();

export function listsOf({ group }: Context): Lists {
  let lists = listsByGroup.get(group);
  if (!lists) listsByGroup.set(group, (lists = new Lists()));
  return lists;
}
