// §22.1: the simple queries, and the commands that switch capabilities.
import type { Context } from '../../model/context.js';
import { failEnum, requireBelow } from '../../model/rules/common.js';
import { toInteger, toInteger64 } from './conversion.js';
import { CAPABILITY_TABLES, STATE_TABLES } from './tables.js';
import type { Capability, StateVariable } from './variable.js';

let variables: Map<number, StateVariable> | undefined;
let capabilities: Map<number, Capability> | undefined;

function merge<Row>(tables: (() => Record<number, Row>)[]): Map<number, Row> {
  const rows = new Map<number, Row>();
  for (const table of tables) {
    for (const [key, row] of Object.entries(table())) rows.set(Number(key), row);
  }
  return rows;
}

function findCapability(capability: number): Capability | undefined {
  capabilities ??= merge(CAPABILITY_TABLES);
  return capabilities.get(capability);
}

export function findStateVariable(pname: number): StateVariable | undefined {
  variables ??= merge(STATE_TABLES);
  const variable = variables.get(pname);
  if (variable) return variable;
  const capability = findCapability(pname);
  return capability && { type: 'boolean', get: capability.get, count: capability.count };
}

type Convert<Result> = (value: number, type: StateVariable['type']) => Result;

function query<Result>(context: Context, pname: number, index: number | null, convert: Convert<Result>): Result[] {
  const variable = findStateVariable(pname);
  if (index === null) {
    if (!variable || variable.indexedOnly) failEnum('pname', pname);
  } else {
    if (!variable?.count) failEnum('target of an indexed query', pname);
    requireBelow('index', index, variable.count);
  }
  const value = index === null ? variable.get(context, 0) : (variable.getIndexed ?? variable.get)(context, index);
  return (typeof value === 'object' ? value : [value]).map((element) => convert(Number(element), variable.type));
}

const toBoolean = (value: number): boolean => value !== 0;

export const getBooleanv = (context: Context, pname: number): boolean[] => query(context, pname, null, toBoolean);
export const getIntegerv = (context: Context, pname: number): number[] => query(context, pname, null, toInteger);
export const getInteger64v = (context: Context, pname: number): number[] => query(context, pname, null, toInteger64);
export const getFloatv = (context: Context, pname: number): number[] => query(context, pname, null, Math.fround);
export const getDoublev = (context: Context, pname: number): number[] => query(context, pname, null, Number);

export function getBooleani_v(context: Context, target: number, index: number): boolean[] {
  return query(context, target, index, toBoolean);
}

export function getIntegeri_v(context: Context, target: number, index: number): number[] {
  return query(context, target, index, toInteger);
}

export function getInteger64i_v(context: Context, target: number, index: number): number[] {
  return query(context, target, index, toInteger64);
}

export function getFloati_v(context: Context, target: number, index: number): number[] {
  return query(context, target, index, Math.fround);
}

export function getDoublei_v(context: Context, target: number, index: number): number[] {
  return query(context, target, index, Number);
}

function requireCapability(cap: number): Capability {
  return findCapability(cap) ?? failEnum('capability', cap);
}

function requireIndexedCapability(target: number, index: number): Capability {
  const capability = findCapability(target);
  if (!capability?.count) failEnum('indexed capability', target);
  requireBelow('index', index, capability.count);
  return capability;
}

function switchAll(context: Context, cap: number, enabled: boolean): void {
  const capability = requireCapability(cap);
  for (let index = 0; index < (capability.count ?? 1); index++) capability.set(context, enabled, index);
}

export function enable(context: Context, cap: number): void {
  switchAll(context, cap, true);
}

export function disable(context: Context, cap: number): void {
  switchAll(context, cap, false);
}

export function isEnabled(context: Context, cap: number): boolean {
  return requireCapability(cap).get(context, 0);
}

export function enablei(context: Context, target: number, index: number): void {
  requireIndexedCapability(target, index).set(context, true, index);
}

export function disablei(context: Context, target: number, index: number): void {
  requireIndexedCapability(target, index).set(context, false, index);
}

export function isEnabledi(context: Context, target: number, index: number): boolean {
  return requireIndexedCapability(target, index).get(context, index);
}
