// A method of a context or an extension: convert the arguments, give up if the context is lost, then run the body.
import type { Context } from '../../engine/model/context.js';
import { rejectType } from '../../engine/model/rule.js';
import type { Converter } from './idl.js';
import { STATE, type WebGLState } from './state.js';

type Converters = readonly Converter<unknown>[];
type Converted<List extends Converters> = { -readonly [Index in keyof List]: ReturnType<List[Index]> };
type Body<Values extends unknown[]> = (state: WebGLState, ...values: Values) => unknown;

export interface Signature {
  readonly parameters: readonly Converter<unknown>[];
  readonly required: number;
  readonly body: Body<unknown[]>;
  /** The result after a GL error. */
  readonly failed: unknown;
  /** The result while the context is lost, or `RUN` if the body sees to that. */
  readonly lost: unknown;
}

export interface Overloads {
  readonly required: number;
  choose(given: IArguments): Signature | undefined;
}

export type Method = Signature | Overloads;
export type Methods = Readonly<Record<string, Method>>;
type Receiver = { readonly [STATE]?: WebGLState } | undefined;
type Entry = (this: Receiver, ...given: unknown[]) => unknown;

export const RUN: unique symbol = Symbol('run');

/** A method with a result. */
export function query<const List extends Converters>(
  parameters: List,
  body: Body<Converted<List>>,
  failed: unknown = null,
  lost: unknown = failed,
): Signature {
  const required = parameters.filter((convert) => !convert.isOptional).length;
  return { parameters, required, body: body as Body<unknown[]>, failed, lost };
}

export function command<const List extends Converters>(
  parameters: List,
  body: Body<Converted<List>>,
  lost?: typeof RUN,
): Signature {
  return { ...query(parameters, body), failed: undefined, lost };
}

/** A command that WebGL takes from desktop GL as it is. */
export function direct<const List extends Converters>(
  parameters: List,
  body: (context: Context, ...values: Converted<List>) => void,
): Signature {
  return command(parameters, (state, ...values) => body(state.context, ...values));
}

export function overloads(required: number, choose: Overloads['choose']): Overloads {
  return { required, choose };
}

function stateOf(receiver: Receiver, name: string): WebGLState {
  const state = receiver?.[STATE];
  if (state === undefined) throw new TypeError(`${name}: Illegal invocation. Call it on its context or extension.`);
  return state;
}

function rejectCount(given: number, required: number): never {
  rejectType(
    'the call',
    given < required ? `needs ${required} arguments, but has ${given}` : `has no form with ${given} arguments`,
  );
}

/** The uniform, bind and draw commands have five parameters at most, and are called without building an array. */
function shortEntry(name: string, { parameters, required, body, failed, lost }: Signature): Entry {
  const count = parameters.length;
  const [first, second, third, fourth, fifth] = parameters;
  return function (a, b, c, d, e) {
    const state = stateOf(this, name);
    const { context } = state;
    let result: unknown;
    // eslint-disable-next-line prefer-rest-params
    context.capture?.begin(name, Array.from(arguments));
    context.command = name;
    try {
      if (arguments.length < required) rejectCount(arguments.length, required);
      const one = count > 0 ? first(a, 1) : undefined;
      const two = count > 1 ? second(b, 2) : undefined;
      const three = count > 2 ? third(c, 3) : undefined;
      const four = count > 3 ? fourth(d, 4) : undefined;
      const five = count > 4 ? fifth(e, 5) : undefined;
      if (state.lost && lost !== RUN) return (result = lost);
      // prettier-ignore
      switch (count) {
        case 0: return (result = body(state));
        case 1: return (result = body(state, one));
        case 2: return (result = body(state, one, two));
        case 3: return (result = body(state, one, two, three));
        case 4: return (result = body(state, one, two, three, four));
        default: return (result = body(state, one, two, three, four, five));
      }
    } catch (thrown) {
      state.recover(thrown);
      return (result = failed);
    } finally {
      context.leave(result);
    }
  };
}

function generalEntry(name: string, method: Method): Entry {
  return function () {
    // eslint-disable-next-line prefer-rest-params
    const given = arguments;
    const state = stateOf(this, name);
    const { context } = state;
    const signature = 'choose' in method ? method.choose(given) : method;
    let result: unknown;
    context.capture?.begin(name, Array.from(given));
    context.command = name;
    try {
      if (!signature || given.length < signature.required) rejectCount(given.length, (signature ?? method).required);
      const values = signature.parameters.map((convert, index) => convert(given[index], index + 1));
      return (result = state.lost && signature.lost !== RUN ? signature.lost : signature.body(state, ...values));
    } catch (thrown) {
      state.recover(thrown);
      return (result = signature?.failed);
    } finally {
      context.leave(result);
    }
  };
}

/** The functions that programs call, by name. */
export function entryPoints(methods: Methods): Record<string, Entry> {
  const entries: Record<string, Entry> = Object.create(null);
  for (const name in methods) {
    const method = methods[name];
    const entry =
      'parameters' in method && method.parameters.length <= 5 ? shortEntry(name, method) : generalEntry(name, method);
    Object.defineProperty(entry, 'name', { value: name });
    entries[name] = Object.defineProperty(entry, 'length', { value: method.required });
  }
  return entries;
}
