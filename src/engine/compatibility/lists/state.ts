import type { Context } from '../../model/context.js';
import type { NameSpace } from '../../model/name-space.js';
import { GLObject } from '../../model/object.js';
import { listOf } from '../limits.js';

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

export class DisplayList extends GLObject {
  steps: readonly Step[] = [];

  constructor(context: Context, name: number) {
    super(context, 'displayList', name);
  }
}

/** Each name costs memory, so a longer run counts as not available. */
const LONGEST_RUN = 1 << 16;

export const listsOf = ({ group }: Context): NameSpace<DisplayList> => group.nameSpace('displayList');

export function obtainList(context: Context, name: number): DisplayList {
  listsOf(context).claim(name);
  return listsOf(context).obtain(context, name, () => new DisplayList(context, name));
}

/** The first of `count` new empty lists, or 0. */
export function generateLists(context: Context, count: number): number {
  if (count === 0 || count > LONGEST_RUN) return 0;
  const first = listsOf(context).generateRun(count);
  for (let name = first; name < first + count; name++) obtainList(context, name);
  return first;
}

export function deleteLists(context: Context, first: number, count: number): void {
  const lists = listsOf(context);
  const names =
    count <= LONGEST_RUN
      ? listOf(Math.min(count, 2 ** 32 - first), (index) => first + index)
      : lists.undeleted().flatMap(({ name }) => (name >= first && name < first + count ? name : []));
  lists.delete(context, names.length, names);
}
