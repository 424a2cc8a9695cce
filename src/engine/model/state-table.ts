import type { Context } from './context.js';
import type { Limits } from './limits.js';

export type StateValue = number | boolean | readonly (number | boolean)[];

/** One row of the state tables (chapter 23). The `get*` commands convert its value as §2.2.2 says. */
export interface StateVariable {
  /**
   * `normalized` is for colours and depths, which integer queries scale to the whole range. `mask` is an unsigned
   * bit pattern, which integer queries return bit for bit.
   */
  readonly type: 'boolean' | 'integer' | 'mask' | 'float' | 'normalized';
  /** `index` is 0 for the queries that take none. */
  get(context: Context, index: number): StateValue;
  /** How many indices the `get*i_v` commands accept. Leave it out if they do not accept the variable. */
  readonly count?: number;
  /** For the `get*i_v` commands, where they read other state than the plain queries do. */
  getIndexed?(context: Context, index: number): StateValue;
  /** Only the `get*i_v` commands accept it. */
  readonly indexedOnly?: boolean;
}

/** Something that `enable` and `disable` switch. `isEnabled` and `get*` read it. */
export interface Capability {
  get(context: Context, index: number): boolean;
  /** For an indexed capability, `enable` calls this once for each index. */
  set(context: Context, enabled: boolean, index: number): void;
  /** How many indices `enablei` accepts. Leave it out if it does not accept the capability. */
  readonly count?: number;
}

/** A subject's state, keyed by enum. It is a function so that nothing is built before the first query. */
export type StateTable = (limits: Limits) => Record<number, StateVariable>;
export type CapabilityTable = (limits: Limits) => Record<number, Capability>;

/** All the state that one profile can query and switch. */
export class StateTables {
  private variables: Map<number, StateVariable> | undefined;
  private capabilities: Map<number, Capability> | undefined;

  constructor(
    private readonly limits: Limits,
    private readonly stateTables: readonly StateTable[],
    private readonly capabilityTables: readonly CapabilityTable[],
  ) {}

  withLimits(limits: Limits): StateTables {
    return new StateTables(limits, this.stateTables, this.capabilityTables);
  }

  private merge<Row>(tables: readonly ((limits: Limits) => Record<number, Row>)[]): Map<number, Row> {
    const rows = new Map<number, Row>();
    for (const table of tables) {
      for (const [key, row] of Object.entries(table(this.limits))) rows.set(Number(key), row);
    }
    return rows;
  }

  capability(capability: number): Capability | undefined {
    return (this.capabilities ??= this.merge(this.capabilityTables)).get(capability);
  }

  variable(pname: number): StateVariable | undefined {
    const variable = (this.variables ??= this.merge(this.stateTables)).get(pname);
    if (variable) return variable;
    const capability = this.capability(pname);
    return capability && { type: 'boolean', get: capability.get, count: capability.count };
  }
}
