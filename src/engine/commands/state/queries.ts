// §22.1: the simple queries, and the commands that switch capabilities.
import type { Context } from '../../model/context.js';
import { failEnum, requireBelow } from '../../model/rules/common.js';
import type { Capability, StateVariable } from '../../model/state-table.js';
import { toInteger, toInteger64 } from './conversion.js';

type Convert<Result> = (value: number, type: StateVariable['type']) => Result;

function query<Result>(context: Context, pname: number, index: number | null, convert: Convert<Result>): Result[] {
  const variable = context.profile.state.variable(pname);
  if (index === null) {
    if (!variable || variable.indexedOnly) failEnum('pname', pname);
  } else {
    if (!variable?.count) failEnum('target of an indexed query', pname);
    requireBelow('index', index, variable.count, 'the number of such values');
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

function requireCapability(context: Context, cap: number): Capability {
  return context.profile.state.capability(cap) ?? failEnum('capability', cap);
}

function requireIndexedCapability(context: Context, target: number, index: number): Capability {
  const capability = context.profile.state.capability(target);
  if (!capability?.count) failEnum('indexed capability', target);
  requireBelow('index', index, capability.count, 'the number of such switches');
  return capability;
}

function switchAll(context: Context, cap: number, enabled: boolean): void {
  const capability = requireCapability(context, cap);
  if (enabled && context.keepsSites && !capability.get(context, 0)) context.noteChange(cap);
  for (let index = 0; index < (capability.count ?? 1); index++) capability.set(context, enabled, index);
}

export function enable(context: Context, cap: number): void {
  switchAll(context, cap, true);
}

export function disable(context: Context, cap: number): void {
  switchAll(context, cap, false);
}

export function isEnabled(context: Context, cap: number): boolean {
  return requireCapability(context, cap).get(context, 0);
}

export function enablei(context: Context, target: number, index: number): void {
  requireIndexedCapability(context, target, index).set(context, true, index);
}

export function disablei(context: Context, target: number, index: number): void {
  requireIndexedCapability(context, target, index).set(context, false, index);
}

export function isEnabledi(context: Context, target: number, index: number): boolean {
  return requireIndexedCapability(context, target, index).get(context, index);
}
