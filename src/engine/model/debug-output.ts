import * as GL from '../../generated/constants.js';
import type { DebugCallback, DebugMessage } from '../registry/types.js';
import type { Limits } from './limits.js';
import { truncateUtf8, utf8Length } from './text.js';

/** One call of `debugMessageControl`. `DONT_CARE` and a `null` id match everything. */
export interface Filter {
  readonly source: number;
  readonly type: number;
  readonly severity: number;
  readonly id: number | null;
  readonly enabled: boolean;
}

interface Group {
  readonly message: DebugMessage | null;
  /** The last filter that matches a message decides. */
  filters: readonly Filter[];
}

function covers(filter: Filter, other: Omit<Filter, 'enabled'>): boolean {
  return (
    (filter.source === GL.DONT_CARE || filter.source === other.source) &&
    (filter.type === GL.DONT_CARE || filter.type === other.type) &&
    (filter.severity === GL.DONT_CARE || filter.severity === other.severity) &&
    (filter.id === null || filter.id === other.id)
  );
}

/** Chapter 20. Messages are always delivered synchronously. */
export class DebugOutput {
  synchronous = false;
  callback: DebugCallback | null = null;
  userParam: unknown = null;
  readonly log: DebugMessage[] = [];
  readonly groups: Group[] = [{ message: null, filters: [] }];
  private insideCallback = false;

  constructor(
    public enabled: boolean,
    private readonly limits: Limits,
  ) {}

  private get activeGroup(): Group {
    return this.groups[this.groups.length - 1];
  }

  control(filter: Filter): void {
    const group = this.activeGroup;
    group.filters = [...group.filters.filter((older) => !covers(filter, older)), filter];
  }

  pushGroup(message: DebugMessage): void {
    this.groups.push({ message, filters: this.activeGroup.filters });
    this.emit(message);
  }

  popGroup(): void {
    this.emit({ ...this.groups.pop()!.message!, type: GL.DEBUG_TYPE_POP_GROUP });
  }

  emit(entry: DebugMessage): void {
    if (!this.enabled) return;
    const filter = this.activeGroup.filters.findLast((candidate) => covers(candidate, entry));
    if (!(filter ? filter.enabled : entry.severity !== GL.DEBUG_SEVERITY_LOW)) return;
    const message = truncateUtf8(entry.message, this.limits.MAX_DEBUG_MESSAGE_LENGTH - 1);
    // A message caused by the callback itself goes to the log, or a faulty callback would recurse for ever.
    if (this.callback === null || this.insideCallback) {
      if (this.log.length < this.limits.MAX_DEBUG_LOGGED_MESSAGES) this.log.push({ ...entry, message });
      return;
    }
    const { callback } = this;
    this.insideCallback = true;
    try {
      callback(entry.source, entry.type, entry.id, entry.severity, utf8Length(message), message, this.userParam);
    } finally {
      this.insideCallback = false;
    }
  }
}
