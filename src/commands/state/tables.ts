import type { CapabilityTable, StateTable } from './variable.js';

export const STATE_TABLES: StateTable[] = [];

export const CAPABILITY_TABLES: CapabilityTable[] = [];
