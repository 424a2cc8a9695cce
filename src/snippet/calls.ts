// The functions that a snippet can call: GL's, and a few of the C library's.
import { CallSite } from '../model/call-site.js';
import { SIGNATURES, type ParameterSignature } from '../registry/signatures.js';
import { REMOVED_COMMANDS } from '../registry/versions.js';
import { Block, Fault, Pointer, requirePointer, stringPointer, type Value } from './memory.js';
import { cast, type Expression } from './operators.js';
import { SnippetError, utf8Bytes, type Token } from './tokens.js';
import { CHAR, DOUBLE, INT, pointerTo, registryType, SIZE, targetOf, typeName, VOID, type CType } from './types.js';

export interface Host {
  readonly gl: object;
  /** What places call the snippet. */
  readonly file: string;
  /** How long the snippet's loops may run. */
  readonly mostSeconds?: number;
  print(text: string): void;
}

/** What a running snippet's closures share. */
export interface Machine {
  host: Host;
}

function innermost(type: CType): CType {
  return type.kind === 'array' ? innermost(type.to) : type;
}

/** Turns a C argument into what the JavaScript API takes for its parameter. */
function passer(given: Expression, [name, spelling]: ParameterSignature, call: Token): () => unknown {
  const type = registryType(spelling);
  const target = targetOf(type);
  const pointee = targetOf(given.type) && innermost(targetOf(given.type)!);
  const fitsPointer =
    target && pointee
      ? target.kind !== 'number' ||
        pointee.kind === 'void' ||
        (pointee.kind === 'number' && pointee.size === target.size && pointee.isInteger === target.isInteger)
      : target?.kind === 'void' || (given.isConstant && given.evaluate() === 0);
  const fits = target
    ? fitsPointer && (target.kind !== 'pointer' || pointee?.kind !== 'number')
    : given.type.kind === 'number';
  if (!fits) {
    const advice = target && (!pointee || target.kind === 'pointer') ? ' Is an & missing?' : '';
    throw new SnippetError(
      call,
      `${call.text} takes ${spelling} for ${name}, but was given ${typeName(given.type)}.${advice}`,
    );
  }
  // A 64-bit timeout such as GL_TIMEOUT_IGNORED has no exact double, so it goes as it is.
  if (!target) return type === SIZE ? given.evaluate : cast(type, given, call).evaluate;
  return () => {
    const value = given.evaluate();
    if (!(value instanceof Pointer)) return value === 0 ? null : value;
    if (target === CHAR && spelling.startsWith('const GLchar')) return value.text();
    if (target.kind === 'void' || spelling.startsWith('GLchar')) return value.bytes();
    if (target.kind === 'number') {
      value.check(0, target.size);
      return (value.block.view(target) as Int32Array).subarray(value.offset / target.size);
    }
    if (!spelling.startsWith('const')) throw new Fault(`${call.text} is not supported in snippets`);
    return Array.from({ length: value.bytes().length / 8 }, (_, index) => {
      const element = value.plus(index * 8).load(target);
      return element instanceof Pointer ? element.text() : element;
    });
  };
}

function fromResult(result: unknown): Value {
  if (typeof result === 'string') return stringPointer(utf8Bytes(result));
  if (result instanceof Uint8Array) return new Pointer(new Block('the mapped range', result));
  return typeof result === 'object' && result !== null ? result : Number(result ?? 0);
}

function requireCount(call: Token, given: Expression[], names: readonly string[]): void {
  if (given.length === names.length) return;
  const wanted = `${names.length} ${names.length === 1 ? 'argument' : 'arguments'}${names.length > 0 ? ` (${names.join(', ')})` : ''}`;
  throw new SnippetError(call, `${call.text} takes ${wanted}, but was given ${given.length}`);
}

function commandName(text: string): string {
  return text.replace(/^gl([A-Z])/, (_, first: string) => first.toLowerCase());
}

function glCall(machine: Machine, call: Token, given: Expression[]): Expression {
  const command = commandName(call.text);
  const signature = Object.hasOwn(SIGNATURES, command) ? SIGNATURES[command] : null;
  const [, returns = 'void', ...parameters] = signature ?? [];
  if (signature)
    requireCount(
      call,
      given,
      parameters.map(([name]) => name),
    );
  const passers = parameters.map((parameter, index) => passer(given[index], parameter, call));
  return {
    type: registryType(returns),
    evaluate() {
      const { gl, file } = machine.host;
      const values = passers.map((pass) => pass());
      CallSite.interpreted = `${file}:${call.line}:${call.column}`;
      try {
        return fromResult(Reflect.apply(Reflect.get(gl, command), gl, values));
      } catch (error) {
        if (error instanceof TypeError || error instanceof RangeError)
          throw new SnippetError(call, error.message.replace(command, call.text));
        throw error;
      } finally {
        CallSite.interpreted = null;
      }
    },
  };
}

function formatValue(value: Value, conversion: string, precision: number | undefined): string {
  if (conversion === 's') return value === 0 ? '(null)' : requirePointer(value).text().slice(0, precision);
  if (typeof value !== 'number') return '(pointer)';
  const digits = Math.min(precision ?? 6, 100);
  // prettier-ignore
  switch (conversion) {
    case 'f': return value.toFixed(digits);
    case 'e': return value.toExponential(digits);
    case 'g': return String(Number(value.toPrecision(digits || 1)));
    case 'c': return String.fromCharCode(value);
    case 'x': case 'p': return (value >>> 0).toString(16);
    case 'X': return (value >>> 0).toString(16).toUpperCase();
    default: return String(Math.trunc(value));
  }
}

function format([template, ...values]: Value[]): string {
  const pattern = /%([-0+ #]*)(\d{0,3})(?:\.(\d+))?[hlz]*([diufegcsxXp%])/g;
  return requirePointer(template ?? 0)
    .text()
    .replace(pattern, (_, flags: string, width: string, precision: string | undefined, conversion: string) => {
      if (conversion === '%') return '%';
      if (values.length === 0) throw new Fault('the format has more conversions than there are arguments');
      const text = formatValue(values.shift()!, conversion, precision === undefined ? undefined : Number(precision));
      return flags.includes('-')
        ? text.padEnd(Number(width))
        : text.padStart(Number(width), flags.includes('0') ? '0' : ' ');
    });
}

/** One operand of `cout <<`. */
export function streamed({ type, evaluate }: Expression): string {
  return formatValue(
    evaluate(),
    type === CHAR ? 'c' : type.kind !== 'number' ? 's' : type.isInteger ? 'd' : 'g',
    undefined,
  );
}

interface LibraryFunction {
  readonly returns: CType;
  /** `null` takes any number. */
  readonly parameters: readonly string[] | null;
  run(values: Value[], host: Host): Value | void;
}

const ofNumber = (returns: CType, compute: (value: number) => number): LibraryFunction => ({
  returns,
  parameters: ['x'],
  run: ([value]) => compute(Number(value)),
});

const LIBRARY: Record<string, LibraryFunction> = {
  printf: { returns: VOID, parameters: null, run: (values, host) => host.print(format(values)) },
  fprintf: { returns: VOID, parameters: null, run: (values, host) => host.print(format(values.slice(1))) },
  puts: { returns: VOID, parameters: ['text'], run: ([text], host) => host.print(`${requirePointer(text).text()}\n`) },
  strlen: { returns: SIZE, parameters: ['text'], run: ([text]) => requirePointer(text).textBytes().length },
  memcpy: {
    returns: VOID,
    parameters: ['to', 'from', 'size'],
    run: ([to, from, size]) =>
      requirePointer(to)
        .bytes(Number(size))
        .set(requirePointer(from).bytes(Number(size))),
  },
  memset: {
    returns: VOID,
    parameters: ['to', 'byte', 'size'],
    run: ([to, byte, size]) => requirePointer(to).bytes(Number(size)).fill(Number(byte)),
  },
  abs: ofNumber(INT, Math.abs),
  fabs: ofNumber(DOUBLE, Math.abs),
  sqrt: ofNumber(DOUBLE, Math.sqrt),
};

export const NULL_POINTER = pointerTo(VOID);

/** Fails unless a snippet can call the function. */
export function requireCallable(call: Token): void {
  const { text } = call;
  const command = commandName(text);
  const isCommand = Object.hasOwn(SIGNATURES, command) || (REMOVED_COMMANDS as readonly string[]).includes(command);
  if (Object.hasOwn(LIBRARY, text) || (command !== text && isCommand)) return;
  if (/^(glfw|glad|glew|glut|SDL_)/.test(text))
    throw new SnippetError(
      call,
      `${text} is not supported. A context is already there, so remove the window and loader code`,
    );
  if (command === text)
    throw new SnippetError(
      call,
      `${text} is not supported. A snippet can call GL, and ${Object.keys(LIBRARY).join(', ')}`,
    );
  const near = Object.keys(SIGNATURES).find((name) =>
    [name, name.slice(0, -1), `${name}s`].some((form) => form.toLowerCase() === command.toLowerCase()),
  );
  throw new SnippetError(
    call,
    `${text} is not an OpenGL command${near ? `. Did you mean gl${near[0].toUpperCase()}${near.slice(1)}?` : ''}`,
  );
}

export function callOf(machine: Machine, call: Token, given: Expression[]): Expression {
  if (!Object.hasOwn(LIBRARY, call.text)) return glCall(machine, call, given);
  const { returns, parameters, run } = LIBRARY[call.text];
  if (parameters) requireCount(call, given, parameters);
  return {
    type: returns,
    evaluate: () =>
      run(
        given.map(({ evaluate }) => evaluate()),
        machine.host,
      ) ?? 0,
  };
}
