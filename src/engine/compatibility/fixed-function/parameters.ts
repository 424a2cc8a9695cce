// Lights, materials, fog and the like are all set by name, through an f, i, fv and iv command each.
import { toInteger } from '../../commands/state/conversion.js';
import { snorm } from '../../commands/vertex-arrays/current-values.js';
import type { Context } from '../../model/context.js';
import { fail, requireLength } from '../../model/rule.js';
import { failEnum, requireEnum } from '../../model/rules/common.js';
import { enumName } from '../../registry/enum-names.js';
import { family, type Bodies } from '../body.js';
import { compatibilityRules as rules } from '../rules.js';

export interface Parameter {
  /** Its length is the parameter's. */
  readonly initial: readonly number[];
  /** Integers given for a colour are fractions of their range. */
  readonly kind?: 'color' | 'boolean';
  /** For an enum. */
  readonly among?: readonly number[];
  readonly range?: { readonly text: string; holds(value: number): boolean };
}

export type Parameters = Readonly<Record<number, Parameter>>;
/** By enum. A value is replaced, never changed. */
export type Values = Record<number, readonly number[]>;

export const color = (...initial: number[]): Parameter => ({ initial, kind: 'color' });
export const choice = (...among: number[]): Parameter => ({ initial: [among[0]], among });

export function between(initial: number, least: number, most = Infinity): Parameter {
  const text = most === Infinity ? `at least ${least}` : `from ${least} to ${most}`;
  return { initial: [initial], range: { text, holds: (value) => value >= least && value <= most } };
}

export function initialValues(parameters: Parameters): Values {
  return Object.fromEntries(Object.entries(parameters).map(([pname, { initial }]) => [pname, initial]));
}

/** Checks and converts the value that the command was given for `pname`. */
export type Reader = (parameters: Parameters, pname: number) => number[];

export const isColor = ({ kind }: Parameter): boolean => kind === 'color';

function read(parameter: Parameter, pname: number, given: ArrayLike<number>, type: string): number[] {
  const { initial, kind, among, range } = parameter;
  requireLength(given, initial.length, 'params');
  const convert = type === 'i' && isColor(parameter) ? snorm(32) : among ? toInteger : Math.fround;
  const values = initial.map((_, index) => convert(given[index]));
  const [value] = values;
  if (among) requireEnum(`value of ${enumName(pname)}`, value, among);
  if (range && !range.holds(value)) fail(rules.parameterRange, { name: enumName(pname), value, allowed: range.text });
  return kind === 'boolean' ? [Number(value !== 0)] : values;
}

/** `set` gets the arguments that come before the value. */
export function setters(
  stem: string,
  set: (context: Context, reader: Reader, ...selectors: number[]) => void,
  suffixes = 'f i fv iv',
): Bodies {
  return family(stem, suffixes, ([type, vector]) => (context, ...given: (number | ArrayLike<number>)[]) => {
    const last = given.pop()!;
    const reader: Reader = (parameters, pname) => {
      const parameter = parameters[pname] ?? failEnum('pname', pname, Object.keys(parameters).map(Number));
      if (!vector && parameter.initial.length > 1) failEnum('pname for a single value', pname);
      return read(parameter, pname, typeof last === 'number' ? [last] : last, type);
    };
    set(context, reader, ...(given as number[]));
  });
}

export function getters(
  stem: string,
  get: (context: Context, selector: number, pname: number) => [Parameters, Values],
  suffixes = 'fv iv',
): Bodies {
  return family(stem, suffixes, ([type]) => (context, selector: number, pname: number) => {
    const [parameters, values] = get(context, selector, pname);
    const parameter = parameters[pname] ?? failEnum('pname', pname, Object.keys(parameters).map(Number));
    return values[pname].map((value) =>
      type === 'i' ? toInteger(value, isColor(parameter) ? 'normalized' : 'float') : value,
    );
  });
}
