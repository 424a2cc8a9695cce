import type { Context } from '../../model/context.js';
import { requireEnum } from '../../model/rules/common.js';
import { stateOf } from '../state.js';
import type { Values } from './parameters.js';
import { QUERIED } from './settings.js';

/** Programs set the same state again and again, and only a change costs anything. */
export function store(context: Context, values: Values, pname: number, value: readonly number[]): void {
  if (value.every((part, index) => part === values[pname][index])) return;
  values[pname] = value;
  const state = stateOf(context);
  state.settingsChanged();
  if (state.settings.lights.includes(values)) state.versions.lights++;
}

export function setValue(context: Context, pname: number, value: readonly number[]): void {
  store(context, stateOf(context).settings.values, pname, value);
}

export function requireChoice(parameter: string, pname: number, value: number): void {
  requireEnum(parameter, value, QUERIED[pname].among!);
}

export function setChoice(context: Context, parameter: string, pname: number, value: number): void {
  requireChoice(parameter, pname, value);
  setValue(context, pname, [value]);
}

export function setSwitch(context: Context, switches: Set<number>, capability: number, enabled: boolean): void {
  if (switches.has(capability) === enabled) return;
  if (enabled) switches.add(capability);
  else switches.delete(capability);
  stateOf(context).settingsChanged();
}
