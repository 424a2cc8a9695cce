import * as GL from '../../generated/constants.js';
import { enumName } from '../registry/enum-names.js';
import type { Context } from './context.js';
import { DIRTY_QUERIES } from './dirty.js';
import type { NameSpace } from './name-space.js';
import { GLObject } from './object.js';
import { LastingReference, type Reference } from './reference.js';

export const OCCLUSION_TARGETS = [GL.SAMPLES_PASSED, GL.ANY_SAMPLES_PASSED, GL.ANY_SAMPLES_PASSED_CONSERVATIVE];

export class QueryObject extends GLObject {
  active = false;
  /** The reading of its counter when it began. */
  start = 0;
  result = 0;

  constructor(
    context: Context,
    name: number,
    public target: number,
  ) {
    super(context, 'query', name);
  }
}

/** The device's running totals, as far as the model is concerned. */
export interface Tally {
  free(): void;
}

/** §4.2 and §10.9: the queries that are running, and the one that rendering depends on. */
export class QueryState {
  readonly names: NameSpace<QueryObject>;
  readonly condition: Reference<QueryObject>;
  /** Conditional rendering is discarding commands. */
  suppressed = false;
  /** Made when the first query needs it. */
  tally: Tally | null = null;
  /** How many users need the device to count. */
  countingUsers = 0;
  private readonly slots = new Map<string, Reference<QueryObject>>();

  constructor(private readonly context: Context) {
    this.names = context.nameSpace('query');
    this.condition = new LastingReference(context, 'conditional rendering');
  }

  /** The active query of a target and index. The three occlusion targets share one. */
  slot(target: number, index: number): Reference<QueryObject> {
    const kind = OCCLUSION_TARGETS.includes(target) ? 'occlusion' : enumName(target);
    const key = `${kind} ${index}`;
    let slot = this.slots.get(key);
    if (!slot) {
      slot = new LastingReference(this.context, `active ${kind} query`, DIRTY_QUERIES, index || -1);
      this.slots.set(key, slot);
    }
    return slot;
  }
}
